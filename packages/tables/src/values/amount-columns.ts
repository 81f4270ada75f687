// A column of money or percentages: its unit, its decimal mark and its numbers.
import { isPlainObject, oneOf, show } from '@ortholearn/core';
import { ambiguousFile, setting } from '../messages.ts';
import type { Column } from '../table/column.ts';
import type { Decimal } from '../table/numbers.ts';
import { type Table, placeOfCell } from '../table/table.ts';
import { type Cell, isMissing, numberOf } from '../table/words.ts';
import { type WrittenAmount, parseAmount, valueOfAmount } from './amounts.ts';
import { WrittenCells } from './written-cells.ts';

/** How a column of money or percentages is read. */
export interface AmountReading {
  /** A currency's sign or code, '%', or '' where only brackets around losses set the cells apart from numbers. */
  unit: string;
  /** Present if the training rows showed it. */
  decimal?: '.' | ',';
  /** Present if some training percentage was over 100, so that a plain number over 1 may be a fraction. */
  exceedsWhole?: true;
}

export const isAmountReading = (value: unknown): boolean =>
  isPlainObject(value) && typeof value.unit === 'string' && oneOf('.', ',').accepts(value.decimal ?? '.');

/** A plain number has no unit, and is not parsed again. */
type Amount = WrittenAmount | number;
type Amounts = WrittenCells<Amount>;

/** Where these are the money, a comma groups thousands. */
const GROUPED_BY_COMMAS = /^(?:[$£¥₹₩元円원]|(?:A|AU|C|CA|HK|NZ|S)\$|AUD|CAD|CNY|HKD|JPY|KRW|NZD|RMB|SGD)$/;

const MOST_LEVELS = 10;

export function amountOf(cell: Cell): Amount | undefined {
  return Number.isNaN(numberOf(cell)) ? parseAmount(String(cell)) : numberOf(cell);
}

const isWritten = (amount: Amount | undefined): amount is WrittenAmount => typeof amount === 'object';

/** The mark that the amounts prove, as $0.50 does and $1,250 does not, or else the one that is known or usual. */
function decimalOf(amounts: Amounts, known?: Decimal): Decimal | undefined {
  const { table, values } = amounts;
  let doubtful: number | undefined;
  for (const [row, amount] of values.entries()) {
    if (!isWritten(amount)) continue;
    const [byPoint, byComma] = [valueOfAmount(amount, '.'), valueOfAmount(amount, ',')];
    if (Number.isNaN(byPoint) || Number.isNaN(byComma)) return Number.isNaN(byPoint) ? ',' : '.';
    if (byPoint !== byComma) doubtful ??= row;
  }
  if (known || doubtful === undefined) return known;
  const { unit, numeral } = values[doubtful] as WrittenAmount;
  if (numeral.includes(',') ? GROUPED_BY_COMMAS.test(unit) : unit === '%') return '.';
  const advice = table.isRecords
    ? 'Give the field as numbers.'
    : `Set ${setting('decimal', ', or --decimal .')}.`;
  throw amounts.error(doubtful, `may have decimals or thousands. ${advice}`, ambiguousFile);
}

function numbersOf(amounts: Amounts, decimal: Decimal = '.'): Float64Array {
  return Float64Array.from(amounts.values, (amount, row) => {
    if (!isWritten(amount)) return amount ?? NaN;
    const value = valueOfAmount(amount, decimal);
    if (!Number.isNaN(value)) return value;
    const fault = `is not written with the decimal mark ${show(decimal)}, by which the others are read.`;
    throw amounts.error(row, `${fault} Write them all one way.`);
  });
}

/** COP26 and CAD101 are names. None among a few sums that recur is a level like them, and no gap. */
function areCategories(cells: readonly Cell[], unit: string): boolean {
  const distinct = [...new Set(cells)].filter((cell) => !isMissing(cell)).map(String);
  if (distinct.includes('None') && distinct.length <= Math.min(MOST_LEVELS, cells.length / 2)) return true;
  return /^[a-z]+$/i.test(unit) && distinct.every((text) => /^[a-z]+-?\d{1,4}$/i.test(text));
}

/** Undefined unless every cell is an amount in one unit, a plain number or a gap. */
export function inferAmounts(table: Table, column: Column, given?: Decimal): AmountReading | undefined {
  const amounts = new WrittenCells(table, column, amountOf);
  if (amounts.strayRow !== undefined) return undefined;
  const { cells, values } = amounts;
  const [unit = '', other] = new Set(values.flatMap((amount) => (isWritten(amount) && amount.unit) || []));
  const isBracketed = (cell: Cell): boolean => String(cell).startsWith('(');
  const hasLosses =
    cells.some(isBracketed) && values.some((amount, row) => amount !== undefined && !isBracketed(cells[row]));
  // Beside 31%, a plain 5 may be 5% or 500%.
  const isPlain = (amount: Amount | undefined): boolean =>
    isWritten(amount) ? amount.unit === '' : Boolean(amount);
  if (other !== undefined || (unit === '' && !hasLosses) || (unit === '%' && values.some(isPlain)))
    return undefined;
  if (areCategories(cells, unit)) return undefined;

  const decimal = given ?? decimalOf(amounts);
  const numbers = numbersOf(amounts, decimal);
  const exceedsWhole = unit === '%' && numbers.some((value) => Math.abs(value) > 1);
  return { unit, ...(decimal && { decimal }), ...(exceedsWhole && { exceedsWhole }) };
}

/** The file's reader has made numbers of the cells with no unit by its own mark, so 1.250 may have become 1.25. */
function noteOfBareNumbers({ table, column, values }: Amounts): string[] {
  const doubtful = [...values.keys()].filter((row) => {
    const amount = values[row];
    return typeof amount === 'number' && Math.abs(amount) >= 1 && Math.abs(amount) < 1000;
  });
  const row = doubtful.find((each) => !Number.isInteger(values[each])) ?? doubtful.at(0);
  if (row === undefined) return [];
  return [
    `${placeOfCell(table, column, row)}: read as ${show(values[row])}, among amounts with decimal commas. ` +
      `If a point groups thousands in the cells with no unit too, set ${setting('decimal', ',')}.`,
  ];
}

/** A percentage is a fraction, as a spreadsheet holds it, and a gap is NaN. */
export function encodeAmounts(
  table: Table,
  column: Column,
  reading: AmountReading,
  notes: string[],
  given?: Decimal,
): Float64Array {
  const { unit, exceedsWhole } = reading;
  const amounts = new WrittenCells(table, column, (cell) => {
    const amount = amountOf(cell);
    return isWritten(amount) && amount.unit !== '' && amount.unit !== unit ? undefined : amount;
  });
  const { values, strayRow } = amounts;
  const expected = `a number${unit && ` or an amount in ${unit}`}`;
  if (strayRow !== undefined) throw amounts.error(strayRow, `is not ${expected}, as the training rows had.`);
  const decimal = given ?? decimalOf(amounts, reading.decimal);
  if (decimal === ',' && !given && !table.isRecords) notes.push(...noteOfBareNumbers(amounts));
  const numbers = numbersOf(amounts, decimal);
  const isBareAndLarge = (amount: Amount | undefined, row: number): boolean =>
    !(isWritten(amount) && amount.unit) && Math.abs(numbers[row]) > 1;
  const row = unit === '%' && !exceedsWhole ? values.findIndex(isBareAndLarge) : -1;
  if (row < 0) return numbers;
  const fault = 'has no % sign, and the training rows were percentages of at most 100.';
  throw amounts.error(row, `${fault} Write 31% as '31%' or as 0.31.`, ambiguousFile);
}
