// A merged range keeps its value in its first cell alone.
import { countBelow } from '@ortholearn/linalg';
import { invalidFile } from '@ortholearn/tables';
import { type SheetCells, type SheetRow, showAddress } from './cells.ts';

/** The rows of each range that has a value. A row with no value of its own is only the lower part of a tall one. */
function* filledRanges({ rows, merges }: SheetCells) {
  const lines = rows.map(({ line }) => line);
  for (const [first, last] of merges) {
    const top = countBelow(lines, first.line);
    const value = rows.at(top)?.line === first.line ? rows[top].cells[first.column] : undefined;
    if (value !== undefined)
      yield { first, last, value, rows: rows.slice(top, countBelow(lines, last.line + 1)) };
  }
}

/** Gives each range's value to all its rows, in its first column. */
export function fillDown(sheet: SheetCells, file: string): void {
  const filledTo = new Map<number, number>();
  sheet.merges.sort(([a], [b]) => a.line - b.line);
  for (const { first, last, value, rows } of filledRanges(sheet)) {
    if (first.line <= (filledTo.get(first.column) ?? -1))
      throw invalidFile(file, `two merged ranges overlap at the cell ${showAddress(first)}.`);
    filledTo.set(first.column, last.line);
    for (const { cells } of rows) cells[first.column] = value;
  }
}

/** Under the header, a range's value also holds in its other columns, if they have names of their own. */
export function fillAcross(sheet: SheetCells, header: SheetRow): void {
  for (const { first, last, value, rows } of filledRanges(sheet)) {
    if (first.line <= header.line) continue;
    for (let column = first.column + 1; column <= Math.min(last.column, header.cells.length - 1); column++) {
      if (header.cells[column] !== undefined) for (const { cells } of rows) cells[column] = value;
    }
  }
}
