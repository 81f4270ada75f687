// Which columns of text are numbers after all: dates, times, money and percentages.
import { show } from '@ortholearn/core';
import type { Inference } from '../options.ts';
import type { Column } from '../table/column.ts';
import { type Table, placeOfColumn, settingFor } from '../table/table.ts';
import type { Cell } from '../table/words.ts';
import { type AmountReading, amountOf, inferAmounts } from './amount-columns.ts';
import { parseAmount } from './amounts.ts';
import { type DateReading, ORDER_IN_WORDS, dateOf, inferDates } from './date-columns.ts';
import { isGap } from './written-cells.ts';

const SAMPLED_CELLS = 50;

export const isDateOrAmount = (text: string): boolean =>
  dateOf(text) !== undefined || Boolean(parseAmount(text)?.unit);

function firstCellsOf(column: Column): Cell[] {
  const length = Math.min(SAMPLED_CELLS, column.length);
  return Array.from({ length }, (_, index) => column.cellAt(index)).filter((cell) => !isGap(cell));
}

/** Whether the first cells are such values, whose commas and spaces then part no list. */
export function startsWithDatesOrAmounts(column: Column): boolean {
  const filled = firstCellsOf(column);
  return (
    filled.some((cell) => isDateOrAmount(String(cell))) &&
    filled.every((cell) => (dateOf(cell) ?? amountOf(cell)) !== undefined)
  );
}

function describeDates({ parts, order, isClock }: DateReading): string {
  if (isClock) return 'read as hours and minutes, which give one feature';
  const listed = parts.join(', ').replace(/, (?=\w+$)/, ' and ');
  return `read as dates${order ? ` with ${ORDER_IN_WORDS[order]}` : ''}, which give their ${listed}`;
}

function describeAmounts({ unit }: AmountReading): string {
  if (unit === '%') return 'read as percentages, so that 50% is the number 0.5';
  return unit === ''
    ? 'read as numbers, of which those in brackets are negative'
    : `read as numbers, without their ${unit}`;
}

export function inferWritten(
  table: Table,
  column: Column,
  { dateOrder, decimal, notes }: Inference,
): { date?: DateReading; amount?: AmountReading } | undefined {
  // The first cells spare a column of words any further look.
  if (firstCellsOf(column).some((cell) => (dateOf(cell) ?? amountOf(cell)) === undefined)) return undefined;
  const place = placeOfColumn(table, column);
  const note = (reading: string): void => {
    // In records such values are usual, and a note would be a warning.
    if (!table.isRecords)
      notes.push(`${place}: ${reading}. If they are categories, set ${settingFor(table, 'categories')}.`);
  };
  const date = inferDates(table, column, dateOrder);
  if (date?.parts.length === 0)
    notes.push(`${place}: left out, because it holds the same date or time in every row.`);
  else if (date) note(describeDates(date));
  if (date) return { date };
  const amount = inferAmounts(table, column, decimal);
  if (amount) note(describeAmounts(amount));
  return amount && { amount };
}

/** For a column that is mostly dates or amounts, a sentence on the cell that kept it from being read so. */
export function strayHint(table: Table, column: Column): string {
  const unitOf = (cell: Cell): string | undefined =>
    dateOf(cell) ? 'dates' : parseAmount(String(cell))?.unit.replace(/^./, 'amounts in $&');
  const kinds = new Map(
    column.tally(table.rows).flatMap(([cell]) => (isGap(cell) ? [] : [[cell, unitOf(cell)] as const])),
  );
  const all = [...kinds.values()];
  const usual = all.find(Boolean);
  const isStray = (cell: Cell): boolean =>
    kinds.has(cell) && kinds.get(cell) !== usual && !(kinds.get(cell) === '' && !/dates|%/.test(usual ?? ''));
  if (!usual || 2 * all.filter(Boolean).length <= all.length) return '';
  const cells = column.cells(table.rows);
  const row = cells.findIndex(isStray);
  return row < 0
    ? ''
    : ` They would be read as ${usual}, but for cells such as ${show(cells[row])} (${table.placeOf(row)}).`;
}
