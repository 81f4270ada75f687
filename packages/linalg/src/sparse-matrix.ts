import { AbstractMatrix } from 'ml-matrix';
import { DenseMatrix } from './dense-matrix.ts';
import { OrtholearnError } from './errors.ts';

/** A matrix in compressed sparse rows. */
export interface CompressedRows {
  /** Row i holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
  readonly rowStarts: Int32Array;
  /** The column of each entry, strictly ascending within a row. */
  readonly columnIndices: Int32Array;
  /** The value of each entry. */
  readonly nonZeros: Float64Array;
}

/**
 * A read-only ml-matrix that stores only the entries that are not zero, in compressed rows, as SciPy's CSR does.
 * The constructor wraps the three arrays without copying them.
 *
 * @example
 * const entries = { rowStarts: Int32Array.of(0, 1, 1), columnIndices: Int32Array.of(2), nonZeros: Float64Array.of(7) };
 * new SparseMatrix(2, 3, entries).to2DArray(); // [[0, 0, 7], [0, 0, 0]]
 */
export class SparseMatrix extends AbstractMatrix implements CompressedRows {
  /** The number of rows. */
  override readonly rows: number;
  /** The number of columns. */
  override readonly columns: number;
  /** Row i holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
  readonly rowStarts: Int32Array;
  /** The column of each entry, strictly ascending within a row. */
  readonly columnIndices: Int32Array;
  /** The value of each entry. */
  readonly nonZeros: Float64Array;

  /** Wraps the three arrays without copying them. */
  constructor(rows: number, columns: number, entries: CompressedRows) {
    super();
    checkLayout(rows, columns, entries);
    this.rows = rows;
    this.columns = columns;
    this.rowStarts = entries.rowStarts;
    this.columnIndices = entries.columnIndices;
    this.nonZeros = entries.nonZeros;
  }

  /** The entry at a row and a column, which count from 0. */
  override get(row: number, column: number): number {
    let low = this.rowStarts[row];
    let high = this.rowStarts[row + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.columnIndices[middle] === column) return this.nonZeros[middle];
      if (this.columnIndices[middle] < column) low = middle + 1;
      else high = middle;
    }
    return 0;
  }

  /** Throws, since the matrix is read-only. */
  override set(): never {
    throw new OrtholearnError('NOT_SUPPORTED', 'A sparse matrix is read-only. Change a copy from toDense().');
  }

  /** A dense copy, which can be changed. */
  toDense(): DenseMatrix {
    const dense = new DenseMatrix(this.rows, this.columns);
    for (let row = 0; row < this.rows; row++) {
      for (let at = this.rowStarts[row]; at < this.rowStarts[row + 1]; at++) {
        dense.data[row * this.columns + this.columnIndices[at]] = this.nonZeros[at];
      }
    }
    return dense;
  }
}

function checkLayout(rows: number, columns: number, entries: CompressedRows): void {
  const refuse = (fault: string): never => {
    throw new OrtholearnError('INVALID_INPUT', `A ${rows} × ${columns} sparse matrix ${fault}.`);
  };
  const { rowStarts, columnIndices, nonZeros } = entries;
  if (!(
    rowStarts instanceof Int32Array &&
    columnIndices instanceof Int32Array &&
    nonZeros instanceof Float64Array
  )) {
    refuse('needs rowStarts and columnIndices as Int32Array, and nonZeros as Float64Array');
  }
  if (!Number.isInteger(columns) || columns < 0) refuse('needs a whole number of columns');
  if (rowStarts.length !== rows + 1 || rowStarts[0] !== 0 || rowStarts[rows] !== nonZeros.length) {
    refuse(`needs ${rows + 1} row starts, from 0 to the number of values (${nonZeros.length})`);
  }
  if (columnIndices.length !== nonZeros.length) refuse('needs one column index for each value');
  for (let row = 0; row < rows; row++) {
    if (rowStarts[row + 1] < rowStarts[row]) refuse(`has row starts that fall at row ${row}`);
    for (let at = rowStarts[row], previous = -1; at < rowStarts[row + 1]; previous = columnIndices[at++]) {
      if (!(columnIndices[at] > previous && columnIndices[at] < columns)) {
        refuse(`needs ascending column indices below ${columns}, but row ${row} has ${columnIndices[at]}`);
      }
    }
  }
}
