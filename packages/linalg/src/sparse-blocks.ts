// A sparse matrix from blocks of columns that write themselves into it, so that no block is ever stored apart.
import { requireMemory } from './memory.ts';
import { type CompressedRows, SparseMatrix } from './sparse-matrix.ts';

export interface SparseBlock {
  readonly width: number;
  /** The number of the row's entries. */
  sizeOf(row: number): number;
  /** Puts each row's entries from `next[row]` on, and moves that past them. */
  write(to: CompressedRows, next: Int32Array, firstColumn: number): void;
}

export function joinBlocks(rows: number, blocks: readonly SparseBlock[]): SparseMatrix {
  const rowStarts = new Int32Array(rows + 1);
  let size = 0;
  for (let row = 0; row < rows; rowStarts[++row] = size)
    for (const block of blocks) size += block.sizeOf(row);
  requireMemory(12 * size, `A sparse matrix of ${size} values`);
  const entries = { rowStarts, columnIndices: new Int32Array(size), nonZeros: new Float64Array(size) };
  const next = rowStarts.slice(0, rows);
  let width = 0;
  for (const block of blocks) {
    block.write(entries, next, width);
    width += block.width;
  }
  return new SparseMatrix(rows, width, entries);
}

/** The entries of the columns from `start` up to `end` that `keeps` accepts. It gets the column within the block. */
export function blockOf(
  { rows, columns, rowStarts, columnIndices, nonZeros }: SparseMatrix,
  start = 0,
  end = columns,
  keeps?: (value: number, column: number) => boolean,
): SparseBlock {
  const isKept = (at: number): boolean =>
    columnIndices[at] >= start &&
    columnIndices[at] < end &&
    (!keeps || keeps(nonZeros[at], columnIndices[at] - start));
  return {
    width: end - start,
    sizeOf(row) {
      let size = 0;
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) if (isKept(at)) size++;
      return size;
    },
    write(to, next, firstColumn) {
      for (let row = 0, at = 0; row < rows; row++) {
        for (; at < rowStarts[row + 1]; at++) {
          if (!isKept(at)) continue;
          to.columnIndices[next[row]] = firstColumn + columnIndices[at] - start;
          to.nonZeros[next[row]++] = nonZeros[at];
        }
      }
    },
  };
}
