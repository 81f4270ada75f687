// What the rows become before they are projected: themselves, standardised, or a kernel's features.
import {
  type DenseMatrix,
  type Matrix,
  OrtholearnError,
  Random,
  SparseMatrix,
  columnMeans,
  columnRanges,
  concatColumns,
  inRowBlocks,
  inverseCholesky,
  mapStored,
  multiply,
  multiplyRows,
  multiplySparse,
  qr,
  requireMemory,
  rowRange,
  scaleRows,
  spreadOf,
  squaredDeviations,
  sum,
  transpose,
} from '@ortholearn/linalg';
import { type LinearFit, iterativeRidge, linearScores } from '@ortholearn/solvers';
import { type Kernel, fitKernel, kernelAmongLandmarks, kernelValues } from '@ortholearn/transformers';
import { leadingDirections } from '../recipe/leading-directions.ts';
import type { Examples, Goal } from './examples.ts';

export interface FeatureChoice {
  standardised: boolean;
  /** Absent for a linear map. */
  kernel?: { gamma: number; landmarks: number } | undefined;
}

/** Its parts apply in this order. */
export interface FeatureMap {
  scales?: Float64Array | undefined;
  kernel?: Kernel | undefined;
  /** Whitens a kernel's values, or narrows columns that are too many to decompose. */
  basis?: DenseMatrix | undefined;
}

/** A whole embedding. The basis is within its weights, and so are the scales unless a kernel comes between. */
export type EmbeddingMap = Omit<FeatureMap, 'basis'> & LinearFit;

const BLOCK_ROWS = 1024;
/** Columns whose variances differ by more than this may be in different units. */
const UNEVEN_SPREAD = 100;
/** With more columns than this, a decomposition takes minutes. */
const MOST_DECOMPOSED = { dense: 4096, sparse: 2500 };
/** How many principal directions, and at most how many of the labels', stand in for them then. */
const NARROWED = 256;
/** Added to the kernel's diagonal of ones, since landmarks may be equal or nearly so. */
const LEAST_JITTER = 1e-6;
const RIDGE_ITERATIONS = { tolerance: 0.03, maxIter: 20 };

const variancesOf = (X: Matrix): Float64Array => squaredDeviations(X, columnMeans(X));

/** Sparse columns are counts or indicators, and standardising would inflate the rare ones. */
export const mayNeedStandardising = (X: Matrix): boolean =>
  !(X instanceof SparseMatrix) && spreadOf(variancesOf(X)) > UNEVEN_SPREAD;

const scaled = (X: Matrix, scales: Float64Array | undefined): Matrix =>
  scales ? mapStored(X, (value, _, column) => value * scales[column]) : X;

/** A column that differs only in its last bits gets no weight. */
function standardisingScales(X: Matrix): Float64Array {
  const [means, ranges] = [columnMeans(X), columnRanges(X)];
  return squaredDeviations(X, means).map((squares, j) =>
    squares > 0 && ranges[j] > 1e-12 * Math.abs(means[j]) ? Math.sqrt(X.rows / squares) : 0,
  );
}

/** The span of the leading principal directions and of the ridge regression's weights, near which OCCA's own lie. */
function narrowingBasis({ X, labels }: Examples, { width, seed, isIds }: Goal): DenseMatrix {
  const random = new Random(seed);
  const count = Math.max(width, NARROWED);
  requireMemory(48 * X.columns * (count + NARROWED), `Narrowing ${X.columns} columns`, 'Use fewer columns.');
  const principal = leadingDirections(X, count, random);
  const ridge = sum(variancesOf(X)) / X.columns;
  if (isIds || ridge === 0) return principal;
  const targets =
    labels.columns > NARROWED ? multiplySparse(labels, leadingDirections(labels, NARROWED, random)) : labels;
  return qr(concatColumns([principal, iterativeRidge(X, targets, ridge, RIDGE_ITERATIONS).weights])).q;
}

/** Nystroem's features up to a rotation. The principal axes undo any rotation, so a Cholesky factor spares a decomposition. */
function whitenerOf(kernel: Kernel): DenseMatrix {
  const values = kernelAmongLandmarks(kernel);
  for (let jitter = LEAST_JITTER; ; jitter *= 10) {
    const inverse = inverseCholesky(values, jitter);
    if (inverse) return transpose(inverse);
    if (jitter > 1)
      throw new OrtholearnError(
        'NUMERICAL_FAILURE',
        "The rows' distances do not fit in float64. Scale the features.",
      );
  }
}

export function fitFeatures(examples: Examples, choice: FeatureChoice, goal: Goal): FeatureMap {
  const { X } = examples;
  const scales = choice.standardised ? standardisingScales(X) : undefined;
  if (choice.kernel) {
    const kernel = fitKernel(scaled(X, scales), { kernel: 'rbf', ...choice.kernel, seed: goal.seed });
    return { scales, kernel, basis: whitenerOf(kernel) };
  }
  if (X.columns <= MOST_DECOMPOSED[X instanceof SparseMatrix ? 'sparse' : 'dense']) return { scales };
  return { scales, basis: narrowingBasis({ ...examples, X: scaled(X, scales) }, goal) };
}

/** Gives `finish` the scaled rows, or else their kernel values, a block at a time. */
function through(
  { scales, kernel }: FeatureMap,
  X: Matrix,
  finish: (rows: Matrix) => DenseMatrix,
): DenseMatrix {
  if (!kernel) return finish(scaled(X, scales));
  return inRowBlocks(X.rows, BLOCK_ROWS, (start, end) =>
    finish(kernelValues(kernel, scaled(rowRange(X, start, end), scales))),
  );
}

export function featuresOf(map: FeatureMap, X: Matrix): Matrix {
  const { basis } = map;
  return basis ? through(map, X, (rows) => multiplyRows(rows, basis)) : scaled(X, map.scales);
}

/** The map that makes the features and then projects them. */
export function followedBy({ scales, kernel, basis }: FeatureMap, fit: LinearFit): EmbeddingMap {
  const weights = basis ? multiply(basis, fit.weights) : fit.weights;
  if (kernel) return { ...fit, weights, kernel, ...(scales && { scales }) };
  return { ...fit, weights: scales ? scaleRows(weights, scales) : weights };
}

export const embed = (map: EmbeddingMap, X: Matrix): DenseMatrix =>
  through(map, X, (rows) => linearScores(rows, map));
