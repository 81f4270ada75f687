// JSON values to columns, for JSON Lines files and for records that are already in memory.
import { isList, isPlainObject, show } from '@ortholearn/core';
import { LIMITS, overLimit, requireWidth } from '../limits.ts';
import { invalidFile } from '../messages.ts';
import { Column } from '../table/column.ts';
import { tidyName } from '../table/names.ts';
import { type Plan, RowLog, type Table, positionalName } from '../table/table.ts';
import { type Cell, LIST_SEPARATOR } from '../table/words.ts';
import type { RowSource } from './table.ts';

/** Nested objects give columns such as `size.width`, and lists of numbers `embedding[0]`, `embedding[1]`, … */
export class RecordTable {
  readonly #file: string;
  readonly #log: RowLog;
  readonly #placeOf: (position: number) => string;
  readonly #columns = new Map<string, Column>();
  #isPositional?: boolean;
  #position = 0;
  /** The record's own key whose value is being added. */
  #field?: string;
  #cells = 0;

  constructor(source: RowSource, placeOf: (position: number) => string) {
    this.#file = source.name;
    this.#log = new RowLog(source);
    this.#placeOf = placeOf;
  }

  add(record: unknown, position: number): void {
    this.#position = position;
    this.#isPositional ??= isList(record);
    if (this.#isPositional && isList(record)) {
      for (let i = 0; i < record.length; i++) this.#addCell(positionalName(i), record[i]);
    } else if (!this.#isPositional && isPlainObject(record)) {
      for (const key of Object.keys(record)) {
        this.#field = key;
        this.#addValue(key, record[key], 1);
      }
    } else {
      const expected = this.#isPositional ? 'a list, like the first record' : 'an object';
      throw invalidFile(this.#place, `expected ${expected}, but found ${show(record)}.`);
    }
    this.#log.add(position, this.#columns.size);
  }

  /** Any record may bring a new key, so the columns are only known now. */
  finish(plan: Plan): Table {
    const { rows, lines } = this.#log;
    if (rows === 0) throw invalidFile(this.#file, 'it has no rows.');
    const columns = [...new Set(this.#columns.values())];
    const header = {
      file: this.#file,
      names: columns.map(({ name }) => name),
      isPositional: this.#isPositional,
    };
    plan.uses(header).forEach((use, i) => {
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

  #addValue(name: string, value: unknown, depth: number): void {
    if (typeof value !== 'object' || value === null) return this.#addCell(name, value);
    if (depth > LIMITS.jsonDepth)
      throw overLimit(`${this.#place}: nested deeper than the limit of ${LIMITS.jsonDepth}.`);
    if (isPlainObject(value)) {
      for (const key of Object.keys(value)) this.#addValue(`${name}.${key}`, value[key], depth + 1);
    } else if (!isList(value)) {
      this.#addCell(name, value);
    } else if (Array.isArray(value) && value.every((item) => typeof item === 'string')) {
      this.#addCell(name, value.map((item) => item + LIST_SEPARATOR).join(''));
    } else {
      for (let i = 0; i < value.length; i++) this.#addValue(`${name}[${i}]`, value[i], depth + 1);
    }
  }

  #addCell(key: string, value: unknown): void {
    const column = this.#columns.get(key) ?? this.#columnFor(key);
    const row = this.#log.rows;
    if (column.length > row) throw invalidFile(this.#place, `two keys are named ${show(column.name)}.`);
    const cell = cellOf(value);
    if (cell === undefined) {
      throw invalidFile(
        `${this.#place}, column ${show(key)}`,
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
  if (typeof value === 'string') return value.trim() || NaN;
  return typeof value === 'boolean' || typeof value === 'bigint' ? String(value) : undefined;
}
