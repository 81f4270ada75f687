// One cell's text to a sum of money or a percentage.
import { type Decimal, writtenNumber } from '../table/numbers.ts';

export interface WrittenAmount {
  /** A currency's sign or code, '%', or '' for none. */
  readonly unit: string;
  /** The digits and their marks, with no sign. */
  readonly numeral: string;
  readonly isNegative: boolean;
  /** The power of ten that `%`, `k` or `M` stands for. */
  readonly exponent: number;
}

const LONGEST_AMOUNT = 48;

// Only well-known codes count, since three letters before a number are more often a product's.
const CODES =
  'AED|ARS|AUD|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EGP|EUR|GBP|HKD|HUF|IDR|ILS|INR|JPY|KRW|MXN|MYR|NGN|NOK|NZD|PKR|PLN|RMB|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|ZAR';
const UNIT = String.raw`%|[A-Z]{1,2}\$|\p{Sc}|${CODES}|kr\.?|zł|Kč|Rs\.?|Rp|руб\.?|[元円원]`;
const SIGN = '[-+−–]';
/** A lone dash is an accountant's zero, and `12,-` a whole sum. */
const NUMERAL = String.raw`(?:\d(?:[\d.,'’ ]*\d)?|[.,]\d+)(?:[.,][-–]{1,2})?|[-–]`;
const AMOUNT = String.raw`^(${SIGN})? ?(${UNIT})? ?(${SIGN})? ?(${NUMERAL}) ?([kKmMB]|bn|[mMbB]illion)? ?(${UNIT})?(-)?$`;

const SAME_UNITS: Partial<Record<string, string>> = {
  USD: '$',
  US$: '$',
  EUR: '€',
  GBP: '£',
  INR: '₹',
  Rs: '₹',
};
const EXPONENTS: Partial<Record<string, number>> = { k: 3, m: 6, b: 9 };
/** India groups by two digits above the thousands. */
const IN_LAKHS = /^\d\d?(?:,\d\d)+,\d{3}(?:\.\d+)?$/;

let pattern: RegExp | undefined;

/** NaN unless the numeral is a number under this decimal mark. */
export function valueOfAmount({ numeral, isNegative, exponent }: WrittenAmount, decimal: Decimal): number {
  const digits = decimal === '.' && IN_LAKHS.test(numeral) ? numeral.replaceAll(',', '') : numeral;
  const value = writtenNumber(digits, decimal);
  // Moving the point in the text rounds once, so that 7% is exactly 0.07.
  const [mantissa, power] = value.toExponential().split('e');
  const size = exponent === 0 ? value : Number(`${mantissa}e${Number(power) + exponent}`);
  return isNegative ? 0 - size : size;
}

/** Undefined unless the text is a number under either decimal mark, with at most one unit and one sign. */
export function parseAmount(typed: string): WrittenAmount | undefined {
  if (typed.length > LONGEST_AMOUNT) return undefined;
  const text = typed
    .normalize('NFKC')
    .replace(/[\u200e\u200f]/g, '')
    .replace(/\s+/g, ' ');
  // Accountants put a loss in brackets, with the unit inside or outside.
  const bare = text.replace(/^([^\d(]*)\( ?([^()]*\d[^()]*?) ?\)([^\d)]*)$/, '$1$2$3');
  const [, first, before, second, numeral, scale, after, last] = ((pattern ??= new RegExp(AMOUNT, 'u')).exec(
    bare,
  ) ?? []) as (string | undefined)[];
  const signs = [first, second, last, bare === text ? undefined : '-'].filter(Boolean);
  const units = [before, after]
    .flatMap((each) => each?.replace('.', '') ?? [])
    .map((each) => SAME_UNITS[each] ?? each);
  const [unit = ''] = units;
  const isMoney = unit !== '' && unit !== '%';
  if (numeral === undefined || signs.length > 1 || units.some((each) => each !== unit)) return undefined;
  if (!isMoney && (scale !== undefined || !/\d$/.test(numeral))) return undefined;
  const amount = {
    unit,
    numeral: numeral.replace(/[.,]?[-–]+$/, '') || '0',
    isNegative: signs.some((sign) => sign !== '+'),
    exponent: unit === '%' ? -2 : (EXPONENTS[scale?.[0].toLowerCase() ?? ''] ?? 0),
  };
  return Number.isNaN(valueOfAmount(amount, '.')) && Number.isNaN(valueOfAmount(amount, ','))
    ? undefined
    : amount;
}
