// The records of a JSON or Parquet file, in which some objects are one value: Spark's vectors and Label Studio's choices.
import { isPlainObject } from '@ortholearn/core';
import { type Column, type Plan, RecordTable, type RowSource, fold } from '@ortholearn/tables';
import type { Source } from '../source/bytes.ts';
import { asChoices } from './json/label-studio.ts';
import { asSparkVector } from './spark-vectors.ts';

export class FileRecords extends RecordTable {
  readonly #expected: readonly string[];
  readonly #hasSchema: boolean;
  readonly #isTakenApart = new Map<string, boolean>();

  constructor(
    source: RowSource & Pick<Source, 'constants'>,
    plan: Plan,
    placeOf: (position: number) => string,
  ) {
    super(source, plan, placeOf);
    this.#expected = plan.expectedNames.filter((name) => name.includes('.')).map(fold);
    this.#hasSchema = plan.schemaColumns !== undefined;
    this.constants = source.constants;
  }

  /** Whether an option or a schema names a part of this field, such as `topic.choices`, which must then stay a column. */
  protected isTakenApart(field: string): boolean {
    if (!this.#isTakenApart.has(field)) {
      const starts = [`${fold(field)}.`, `${fold(field)}[`];
      this.#isTakenApart.set(
        field,
        this.#expected.some((name) => starts.some((start) => name.startsWith(start))),
      );
    }
    return this.#isTakenApart.get(field) as boolean;
  }

  /** A null in place of a list or an object is a gap in its parts. As a column, it would answer to their name. */
  protected override tidyColumns(columns: Column[]): Column[] {
    const parents = new Set(this.#hasSchema ? [] : columns.map(({ field }) => field));
    return columns.filter((column) => !parents.has(column.name) || column.hasValues);
  }

  protected override readValue(field: string, value: unknown): unknown {
    if (typeof value !== 'object' || value === null || this.isTakenApart(field)) return value;
    return asChoices(value) ?? (isPlainObject(value) ? asSparkVector(value) : undefined) ?? value;
  }
}
