// The range of a view: the directions in which its rows vary, as the eigenvectors of its scatter matrix.
// In those coordinates the scatter matrix is diagonal and positive, and a ridge only shifts it.
import {
  type Centred,
  DenseMatrix,
  type Reflectors,
  type SVD,
  SparseMatrix,
  activeBackend,
  applyReflectors,
  centredCopy,
  centredRowGram,
  crossProduct,
  factoredEigen,
  gradedSvd,
  indexRange,
  isExtremeSpread,
  magnitudeOf,
  multiply,
  scaleColumns,
  scaleRows,
  spreadOf,
  squaredDeviations,
  svd,
  symmetricEigen,
  takeColumns,
  takeRows,
  transpose,
} from '@ortholearn/linalg';
import { diagonalOf } from './scatter.ts';

/** Positive eigenvalues, descending, and their eigenvectors as columns. */
export interface Spectrum {
  values: Float64Array;
  vectors: DenseMatrix;
  /** If present, the eigenvectors are their Q times `vectors`. `fromRange` and `toRange` allow for that. */
  reflectors?: Reflectors;
  /** Where `vectors` are over the rows, the eigenvectors over the features, if they were found too. */
  featureVectors?: DenseMatrix;
}

/** Where columns' variances differ by more than this, a small eigenvalue may be scale rather than dependence. */
const EVEN_SPREAD = 1e4;
/** Smaller eigenvectors take no time to form. */
const LEAST_FACTORED = 128;

/** A column with a smaller variance than this is beyond float64's reach, and counts as constant. */
export function leastVariance(variances: Float64Array): number {
  return Math.max(1e-240 * magnitudeOf({ data: variances }), 1e-290);
}

function isEvenlyScaled(variances: Float64Array, epsilon: number): boolean {
  // Float32 products leave no digits to spare for any spread.
  return spreadOf(variances) <= (epsilon > Number.EPSILON ? 4 : EVEN_SPREAD);
}

function withinReach(variances: Float64Array): Float64Array {
  const least = leastVariance(variances);
  return variances.map((value) => (value < least ? 0 : value));
}

const unitScales = (variances: Float64Array): Float64Array =>
  variances.map((value) => (value > 0 ? 1 / Math.sqrt(value) : 0));

/** The eigenvalues above the noise of the eigensolver, and of products whose machine epsilon is `epsilon`, descending. */
function aboveNoise(values: Float64Array, epsilon: number): Float64Array {
  const noise =
    values[values.length - 1] * Math.max(Math.max(values.length, 64) * Number.EPSILON, 2 * epsilon);
  return values.filter((value) => value > noise && value > 0).reverse();
}

/** The places of the last `count` of `length` values, the last first. */
const lastFirst = (length: number, count: number): number[] => indexRange(length - count, length).reverse();

function factoredSpectrum(scatter: DenseMatrix, epsilon: number): Spectrum {
  const { values, rows, reflectors } = factoredEigen(scatter);
  const kept = aboveNoise(values, epsilon);
  return {
    values: kept,
    vectors: transpose(takeRows(rows, lastFirst(values.length, kept.length))),
    reflectors,
  };
}

/** V C, for the eigenvectors V. */
export function fromRange({ vectors, reflectors }: Spectrum, coordinates: DenseMatrix): DenseMatrix {
  const product = multiply(vectors, coordinates);
  return reflectors ? transpose(applyReflectors(reflectors, transpose(product))) : product;
}

/** B V: each row of B in range coordinates. */
export function toRange({ vectors, reflectors }: Spectrum, rows: DenseMatrix): DenseMatrix {
  return multiply(reflectors ? applyReflectors(reflectors, rows, true) : rows, vectors);
}

function significantEigen(gram: DenseMatrix, epsilon: number): Spectrum {
  const { values, vectors } = symmetricEigen(gram);
  const kept = aboveNoise(values, epsilon);
  return { values: kept, vectors: takeColumns(vectors, lastFirst(values.length, kept.length)) };
}

/** The SVD of a factor whose rows differ in scale. Taking them largest first keeps the small singular values. */
function sortedSvd(factor: DenseMatrix, variances: Float64Array): SVD {
  const order = Array.from(variances.keys()).sort((i, j) => variances[j] - variances[i]);
  const inverse = Array.from(order.keys()).sort((i, j) => order[i] - order[j]);
  const { u, values, v } = svd(takeRows(factor, order));
  return {
    u: takeRows(u, inverse),
    values: values.map((value) => Math.max(value, values[0] * Number.EPSILON ** 2)),
    v,
  };
}

/** The SVD of a factor with a row of length 1 for each column, once those rows are back at their columns' scales. */
function rescaledSvd(evenFactor: DenseMatrix, variances: Float64Array, epsilon: number): SVD {
  const deviations = variances.map(Math.sqrt);
  return isExtremeSpread(variances)
    ? gradedSvd(evenFactor, deviations, 8 * Math.sqrt(epsilon))
    : sortedSvd(scaleRows(evenFactor, deviations), variances);
}

/** The rank is decided on columns brought to one scale, so no unit of measurement can hide a direction. */
export function spectrumOfScatter(scatter: DenseMatrix, epsilon: number): Spectrum {
  const isFactored = scatter.rows >= LEAST_FACTORED && activeBackend().name !== 'blas';
  if (isEvenlyScaled(diagonalOf(scatter), epsilon))
    return (isFactored ? factoredSpectrum : significantEigen)(scatter, epsilon);
  const variances = withinReach(diagonalOf(scatter));
  const scales = unitScales(variances);
  const even = significantEigen(scaleColumns(scaleRows(scatter, scales), scales), epsilon);
  const factor = scaleColumns(even.vectors, even.values.map(Math.sqrt));
  const { u, values } = rescaledSvd(factor, variances, epsilon);
  return { values: values.map((value) => value * value), vectors: u };
}

/** For fewer rows than features: the same eigenvalues, from the rows' Gram matrix, with vectors over the rows. */
export function spectrumOfRows(data: Centred, epsilon: number): Spectrum {
  const given = squaredDeviations(data.matrix, data.means);
  if (data.matrix instanceof SparseMatrix ? !isExtremeSpread(given) : isEvenlyScaled(given, epsilon))
    return significantEigen(centredRowGram(data), epsilon);
  const variances = withinReach(given);
  const even = scaleColumns(centredCopy(data), unitScales(variances));
  const range = significantEigen(multiply(even, even, { transposeB: true }), Number.EPSILON).vectors;
  const { u, values, v } = rescaledSvd(crossProduct(even, range), variances, Number.EPSILON);
  return { values: values.map((value) => value * value), vectors: multiply(range, v), featureVectors: u };
}
