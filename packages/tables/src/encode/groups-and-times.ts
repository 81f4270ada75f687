// The columns that say which rows belong together, and which came first.
import { show } from '@ortholearn/core';
import { count, invalidFile } from '../messages.ts';
import type { Column } from '../table/column.ts';
import { type Table, placeOfCell, placeOfColumn } from '../table/table.ts';
import { isMissing, isNumber, numberOf } from '../table/words.ts';
import { dateOf, encodeDates, inferDates } from '../values/date-columns.ts';
import type { DateOrder } from '../values/dates.ts';
import { isGap } from '../values/written-cells.ts';

/** As typed, since `NA` may be a country. Only an empty cell has no group, and its row gets one of its own. */
export function readGroupColumn(table: Table, column: Column, notes: string[]): string[] {
  const cells = column.cells(table.rows);
  const isEmpty = (row: number): boolean => Number.isNaN(cells[row]) || cells[row] === '';
  const empty = [...cells.keys()].filter(isEmpty);
  if (empty.length > 0)
    notes.push(
      `${placeOfColumn(table, column)}: it is empty in ${count(empty.length, 'row')}, and such a row is a group of its own.`,
    );
  return cells.map((cell, row) => (isEmpty(row) ? `(no group, row ${row + 1})` : String(cell)));
}

/** Numbers as they are, and dates as days since 1970. */
export function readTimeColumn(table: Table, column: Column, dateOrder?: DateOrder): number[] {
  const cells = column.cells(table.rows);
  const gap = cells.findIndex((cell) => isMissing(cell) || isGap(cell));
  if (gap >= 0)
    throw invalidFile(placeOfCell(table, column, gap), 'the row has no time, so it cannot be put in order.');
  if (cells.every(isNumber)) return cells.map(numberOf);
  const reading = inferDates(table, column, dateOrder);
  if (reading) return Array.from(encodeDates(table, column, { ...reading, parts: ['time'] })[0]);
  const isLikeFirst = isNumber(cells[0]) ? isNumber : dateOf;
  const stray = Math.max(
    0,
    cells.findIndex((cell) => !isLikeFirst(cell)),
  );
  throw invalidFile(
    placeOfCell(table, column, stray),
    `the times must be all dates or all numbers, but this is ${show(cells[stray])}.`,
  );
}
