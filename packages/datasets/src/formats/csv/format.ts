import { plainNumber } from '@ortholearn/tables';

/** How a cell starts that a spreadsheet would run, in ordinary and in full-width letters. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
/** Semicolons and tabs too, since some spreadsheets split at them, and would find a formula after one. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

function formatCell(cell: string | number): string {
  if (typeof cell === 'number') return String(cell);
  const text = FORMULA.test(cell) && Number.isNaN(plainNumber(cell)) ? `'${cell}` : cell;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

// A bare empty line would be taken for no row at all.
const formatRow = (cells: readonly (string | number)[]) => cells.map(formatCell).join(',') || '""';

/** The lines of a CSV file, without their line ends. Text that looks like a formula gets a leading `'`. */
export function* formatCsv(
  header: readonly string[],
  rows: Iterable<readonly (string | number)[]>,
): Iterable<string> {
  yield formatRow(header);
  for (const row of rows) yield formatRow(row);
}
