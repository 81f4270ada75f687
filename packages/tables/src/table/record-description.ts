// What a file of records says of its own fields, which is then not guessed from their values.
import { distinctValues, needsSpelling } from '../schema/spellings.ts';
import type { Column } from './column.ts';
import type { Header } from './table.ts';
import { isStoredList, listOrText, numberOf, tally } from './words.ts';

export interface RecordDescription extends Pick<Header, 'index' | 'bookkeeping' | 'texts'> {
  /** The fields whose values are names of classes or categories, with any that the file lists ahead. */
  readonly names?: ReadonlyMap<string, readonly string[]>;
  /** The field that the format sets apart as Y. */
  readonly y?: { readonly name: string; readonly role: 'target' | 'tags' };
}

/** The description of two shards as one table. */
export function joinDescriptions(first: RecordDescription, next: RecordDescription): RecordDescription {
  const names = new Map(first.names);
  for (const [field, more] of next.names ?? [])
    names.set(field, [...new Set([...(names.get(field) ?? []), ...more])]);
  return {
    index: first.index ?? next.index,
    bookkeeping: first.bookkeeping ?? next.bookkeeping,
    texts: first.texts ?? next.texts,
    y: next.y?.role === 'tags' ? next.y : (first.y ?? next.y),
    names,
  };
}

/** Marks a column's values, or the items of its lists, as names that are taken exactly as they are spelt. */
export function declareNames(column: Column, listed: readonly string[], rows: number): void {
  const { role, holds, isText } = column.use;
  if (!column.hasText || holds === 'text' || role === 'id' || role === 'ignored') return;
  const cells = [...new Set(column.cells(rows))].filter((cell) => typeof cell === 'string');
  const areLists = cells.some(isStoredList);
  if (areLists && role === 'feature' && isText && !holds) return;
  const found = cells.flatMap((cell) => (areLists && cell === '[]' ? [] : listOrText(cell)));
  // A category that no row has would be a feature of zeros.
  const all = role === 'feature' ? found : [...found, ...listed];
  const names = distinctValues(tally(all), () => {}, all);
  column.declared = names;

  const numbers = names.map(numberOf);
  const areNumerals = !numbers.includes(NaN);
  const losesSpelling = areNumerals && (needsSpelling(names) || new Set(numbers).size < names.length);
  if (role === 'target' ? losesSpelling || !areNumerals : losesSpelling && !areLists)
    column.use = { ...column.use, isText: true };
}
