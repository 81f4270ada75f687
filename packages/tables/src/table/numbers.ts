// Numbers as people write them. `Number` alone would also take '', '0x1f' and 'Infinity'.

export type Decimal = '.' | ',';

const [PLUS, COMMA, MINUS, POINT, ZERO] = Array.from('+,-.0', (character) => character.charCodeAt(0));
export const EXACT_DIGITS = 15;
export const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) =>
  Number(`1e${power}`),
);
const EXPONENT = /^[eE][+-]?\d+$/;

/** The finite number that `text` spells from `start` to `end`, with no spaces or grouping; otherwise NaN. */
export function plainNumber(text: string, start = 0, end = text.length, decimal: Decimal = '.'): number {
  const mark = decimal === '.' ? POINT : COMMA;
  const sign = text.charCodeAt(start);
  const firstDigit = sign === MINUS || sign === PLUS ? start + 1 : start;
  let whole = 0;
  let markAt = -1;
  let at = firstDigit;
  for (; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) whole = whole * 10 + (code - ZERO);
    else if (code === mark && markAt < 0) markAt = at;
    else break;
  }
  const digits = at - firstDigit - (markAt < 0 ? 0 : 1);
  if (digits <= 0) return NaN;
  if (at === end && digits <= EXACT_DIGITS) {
    // Both operands are exact, so the quotient is rounded once, as `Number` would round it.
    const value = markAt < 0 ? whole : whole / POWERS_OF_TEN[end - markAt - 1];
    return sign === MINUS ? -value : value;
  }
  if (at < end && !EXPONENT.test(text.slice(at, end))) return NaN;
  const spelt = text.slice(start, end);
  const value = Number(decimal === '.' ? spelt : spelt.replace(',', '.'));
  return Number.isFinite(value) ? value : NaN;
}

const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}([,'’\s])\d{3}(?:\1\d{3}){0,5}(?:\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([.'’\s])\d{3}(?:\1\d{3}){0,5}(?:,\d*)?$/,
};

/** Also takes the typographic minus sign and, where the decimal mark is known, grouped thousands. */
export function writtenNumber(text: string, decimal?: Decimal): number {
  let plain = text.startsWith('−') ? `-${text.slice(1)}` : text;
  const separator = decimal && GROUPED[decimal].exec(plain)?.[1];
  if (separator) plain = plain.replaceAll(separator, '');
  return plainNumber(plain, 0, plain.length, decimal);
}

/** Whether the text is a number under either decimal mark. */
export function isNumeral(text: string): boolean {
  return !Number.isNaN(writtenNumber(text, '.')) || !Number.isNaN(writtenNumber(text, ','));
}

/** Whether the text is a whole number with more digits than a float holds, as long ids and codes have. */
export function hasTooManyDigits(text: string): boolean {
  return /^[+-]?\d{16,}(?:\.0*)?$/.test(text) && !Number.isSafeInteger(Number(text));
}
