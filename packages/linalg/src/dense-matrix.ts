import { AbstractMatrix } from 'ml-matrix';
import { OrtholearnError } from './errors.ts';
import { allocateFloats } from './memory.ts';

/**
 * The matrix that results come as. It is an ml-matrix, so it has `get`, `getRow` and `to2DArray`, and it keeps
 * its numbers in one `Float64Array`. The constructor wraps `data` without copying it, or makes a matrix of
 * zeros.
 *
 * @example
 * new DenseMatrix(2, 2, Float64Array.of(1, 2, 3, 4)).getRow(1); // [3, 4]
 */
export class DenseMatrix extends AbstractMatrix {
  /** The number of rows. */
  override readonly rows: number;
  /** The number of columns. */
  override readonly columns: number;
  /** The entries, row after row. */
  readonly data: Float64Array;

  /** Wraps `data` without copying it, or makes a matrix of zeros. */
  constructor(rows: number, columns: number, data?: Float64Array) {
    super();
    if (data !== undefined && data.length !== rows * columns) {
      throw new OrtholearnError(
        'SHAPE_MISMATCH',
        `A ${rows} × ${columns} matrix needs ${rows * columns} values, but got ${data.length}.`,
      );
    }
    this.rows = rows;
    this.columns = columns;
    this.data = data ?? allocateFloats(rows, columns);
  }

  /** The entry at a row and a column, which count from 0. */
  override get(row: number, column: number): number {
    return this.data[row * this.columns + column];
  }

  /** Changes one entry. */
  override set(row: number, column: number, value: number): this {
    this.data[row * this.columns + column] = value;
    return this;
  }
}
