import { count } from '@ortholearn/tables';
import type { CsvRecord } from './records.ts';

/** Counts the empty rows that have data below them, since skipping one shifts every later result. */
export class EmptyRows {
  #previous?: CsvRecord;
  #leadingLine?: number;
  #firstLine?: number;
  #count = 0;

  addEmpty({ line }: CsvRecord): void {
    this.#leadingLine ??= line;
  }

  /** Goes by line numbers, because blank lines give no record. */
  addFilled(record: CsvRecord): void {
    const previous = this.#previous;
    this.#previous = record;
    if (previous?.line === record.line - 1) return;
    const expected = previous ? previous.line + (previous.height ?? 1) : (this.#leadingLine ?? record.line);
    if (expected >= record.line) return;
    this.#firstLine ??= expected;
    this.#count += record.line - expected;
  }

  get note(): string | undefined {
    if (this.#firstLine === undefined) return undefined;
    return `skipped ${count(this.#count, 'empty row')} among the data, the first at line ${this.#firstLine}.`;
  }
}
