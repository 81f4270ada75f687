// X as a list of records, of strings, or of one field's values, before a step has made numbers of it.
import { DenseMatrix, type Matrix, OrtholearnError, concatColumns, toDense } from '@ortholearn/linalg';
import { show } from '../platform.ts';
import { warn } from '../runtime/warnings.ts';
import { isPromise } from '../runtime/work.ts';
import { hasMethod, isList, isPlainObject, mapValues } from '../values.ts';
import { isFlatTensor, rowOfTensor } from './flat-tensor.ts';
import { isMatrixObject, readMatrix } from './matrix.ts';

/** A checked list with an item for each sample. */
export class ItemList {
  readonly items: readonly unknown[];
  /** The field whose values these are, or the fields that these records were cut down to, if they were chosen by name. */
  readonly fields: string | readonly string[] | undefined;

  #whole: ItemList | undefined;

  constructor(items: readonly unknown[], fields?: string | readonly string[]) {
    this.items = items;
    this.fields = fields;
  }

  /** The list that a fold's rows were taken from, or this one. It tells a rare field from a misspelt one. */
  get whole(): ItemList {
    return this.#whole ?? this;
  }

  take(rows: readonly number[]): ItemList {
    const part = new ItemList(
      rows.map((row) => this.items[row]),
      this.fields,
    );
    part.#whole = this.whole;
    return part;
  }
}

const isRecordLike = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !isList(value) && !isMatrixObject(value);

export function isItemsInput(input: unknown): input is unknown[] {
  const first: unknown = Array.isArray(input)
    ? input.find((item) => item !== null && item !== undefined)
    : undefined;
  return typeof first === 'string' || isRecordLike(first);
}

/** A database driver's or an ORM's row becomes a plain record, so that it is the same on a worker. */
function plainRecord(record: object): unknown {
  if (isPlainObject(record)) return record;
  return hasMethod(record, 'toJSON') ? (record as { toJSON(): unknown }).toJSON() : { ...record };
}

/** Among strings, null is a missing text. */
export function readItems(input: readonly unknown[], name: string): ItemList {
  const isText = typeof input.find((item) => item !== null && item !== undefined) === 'string';
  const items = Array.from(input, (item, row) => {
    if (isPromise(item))
      throw new OrtholearnError(
        'INVALID_INPUT',
        `${name} has a promise at row ${row}. Wait for all the rows with Promise.all.`,
      );
    if (isText ? typeof item === 'string' || item === null : isRecordLike(item))
      return isText ? item : plainRecord(item as object);
    throw new OrtholearnError(
      'INVALID_INPUT',
      `${name} is a list of ${isText ? 'strings' : 'records'}, but row ${row} is ${show(item)}.`,
    );
  });
  return new ItemList(items);
}

/** A lone record would otherwise be read as views, and get an error about matrices. */
export function refuseLoneItem(owner: string, X: unknown): void {
  if (X instanceof ItemList || (typeof X !== 'string' && !isRecordLike(X))) return;
  throw new OrtholearnError(
    'INVALID_INPUT',
    `${owner} takes a list with an item for each row, but got one ${typeof X === 'string' ? 'string' : 'object'}. For a single row, pass [item].`,
  );
}

/** "records" or "strings", for messages. */
export function kindOfItems({ items }: ItemList): string {
  if (items.some(isPlainObject)) return 'records';
  return items.some((item) => typeof item === 'string') ? 'strings' : 'values';
}

/** A record's own field, or null, so that a name such as `constructor` or `__proto__` is a field like any other. */
export function fieldOf(record: unknown, name: string): unknown {
  return Object.hasOwn(record as object, name) ? ((record as Record<string, unknown>)[name] ?? null) : null;
}

function columnsOfField(given: readonly unknown[], field: string): DenseMatrix {
  // A field may hold a list of numbers or a tensor, as an embedding does.
  const values = given.map((value, row) =>
    isFlatTensor(value) ? rowOfTensor(value, `X's field ${show(field)} at row ${row}`) : value,
  );
  const width = values.find(isList)?.length;
  const rows = values.map((value) =>
    width === undefined ? [value] : (value ?? Array<null>(width).fill(null)),
  );
  const text = values.findIndex((value) => typeof value === 'string');
  if (text < 0) return toDense(readMatrix(rows, `X's field ${show(field)}`, true));
  throw new OrtholearnError(
    'INVALID_INPUT',
    `X's field ${show(field)} must hold numbers, but has ${show(values[text])} at row ${text}. Give it to a RecordEncoder or a TfidfVectorizer.`,
  );
}

/** Fields that were chosen by name, as numbers, with NaN for a gap. `owner` is the step that needs numbers. */
export function numbersOfItems(owner: string, list: ItemList): Matrix {
  const { items, fields } = list;
  if (typeof fields === 'string') return columnsOfField(items, fields);
  const valuesOf = (field: string): unknown[] => items.map((record) => fieldOf(record, field));
  if (fields) return concatColumns(fields.map((field) => columnsOfField(valuesOf(field), field)));
  const kind = kindOfItems(list);
  throw new OrtholearnError(
    'INVALID_INPUT',
    `${owner} takes numbers, but X is a list of ${kind}. Put a ${kind === 'strings' ? 'TfidfVectorizer' : 'RecordEncoder'} before it in a Pipeline.`,
  );
}

/** A copy of all that is plain data within a value. */
export function copyItem(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyItem);
  if (isPlainObject(value)) return mapValues(value, copyItem);
  if (value instanceof Date) return new Date(value);
  return isList(value) ? (Uint8Array.prototype.slice.call(value) as unknown) : value;
}

/** Those of the fields that every record has. */
export function fieldsOfAll({ items }: ItemList, fields: readonly string[]): string[] {
  return fields.filter((field) =>
    items.every((record) => isPlainObject(record) && Object.hasOwn(record, field)),
  );
}

/** An absent field is a gap. If no training record lacked it, it is more likely a misspelling. */
export function warnOfAbsentField(owner: string, { items }: ItemList, usualFields: readonly string[]): void {
  for (const field of usualFields) {
    const row = items.findIndex((record) => !Object.hasOwn(record as object, field));
    if (row < 0) continue;
    warn(
      'ORTHOLEARN_ABSENT_FIELD',
      `${owner}: row ${row} has no field ${show(field)}, which every training record had, so it counts as missing. Set it to null if it is.`,
    );
    return;
  }
}
