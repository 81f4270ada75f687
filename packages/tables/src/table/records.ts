// Records to columns, for JSON and Parquet files and for records that are already in memory.
import { isList, isPlainObject, show } from '@ortholearn/core';
import type { OrtholearnError } from '@ortholearn/linalg';
import { LIMITS, overLimit, requireWidth } from '../limits.ts';
import { listNameOf } from '../lists/vectors.ts';
import { invalidFile } from '../messages.ts';
import { Column } from './column.ts';
import type { OpenTable } from './join.ts';
import { NameIndex, requireDistinct, tidyName } from './names.ts';
import { type RecordDescription, declareNames, joinDescriptions } from './record-description.ts';
import { SpreadList, cellOfItems } from './record-lists.ts';
import { type RecordShard, checkShards } from './record-shards.ts';
import { StoredVector, VectorField } from './record-vectors.ts';
import { type Header, type Plan, RowLog, type RowSource, type Table, positionalName } from './table.ts';
import { type Cell, fold } from './words.ts';

/** A value that no cell can hold. It is an error only in a column that is used. */
export class Unreadable {
  readonly fault: string;

  constructor(fault: string) {
    this.fault = fault;
  }
}

/** Nested objects give columns such as `size.width`, and lists of numbers `embedding[0]`, `embedding[1]`, … */
export class RecordTable implements OpenTable {
  description: RecordDescription = {};
  /** Fields that every record has, though it does not hold them. */
  protected constants: ReadonlyMap<string, unknown> | undefined;
  readonly #file: string;
  readonly #log: RowLog;
  readonly #placeOf: (position: number) => string;
  readonly #columns = new Map<string, Column>();
  readonly #lists = new Map<string, SpreadList>();
  /** By the column that marks the rows which have one. */
  readonly #vectors = new Map<Column, VectorField>();
  /** The first fault in each column, held until it is known whether the column is used. */
  readonly #faults = new Map<string, OrtholearnError>();
  /** Empty until another file's rows are appended. */
  readonly #shards: RecordShard[] = [];
  readonly #plan: Plan;
  readonly #isSkipped = new Map<string, boolean>();
  readonly #wantsItems = new Map<string, boolean | undefined>();
  /** How many records have each key. */
  readonly #keyCounts = new Map<string, { records: number }>();
  #isPositional?: boolean;
  #position = 0;
  /** The record's own key whose value is being added. */
  #field?: string;
  #cells = 0;
  /** The values in the current record's vectors. */
  #vectorCells = 0;

  constructor(source: RowSource, plan: Plan, placeOf: (position: number) => string) {
    this.#plan = plan;
    this.#file = source.name;
    this.#log = new RowLog(source, plan);
    this.#placeOf = placeOf;
  }

  get rows(): number {
    return this.#log.rows;
  }

  /** Whether a field is sure not to be used. Its values are then passed over. */
  skips(field: string, isFlat = false): boolean {
    let isSkipped = this.#isSkipped.get(field);
    if (isSkipped === undefined) {
      const name = tidyName(field);
      const { index } = this.description;
      const isIndex = index?.name === name || index?.levels.includes(name);
      isSkipped = !isIndex && this.#plan.skips?.(name, isFlat) === true;
      this.#isSkipped.set(field, isSkipped);
    }
    return isSkipped;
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
    this.#endRow(position);
  }

  /** A row of a file that names its columns once. Unlike an object's keys, these keep their order even if numbers. */
  addValues(names: readonly string[], values: ArrayLike<unknown>, position: number): void {
    this.#position = position;
    names.forEach((name, i) => this.#addField(name, values[i]));
    this.#endRow(position);
  }

  /** The result is what one file with all the records would give, but that keys match whatever their letter case. */
  append(next: OpenTable): boolean {
    if (!(next instanceof RecordTable) || this.#isPositional || next.#isPositional) return false;
    const [start, own, added] = [this.rows, this.#ownColumns, next.#ownColumns];
    if (this.#shards.length === 0)
      this.#shards.push({ file: this.#file, start: 0, placeOf: this.#placeOf, columns: own });
    const index = new NameIndex({ file: this.#file, names: own.map(({ name }) => name) });
    const positions = index.findEach(added.map(({ name }) => name));
    const joined = new Map<Column, Column>();
    added.forEach((part, i) => {
      const position = positions[i];
      const column = position === undefined ? new Column(part.name, part.use) : own[position];
      column.field ??= part.field;
      this.#columns.set(column.name, column);
      column.fillUpTo(start);
      column.append(part, start);
      joined.set(part, column);
    });
    requireWidth(this.#columns.size, next.#file);

    for (const [key, { name, values }] of next.#lists) {
      const spread =
        [...this.#lists.values()].find((each) => fold(each.name) === fold(name)) ?? new SpreadList(name);
      if (spread.name === name && !this.#lists.has(key)) this.#lists.set(key, spread);
      this.#wantsItems.set(key, next.#wantsItems.get(key));
      values.forEach((part, i) => (spread.values[i] ??= joined.get(part) as Column));
    }
    for (const [marks, vectors] of next.#vectors)
      this.#vectorsIn(joined.get(marks) as Column, vectors.size, next.#file)?.append(vectors, start);
    for (const [name, fault] of next.#faults) if (!this.#faults.has(name)) this.#faults.set(name, fault);
    for (const [key, { records }] of next.#keyCounts) this.#countKey(key, records);
    for (const position of next.#log.drain()) this.#log.add(position, 0);
    this.description = joinDescriptions(this.description, next.description);
    this.#shards.push({ file: next.#file, start, placeOf: next.#placeOf, columns: [...joined.values()] });
    return true;
  }

  /** Any record may bring a new key, so the columns are only known now. */
  finish(notes: string[] = []): Table {
    if (this.#columns.size === 0 && this.#log.rows === 0) throw invalidFile(this.#file, 'it has no rows.');
    const table = this.#drain();
    if (this.#shards.length > 0) checkShards(table, this.#shards, notes);
    return table;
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
    const own = this.#ownColumns;
    const columns = this.tidyColumns(this.#withItemsJoined(own, rows)).flatMap((column) => {
      const vectors = this.#vectors.get(column);
      if (!vectors) return column.drain();
      column.fillUpTo(rows);
      return vectors.drain(column, rows);
    });
    // The parts of a list that was joined start again too.
    for (const column of own) column.drain();
    const header = this.#headerOf(columns.map(({ name }) => name));
    const vectors = new Map(Array.from(this.#vectors, ([{ name }, field]) => [name, field]));
    let isSparse = false;
    this.#plan.uses(header).forEach((use, i) => {
      const column = Object.assign(columns[i], { use });
      if (use.role === 'ignored') return;
      const ofVectors = vectors.size > 0 ? vectors.get(listNameOf(column.name) ?? '') : undefined;
      if (ofVectors) isSparse ||= ofVectors.isSparse;
      else column.fillUpTo(rows);
      const names = this.description.names?.get(column.name);
      if (names) declareNames(column, names, rows);
    });
    this.#refuseFaults(columns);
    const placeOf = (row: number): string =>
      (this.#shards.findLast(({ start }) => start <= row)?.placeOf ?? this.#placeOf)(lines[row]);
    const optionalFields = [...this.#keyCounts].flatMap(([key, { records }]) =>
      records < rows ? tidyName(key) : [],
    );
    return { header, columns, rows, isSparse, optionalFields, placeOf };
  }

  #headerOf(names: string[]): Header {
    if (this.#vectors.size > 0) requireDistinct(names, this.#file);
    const { y, names: _, ...described } = this.description;
    const declaredY = y && { positions: [names.indexOf(y.name)], role: y.role };
    return { ...described, file: this.#file, names, isPositional: this.#isPositional, declaredY };
  }

  /** A fault may lie in a list that has become one column, or in a vector that has become many. */
  #refuseFaults(columns: readonly Column[]): void {
    if (this.#faults.size === 0) return;
    const inUse = columns.filter(({ use }) => use.role !== 'ignored').map(({ name }) => name);
    const [used, all] = [new Set(inUse), new Set(columns.map(({ name }) => name))];
    for (const [name, fault] of this.#faults) {
      const isUsed = all.has(name)
        ? used.has(name)
        : used.has(name.split('[', 1)[0]) || inUse.some((each) => listNameOf(each) === name);
      if (isUsed) throw fault;
    }
  }

  get #ownColumns(): Column[] {
    return [...new Set(this.#columns.values())];
  }

  /** Whether every record has the same keys. */
  get isUniform(): boolean {
    return this.#cells === this.#log.rows * this.#ownColumns.length;
  }

  get #place(): string {
    return this.#placeOf(this.#position);
  }

  #countKey(key: string, records: number): void {
    const count = this.#keyCounts.get(key);
    if (count) count.records += records;
    else this.#keyCounts.set(key, { records });
  }

  #addField(key: string, value: unknown): void {
    this.#field = key;
    this.#countKey(key, 1);
    this.#addValue(key, this.skips(key) ? null : this.readValue(key, value), 1);
  }

  /** The columns that the table is to have, of those that the records gave. */
  protected tidyColumns(columns: Column[]): Column[] {
    return columns;
  }

  /** What a field's value stands for. A reader may know forms that mean more than their parts. */
  protected readValue(_field: string, value: unknown): unknown {
    return value;
  }

  #addValue(name: string, value: unknown, depth: number): void {
    if (typeof value !== 'object' || value === null) return this.#addCell(name, value);
    if (depth > LIMITS.jsonDepth) {
      this.#holdFault(this.#columnFor(name), () =>
        overLimit(`${this.#place}: nested deeper than the limit of ${LIMITS.jsonDepth}.`),
      );
    } else if (value instanceof StoredVector) {
      this.#addVector(name, value);
    } else if (isPlainObject(value)) {
      for (const key of Object.keys(value)) this.#addValue(`${name}.${key}`, value[key], depth + 1);
    } else if (!isList(value)) {
      this.#addCell(name, value);
    } else {
      this.#addList(name, value, depth);
    }
  }

  #addVector(name: string, vector: StoredVector): void {
    const marks = this.#columnFor(name);
    if (marks.length <= this.rows) this.#vectorsIn(marks, vector.size, this.#place)?.add(this.rows, vector);
    this.#put(marks, 1);
    this.#vectorCells += vector.values.length;
  }

  /** Undefined if the field's vectors so far have another size. */
  #vectorsIn(marks: Column, size: number, place: string): VectorField | undefined {
    requireWidth(size, place);
    const vectors = this.#vectors.get(marks) ?? new VectorField(size);
    this.#vectors.set(marks, vectors);
    if (vectors.size === size) return vectors;
    this.#holdFault(marks, () =>
      invalidFile(
        `${place}, column ${show(marks.name)}`,
        `the vector has size ${size}, but those before it have ${vectors.size}.`,
      ),
    );
    return undefined;
  }

  #holdFault({ name }: Column, fault: () => OrtholearnError): void {
    if (!this.#faults.has(name)) this.#faults.set(name, fault());
  }

  #endRow(position: number): void {
    for (const [name, value] of this.constants ?? [])
      if ((this.#columns.get(name)?.length ?? 0) <= this.rows) this.#addField(name, value);
    this.#log.add(position, this.#columns.size + this.#vectorCells);
    this.#vectorCells = 0;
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
    if (column.length > row)
      return this.#holdFault(column, () =>
        invalidFile(this.#place, `two keys are named ${show(column.name)}.`),
      );
    const cell = cellOf(value);
    if (cell === undefined) {
      this.#holdFault(column, () =>
        invalidFile(
          `${this.#place}, column ${show(column.name)}`,
          value instanceof Unreadable ? value.fault : `${show(value)} is not text or a finite number.`,
        ),
      );
    }
    column.fillUpTo(row);
    column.add(row, cell ?? NaN);
    this.#cells++;
  }

  #columnFor(key: string): Column {
    const name = tidyName(key);
    const column = this.#columns.get(name) ?? new Column(name);
    if (this.#field !== undefined && this.#field !== key) column.field ??= tidyName(this.#field);
    this.#columns.set(name, column).set(key, column);
    requireWidth(this.#columns.size, this.#place);
    return column;
  }
}

function cellOf(value: unknown): Cell | undefined {
  if (typeof value === 'number') return Math.abs(value) === Infinity ? undefined : value;
  if (typeof value === 'string') return value.trim() || NaN;
  if (value === null || value === undefined) return NaN;
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
  return typeof value === 'boolean' || typeof value === 'bigint' ? String(value) : undefined;
}
