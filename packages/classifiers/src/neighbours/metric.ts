// What "nearest" means: the distances of a plain float64 loop over the columns. Screens only bound them.
import {
  type Matrix,
  OrtholearnError,
  SparseMatrix,
  squaredRowLengths,
  storedValues,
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

/** A pair's key, which sorts as its distance does, and how far that can lie from the screened rows' squared distance. */
export interface Measure {
  key(query: number, point: number): number;
  distanceOf(key: number): number;
  /** A key is at least the squared distance minus this. */
  slack: number;
  /** A key is at most the squared distance plus the slack and these. */
  queryExcess: Float64Array | undefined;
  pointExcess: Float64Array | undefined;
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
  return { exact, squaredLengths, screened: metric === 'cosine' ? withUnitRows(exact) : exact };
}

type PairSum = (query: number, point: number) => number;

/** Σ (q − p)², or Σ q p. Sparse rows are merged in column order, which gives the dense sum to the last bit. */
function pairSum(queries: Matrix, points: Matrix, ofProducts: boolean): PairSum {
  if (queries instanceof SparseMatrix && points instanceof SparseMatrix) {
    return (query, point) => {
      let total = 0;
      const [qEnd, pEnd] = [queries.rowStarts[query + 1], points.rowStarts[point + 1]];
      for (let i = queries.rowStarts[query], j = points.rowStarts[point]; i < qEnd || j < pEnd;) {
        const order = i === qEnd ? 1 : j === pEnd ? -1 : queries.columnIndices[i] - points.columnIndices[j];
        const q = order <= 0 ? queries.nonZeros[i++] : 0;
        const p = order >= 0 ? points.nonZeros[j++] : 0;
        total += ofProducts ? q * p : (q - p) * (q - p);
      }
      return total;
    };
  }
  const [q, p, columns] = [storedValues(queries), storedValues(points), points.columns];
  return (query, point) =>
    (ofProducts ? sumOfProducts : sumOfSquares)(q, query * columns, p, point * columns, columns);
}

function sumOfProducts(q: Float64Array, i: number, p: Float64Array, j: number, count: number): number {
  let total = 0;
  for (const end = i + count; i < end; i++, j++) total += q[i] * p[j];
  return total;
}

function sumOfSquares(q: Float64Array, i: number, p: Float64Array, j: number, count: number): number {
  let total = 0;
  for (const end = i + count; i < end; i++, j++) {
    const difference = q[i] - p[j];
    total += difference * difference;
  }
  return total;
}

/** For rows of one kind, both dense or both sparse. */
export function measureOf(queries: Rows, points: Rows, metric: Metric): Measure {
  const sum = pairSum(queries.exact, points.exact, metric === 'cosine');
  if (metric === 'euclidean')
    return { key: sum, distanceOf: Math.sqrt, slack: 1e-300, queryExcess: undefined, pointExcess: undefined };

  // For unit rows |q − p|² = 2 (1 − cos). A row of zeros counts as orthogonal to all, though it lies nearer.
  const excessOf = ({ squaredLengths }: Rows): Float64Array =>
    squaredLengths.map((length) => (length === 0 ? 2 : 0));
  return {
    key(query, point) {
      const lengths = Math.sqrt(queries.squaredLengths[query]) * Math.sqrt(points.squaredLengths[point]);
      return lengths === 0 ? 2 : 2 * Math.max(0, 1 - sum(query, point) / lengths);
    },
    distanceOf: (key) => key / 2,
    slack: 16 * (points.exact.columns + 4) * Number.EPSILON,
    queryExcess: excessOf(queries),
    pointExcess: excessOf(points),
  };
}
