// The words that stand for something other than themselves, and which spellings count as the same.
import { normalized } from '@ortholearn/core';
import { plainNumber } from './numbers.ts';

/** A number, text, or NaN where the file has nothing. */
export type Cell = number | string;

/** Different cells, with how often each comes. */
export type Tally = [cell: Cell, times: number][];

export function tally(cells: Iterable<Cell>): Tally {
  const entries = new Map<Cell, Tally[number]>();
  for (const cell of cells) {
    const entry = entries.get(cell);
    if (entry) entry[1]++;
    else entries.set(cell, [cell, 1]);
  }
  return [...entries.values()];
}

export const totalOf = (tallied: Tally): number => tallied.reduce((total, [, times]) => total + times, 0);

// Spelt out, because 'Na' and 'None' are real categories.
const MISSING_WORDS = new Set([
  '?',
  'NA',
  'N/A',
  'n/a',
  '#N/A',
  '<NA>',
  'NaN',
  'nan',
  'NAN',
  'null',
  'NULL',
  '\\N',
  // The other errors of Excel and of Google Sheets.
  ...'#DIV/0! #NAME? #NULL! #NUM! #REF! #VALUE! #SPILL! #CALC! #FIELD! #BLOCKED! #BUSY!'.split(' '),
  ...'#CONNECT! #UNKNOWN! #PYTHON! #GETTING_DATA #ERROR!'.split(' '),
]);

export function isMissing(cell: Cell): boolean {
  return typeof cell === 'number' ? Number.isNaN(cell) : MISSING_WORDS.has(cell);
}

/** Python writes an absent list as None, which among words may be a tag like any other. */
export function withoutNone(cells: Cell[]): Cell[] {
  const isAbsent =
    cells.includes('None') &&
    cells.every((cell) => cell === 'None' || isMissing(cell) || /^[[({]/.test(String(cell)));
  return isAbsent && cells.some((cell) => /^\[|['"]/.test(String(cell)))
    ? cells.map((cell) => (cell === 'None' ? NaN : cell))
    : cells;
}

/** NaN unless the cell is a number, or text that spells one. */
export function numberOf(cell: Cell): number {
  return typeof cell === 'number' ? cell : plainNumber(cell);
}

export const isNumber = (cell: Cell): boolean => !Number.isNaN(numberOf(cell));

const TRUTH_WORDS = new Map([
  ...['true', 'yes', 't', 'y'].map((word) => [word, 1] as const),
  ...['false', 'no', 'f', 'n'].map((word) => [word, 0] as const),
]);

/** 1, 0 or -1 for the ways to write a label; otherwise undefined. */
export function truthOf(cell: Cell): number | undefined {
  const value = numberOf(cell);
  if (value === 1 || value === 0 || value === -1) return value;
  return typeof cell === 'string' ? TRUTH_WORDS.get(fold(cell)) : undefined;
}

/** What is left of a name without its letter case, Unicode form and kind of spacing. */
export function fold(name: string): string {
  if (/^[a-z\d.[\]]*$/.test(name)) return name;
  return normalized(name, 'NFKC')
    .toLowerCase()
    .replace(/[\s_\p{Cc}]+/gu, ' ')
    .trim();
}

/** Equal for two spellings of one category or tag: 'Paris' and 'paris.', or 1 and '1.0'. */
export function valueKey(cell: Cell): string {
  const value = numberOf(cell);
  const isExact = Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return isExact ? String(value) : fold(String(cell)).replace(/(?<=\p{L})\.$/u, '');
}

/** Joins the items of a JSON list in one cell. It is the unit separator, which text does not use. */
export const LIST_SEPARATOR = '\x1f';

export const isStoredList = (cell: Cell): boolean =>
  typeof cell === 'string' && cell.endsWith(LIST_SEPARATOR);

export const storedList = (items: readonly Cell[]): string =>
  items.map((item) => `${item}${LIST_SEPARATOR}`).join('');

/** The list of strings that a cell's text stands for, or else the text itself. */
export function listOrText(text: string): string[] | string {
  return isStoredList(text) ? text.split(LIST_SEPARATOR).slice(0, -1) : text;
}
