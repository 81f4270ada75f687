// The cells of a column of dates or amounts, each parsed once.
import { show } from '@ortholearn/core';
import type { OrtholearnError } from '@ortholearn/linalg';
import { invalidFile } from '../messages.ts';
import type { Column } from '../table/column.ts';
import { type Table, placeOfCell } from '../table/table.ts';
import { type Cell, isMissing } from '../table/words.ts';

/** What spreadsheets, pandas and MySQL write where a date or an amount is absent. */
const NO_VALUE = /^(?:[-–—]{1,3}|NaT|None|0000-00-00(?: 00:00:00)?)$/;

export const isGap = (cell: Cell): boolean => isMissing(cell) || NO_VALUE.test(String(cell));

export class WrittenCells<T> {
  readonly table: Table;
  readonly column: Column;
  readonly cells: readonly Cell[];
  /** One for each row, and undefined for a gap. They end before `strayRow`. */
  readonly values: (T | undefined)[] = [];
  /** The first row that is neither a gap nor such a value. */
  readonly strayRow: number | undefined;

  constructor(table: Table, column: Column, parse: (cell: Cell) => T | undefined) {
    [this.table, this.column, this.cells] = [table, column, column.cells(table.rows)];
    for (const cell of this.cells) {
      const value = isGap(cell) ? undefined : parse(cell);
      if (value === undefined && !isGap(cell)) break;
      this.values.push(value);
    }
    if (this.values.length < table.rows) this.strayRow = this.values.length;
  }

  /** `fault` goes on from the cell's text. */
  error(row: number, fault: string, kind = invalidFile): OrtholearnError {
    return kind(placeOfCell(this.table, this.column, row), `${show(this.cells[row])} ${fault}`);
  }
}
