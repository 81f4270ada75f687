// The part of X that a choice of columns names: columns of a matrix, fields of records, or views.
import { type Matrix, OrtholearnError, indexRange, isMatrix } from '@ortholearn/linalg';
import { type AnyData, viewEntries } from '../input/data.ts';
import { ItemList, fieldOf } from '../input/items.ts';
import { takeDescribed } from '../input/kept-columns.ts';
import { suggest } from '../option-names.ts';
import { type Constraint, either, integer, listOf, text } from '../options.ts';
import { show } from '../platform.ts';
import { shared } from '../runtime/shared-work.ts';
import { isPlainObject } from '../values.ts';

/** A list of column numbers, field names or view names. One name alone stands for that field's values, or that view. */
export type Columns = string | number | readonly string[] | readonly number[];

const columnNumber = integer(0);

export const columnsConstraint: Constraint = {
  expected: 'a name, a column number, or a list of names or of column numbers',
  accepts: either(text, columnNumber, listOf(text), listOf(columnNumber)).accepts,
};

/** All that can be chosen from X. A record need not have every field. */
export function columnsOf(X: AnyData): string[] | number[] {
  if (isMatrix(X)) return indexRange(0, X.columns);
  if (!(X instanceof ItemList)) return Object.keys(X);
  const fields = new Set<string>();
  for (const item of X.items)
    if (isPlainObject(item)) for (const field of Object.keys(item)) fields.add(field);
  return [...fields];
}

/** The chosen columns, named as `columnsOf` names them. */
export function listColumns(X: AnyData, columns: Columns): (string | number)[] {
  return [columns].flat().map((column) => (Array.isArray(X) ? String(column) : column));
}

export function requireColumns(X: AnyData, columns: Columns, available: readonly (string | number)[]): void {
  const known = new Set(available);
  const absent = listColumns(X, columns).find((column) => !known.has(column));
  if (absent === undefined) return;
  if (X instanceof ItemList && X.whole !== X) return requireColumns(X.whole, columns, columnsOf(X.whole));
  const fault = isMatrix(X)
    ? `X is a matrix, whose columns are the numbers 0 to ${X.columns - 1}`
    : available.length === 0
      ? 'X has no fields'
      : `X has no such ${X instanceof ItemList ? 'field' : 'view'}`;
  const hint = isMatrix(X) ? '' : suggest(String(absent), available as string[]);
  throw new OrtholearnError('SHAPE_MISMATCH', `The columns name ${show(absent)}, but ${fault}.${hint}`);
}

function selectFields({ items }: ItemList, fields: string | readonly string[]): ItemList {
  const row = items.findIndex((item) => !isPlainObject(item));
  if (row >= 0)
    throw new OrtholearnError(
      'INVALID_INPUT',
      `X must be a list of records, but row ${row} is ${show(items[row])}.`,
    );
  const pick = (record: unknown): unknown =>
    typeof fields === 'string'
      ? fieldOf(record, fields)
      : Object.fromEntries(fields.map((field) => [field, fieldOf(record, field)]));
  return new ItemList(items.map(pick), fields);
}

export function selectColumns(X: AnyData, columns: Columns): AnyData {
  if (X instanceof ItemList)
    return shared(['fields', X, JSON.stringify(columns)], () => selectFields(X, columns as string));
  if (isMatrix(X))
    return shared(['columns', X, JSON.stringify(columns)], () =>
      takeDescribed(X, (typeof columns === 'object' ? columns : [columns]) as number[]),
    );
  const views = new Map(viewEntries(X));
  if (typeof columns !== 'object') return views.get(String(columns)) as Matrix;
  const chosen = Object.fromEntries(columns.map((name) => [name, views.get(String(name)) as Matrix]));
  // Wrapped, or the cache would rename the views themselves.
  return shared(['views', X, JSON.stringify(columns)], () => ({ chosen })).chosen;
}
