// A column of dates: the order of its days and months, and the features that it gives.
import { isPlainObject, listOf, oneOf, show } from '@ortholearn/core';
import { ambiguousFile, invalidFile } from '../messages.ts';
import type { Column } from '../table/column.ts';
import { type Table, placeOfCell, settingFor } from '../table/table.ts';
import type { Cell } from '../table/words.ts';
import {
  DATE_ORDERS,
  type DateOrder,
  SECONDS_PER_DAY,
  type WrittenDate,
  instantOf,
  parseDate,
} from './dates.ts';
import { WrittenCells } from './written-cells.ts';

const DATE_PARTS = ['time', 'month', 'weekday', 'hour'] as const;
type DatePart = (typeof DATE_PARTS)[number];

/** How a column of dates is read. */
export interface DateReading {
  /** Those that varied in training. Each is a feature. */
  parts: DatePart[];
  /** Present if the training dates were numbers that do not show their order. */
  order?: DateOrder;
  /** Present if the cells are times with no date. */
  isClock?: true;
}

export function isDateReading(value: unknown): boolean {
  if (!isPlainObject(value)) return false;
  const { parts, order = 'dmy' } = value;
  return listOf(oneOf(...DATE_PARTS)).accepts(parts) && oneOf(...DATE_ORDERS).accepts(order);
}

/** In UTC, so that one moment has one set of features, however it is spelt. Monday is 1. */
const PART_OF: Record<DatePart, (seconds: number) => number> = {
  time: (seconds) => seconds / SECONDS_PER_DAY,
  month: (seconds) => new Date(1000 * seconds).getUTCMonth() + 1,
  weekday: (seconds) => ((new Date(1000 * seconds).getUTCDay() + 6) % 7) + 1,
  hour: (seconds) => new Date(1000 * seconds).getUTCHours(),
};
const PARTS_BY_FORM = { day: DATE_PARTS, month: ['time', 'month'], clock: ['time'] } as const;

export const ORDER_IN_WORDS: Record<DateOrder, string> = {
  dmy: 'the day first',
  mdy: 'the month first',
  ymd: 'the year first',
};

type Dates = WrittenCells<WrittenDate>;

export const dateOf = (cell: Cell): WrittenDate | undefined =>
  typeof cell === 'string' ? parseDate(cell) : undefined;

const isOpen = (date: WrittenDate | undefined): date is WrittenDate =>
  date !== undefined && date.form === 'day' && date.order === undefined;

/** The one order that all the dates fit. Undefined if it makes no difference. */
function provenOrder(dates: Dates): DateOrder | undefined {
  const { table, column, cells, values } = dates;
  const open = values.filter(isOpen);
  const yearsAt = (position: number): number => new Set(open.map(({ numerals }) => numerals[position])).size;
  // Few put a year of two digits first, so that is considered only where the numbers there vary less.
  const usual = DATE_ORDERS.filter((order) => order !== 'ymd' || yearsAt(0) < yearsAt(2));
  const fits = (order: DateOrder): boolean => open.every((date) => !Number.isNaN(instantOf(date, order)));
  const fitting = usual.filter(fits);
  if (fitting.length === 1) return fitting[0];
  if (fitting.length === 0) {
    const [notDayFirst, notMonthFirst] = (['dmy', 'mdy'] as const).map((order) =>
      values.findIndex((date) => isOpen(date) && Number.isNaN(instantOf(date, order))),
    );
    throw invalidFile(
      placeOfCell(table, column, Math.max(notDayFirst, notMonthFirst)),
      `${show(cells[notDayFirst])} cannot have the day first, and ${show(cells[notMonthFirst])} cannot have the month first. ` +
        `${fits('ymd') ? `Set ${orderSetting(table, ['ymd'])} if they have the year first` : 'Write all the dates one way'}, or set ${settingFor(table, 'ignore')} to leave them out.`,
    );
  }
  const row = values.findIndex(
    (date) => isOpen(date) && fitting.some((order) => instantOf(date, order) !== instantOf(date, fitting[0])),
  );
  if (row < 0) return undefined;
  const fault = `may have ${fitting.map((order) => ORDER_IN_WORDS[order]).join(' or ')}, and none of the other dates shows which.`;
  const advice = `Set ${orderSetting(table, fitting)}, or ${settingFor(table, 'ignore')} to leave the dates out.`;
  throw dates.error(row, `${fault} ${advice}`, ambiguousFile);
}

function orderSetting(table: Table, orders: readonly DateOrder[]): string {
  return table.isRecords
    ? `dateOrder to ${orders.map(show).join(' or ')}`
    : settingFor(table, 'dateOrder', orders.join(' or --date-order '));
}

/** NaN for a gap. */
function instantsOf(dates: Dates, order: DateOrder = 'dmy'): Float64Array {
  return Float64Array.from(dates.values, (date, row) => {
    const instant = date ? instantOf(date, order) : NaN;
    if (!date || !Number.isNaN(instant)) return instant;
    const others = DATE_ORDERS.filter((each) => !Number.isNaN(instantOf(date, each)));
    const advice = `If all the dates are written so, set ${orderSetting(dates.table, others)}.`;
    throw dates.error(row, `is no date with ${ORDER_IN_WORDS[order]}. ${advice}`);
  });
}

/** 2010-11 and 2011-12 are seasons, where they could be months. */
const isSeason = ({ form, numerals: [year, month] }: WrittenDate): boolean =>
  form === 'month' && (Number(year) + 1) % 100 === Number(month);

/** 3:45 beside 1:02:30 may be minutes and seconds. */
function mixesDurations(cells: readonly Cell[]): boolean {
  const has = (pattern: RegExp): boolean => cells.some((cell) => pattern.test(String(cell)));
  return has(/^\d+:\d\d$/) && has(/^\d+:\d\d:\d\d$/);
}

/** Undefined unless every cell is a date or a gap. */
export function inferDates(table: Table, column: Column, given?: DateOrder): DateReading | undefined {
  const dates = new WrittenCells(table, column, dateOf);
  const filled = dates.values.filter((date) => date !== undefined);
  if (dates.strayRow !== undefined || filled.every(isSeason)) return undefined;
  const forms = new Set(filled.map(({ form }) => form));
  if (forms.has('clock') && (forms.size > 1 || mixesDurations(dates.cells))) return undefined;

  const order = filled.some(isOpen) ? (given ?? provenOrder(dates)) : given;
  const instants = instantsOf(dates, order).filter((instant) => !Number.isNaN(instant));
  const parts = PARTS_BY_FORM[forms.has('day') ? 'day' : filled[0].form].filter((part) => {
    const first = PART_OF[part](instants[0]);
    return instants.some((instant) => PART_OF[part](instant) !== first);
  });
  return { parts, ...(order && { order }), ...(forms.has('clock') && { isClock: true }) };
}

/** The values of each of the reading's parts, with NaN for a gap. `proven` keeps each column's order for later batches. */
export function encodeDates(
  table: Table,
  column: Column,
  reading: DateReading,
  given?: DateOrder,
  proven = new Map<string, DateOrder | undefined>(),
): Float64Array[] {
  const isClock = reading.isClock === true;
  const dates = new WrittenCells(table, column, (cell) => {
    const date = dateOf(cell);
    return (date?.form === 'clock') === isClock ? date : undefined;
  });
  if (dates.strayRow !== undefined) {
    const expected = isClock ? 'a time such as 14:30' : 'a date such as 2024-01-31';
    throw dates.error(dates.strayRow, `is not ${expected}, as the training rows had.`);
  }
  const order = given ?? reading.order ?? proven.get(column.name) ?? provenOrder(dates);
  proven.set(column.name, order);
  const instants = instantsOf(dates, order);
  return reading.parts.map((part) => instants.map(PART_OF[part]));
}
