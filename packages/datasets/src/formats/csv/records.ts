// Lines to records. Lines with quotes go through csv-parse; the others need no parser, and stay whole.
import { LIMITS, atLine, invalidFile } from '@ortholearn/tables';
import type { LineBatch } from '../../source/lines.ts';

export type CsvLibrary = typeof import('csv-parse/sync');

export interface CsvRecord {
  readonly line: number;
  /** The cells, or the line itself if it has no quotes. */
  readonly content: string | string[];
  /** It is `""`, as a row is written whose only cell is empty. */
  readonly isQuotedEmpty?: boolean;
}

export class RecordSplitter {
  readonly delimiter: string;
  readonly #library: CsvLibrary;
  readonly #file: string;
  /** The lines of a record whose quote is still open. */
  #open?: LineBatch;

  constructor(library: CsvLibrary, delimiter: string, file: string) {
    this.#library = library;
    this.delimiter = delimiter;
    this.#file = file;
  }

  split(batch: LineBatch): CsvRecord[] {
    const { lines, first } = this.#open
      ? { ...this.#open, lines: this.#open.lines.concat(batch.lines) }
      : batch;
    this.#open = undefined;
    const whole = (start: number, end = lines.length) => {
      const records: CsvRecord[] = [];
      for (let i = start; i < end; i++)
        if (lines[i] !== '') records.push({ line: first + i, content: lines[i] });
      return records;
    };
    const start = lines.findIndex((line) => line.includes('"'));
    if (start < 0) return whole(0);

    const end = lines.findLastIndex((line) => line.includes('"')) + 1;
    const { records, next } = this.#parse(lines.slice(start, end), first + start);
    if (next === first + end) return [...whole(0, start), ...records, ...whole(end)];
    this.#open = { lines: lines.slice(next - first), first: next };
    if (this.#open.lines.join('\n').length > LIMITS.quotedLength) this.end();
    return [...whole(0, start), ...records];
  }

  end(): void {
    if (this.#open) throw invalidFile(atLine(this.#file, this.#open.first), 'a quote is never closed.');
  }

  /** Trimmed. One more than the limit on columns is enough to refuse the line. */
  cellsOf({ content }: CsvRecord): string[] {
    const cells = typeof content === 'string' ? content.split(this.delimiter, LIMITS.columns + 1) : content;
    return cells.map((cell) => cell.trim());
  }

  /** `next` is the first line that is not part of a complete record. */
  #parse(lines: string[], first: number): { records: CsvRecord[]; next: number } {
    const records: CsvRecord[] = [];
    let next = first;
    const collect = (cells: string[]) => {
      records.push({ line: next, content: cells, isQuotedEmpty: lines[next++ - first] === '""' });
      for (const cell of cells) if (cell.includes('\n')) next += cell.split('\n').length - 1;
      return null;
    };
    try {
      this.#library.parse(`${lines.join('\n')}\n`, {
        delimiter: this.delimiter,
        record_delimiter: '\n',
        relax_column_count: true,
        // Allows a quote inside a bare cell, as in 5" disk. With `trim`, one that closes early is still refused.
        relax_quotes: true,
        trim: true,
        on_record: collect,
      });
    } catch (error) {
      if (!(error instanceof this.#library.CsvError)) throw error;
      if (error.code !== 'CSV_QUOTE_NOT_CLOSED') {
        throw invalidFile(
          atLine(this.#file, next),
          'a quote is not closed at the end of its cell. Inside quotes, write a quote as "".',
        );
      }
    }
    return { records, next };
  }
}
