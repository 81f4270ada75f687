import { type Data, columnInfoOf, matricesOf, warn } from '@ortholearn/core';
import { type Matrix, storedValues } from '@ortholearn/linalg';
import { countsRows } from '@ortholearn/tables';

function counterIn(matrix: Matrix): number | undefined {
  // An encoder has looked at its own columns, and knows which of them the user chose.
  if (columnInfoOf(matrix) || matrix.columns < 2 || storedValues(matrix).length < matrix.rows)
    return undefined;
  for (let column = 0; column < matrix.columns; column++) {
    const first = [0, 1, 2].map((row) => matrix.get(row % matrix.rows, column));
    const mayCount = first.every(Number.isInteger) && new Set(first).size === first.length;
    if (mayCount && countsRows(Float64Array.from(matrix.getColumn(column)))) return column;
  }
  return undefined;
}

/** X must keep its width, so such a column cannot be left out here. */
export function warnOfCounter(owner: string, X: Data): void {
  const column = matricesOf(X)
    .map(counterIn)
    .find((each) => each !== undefined);
  if (column === undefined) return;
  warn(
    'ORTHOLEARN_AMBIGUOUS_INPUT',
    `${owner}: column ${column} of X only counts the rows, so it can flatter a score and tell nothing of new rows.`,
    'Leave it out of X.',
  );
}
