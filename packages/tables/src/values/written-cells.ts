// The cells of a column of dates or amounts, each parsed once.
import type { Column } from '../table/column.ts';
import type { Table } from '../table/table.ts';
import { type Cell, isMissing } from '../table/words.ts';

/** What spreadsheets, pandas and MySQL write where a date or an amount is absent. */
const NO_VALUE = /^(?:[-–—]{1,3}|NaT|None|0000-00-00(?: 00:00:00)?)$/;

export interface WrittenCells<T> {
  readonly cells: readonly Cell[];
  /** One for each row, and undefined for a gap. They end before `strayRow`. */
  readonly values: readonly (T | undefined)[];
  /** The first row that is neither a gap nor such a value. */
  readonly strayRow?: number;
}

export const isGap = (cell: Cell): boolean => isMissing(cell) || NO_VALUE.test(String(cell));

export function parseCells<T>(
  table: Table,
  column: Column,
  parse: (cell: Cell) => T | undefined,
): WrittenCells<T> {
  const cells = column.cells(table.rows);
  const values: (T | undefined)[] = [];
  for (const cell of cells) {
    const value = isGap(cell) ? undefined : parse(cell);
    if (value === undefined && !isGap(cell)) return { cells, values, strayRow: values.length };
    values.push(value);
  }
  return { cells, values };
}
