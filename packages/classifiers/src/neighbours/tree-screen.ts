// A k-d tree, for few columns. Nodes lie in an array: node i has the children 2i + 1 and 2i + 2, and
// each halves its range of the reordered points.
import { type DenseMatrix, columnMeans, squaredDeviations, sum, takeRows } from '@ortholearn/linalg';
import type { Screen, Shortlists } from './shortlists.ts';

const LEAF_SIZE = 16;
/** Covers the rounding of a cell's distance, which is updated on the way down. */
const MARGIN = 1 - 1e-12;

const MAX_COLUMNS = 16;

/** A tree visits a number of cells that is exponential in the columns of real spread; a scan visits every row. */
export function suitsTree(matrix: DenseMatrix): boolean {
  if (matrix.columns > MAX_COLUMNS) return false;
  const spreads = squaredDeviations(matrix, columnMeans(matrix)).map(Math.sqrt);
  const widest = Math.max(...spreads);
  const dimension = sum(spreads.map((spread) => Math.min(1, (4 * spread) / widest)));
  return matrix.rows >= 256 + 4 * 6 ** dimension;
}

/** Reorders `order[start, end)` so that its middle entry has the median value of a column (Hoare's selection). */
function partition(
  { data, columns }: DenseMatrix,
  column: number,
  order: Int32Array,
  start: number,
  end: number,
): void {
  const middle = (start + end) >>> 1;
  for (let low = start, high = end - 1; low < high;) {
    const pivot = data[order[(low + high) >>> 1] * columns + column];
    let i = low;
    let j = high;
    while (i <= j) {
      while (data[order[i] * columns + column] < pivot) i++;
      while (data[order[j] * columns + column] > pivot) j--;
      if (i > j) break;
      const swapped = order[i];
      order[i++] = order[j];
      order[j--] = swapped;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}

/** Judged on a sample of the range. */
function widestColumn({ data, columns }: DenseMatrix, order: Int32Array, start: number, end: number): number {
  let [widest, widestSpread] = [0, -1];
  for (let column = 0; column < columns; column++) {
    let [least, most] = [Infinity, -Infinity];
    for (let i = start, stride = Math.ceil((end - start) / 64); i < end; i += stride) {
      least = Math.min(least, data[order[i] * columns + column]);
      most = Math.max(most, data[order[i] * columns + column]);
    }
    if (most - least > widestSpread) [widest, widestSpread] = [column, most - least];
  }
  return widest;
}

export function treeScreen(matrix: DenseMatrix): (queries: DenseMatrix) => Screen {
  const { rows, columns } = matrix;
  const order = new Int32Array(rows).map((_, row) => row);
  const nodes = 2 ** Math.ceil(Math.log2(rows / LEAF_SIZE + 1));
  const [splitColumns, splitValues] = [new Int32Array(nodes), new Float64Array(nodes)];
  (function build(node: number, start: number, end: number): void {
    if (end - start <= LEAF_SIZE) return;
    const middle = (start + end) >>> 1;
    splitColumns[node] = widestColumn(matrix, order, start, end);
    partition(matrix, splitColumns[node], order, start, end);
    splitValues[node] = matrix.get(order[middle], splitColumns[node]);
    build(2 * node + 1, start, middle);
    build(2 * node + 2, middle, end);
  })(0, 0, rows);
  const points = takeRows(matrix, order).data;

  const query = new Float64Array(columns);
  /** The squared gap between the query and the current cell, along each column. */
  const gaps = new Float64Array(columns);
  function visit(
    lists: Shortlists,
    slot: number,
    node: number,
    start: number,
    end: number,
    cellDistance: number,
  ): void {
    if (end - start <= LEAF_SIZE) {
      for (let i = start, at = start * columns; i < end; i++) {
        let distance = 0;
        for (let j = 0; j < columns; j++, at++) distance += (query[j] - points[at]) * (query[j] - points[at]);
        if (distance <= lists.limits[slot]) lists.offer(slot, order[i], distance, distance);
      }
      return;
    }
    const middle = (start + end) >>> 1;
    const column = splitColumns[node];
    const gap = query[column] - splitValues[node];
    if (gap < 0) visit(lists, slot, 2 * node + 1, start, middle, cellDistance);
    else visit(lists, slot, 2 * node + 2, middle, end, cellDistance);

    const outerGap = gaps[column];
    const farDistance = cellDistance + (gap * gap - outerGap);
    if (farDistance * MARGIN > lists.limits[slot]) return;
    gaps[column] = gap * gap;
    if (gap < 0) visit(lists, slot, 2 * node + 2, middle, end, farDistance);
    else visit(lists, slot, 2 * node + 1, start, middle, farDistance);
    gaps[column] = outerGap;
  }

  return (queries) => (lists) => {
    for (let slot = 0; slot < lists.count; slot++) {
      for (let j = 0; j < columns; j++) query[j] = queries.get(lists.start + slot, j);
      visit(lists, slot, 0, 0, rows, 0);
    }
  };
}
