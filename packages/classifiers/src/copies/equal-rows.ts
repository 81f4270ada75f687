import { type Matrix, SparseMatrix, storedRow } from '@ortholearn/linalg';

/** Calls `visit` on a row's non-zeros, so that a dense and a sparse form look alike. */
export function forEachNonZero(
  matrix: Matrix,
  row: number,
  visit: (column: number, value: number) => void,
): void {
  const values = storedRow(matrix, row);
  const columns =
    matrix instanceof SparseMatrix ? matrix.columnIndices.subarray(matrix.rowStarts[row]) : undefined;
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) visit(columns ? columns[i] : i, values[i]);
}

/** The same text for rows that are equal. */
export function textOf(matrices: readonly Matrix[], row: number): string {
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

/** Gives a function that mixes a number into a hash. */
export function numberHasher(): (hash: number, value: number) => number {
  const number = new Float64Array(1);
  const bits = new Int32Array(number.buffer);
  return (hash, value) => {
    number[0] = value;
    const mixed = Math.imul(hash ^ (hash >>> 15) ^ bits[0], 0x2c1b3c6d);
    return Math.imul(mixed ^ (mixed >>> 13) ^ bits[1], 0x297a2d39);
  };
}

/** The rows, in lists of those that are equal in every view. A hash sorts them roughly, so that few are compared in full. */
export function equalRows(views: readonly Matrix[]): number[][] {
  const withNumber = numberHasher();
  let hash = 0;
  const mix = (column: number, value: number): void => void (hash = (withNumber(hash, value) + column) | 0);
  const hashOf = (row: number): number => {
    hash = 0;
    for (const matrix of views) forEachNonZero(matrix, row, mix);
    return hash;
  };
  return groupBy(Array(views[0].rows).keys(), hashOf).flatMap((rows) =>
    rows.length > 1 ? groupBy(rows, (row) => textOf(views, row)) : [rows],
  );
}
