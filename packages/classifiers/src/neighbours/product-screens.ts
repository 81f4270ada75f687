// Screens by |q − p|² = |q|² + |p|² − 2 q·p. A sum of n products in a precision ε is off by at most
// n ε |q| |p|, which is within n ε (|q|² + |p|²) / 2.
import {
  type DenseMatrix,
  type SparseMatrix,
  activeBackend,
  columnMeans,
  rowRange,
  squaredLength,
  squaredRowLengths,
  storedRow,
  subtractFromRows,
  transposeSparse,
} from '@ortholearn/linalg';
import type { Screen, Shortlists } from './shortlists.ts';

const POINT_BLOCK = 1024;

function offerProducts(
  lists: Shortlists,
  slot: number,
  products: Float64Array,
  firstPoint: number,
  queryLength: number,
  pointLengths: Float64Array,
  relativeError: number,
  floor: number,
): void {
  const { limits } = lists;
  for (let i = 0; i < products.length; i++) {
    const lengths = queryLength + pointLengths[firstPoint + i];
    const distance = lengths - 2 * products[i];
    const error = relativeError * lengths + floor;
    if (distance - error <= limits[slot])
      lists.offer(slot, firstPoint + i, distance - error, distance + error);
  }
}

/** Distance blocks on the active backend, as tensor operations. Centring first keeps the lengths, and so the error, small. */
export function tensorScreen(matrix: DenseMatrix): (queries: DenseMatrix) => Screen {
  const means = columnMeans(matrix);
  const points = subtractFromRows(matrix, means);
  const pointLengths = squaredRowLengths(points);
  const longest = (lengths: Float64Array): number => lengths.reduce((most, length) => Math.max(most, length));
  const longestPoint = longest(pointLengths);
  return (allQueries) => (lists) => {
    const backend = activeBackend();
    const queries = subtractFromRows(rowRange(allQueries, lists.start, lists.start + lists.count), means);
    const queryLengths = squaredRowLengths(queries);
    const relativeError = (matrix.columns + 8) * backend.dataEpsilon;
    // Float32 also drops what lies far below a block's largest values.
    const floor = 1e-30 * (longestPoint + longest(queryLengths));
    for (let first = 0; first < points.rows; first += POINT_BLOCK) {
      const products = backend.multiplyData(
        queries,
        rowRange(points, first, Math.min(points.rows, first + POINT_BLOCK)),
        { transposeB: true },
      );
      queryLengths.forEach((length, slot) =>
        offerProducts(
          lists,
          slot,
          storedRow(products, slot),
          first,
          length,
          pointLengths,
          relativeError,
          floor,
        ),
      );
    }
  };
}

/** Through the list of points that have each column, so only shared columns cost anything. */
export function sparseScreen(matrix: SparseMatrix): (queries: SparseMatrix) => Screen {
  const { rowStarts, columnIndices: pointsWith, nonZeros } = transposeSparse(matrix);
  const pointLengths = squaredRowLengths(matrix);
  const relativeError = 2 * (matrix.columns + 8) * Number.EPSILON;
  return (queries) => (lists) => {
    const products = new Float64Array(matrix.rows);
    for (let slot = 0; slot < lists.count; slot++) {
      const query = lists.start + slot;
      products.fill(0);
      for (let entry = queries.rowStarts[query]; entry < queries.rowStarts[query + 1]; entry++) {
        const [column, value] = [queries.columnIndices[entry], queries.nonZeros[entry]];
        for (let at = rowStarts[column], end = rowStarts[column + 1]; at < end; at++)
          products[pointsWith[at]] += value * nonZeros[at];
      }
      offerProducts(
        lists,
        slot,
        products,
        0,
        squaredLength(storedRow(queries, query)),
        pointLengths,
        relativeError,
        0,
      );
    }
  };
}
