// A kernel that is fitted to some rows: its width comes from their mean distance, and its landmarks from among them.
import { type OptionSpec, integer, isVector, oneOf, positive, seed } from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  PointSet,
  Random,
  SPARSE_FOR_SPEED,
  SparseMatrix,
  asBytes,
  cachedFor,
  centreColumns,
  centredCopy,
  columnMeans,
  columnRanges,
  decay,
  forEachSortedColumn,
  inUnit,
  indexRange,
  isMatrix,
  isMostlyZero,
  magnitudeOf,
  storedCounts,
  sum,
  takeRows,
  toSparse,
  totalVariance,
  transposeSparse,
} from '@ortholearn/linalg';

export type KernelName = 'rbf' | 'laplacian' | 'linear';

export interface KernelOptions {
  /**
   * 'rbf' decays with the squared Euclidean distance and 'laplacian' with the L1 distance. 'linear' is the inner product.
   * @default 'rbf'
   */
  kernel: KernelName;
  /**
   * The kernel is exp(−gamma × distance / the mean distance between training rows), so one value suits data of
   * any scale. That mean is over all pairs, each row with itself included.
   * @default 1
   */
  gamma: number;
  /**
   * How many training rows, drawn at random, new rows are compared with. With no more rows than this, the kernel
   * is exact. The class says how many it takes by default.
   */
  landmarks: number | undefined;
  /**
   * Seeds the drawing of the landmarks.
   * @default 0
   */
  seed: number;
}

export function kernelOptions(defaultKernel: KernelName): OptionSpec<KernelOptions> {
  return {
    kernel: { ...oneOf('rbf', 'laplacian', 'linear'), default: defaultKernel },
    gamma: { ...positive, default: 1 },
    landmarks: integer(1),
    seed: { ...seed, default: 0 },
  };
}

export interface Kernel {
  name: KernelName;
  /** Rows are divided by this power of two, so that their squares neither overflow nor vanish. */
  unit: number;
  /** Then this is taken off, so that a large offset costs no digits. It is 0 where that would fill a sparse column. */
  centre: Float64Array;
  /** gamma over the mean distance. */
  rate: number;
  /** Divided and centred already. */
  landmarks: Matrix;
}

/** Over all pairs of rows, each with itself included. In a sorted column, the gap above value i parts i + 1 values from the rest. */
function meanManhattanDistance(X: Matrix, weights: Float64Array | undefined): number {
  if (weights) return weightedManhattanDistance(X, weights);
  let total = 0;
  forEachSortedColumn(X, (values) => {
    for (let i = 1; i < values.length; i++) total += (values[i] - values[i - 1]) * i * (values.length - i);
  });
  return (2 * total) / X.rows ** 2;
}

/** The same with each pair counted by the product of its rows' weights. A column's zeros are one entry. */
function weightedManhattanDistance(X: Matrix, weights: Float64Array): number {
  const { rowStarts, columnIndices: rows, nonZeros } = transposeSparse(toSparse(X));
  const total = sum(weights);
  let mean = 0;
  for (let column = 0; column < X.columns; column++) {
    const entries = [{ value: 0, share: 1 }];
    for (let at = rowStarts[column]; at < rowStarts[column + 1]; at++)
      entries.push({ value: nonZeros[at], share: weights[rows[at]] / total });
    entries[0].share -= sum(entries.slice(1).map(({ share }) => share));
    // In a full column, what rounding leaves for the zeros would be multiplied by the column's offset.
    if (entries.length > X.rows) entries.shift();
    entries.sort((a, b) => a.value - b.value);
    for (let i = 1, below = 0; i < entries.length; i++) {
      below += entries[i - 1].share;
      mean += 2 * (entries[i].value - entries[i - 1].value) * below * (1 - below);
    }
  }
  return mean;
}

function centred(rows: Matrix, centre: Float64Array, isSparse: boolean): Matrix {
  return isSparse ? centreColumns(toSparse(rows), centre) : centredCopy({ matrix: rows, means: centre });
}

/** `count` rows in their own order: all of them, or a seeded sample. */
export function sampleRows(rows: number, count: number, seed: number): number[] {
  if (count >= rows) return indexRange(0, rows);
  const sample = new Random(seed).shuffled(indexRange(0, rows)).slice(0, count);
  return sample.sort((a, b) => a - b);
}

/**
 * `isCentred` lets the linear kernel take off the means too, for a model that has an intercept.
 * The rows' `weights` enter the mean distance.
 */
export function fitKernel(
  X: Matrix,
  options: KernelOptions & { landmarks: number; isCentred?: boolean; weights?: Float64Array | undefined },
): Kernel {
  const { kernel: name, gamma, weights } = options;
  // Whole numbers up to 255, such as ranks and pixels, stay as they are, since bytes are compared far quicker.
  const isBytes = name === 'laplacian' && X instanceof DenseMatrix && asBytes(X) !== undefined;
  const unit = name === 'linear' || isBytes ? 1 : magnitudeOf({ data: columnRanges(X) });
  const scaled = inUnit(X, unit);
  const isSparse = isMostlyZero(X, SPARSE_FOR_SPEED);
  const counts = isSparse ? storedCounts(toSparse(X)) : undefined;
  const centre = columnMeans(scaled).map((mean, j) =>
    isBytes || (name === 'linear' && !options.isCentred) || (counts && counts[j] <= X.rows / 2) ? 0 : mean,
  );
  const distance =
    name === 'linear'
      ? 1
      : name === 'rbf'
        ? 2 * totalVariance(scaled, weights)
        : meanManhattanDistance(scaled, weights);
  const sample = takeRows(scaled, sampleRows(X.rows, options.landmarks, options.seed));
  return { name, unit, centre, rate: gamma / (distance || 1), landmarks: centred(sample, centre, isSparse) };
}

const pointSetOf = cachedFor((landmarks: Matrix) => new PointSet(landmarks));

/** Inner products for the linear kernel, and for the others the distances that it decays with. */
function compare({ name, landmarks }: Kernel, rows: Matrix): DenseMatrix {
  const points = pointSetOf(landmarks);
  if (name !== 'linear')
    return name === 'rbf' ? points.squaredDistances(rows) : points.manhattanDistances(rows);
  const products = points.products(rows);
  if (products.data.every(Number.isFinite)) return products;
  throw new OrtholearnError(
    'NUMERICAL_FAILURE',
    "The rows' inner products are too large for float64. Scale the features.",
  );
}

const decayed = ({ name, rate }: Kernel, compared: DenseMatrix): DenseMatrix =>
  name === 'linear' ? compared : decay(compared, rate);

/** Rows × landmarks. */
export function kernelValues(kernel: Kernel, rows: Matrix): DenseMatrix {
  const isSparse = kernel.landmarks instanceof SparseMatrix;
  return decayed(kernel, compare(kernel, centred(inUnit(rows, kernel.unit), kernel.centre, isSparse)));
}

export const comparedLandmarks = (kernel: Kernel): DenseMatrix => compare(kernel, kernel.landmarks);

export const kernelAmongLandmarks = (kernel: Kernel): DenseMatrix =>
  decayed(kernel, comparedLandmarks(kernel));

export function isValidKernel({ name, unit, centre, rate, landmarks }: Kernel, width: number): boolean {
  return (
    kernelOptions(name).kernel.accepts(name) &&
    unit > 0 &&
    rate > 0 &&
    isVector(centre, width) &&
    isMatrix(landmarks) &&
    landmarks.columns === width
  );
}
