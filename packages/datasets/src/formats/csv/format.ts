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

/** A line of a CSV file, without its end. Text that looks like a formula gets a leading `'`. */
export function formatRow(cells: readonly (string | number)[]): string {
  // A bare empty line would be taken for no row at all.
  return cells.map(formatCell).join(',') || '""';
}
