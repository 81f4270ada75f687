// The range of a view: the directions in which its rows vary, as the eigenvectors of its scatter matrix.
// In those coordinates the scatter matrix is diagonal and positive, and a ridge only shifts it.
import {
  type Centred,
  DenseMatrix,
  SparseMatrix,
  centredCopy,
  centredRowGram,
  multiply,
  scaleColumns,
  scaleRows,
  sliceColumns,
  squaredDeviations,
  svd,
  symmetricEigen,
  takeRows,
  transpose,
} from '@ortholearn/linalg';
import { diagonalOf } from './scatter.ts';

/** Positive eigenvalues, descending, and their eigenvectors as columns. */
export interface Spectrum {
  values: Float64Array;
  vectors: DenseMatrix;
}

/** Where columns' variances differ by more than this, a small eigenvalue may be scale rather than dependence. */
const EVEN_SPREAD = 1e4;

function isEvenlyScaled(variances: Float64Array, epsilon: number): boolean {
  const positive = variances.filter((value) => value > 0).sort();
  // Float32 products leave no digits to spare for any spread.
  return (
    positive.length === 0 ||
    positive[positive.length - 1] <= positive[0] * (epsilon > Number.EPSILON ? 4 : EVEN_SPREAD)
  );
}

const unitScales = (variances: Float64Array): Float64Array =>
  variances.map((value) => (value > 0 ? 1 / Math.sqrt(value) : 0));

/** The eigenpairs above the noise of the eigensolver, and of products whose machine epsilon is `epsilon`. */
function significantEigen(gram: DenseMatrix, epsilon: number): Spectrum {
  const n = gram.rows;
  const { values, vectors } = symmetricEigen(gram);
  const noise = values[n - 1] * Math.max(Math.max(n, 64) * Number.EPSILON, 2 * epsilon);
  const kept = values.filter((value) => value > noise && value > 0).reverse();
  const leading = new DenseMatrix(n, kept.length);
  for (let i = 0; i < n; i++)
    for (let j = 0; j < kept.length; j++) leading.data[i * kept.length + j] = vectors.data[i * n + n - 1 - j];
  return { values: kept, vectors: leading };
}

/** The SVD of a factor whose rows differ in scale. Taking them largest first keeps the small singular values. */
function gradedSvd(factor: DenseMatrix, variances: Float64Array): ReturnType<typeof svd> {
  const order = Array.from(variances.keys()).sort((i, j) => variances[j] - variances[i]);
  const inverse = Array.from(order.keys()).sort((i, j) => order[i] - order[j]);
  const { u, values, v } = svd(takeRows(factor, order));
  return {
    u: takeRows(u, inverse),
    values: values.map((value) => Math.max(value, values[0] * Number.EPSILON ** 2)),
    v,
  };
}

/** The rank is decided on columns brought to one scale, so no unit of measurement can hide a direction. */
export function spectrumOfScatter(scatter: DenseMatrix, epsilon: number): Spectrum {
  const variances = diagonalOf(scatter);
  if (isEvenlyScaled(variances, epsilon)) return significantEigen(scatter, epsilon);
  const scales = unitScales(variances);
  const even = significantEigen(scaleColumns(scaleRows(scatter, scales), scales), epsilon);
  const { u, values } = gradedSvd(
    scaleRows(scaleColumns(even.vectors, even.values.map(Math.sqrt)), variances.map(Math.sqrt)),
    variances,
  );
  return { values: values.map((value) => value * value), vectors: u };
}

/** For fewer rows than features: the same eigenvalues, from the rows' Gram matrix, with vectors over the rows. */
export function spectrumOfRows(data: Centred, epsilon: number): Spectrum {
  const variances = squaredDeviations(data.matrix, data.means);
  if (data.matrix instanceof SparseMatrix || isEvenlyScaled(variances, epsilon))
    return significantEigen(centredRowGram(data), epsilon);
  const centred = centredCopy(data);
  const even = scaleColumns(centred, unitScales(variances));
  const rank = significantEigen(multiply(even, even, { transposeB: true }), Number.EPSILON).values.length;
  const { values, v } = gradedSvd(transpose(centred), variances);
  return { values: values.slice(0, rank).map((value) => value * value), vectors: sliceColumns(v, 0, rank) };
}
