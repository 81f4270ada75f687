// The lists in records: whether they hold items, such as tags, or a value for each position, as an embedding does.
import { isList, isPlainObject } from '@ortholearn/core';
import { nameKeyAmong } from '../lists/item-names.ts';
import { Column } from './column.ts';
import { type Cell, storedList } from './words.ts';

/** A list as one cell, or undefined if it holds lists, or objects with no name. */
export function cellOfItems(list: ArrayLike<unknown>): string | undefined {
  const items = Array.from(list, (item) => {
    if (!isPlainObject(item)) return item ?? '';
    const key = nameKeyAmong(
      Object.keys(item).filter((each) => item[each] !== null),
      true,
    );
    return key === undefined ? item : (item[key] ?? '');
  });
  if (items.some((item) => typeof item === 'object' || isList(item))) return undefined;
  return storedList(items.map(String)) || '[]';
}

/** The columns that the lists of one field were spread over. */
export class SpreadList {
  /** Those of the items that are plain values, by position. */
  readonly values: Column[] = [];
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  /**
   * One column of items in place of the parts, if they are objects with names, or whole numbers in lists of
   * several lengths that never hold one twice. `whole` has the lists that are of words alone.
   */
  asItems(parts: readonly Column[], whole: Column | undefined, rows: number): Column | undefined {
    const first = `${this.name}[0].`;
    const keys = parts.flatMap(({ name }) => (name.startsWith(first) ? name.slice(first.length) : []));
    const key = nameKeyAmong(keys, false);
    const named =
      key === undefined ? this.values.filter(Boolean) : parts.filter(({ name }) => name.endsWith(`].${key}`));
    const cellAt = (column: Column | undefined, row: number): Cell =>
      column && row < column.length ? column.cellAt(row) : NaN;
    const itemsAt = (row: number): Cell[] =>
      named.map((part) => cellAt(part, row)).filter((item) => !Number.isNaN(item));
    const lengths = new Set<number>();
    for (let row = 0; row < rows; row++) {
      const items = itemsAt(row);
      if (items.length > 0) lengths.add(items.length);
      const areNumbered = items.every(Number.isInteger) && new Set(items).size === items.length;
      // A gap before the end of a list is a missing value in a vector.
      const hasGap = items.some((_, i) => Number.isNaN(cellAt(named[i], row)));
      if (key === undefined && !whole?.hasText && (!areNumbered || hasGap)) return undefined;
    }
    // Objects that always come in the same number, with measurements beside their names, are a table of their own.
    const hasMeasurements = keys.some(
      (each) => !/id$/i.test(each) && !parts.find(({ name }) => name === first + each)?.hasText,
    );
    if (lengths.size < 2 && !whole?.hasText && (key === undefined || hasMeasurements)) return undefined;
    if (named.length === 0) return undefined;

    const column = new Column(this.name);
    if (parts[0].field !== this.name) column.field = parts[0].field;
    for (let row = 0; row < rows; row++) column.add(row, storedList(itemsAt(row)) || cellAt(whole, row));
    return column;
  }
}
