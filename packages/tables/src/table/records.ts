// Records to columns, for JSON and Parquet files and for records that are already in memory.
import { isList, isPlainObject, show } from '@ortholearn/core';
import { LIMITS, overLimit, requireWidth } from '../limits.ts';
import { listNameOf } from '../lists/vectors.ts';
import { invalidFile } from '../messages.ts';
import { Column } from './column.ts';
import { tidyName } from './names.ts';
import { SpreadList, cellOfItems } from './record-lists.ts';
import { type Plan, RowLog, type RowSource, type Table, positionalName } from './table.ts';
import type { Cell } from './words.ts';

/** Nested objects give columns such as `size.width`, and lists of numbers `embedding[0]`, `embedding[1]`, … */
export class RecordTable {
  readonly #file: string;
  readonly #log: RowLog;
  readonly #placeOf: (position: number) => string;
  readonly #columns = new Map<string, Column>();
  readonly #lists = new Map<string, SpreadList>();
  readonly #plan: Plan;
  readonly #wantsItems = new Map<string, boolean | undefined>();
  #isPositional?: boolean;
  #position = 0;
  /** The record's own key whose value is being added. */
  #field?: string;
  #cells = 0;

  constructor(source: RowSource, plan: Plan, placeOf: (position: number) => string) {
    this.#plan = plan;
    this.#file = source.name;
    this.#log = new RowLog(source, plan);
    this.#placeOf = placeOf;
  }

  add(record: unknown, position: number): void {
    this.#position = position;
    const isLabels =
      this.#plan.isLabelsFile === true &&
      !isPlainObject(record) &&
      this.#plan.wantsItems?.(positionalName(0)) !== undefined;
    this.#isPositional ??= isList(record) || isLabels;
    if (isLabels && this.#isPositional && !this.#plan.expectedNames.includes(positionalName(1))) {
      this.#addCell(positionalName(0), isList(record) ? cellOfItems(record) : record);
    } else if (this.#isPositional && isList(record)) {
      for (let i = 0; i < record.length; i++) this.#addValue(positionalName(i), record[i], 1);
    } else if (!this.#isPositional && isPlainObject(record)) {
      for (const key of Object.keys(record)) this.#addField(key, record[key]);
    } else {
      const expected = this.#isPositional ? 'a list, like the first record' : 'an object';
      throw invalidFile(this.#place, `expected ${expected}, but found ${show(record)}.`);
    }
    this.#log.add(position, this.#columns.size);
  }

  /** A row of a file that names its columns once. Unlike an object's keys, these keep their order even if numbers. */
  addValues(names: readonly string[], values: ArrayLike<unknown>, position: number): void {
    this.#position = position;
    names.forEach((name, i) => this.#addField(name, values[i]));
    this.#log.add(position, this.#columns.size);
  }

  /** Any record may bring a new key, so the columns are only known now. */
  finish(): Table {
    if (this.#columns.size === 0 && this.#log.rows === 0) throw invalidFile(this.#file, 'it has no rows.');
    return this.#drain();
  }

  /** Hands a batch of rows to the plan, once all the features that it expects have come. */
  async offerRows(): Promise<void> {
    const features = this.#plan.schemaColumns?.features ?? [];
    const isKnown = (name: string): boolean =>
      this.#columns.has(name) || this.#columns.has(listNameOf(name) ?? name);
    if (this.#log.hasBatch && features.every(isKnown)) await this.#plan.takeRows?.(this.#drain());
  }

  #drain(): Table {
    const lines = this.#log.drain();
    const rows = lines.length;
    const own = [...new Set(this.#columns.values())];
    const columns = this.#withItemsJoined(own, rows).map((column) => column.drain());
    // The parts of a list that was joined start again too.
    for (const column of own) column.drain();
    const header = {
      file: this.#file,
      names: columns.map(({ name }) => name),
      isPositional: this.#isPositional,
    };
    this.#plan.uses(header).forEach((use, i) => {
      columns[i].use = use;
      if (use.role !== 'ignored') fillUpTo(columns[i], rows);
    });
    return { header, columns, rows, isSparse: false, placeOf: (row) => this.#placeOf(lines[row]) };
  }

  /** Whether every record has the same keys. */
  get isUniform(): boolean {
    return this.#cells === this.#log.rows * new Set(this.#columns.values()).size;
  }

  get #place(): string {
    return this.#placeOf(this.#position);
  }

  #addField(key: string, value: unknown): void {
    this.#field = key;
    this.#addValue(key, value, 1);
  }

  #addValue(name: string, value: unknown, depth: number): void {
    if (typeof value !== 'object' || value === null) return this.#addCell(name, value);
    if (depth > LIMITS.jsonDepth)
      throw overLimit(`${this.#place}: nested deeper than the limit of ${LIMITS.jsonDepth}.`);
    if (isPlainObject(value)) {
      for (const key of Object.keys(value)) this.#addValue(`${name}.${key}`, value[key], depth + 1);
    } else if (!isList(value)) {
      this.#addCell(name, value);
    } else {
      this.#addList(name, value, depth);
    }
  }

  #addList(name: string, list: ArrayLike<unknown>, depth: number): void {
    if (!this.#wantsItems.has(name)) this.#wantsItems.set(name, this.#plan.wantsItems?.(tidyName(name)));
    const items = this.#wantsItems.get(name) ? cellOfItems(list) : undefined;
    if (items !== undefined) return this.#addCell(name, items);
    if (Array.isArray(list) && list.every((item) => typeof item === 'string'))
      return this.#addCell(name, list.length > 0 ? cellOfItems(list) : null);

    const spread = this.#lists.get(name) ?? new SpreadList(tidyName(name));
    this.#lists.set(name, spread);
    for (let i = 0; i < list.length; i++) {
      const item = list[i];
      if (typeof item === 'object' && item !== null) this.#addValue(`${name}[${i}]`, item, depth + 1);
      else this.#put((spread.values[i] ??= this.#columnFor(`${name}[${i}]`)), item);
    }
  }

  #withItemsJoined(all: Column[], rows: number): Column[] {
    let columns = all;
    for (const [key, spread] of this.#lists) {
      if (this.#wantsItems.get(key) === false || key.includes('[')) continue;
      const parts = columns.filter(({ name }) => name.startsWith(`${spread.name}[`));
      const whole = this.#columns.get(key);
      const joined = spread.asItems(parts, whole, rows);
      if (!joined) continue;
      const replaced = new Set([whole, ...parts]);
      const first = columns.find((column) => replaced.has(column));
      columns = columns.flatMap((column) => (column === first ? joined : replaced.has(column) ? [] : column));
    }
    return columns;
  }

  #addCell(key: string, value: unknown): void {
    this.#put(this.#columns.get(key) ?? this.#columnFor(key), value);
  }

  #put(column: Column, value: unknown): void {
    const row = this.#log.rows;
    if (column.length > row) throw invalidFile(this.#place, `two keys are named ${show(column.name)}.`);
    const cell = cellOf(value);
    if (cell === undefined) {
      throw invalidFile(
        `${this.#place}, column ${show(column.name)}`,
        `${show(value)} is not text or a finite number.`,
      );
    }
    fillUpTo(column, row);
    column.add(row, cell);
    this.#cells++;
  }

  #columnFor(key: string): Column {
    const name = tidyName(key);
    const column = this.#columns.get(name) ?? new Column(name, { role: 'feature', isText: false });
    if (this.#field !== undefined && this.#field !== key) column.field ??= tidyName(this.#field);
    this.#columns.set(name, column).set(key, column);
    requireWidth(this.#columns.size, this.#place);
    return column;
  }
}

/** A record without the key has a missing cell. */
function fillUpTo(column: Column, row: number): void {
  while (column.length < row) column.addNumber(column.length, NaN);
}

function cellOf(value: unknown): Cell | undefined {
  if (typeof value === 'number') return Math.abs(value) === Infinity ? undefined : value;
  if (value === null || value === undefined) return NaN;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  if (typeof value === 'string') return value.trim() || NaN;
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
  return typeof value === 'boolean' || typeof value === 'bigint' ? String(value) : undefined;
}
