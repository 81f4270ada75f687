import { AbstractMatrix } from 'ml-matrix';
import { OrtholearnError } from './errors.ts';
import { allocateFloats } from './memory.ts';

/** An ml-matrix over one row-major `Float64Array`, which kernels, threads and files can take whole. */
export class DenseMatrix extends AbstractMatrix {
  override readonly rows: number;
  override readonly columns: number;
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

  override get(row: number, column: number): number {
    return this.data[row * this.columns + column];
  }

  override set(row: number, column: number, value: number): this {
    this.data[row * this.columns + column] = value;
    return this;
  }
}
