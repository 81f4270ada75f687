// The ways in which one JSON object holds a table: those of pandas' `to_json`, and a list of records under a key.
import { isPlainObject, show } from '@ortholearn/core';
import { INDEX_NAME, type Plan, type RecordDescription, count, fold, invalidFile } from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import { indexOfLevels, withRowName } from '../pandas-index.ts';
import { isLabelStudioTask } from './label-studio.ts';
import { entriesInOrder } from './members.ts';

type JsonObject = Record<string, unknown>;

/** Records, or rows of values under names. */
export type Layout =
  { records: unknown[] } | { names: string[]; rows: unknown[][]; description?: RecordDescription };

const isRecords = (value: unknown): value is JsonObject[] =>
  Array.isArray(value) && value.length > 0 && value.every(isPlainObject);
const areWhole = (keys: readonly string[]): boolean => keys.every((key) => /^\d+$/.test(key));
const ownValue = (object: JsonObject, key: string): unknown =>
  Object.hasOwn(object, key) ? object[key] : null;

/** An index that only counts the rows names none of them. */
function withIndex(names: string[], rows: unknown[][], index: readonly unknown[] = []): Layout {
  if (index.every((label, row) => String(label) === String(row))) return { names, rows };
  return { names: [INDEX_NAME, ...names], rows: rows.map((row, i) => [String(index[i]), ...row]) };
}

function ofSplit({ columns, data, index }: JsonObject, file: string): Layout | undefined {
  if (!Array.isArray(columns) || !Array.isArray(data) || !data.every(Array.isArray)) return undefined;
  const row = data.findIndex(({ length }) => length !== columns.length);
  if (row >= 0) {
    throw invalidFile(
      `${file}, row ${row + 1}`,
      `it has ${count(data[row].length, 'value')}, but there are ${count(columns.length, 'column')}.`,
    );
  }
  return withIndex(columns.map(String), data, Array.isArray(index) ? index : []);
}

function ofTable({ schema, data }: JsonObject): Layout | undefined {
  if (!isPlainObject(schema) || !isRecords(schema.fields) || !isRecords(data)) return undefined;
  const hasIndex = String(schema.primaryKey) === 'index';
  const names = schema.fields.map(({ name }) => String(name)).filter((name) => !hasIndex || name !== 'index');
  const rows = data.map((record) => names.map((name) => ownValue(record, name)));
  const categories = schema.fields.flatMap(({ name, constraints }) =>
    isPlainObject(constraints) && Array.isArray(constraints.enum)
      ? [[String(name), constraints.enum.map(String)] as const]
      : [],
  );
  const description = { names: new Map(categories) };
  const labels = data.map(({ index }) => index);
  if (hasIndex) return { ...withIndex(names, rows, labels), description };
  const levels = [schema.primaryKey].flat().filter((key): key is string => names.includes(key as string));
  const index = indexOfLevels(levels, names);
  const named = withRowName(names, index);
  return { names: named.names, rows: rows.map(named.valuesOf), description: { ...description, index } };
}

/** An object for each column, which is pandas' default, or one for each row. */
function ofObjects(
  object: JsonObject,
  text: string,
  source: Source,
  expected: ReadonlySet<string>,
): Layout | undefined {
  const values = Object.values(object);
  if (!isRecords(values)) return undefined;
  const entries = entriesInOrder(text);
  const outer = entries.map(([key]) => key);
  const [first] = entries;
  const inner = [
    ...new Set([...entriesInOrder(first[1]).map(([key]) => key), ...values.flatMap(Object.keys)]),
  ];
  const isExpected = (key: string): boolean => key !== 'id' && expected.has(fold(key));
  const signs = [outer.some(isExpected), inner.some(isExpected), areWhole(inner), areWhole(outer)];
  const isSure = signs[0] !== signs[1] || signs[2] !== signs[3];
  const isByColumn =
    signs[0] !== signs[1] ? signs[0] : signs[2] || (!signs[3] && outer.length <= inner.length);
  if (!isSure)
    source.note(
      `each of its keys, such as ${show(first[0])}, is read as a ${isByColumn ? 'column' : 'row'}. If that is wrong, save it as records.`,
    );
  const at = (outerKey: string, innerKey: string): unknown =>
    ownValue(object[outerKey] as JsonObject, innerKey);
  const [names, labels] = isByColumn ? [outer, inner] : [inner, outer];
  const rows = labels.map((row) => names.map((name) => (isByColumn ? at(name, row) : at(row, name))));
  return withIndex(names, rows, labels);
}

function ofLists(object: JsonObject, text: string): Layout | undefined {
  const values = Object.values(object);
  if (values.length < 2 || values.every(isRecords)) return undefined;
  if (!values.every(Array.isArray) || values.some(({ length }) => length !== values[0].length))
    return undefined;
  const names = entriesInOrder(text).map(([key]) => key);
  return { names, rows: values[0].map((_, row) => names.map((name) => (object[name] as unknown[])[row])) };
}

function ofWrapped(object: JsonObject, source: Source, expected: ReadonlySet<string>): Layout | undefined {
  const keys = Object.keys(object).filter((key) => isRecords(object[key]));
  const holdsExpected = (key: string): boolean =>
    Object.keys((object[key] as JsonObject[])[0]).some((name) => name !== 'id' && expected.has(fold(name)));
  const likely = keys.length > 1 ? keys.filter(holdsExpected) : keys;
  if (
    likely.length > 1 ||
    (likely.length === 0 && keys.length > 1 && Object.values(object).every(isRecords))
  ) {
    throw invalidFile(
      source.name,
      `it has several lists of records, such as ${show(keys[0])} and ${show(keys[1])}. Save one as a file of its own.`,
    );
  }
  if (likely.length === 0 || expected.has(fold(likely[0]))) return undefined;
  if (Object.keys(object).length > 1) source.note(`its rows are those under ${show(likely[0])}.`);
  return { records: object[likely[0]] as unknown[] };
}

/** A single record is told from a table by the columns that are expected of it: a value, or a part such as `size.width`. */
function isOneRecord(object: JsonObject, expected: ReadonlySet<string>): boolean {
  return Object.entries(object).some(([key, value]) => {
    if (typeof value !== 'object' || value === null) return key !== 'id' && expected.has(fold(key));
    if (Array.isArray(value)) return typeof value[0] !== 'object' && expected.has(fold(`${key}[0]`));
    return Object.keys(value).some((part) => expected.has(fold(`${key}.${part}`)));
  });
}

/** `text` is the object as the file has it. */
export function layoutOf(object: JsonObject, text: string, source: Source, plan: Plan): Layout {
  const expected = new Set(plan.expectedNames.map(fold));
  if (isOneRecord(object, expected) || isLabelStudioTask(object)) return { records: [object] };
  return (
    ofSplit(object, source.name) ??
    ofTable(object) ??
    ofObjects(object, text, source, expected) ??
    ofLists(object, text) ??
    ofWrapped(object, source, expected) ?? { records: [object] }
  );
}
