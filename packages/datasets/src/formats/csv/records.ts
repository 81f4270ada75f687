// Lines to records. Lines with quotes go through csv-parse; the others need no parser, and stay whole.
import { LIMITS, atLine, invalidFile } from '@ortholearn/tables';
import type { LineBatch } from '../../source/lines.ts';
import { BareQuotes } from './bare-quotes.ts';

export type CsvLibrary = typeof import('csv-parse/sync');

/** A sheet's cell that has no value: an error such as #REF!, or what a damaged cell holds. */
export interface FaultyCell {
  readonly text: string;
  readonly isDamaged?: boolean;
}

/** Only a sheet has other cells than text. */
export type RecordCell = string | number | FaultyCell;

export interface CsvRecord {
  readonly line: number;
  /** The lines that it takes, if more than one. */
  readonly height?: number;
  /** The cells, or the line itself if it has no quotes. */
  readonly content: string | readonly RecordCell[];
  /** It is `""`, as a row is written whose only cell is empty. */
  readonly isQuotedEmpty?: boolean;
}

export const textOf = (cell: RecordCell): string =>
  typeof cell === 'object' ? cell.text : String(cell).trim();

/** As trimmed text. One more than the limit on columns is enough to refuse the line. */
export function cellsOf({ content }: CsvRecord, delimiter: string): string[] {
  return (typeof content === 'string' ? content.split(delimiter, LIMITS.columns + 1) : content).map(textOf);
}

export class RecordSplitter {
  readonly delimiter: string;
  readonly #library: CsvLibrary;
  readonly #file: string;
  readonly #bareQuotes?: BareQuotes;
  /** The lines of a record whose quote is still open. */
  #open?: LineBatch;

  constructor(library: CsvLibrary, delimiter: string, file: string) {
    this.#library = library;
    this.delimiter = delimiter;
    this.#file = file;
    if (delimiter === '\t') this.#bareQuotes = new BareQuotes();
  }

  get isOpen(): boolean {
    return this.#open !== undefined;
  }

  get notes(): string[] {
    return this.#bareQuotes?.notes ?? [];
  }

  split(batch: LineBatch): CsvRecord[] {
    const all = this.#open ? { ...this.#open, lines: this.#open.lines.concat(batch.lines) } : batch;
    const records = this.#split(all, false);
    const isTooLong = this.#open && this.#open.lines.join('\n').length > LIMITS.quotedLength;
    return isTooLong ? records.concat(this.#giveUpQuote()) : records;
  }

  /** The records that an open quote held back. */
  end(): CsvRecord[] {
    let records: CsvRecord[] = [];
    while (this.#open) records = records.concat(this.#giveUpQuote());
    return records;
  }

  /** The open quote is text, if the file may have bare ones. */
  #giveUpQuote(): CsvRecord[] {
    const open = this.#open as LineBatch;
    const records = this.#split(open, true);
    if (this.#open?.first !== open.first) return records;
    throw invalidFile(atLine(this.#file, open.first), 'a quote is never closed.');
  }

  #split(batch: LineBatch, staysOpen: boolean): CsvRecord[] {
    const { first } = batch;
    const lines = this.#bareQuotes?.requote(batch, staysOpen) ?? batch.lines;
    const holdFrom = (start: number): void => {
      const held = batch.lines.slice(start);
      this.#open = held.length > 0 ? { lines: held, first: first + start } : undefined;
    };
    holdFrom(lines.length);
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
    holdFrom(next - first);
    return [...whole(0, start), ...records];
  }

  /** `next` is the first line that is not part of a complete record. */
  #parse(lines: string[], first: number): { records: CsvRecord[]; next: number } {
    const records: CsvRecord[] = [];
    let next = first;
    const collect = (cells: string[]) => {
      let height = 1;
      for (const cell of cells) if (cell.includes('\n')) height += cell.split('\n').length - 1;
      records.push({ line: next, height, content: cells, isQuotedEmpty: lines[next - first] === '""' });
      next += height;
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
