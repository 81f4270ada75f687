// A table's columns back to records, with the lists and objects that JSON Lines had.
import {
  type Cell,
  type Column,
  type RecordColumn,
  type Table,
  isMissing,
  listOrText,
  notANumber,
  numberOf,
} from '@ortholearn/tables';

type Key = string | number;
type Container = Record<Key, unknown>;

const BOOLEANS = new Map([
  ['true', 1],
  ['false', 0],
]);

function valuesOf(table: Table, column: Column, { encoding }: RecordColumn): unknown[] {
  const asNumber = (cell: Cell, row: number): number | null => {
    if (isMissing(cell)) return null;
    const value = typeof cell === 'number' ? cell : (BOOLEANS.get(cell.toLowerCase()) ?? numberOf(cell));
    if (Number.isNaN(value)) throw notANumber(table, column, row, String(cell));
    return value;
  };
  const asText = (cell: Cell): string | string[] | null =>
    Number.isNaN(cell) ? null : listOrText(String(cell));
  return column.cells(table.rows).map<unknown>(encoding === 'number' ? asNumber : asText);
}

function pathOf({ name, field }: RecordColumn): Key[] {
  if (field === undefined) return [name];
  const parts = name.slice(field.length).matchAll(/\[(\d{1,6})\]|\.((?:(?!\[\d+\])[^.])*)/g);
  return [field, ...Array.from(parts, ([, index, key]) => (index ? Number(index) : key))];
}

/** Assignment would take `__proto__` for the prototype. */
function put(container: Container, key: Key, value: unknown): void {
  if (key !== '__proto__') container[key] = value;
  else Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A null makes no list or object, so that a field with no values stays one null. */
function place(record: Container, path: readonly Key[], value: unknown): void {
  let container = record;
  for (const [depth, key] of path.entries()) {
    const held = Object.hasOwn(container, key) ? container[key] : undefined;
    const next = path.at(depth + 1);
    const fits =
      typeof held === 'object' && held !== null && Array.isArray(held) === (typeof next === 'number');
    if (next !== undefined && fits) {
      container = held as Container;
    } else if (next === undefined || value === null) {
      if (held === undefined) put(container, key, value);
      return;
    } else {
      put(container, key, typeof next === 'number' ? [] : {});
      container = container[key] as Container;
    }
  }
}

/** `columns` are the table's, in the order of `described`. */
export function itemsOf(
  table: Table,
  columns: readonly Column[],
  described: readonly RecordColumn[],
  input: 'records' | 'texts',
): unknown[] {
  const values = described.map((each, i) => valuesOf(table, columns[i], each));
  if (input === 'texts') return values[0].map((text) => (Array.isArray(text) ? text.join(' ') : text));
  const paths = described.map(pathOf);
  return Array.from({ length: table.rows }, (_, row) => {
    // The fields keep the file's order, whichever of them are gaps.
    const record: Container = {};
    for (const [field] of paths) put(record, field, undefined);
    paths.forEach((path, i) => values[i][row] !== null && place(record, path, values[i][row]));
    paths.forEach((path, i) => values[i][row] === null && place(record, path, null));
    return record;
  });
}
