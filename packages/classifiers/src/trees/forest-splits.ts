// Random splits of a tree's node, as extremely randomised trees draw them (Geurts, Ernst and Wehenkel, 2006):
// a few columns, each cut at a random point between its least and greatest value in the node.
import { type DenseMatrix, type Matrix, SparseMatrix, transpose, transposeSparse } from '@ortholearn/linalg';

/** Is given each split, with the rows on one of its sides: above a threshold of 0 or more, and else below. */
export interface SplitJudge {
  judge(column: number, threshold: number, side: Int32Array, sideSize: number): void;
}

export abstract class SplitDrawer {
  /** The values read so far. */
  work = 0;
  protected readonly uniform: () => number;
  /** The node's rows that store a value in the column at hand, and those values. */
  protected readonly holders: Int32Array;
  protected readonly values: Float64Array;
  readonly #columns: Int32Array;
  readonly #side: Int32Array;

  constructor({ rows, columns }: Matrix, uniform: () => number) {
    this.uniform = uniform;
    this.holders = new Int32Array(rows);
    this.values = new Float64Array(rows);
    this.#columns = Int32Array.from({ length: columns }, (_, column) => column);
    this.#side = new Int32Array(rows + 1);
  }

  /** Offers the judge about `count` splits of the node, which is `rows` from `start` up to `end`. */
  abstract draw(rows: Int32Array, start: number, end: number, count: number, judge: SplitJudge): void;

  /** The next column of a random order, of which `drawn` have been taken. */
  protected nextColumn(drawn: number): number {
    const columns = this.#columns;
    const place = drawn + Math.floor(this.uniform() * (columns.length - drawn));
    const column = columns[place];
    columns[place] = columns[drawn];
    return (columns[drawn] = column);
  }

  /** Cuts the first `stored` values, which lie within the bounds. Gives 1 if there is anything to cut. */
  protected cut(column: number, stored: number, least: number, greatest: number, judge: SplitJudge): number {
    if (!(least < greatest)) return 0;
    const { holders, values } = this;
    const side = this.#side;
    const threshold = least + this.uniform() * (greatest - least);
    // The side without the zeros is the one that can be listed for a sparse column.
    const isBelow = Number(threshold < 0);
    let size = 0;
    for (let i = 0; i < stored; i++) {
      // Kept only if on that side; a branch here would be mispredicted half the time.
      side[size] = holders[i];
      size += Number(values[i] > threshold) ^ isBelow;
    }
    judge.judge(column, threshold, side, size);
    return 1;
  }
}

class DenseSplitDrawer extends SplitDrawer {
  readonly #byColumn: DenseMatrix;

  constructor(X: DenseMatrix, uniform: () => number) {
    super(X, uniform);
    this.#byColumn = transpose(X);
  }

  override draw(rows: Int32Array, start: number, end: number, count: number, judge: SplitJudge): void {
    const { holders, values } = this;
    const { data, rows: width, columns: height } = this.#byColumn;
    const size = end - start;
    for (let i = 0; i < size; i++) holders[i] = rows[start + i];
    for (let drawn = 0, found = 0; found < count && drawn < width; drawn++) {
      const column = this.nextColumn(drawn);
      let least = Infinity;
      let greatest = -Infinity;
      for (let i = 0; i < size; i++) {
        const value = (values[i] = data[column * height + holders[i]]);
        if (value < least) least = value;
        if (value > greatest) greatest = value;
      }
      found += this.cut(column, size, least, greatest, judge);
      this.work += 2 * size;
    }
  }
}

/** A column that is all zeros in the node counts as drawn, so small nodes choose among few, as in scikit-learn. */
class SparseSplitDrawer extends SplitDrawer {
  readonly #X: SparseMatrix;
  readonly #byColumn: SparseMatrix;
  /** The last node that each row was in, and that each column had a value in. */
  readonly #nodeOfRow: Int32Array;
  readonly #nodeOfColumn: Int32Array;
  readonly #measured: readonly number[];
  #node = 0;

  constructor(X: SparseMatrix, uniform: () => number, measured: readonly number[]) {
    super(X, uniform);
    this.#measured = measured;
    this.#X = X;
    this.#byColumn = transposeSparse(X);
    this.#nodeOfRow = new Int32Array(X.rows);
    this.#nodeOfColumn = new Int32Array(X.columns);
  }

  override draw(rows: Int32Array, start: number, end: number, count: number, judge: SplitJudge): void {
    const { rowStarts, columnIndices, columns, nonZeros } = this.#X;
    const node = ++this.#node;
    const size = end - start;
    for (let i = start; i < end; i++) this.#nodeOfRow[rows[i]] = node;
    // In a small node it is quicker to note which columns have values than to read each that is drawn.
    const isSmall = size * columns < count * this.#X.rows;
    for (let i = start; isSmall && i < end; i++)
      for (let at = rowStarts[rows[i]]; at < rowStarts[rows[i] + 1]; at++)
        this.#nodeOfColumn[columnIndices[at]] = node;
    this.work += size + count + (isSmall ? (size * nonZeros.length) / this.#X.rows : 0);

    let found = 0;
    for (let drawn = 0; drawn < Math.min(count, columns); drawn++) {
      const column = this.nextColumn(drawn);
      if (!isSmall || this.#nodeOfColumn[column] === node) found += this.#tryColumn(column, size, judge);
    }
    // Among thousands of terms, a few measurements would hardly ever be drawn. They get the draws that they would alone.
    const measured = this.#measured;
    for (let drawn = 0; drawn < count * Math.sqrt(measured.length / columns); drawn++)
      found += this.#tryColumn(measured[Math.floor(this.uniform() * measured.length)], size, judge);
    for (let tries = 0; found === 0 && tries < count; tries++) {
      const row = rows[start + Math.floor(this.uniform() * size)];
      const at = rowStarts[row] + Math.floor(this.uniform() * (rowStarts[row + 1] - rowStarts[row]));
      if (at < rowStarts[row + 1]) found = this.#tryColumn(columnIndices[at], size, judge);
    }
  }

  #tryColumn(column: number, size: number, judge: SplitJudge): number {
    const { rowStarts: starts, columnIndices: rows, nonZeros } = this.#byColumn;
    let stored = 0;
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      if (this.#nodeOfRow[rows[at]] !== this.#node) continue;
      const value = (this.values[stored] = nonZeros[at]);
      this.holders[stored++] = rows[at];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    this.work += starts[column + 1] - starts[column];
    return stored < size
      ? this.cut(column, stored, Math.min(least, 0), Math.max(greatest, 0), judge)
      : this.cut(column, stored, least, greatest, judge);
  }
}

/** `measured` are the columns that are not terms. */
export function splitDrawer(X: Matrix, uniform: () => number, measured: readonly number[]): SplitDrawer {
  return X instanceof SparseMatrix
    ? new SparseSplitDrawer(X, uniform, measured)
    : new DenseSplitDrawer(X, uniform);
}
