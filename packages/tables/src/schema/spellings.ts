import { normalized } from '@ortholearn/core';
import { showSome } from '../messages.ts';
import { oncePerList } from '../per-list.ts';
import type { Declared } from '../table/column.ts';
import { hasTooManyDigits } from '../table/numbers.ts';
import { type Cell, type Tally, numberOf, valueKey } from '../table/words.ts';

const namesIn = (declared?: Declared): Set<Cell> => new Set(typeof declared === 'object' ? declared : []);

const positionsAsTyped = oncePerList(
  (values: readonly string[]) => new Map<Cell, number>(values.map((value, i) => [value, i])),
);

const positionsByKey = oncePerList((values: readonly string[]) => {
  const byKey = new Map<string, number | undefined>();
  for (const [i, key] of values.map(valueKey).entries()) byKey.set(key, byKey.has(key) ? undefined : i);
  return byKey;
});

/** Finds a value in a list: as typed if it is there, otherwise by any spelling of it. Two `declared` names are never one value. */
export function positionFinder(
  values: readonly string[],
  declared?: Declared,
): (cell: Cell) => number | undefined {
  const asTyped = positionsAsTyped(values);
  const known = new Map<Cell, number | undefined>();
  const names = namesIn(declared);
  const bySpelling = (cell: Cell): number | undefined => {
    const position = positionsByKey(values).get(valueKey(cell));
    return position !== undefined && names.has(cell) && names.has(values[position]) ? undefined : position;
  };
  return (cell) => {
    const position = asTyped.get(cell);
    if (position !== undefined) return position;
    if (!known.has(cell)) known.set(cell, asTyped.get(normalized(String(cell))) ?? bySpelling(cell));
    return known.get(cell);
  };
}

/** Whether reading these numerals as numbers would drop a leading zero, round a long one, or merge 1.1 with 1.10. */
export function needsSpelling(distinct: readonly string[]): boolean {
  const fractions = distinct
    .map(numberOf)
    .filter((value) => Number.isFinite(value) && !Number.isInteger(value));
  return (
    new Set(fractions).size < fractions.length ||
    distinct.some((text) => /^[+-]?0\d/.test(text) || hasTooManyDigits(text))
  );
}

/** The tags 1.1 and 1.10 are two versions or chapters, and not one number, so these keep their spelling. */
export const versionsAmong = (tags: readonly string[]): string[] =>
  [...new Set(tags)].filter((tag) => /^\d+\.\d*[1-9]0*$/.test(tag));

const byCodeUnit = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

/** The different texts, sorted, with how often each comes. */
function textsOf(cells: Tally): [string, number][] {
  const counts = new Map<string, number>();
  for (const [cell, times] of cells) {
    const text = normalized(String(cell));
    counts.set(text, (counts.get(text) ?? 0) + times);
  }
  return [...counts].sort(([a], [b]) => byCodeUnit(a, b));
}

export function distinctAsTyped(cells: Tally): string[] {
  return textsOf(cells).map(([text]) => text);
}

/** The different values, sorted. Of several spellings of one, the commonest stands for all, unless they are `declared`. */
export function distinctValues(
  cells: Tally,
  onMerge: (description: string) => void,
  declared?: Declared,
): string[] {
  const names = namesIn(declared);
  const commonest = new Map<string, string>();
  const merged: string[] = [];
  for (const [text] of textsOf(cells).sort((a, b) => b[1] - a[1])) {
    const key = names.has(text) ? `${valueKey(text)}\0${text}` : valueKey(text);
    if (commonest.has(key)) merged.push(text);
    else commonest.set(key, text);
  }
  if (merged.length > 0) {
    onMerge(`${showSome(merged)} read as ${showSome(merged.map((text) => commonest.get(valueKey(text))))}.`);
  }
  return [...commonest].sort(([a], [b]) => byCodeUnit(a, b)).map(([, text]) => text);
}
