// Records as a database gives them, to the table that the same records would make as JSON Lines.
import {
  decodedData,
  hasMethod,
  isFlatTensor,
  isList,
  isPlainObject,
  rowOfTensor,
  show,
} from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { LIMITS } from '../limits.ts';
import type { SchemaPlan } from '../schema/schema-plan.ts';
import { joinTables } from '../table/join.ts';
import { tidyName } from '../table/names.ts';
import { RecordTable } from '../table/records.ts';
import { type Plan, type Table, columnsFor } from '../table/table.ts';

export type Fields = Readonly<Record<string, unknown>>;

/** Whether to read a field, or a part of one such as `size.width`. What is not read may hold anything. */
export type IsRead = (name: string, depth: number) => boolean;

export const placeOfRecord = (row: number): string => `record ${row}`;

function unreadable(row: number, name: string, fault: string): OrtholearnError {
  return new OrtholearnError(
    'INVALID_INPUT',
    `${placeOfRecord(row)}, field ${show(name)}: ${fault}. Set ignore to leave the field out.`,
  );
}

function isCell(value: unknown): boolean {
  if (typeof value === 'number') return Math.abs(value) !== Infinity;
  return (
    typeof value === 'string' || value === null || ['boolean', 'bigint', 'undefined'].includes(typeof value)
  );
}

function withoutClass(given: unknown, place: () => string): unknown {
  if (isList(given)) return given;
  // A date, a decimal or an object id is what JSON would make of it.
  if (hasMethod(given, 'toJSON')) return (given as Date).toJSON();
  if (!isFlatTensor(given)) return given;
  // A tensor is a list of numbers, but a plain object keeps its parts, which options and models may name.
  return isPlainObject(given) ? { ...given, data: decodedData(given, place()) } : rowOfTensor(given, place());
}

function plainValue(given: unknown, name: string, depth: number, row: number, isRead: IsRead): unknown {
  if (!isRead(name, depth)) return null;
  if (isCell(given)) return given;
  if (depth > LIMITS.jsonDepth)
    throw unreadable(row, name.split(/[.[]/, 1)[0], 'it refers to itself, or is nested too deeply');
  const value = withoutClass(given, () => `${placeOfRecord(row)}, field ${show(name)}`);
  if (isCell(value)) return value;
  if (isList(value)) {
    const items = Array.from(value);
    return items.every(isCell)
      ? items
      : items.map((item, i) => plainValue(item, `${name}[${i}]`, depth + 1, row, isRead));
  }
  if (!isPlainObject(value))
    throw unreadable(row, name, `${show(value)} is not text, a finite number, a list or a plain object`);
  return plainFields(value, `${name}.`, depth + 1, row, isRead);
}

/** The record itself, if it is plain already. As in JSON, a key that holds undefined is absent. */
function plainFields(record: Fields, prefix: string, depth: number, row: number, isRead: IsRead): Fields {
  let copy: Record<string, unknown> | undefined;
  for (const key of Object.keys(record)) {
    const given = record[key];
    if (given === undefined) {
      Reflect.deleteProperty((copy ??= { ...record }), key);
      continue;
    }
    const value = plainValue(given, prefix + key, depth, row, isRead);
    if (!Object.is(value, given)) (copy ??= { ...record })[key] = value;
  }
  return copy ?? record;
}

/** Records that hold only what JSON can, with null for all that is not read. */
export function plainRecords(records: readonly Fields[], isRead: IsRead): Fields[] {
  const answers = new Map<string, boolean>();
  const cached: IsRead = (name, depth) => {
    let answer = answers.get(name);
    if (answer === undefined) answers.set(name, (answer = isRead(tidyName(name), depth)));
    return answer;
  };
  return records.map((record, row) => plainFields(record, '', 1, row, cached));
}

/** How messages call the list of records, and each of them. */
export interface Places {
  name?: string;
  /** Whether they speak of fields, as a RecordEncoder does, and not of columns. */
  isRecords?: boolean;
  placeOf: (row: number) => string;
}

export const IN_X: Places = { name: 'X', isRecords: true, placeOf: placeOfRecord };

export function gatherRecords(
  records: readonly unknown[],
  plan: Plan,
  { name, placeOf }: Places,
  start = 0,
): RecordTable {
  const gathered = new RecordTable({ name: name ?? placeOf(start), progress: 1 }, plan, placeOf);
  records.forEach((record, i) => gathered.add(record, start + i));
  return gathered;
}

/** The features' columns. Unless the plan allows absent ones, each record must have them all, whatever the others hold. */
export function tableOfRecords(records: readonly unknown[], plan: SchemaPlan, places: Places): Table {
  const finish = (gathered: RecordTable): Table => {
    const table = plan.arrange({ ...gathered.finish(), isRecords: places.isRecords });
    return { ...table, columns: columnsFor(table, 'feature') };
  };
  const all = gatherRecords(records, plan, places);
  if (plan.allowsAbsent || all.isUniform) return finish(all);
  const alone = (row: number): Table => finish(gatherRecords([records[row]], plan, places, row));
  let table = alone(0);
  for (let row = 1; row < records.length; row++)
    table = { ...joinTables(table, alone(row)), placeOf: places.placeOf };
  return table;
}
