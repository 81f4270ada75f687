// What "nearest" means: the distances of a plain float64 loop over the columns. Screens only bound them.
import {
  type DenseMatrix,
  type Matrix,
  OrtholearnError,
  SparseMatrix,
  squaredRowLengths,
  storedRow,
  withModerateRows,
  withUnitRows,
} from '@ortholearn/linalg';

export type Metric = 'euclidean' | 'cosine';

/** Rows made ready for a metric. */
export interface Rows {
  /** What exact distances are taken from. */
  exact: Matrix;
  squaredLengths: Float64Array;
  /** Rows whose squared Euclidean distances are the metric's keys, up to rounding. */
  screened: Matrix;
}

export function prepareRows(matrix: Matrix, metric: Metric): Rows {
  const exact = metric === 'cosine' ? withModerateRows(matrix) : matrix;
  const squaredLengths = squaredRowLengths(exact);
  const overflowing = squaredLengths.findIndex((length) => length > Number.MAX_VALUE / 16);
  if (overflowing >= 0)
    throw new OrtholearnError(
      'NUMERICAL_FAILURE',
      `Row ${overflowing} is too large for its distances to fit in float64. Scale the features.`,
    );
  return { exact, squaredLengths, screened: metric === 'cosine' ? withUnitRows(exact, true) : exact };
}

/** Σ (q − p)², or Σ q p. The rows are merged in column order, which gives the dense sum to the last bit. */
function sparseSum(
  queries: SparseMatrix,
  query: number,
  points: SparseMatrix,
  point: number,
  ofProducts: boolean,
): number {
  const qEnd = queries.rowStarts[query + 1];
  const pEnd = points.rowStarts[point + 1];
  let total = 0;
  for (let i = queries.rowStarts[query], j = points.rowStarts[point]; i < qEnd || j < pEnd;) {
    const order = i === qEnd ? 1 : j === pEnd ? -1 : queries.columnIndices[i] - points.columnIndices[j];
    const q = order <= 0 ? queries.nonZeros[i++] : 0;
    const p = order >= 0 ? points.nonZeros[j++] : 0;
    total += ofProducts ? q * p : (q - p) * (q - p);
  }
  return total;
}

/** The same for dense rows, and four points at a time, so that each addition need not wait for the last. */
function denseSums(
  row: Float64Array,
  { columns, data }: DenseMatrix,
  { points, keys }: Candidates,
  start: number,
  end: number,
  ofProducts: boolean,
): void {
  for (let at = start; at < end; at += 4) {
    const first = points[at] * columns;
    const second = points[Math.min(at + 1, end - 1)] * columns;
    const third = points[Math.min(at + 2, end - 1)] * columns;
    const fourth = points[Math.min(at + 3, end - 1)] * columns;
    let s0 = 0,
      s1 = 0,
      s2 = 0,
      s3 = 0;
    for (let j = 0; ofProducts && j < row.length; j++) {
      const q = row[j];
      s0 += q * data[first + j];
      s1 += q * data[second + j];
      s2 += q * data[third + j];
      s3 += q * data[fourth + j];
    }
    for (let j = 0; !ofProducts && j < row.length; j++) {
      const q = row[j];
      const d0 = q - data[first + j],
        d1 = q - data[second + j],
        d2 = q - data[third + j],
        d3 = q - data[fourth + j];
      s0 += d0 * d0;
      s1 += d1 * d1;
      s2 += d2 * d2;
      s3 += d3 * d3;
    }
    keys[at] = s0;
    if (at + 1 < end) keys[at + 1] = s1;
    if (at + 2 < end) keys[at + 2] = s2;
    if (at + 3 < end) keys[at + 3] = s3;
  }
}

/** Points by row number, each with a key. */
export interface Candidates {
  points: Int32Array;
  keys: Float64Array;
}

/**
 * Gives pairs their keys, which sort as their distances do. For the cosine, a key is 2 (1 − cos), which is
 * |q − p|² for unit rows. The queries and the points are both dense or both sparse.
 */
export class Measure {
  /** A key is at least the screened rows' squared distance minus this, and at most that plus this and the rows' excess. */
  readonly slack: number;
  readonly #queries: Rows;
  readonly #points: Rows;
  readonly #isCosine: boolean;

  constructor(queries: Rows, points: Rows, metric: Metric) {
    this.#queries = queries;
    this.#points = points;
    this.#isCosine = metric === 'cosine';
    this.slack = this.#isCosine ? 16 * (points.exact.columns + 4) * Number.EPSILON : 1e-300;
  }

  /** A row of zeros counts as orthogonal to all, though it lies nearer. */
  queryExcess(query: number): number {
    return this.#isCosine && this.#queries.squaredLengths[query] === 0 ? 2 : 0;
  }

  pointExcess(point: number): number {
    return this.#isCosine && this.#points.squaredLengths[point] === 0 ? 2 : 0;
  }

  distanceOf(key: number): number {
    return this.#isCosine ? key / 2 : Math.sqrt(key);
  }

  /** Sets the keys of the candidates from `start` up to `end`. */
  setKeys(query: number, candidates: Candidates, start: number, end: number): void {
    const { points, keys } = candidates;
    const { exact: ofQueries, squaredLengths: queryLengths } = this.#queries;
    const { exact: ofPoints, squaredLengths: pointLengths } = this.#points;
    if (ofPoints instanceof SparseMatrix) {
      for (let at = start; at < end; at++)
        keys[at] = sparseSum(ofQueries as SparseMatrix, query, ofPoints, points[at], this.#isCosine);
    } else denseSums(storedRow(ofQueries, query), ofPoints, candidates, start, end, this.#isCosine);
    if (!this.#isCosine) return;
    for (let at = start; at < end; at++) {
      const lengths = Math.sqrt(queryLengths[query]) * Math.sqrt(pointLengths[points[at]]);
      keys[at] = lengths === 0 ? 2 : 2 * Math.max(0, 1 - keys[at] / lengths);
    }
  }
}
