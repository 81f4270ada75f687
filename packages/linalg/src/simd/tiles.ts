// Passes over whole matrices, a tile at a time. A tile is copied to the kernels and back within the cache,
// which is still several times as quick as a loop in JavaScript, and needs no warming up.
import type { DenseMatrix } from '../dense-matrix.ts';
import { type Kernels, arena } from './kernels.ts';

/** A multiple of four, so that tiles change no sum of `addProducts`. */
const TILE_FLOATS = 4096;
/** Places in the scratch space: the tile, a value for each of its rows and for each of its columns, and running sums. */
const [TILE, OF_ROWS, OF_COLUMNS, SUMS] = [1024, 5120, 9216, 13_312];
/** Work on two vectors has the second here. */
const OTHER = OF_ROWS;

const partOf = (values: Float64Array, start: number, length: number): Float64Array =>
  length === values.length ? values : values.subarray(start, start + length);

/** target = own × a + factor × b. The target may be either of them. */
export function blend(
  target: Float64Array,
  own: number,
  a: Float64Array,
  factor: number,
  b: Float64Array,
): void {
  const { kernels, heap } = arena.view();
  for (let start = 0; start < a.length; start += TILE_FLOATS) {
    const length = Math.min(TILE_FLOATS, a.length - start);
    heap.set(partOf(a, start, length), TILE);
    heap.set(partOf(b, start, length), OTHER);
    kernels.blend(length, own, TILE, factor, OTHER);
    target.set(partOf(heap, TILE, length), start);
  }
}

export function innerProduct(a: Float64Array, b: Float64Array): number {
  const { kernels, heap } = arena.view();
  heap[SUMS] = heap[SUMS + 1] = heap[SUMS + 2] = heap[SUMS + 3] = 0;
  for (let start = 0; start < a.length; start += TILE_FLOATS) {
    const length = Math.min(TILE_FLOATS, a.length - start);
    heap.set(partOf(a, start, length), TILE);
    if (b !== a) heap.set(partOf(b, start, length), OTHER);
    kernels.addProducts(length, TILE, b === a ? TILE : OTHER, SUMS);
  }
  return heap[SUMS] + heap[SUMS + 1] + (heap[SUMS + 2] + heap[SUMS + 3]);
}

/** NaN if any value is. */
export function largestMagnitude(values: Float64Array): number {
  const { kernels, heap } = arena.view();
  let largest = 0;
  for (let start = 0; start < values.length; start += TILE_FLOATS) {
    const length = Math.min(TILE_FLOATS, values.length - start);
    heap.set(partOf(values, start, length), TILE);
    largest = Math.max(largest, kernels.largestMagnitude(length, TILE));
  }
  return largest;
}

/** What is done to a tile of this size. */
type TileWork = (kernels: Kernels, height: number, width: number) => void;

const WORK = {
  scaleRows: (kernels, height, width) => kernels.scaleRows(height, width, TILE, OF_ROWS),
  scaleColumns: (kernels, height, width) => kernels.scaleColumns(height, width, TILE, OF_COLUMNS),
  subtractFromRows: (kernels, height, width) => kernels.subtractFromRows(height, width, TILE, OF_COLUMNS),
  toDistances: (kernels, height, width) => kernels.toDistances(height, width, TILE, OF_ROWS, OF_COLUMNS),
  sumDeviations(kernels, height, width) {
    kernels.subtractFromRows(height, width, TILE, OF_COLUMNS);
    kernels.addRows(height, width, TILE, SUMS, false);
  },
  sumSquaredDeviations(kernels, height, width) {
    kernels.subtractFromRows(height, width, TILE, OF_COLUMNS);
    kernels.addRows(height, width, TILE, SUMS, true);
  },
} satisfies Record<string, TileWork>;

interface Operands {
  ofRows?: Float64Array;
  ofColumns?: Float64Array;
  /** Gets the changed entries. It may be the matrix's own data. */
  target?: Float64Array;
  /** Gets a sum for each column. */
  sums?: Float64Array;
}

/** A tile is some whole rows, or a part of one long row. */
export function overTiles(
  work: keyof typeof WORK,
  { rows, columns, data }: Pick<DenseMatrix, 'rows' | 'columns' | 'data'>,
  { ofRows, ofColumns, target, sums }: Operands,
): void {
  const { kernels, heap } = arena.view();
  const mostRows = Math.max(1, Math.floor(TILE_FLOATS / columns));
  for (let column = 0; column < columns; column += TILE_FLOATS) {
    const width = Math.min(TILE_FLOATS, columns - column);
    if (ofColumns) heap.set(partOf(ofColumns, column, width), OF_COLUMNS);
    if (sums) heap.fill(0, SUMS, SUMS + width);
    for (let row = 0; row < rows; row += mostRows) {
      const height = Math.min(mostRows, rows - row);
      const start = row * columns + column;
      heap.set(partOf(data, start, height * width), TILE);
      if (ofRows) heap.set(partOf(ofRows, row, height), OF_ROWS);
      WORK[work](kernels, height, width);
      target?.set(partOf(heap, TILE, height * width), start);
    }
    sums?.set(partOf(heap, SUMS, width), column);
  }
}
