// A row that is held out while its copy stays in is scored too well, and tuning then favours memorising.
// But rows of a few categories also repeat, by chance, and new rows will repeat them too. Those are not copies.
import {
  type Matrix,
  SparseMatrix,
  countBelow,
  forEachSortedColumn,
  storedRow,
  storedValues,
  takeRows,
  transpose,
  transposeSparse,
} from '@ortholearn/linalg';

/** A row that stands more often than this needs less of a chance to count as a recurring case. */
const FEW_COPIES = 10;
/** Of more values than this, a sample of the rows tells how common each is. */
const MOST_SORTED_VALUES = 1e6;

/** Calls `visit` on a row's non-zeros, so that a dense and a sparse form look alike. */
function forEachNonZero(matrix: Matrix, row: number, visit: (column: number, value: number) => void): void {
  const values = storedRow(matrix, row);
  const columns =
    matrix instanceof SparseMatrix ? matrix.columnIndices.subarray(matrix.rowStarts[row]) : undefined;
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) visit(columns ? columns[i] : i, values[i]);
}

function textOf(matrices: readonly Matrix[], row: number): string {
  const parts: number[] = [];
  matrices.forEach((matrix, view) =>
    forEachNonZero(matrix, row, (column, value) => parts.push(view, column, value)),
  );
  return parts.join();
}

export function groupBy<K>(rows: Iterable<number>, keyOf: (row: number) => K): number[][] {
  const groups = new Map<K, number[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (groups.get(key)?.push(row) === undefined) groups.set(key, [row]);
  }
  return [...groups.values()];
}

/** Rows that are equal in every view. A hash sorts them roughly, so that few need to be compared in full. */
function equalRows(views: readonly Matrix[]): number[][] {
  const number = new Float64Array(1);
  const bits = new Int32Array(number.buffer);
  let hash = 0;
  const mix = (column: number, value: number): void => {
    number[0] = value;
    hash = Math.imul(hash ^ (hash >>> 15) ^ bits[0], 0x2c1b3c6d);
    hash = Math.imul(hash ^ (hash >>> 13) ^ bits[1], 0x297a2d39) + column;
  };
  const hashOf = (row: number): number => {
    hash = 0;
    for (const matrix of views) forEachNonZero(matrix, row, mix);
    return hash;
  };
  return groupBy(Array(views[0].rows).keys(), hashOf).flatMap((rows) =>
    rows.length > 1 ? groupBy(rows, (row) => textOf(views, row)) : [rows],
  );
}

/** The chance of each row if its values were drawn from the distinct rows' columns. A column's usual value counts as certain. */
function chancesOf(
  views: readonly Matrix[],
  rows: readonly number[],
  distinct: readonly number[],
): Float64Array {
  const chances = new Float64Array(rows.length).fill(1);
  for (const matrix of views) {
    const taken = takeRows(matrix, rows);
    const byColumn = taken instanceof SparseMatrix ? transposeSparse(taken) : transpose(taken);
    const stride = Math.ceil(storedValues(matrix).length / MOST_SORTED_VALUES);
    const sample = distinct.filter((_, i) => i % (stride || 1) === 0);
    forEachSortedColumn(takeRows(matrix, sample), (sorted, column) =>
      forEachNonZero(byColumn, column, (i, value) => {
        const share =
          (countBelow(sorted, value, true) - countBelow(sorted, value)) / sorted.length ||
          1 / distinct.length;
        if (share <= 0.5) chances[i] *= share;
      }),
    );
  }
  return chances;
}

/** The groups of rows that are copies of each other: equal in X and in Y, and not so by chance. */
export function copiesAmong(views: readonly Matrix[], labels: Matrix): number[][] {
  const distinct = equalRows(views);
  const suspects = distinct.filter(
    (rows) => rows.length > 1 && groupBy(rows, (row) => textOf([labels], row)).length === 1,
  );
  if (suspects.length === 0) return [];
  const firstOf = (groups: readonly number[][]): number[] => groups.map(([first]) => first);
  const chances = chancesOf(views, firstOf(suspects), firstOf(distinct));
  // A row of c measured columns is expected distinct^(1 − c) times among the distinct rows.
  const leastExpected = (copies: number): number =>
    Math.min(0.5, copies > FEW_COPIES ? 0.5 / distinct.length ** 2 : 2 / distinct.length);
  return suspects.filter(({ length }, i) => distinct.length * chances[i] < leastExpected(length));
}

/** For each row, the first of its copies, or itself. */
export function originalsAmong(views: readonly Matrix[], labels: SparseMatrix): Int32Array {
  const originals = Int32Array.from({ length: labels.rows }, (_, row) => row);
  for (const rows of views.length > 0 ? copiesAmong(views, labels) : [])
    for (const row of rows) originals[row] = rows[0];
  return originals;
}
