import { show } from '@ortholearn/core';
import {
  type Column,
  type Decimal,
  type RowLog,
  ambiguousFile,
  atLine,
  count,
  invalidFile,
  plainNumber,
  setting,
  writtenNumber,
} from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import { detectDecimal } from './dialect.ts';
import { EmptyRows } from './empty-rows.ts';
import { LineScanner } from './line-scanner.ts';
import type { CsvRecord, RecordSplitter } from './records.ts';
import { isFilled, sampleOf } from './sample.ts';

const TOTAL = /^(?:grand |sub)?(?:totals?|sum|summe|gesamt|totale|totaal):?$/i;

const ZERO = '0'.charCodeAt(0);

/** Whether a number starts with 0 and another digit. */
function isPadded(text: string, start: number): boolean {
  const next = text.charCodeAt(start + 1);
  return text.charCodeAt(start) === ZERO && next >= ZERO && next <= ZERO + 9;
}

/** Adds the records under the header to their columns. */
export class CsvRows {
  readonly log: RowLog;
  readonly emptyRows = new EmptyRows();
  readonly #columns: readonly Column[];
  readonly #splitter: RecordSplitter;
  readonly #scanner: LineScanner;
  readonly #takesNumbers: readonly boolean[];
  readonly #file: string;
  #decimal?: Decimal;
  #last?: CsvRecord;

  constructor(
    columns: readonly Column[],
    splitter: RecordSplitter,
    source: Source,
    log: RowLog,
    decimal?: Decimal,
  ) {
    this.log = log;
    this.#columns = columns;
    this.#splitter = splitter;
    this.#scanner = new LineScanner(columns.length, splitter.delimiter);
    this.#takesNumbers = columns.map(
      ({ use }) => !use.isText && use.role !== 'target' && use.role !== 'ignored',
    );
    this.#decimal = decimal;
    this.#file = source.name;
  }

  add(records: readonly CsvRecord[]): void {
    // A file may start with whole numbers, so the question stays open until a row answers it.
    this.#decimal ??= this.#detectDecimal(records);
    for (const record of records) this.#addRecord(record);
  }

  #detectDecimal(records: readonly CsvRecord[]): Decimal | undefined {
    const { delimiter } = this.#splitter;
    const mark = delimiter === ',' ? /\./ : /[.,]/;
    const mayHoldNumbers = this.#columns.map(({ use }) => !use.isText && use.role !== 'ignored');
    const marked = records.filter(({ content }) => typeof content !== 'string' || mark.test(content));
    const numbers = sampleOf(marked, this.#splitter).map(({ line, cells }) => ({
      line,
      cells: cells.filter((_, i) => mayHoldNumbers[i]),
    }));
    return detectDecimal(numbers, delimiter, this.#file);
  }

  #addRecord(record: CsvRecord): void {
    const { content, line } = record;
    const isEmptyText = record.isQuotedEmpty && this.#columns.length === 1 && this.#columns[0].use.isText;
    if (this.#isEmpty(content) && !isEmptyText) return this.emptyRows.addEmpty(record);
    this.emptyRows.addFilled(record);
    const isRegular =
      typeof content === 'string' ? this.#addLine(content, line) : this.#addCells(content, line);
    if (!isRegular) {
      throw invalidFile(
        atLine(this.#file, line),
        `the row has ${count(this.#splitter.cellsOf(record).length, 'cell')}, but the table has ${count(this.#columns.length, 'column')}. ` +
          `If the file is laid out another way, set ${setting('delimiter', 'CHARACTER')} or ${setting('skipLines', 'N')}.`,
      );
    }
    this.log.add(line, this.#columns.length);
    this.#last = record;
  }

  /** A spreadsheet's last row may say "Total" and sum the others, which is no sample. */
  refuseTotals(): void {
    if (!this.#last || !this.#splitter.cellsOf(this.#last).some((cell) => TOTAL.test(cell))) return;
    const endsInSum = (column: Column) => {
      const { values } = column.numbers((text) => (column.use.isText ? NaN : plainNumber(text)));
      const last = values.at(-1) ?? 0;
      const above = values.subarray(0, -1).reduce((sum, value) => sum + (value || 0), 0);
      return last !== 0 && Math.abs(above - last) <= 1e-3 * Math.abs(last);
    };
    if (this.#columns.some(endsInSum)) {
      throw ambiguousFile(
        atLine(this.#file, this.#last.line),
        'this is a row of totals, not a sample. Delete it.',
      );
    }
  }

  #isEmpty(content: string | string[]): boolean {
    if (typeof content !== 'string') return !content.some((cell) => isFilled(cell.trim()));
    for (const character of content) {
      if (character !== this.#splitter.delimiter && isFilled(character.trim())) return false;
    }
    return true;
  }

  /** Reads numbers where they lie, with no string for each cell. False if the row has the wrong width. */
  #addLine(text: string, line: number): boolean {
    if (!this.#scanner.scan(text, this.#decimal)) return false;
    const { ends, numbers } = this.#scanner;
    const [columns, row] = [this.#columns, this.log.rows];
    for (let i = 0; i < columns.length; i++) {
      if (this.#takesNumbers[i] && !Number.isNaN(numbers[i])) columns[i].addNumber(row, numbers[i]);
      else if (columns[i].use.role !== 'ignored') {
        const start = i === 0 ? 0 : ends[i - 1] + 1;
        const isSpelt = !this.#takesNumbers[i] || isPadded(text, start);
        const number = isSpelt ? NaN : plainNumber(text, start, ends[i], this.#decimal);
        if (Number.isNaN(number)) this.#addCell(columns[i], text.slice(start, ends[i]).trim(), line);
        else columns[i].addNumber(row, number);
      }
    }
    return this.#isEmpty(text.slice(ends[columns.length - 1] + 1));
  }

  #addCells(cells: string[], line: number): boolean {
    const width = this.#columns.length;
    if (cells.length < width || !this.#isEmpty(cells.slice(width))) return false;
    this.#columns.forEach((column, i) => {
      if (column.use.role !== 'ignored') this.#addCell(column, cells[i].trim(), line);
    });
    return true;
  }

  #addCell(column: Column, text: string, line: number): void {
    const number = column.use.isText ? NaN : writtenNumber(text, this.#decimal);
    if (isPadded(text, 0)) column.noticePadding(text);
    // Only the whole column shows whether classes such as 1.10 are numbers.
    if (
      column.use.role === 'target' &&
      !Number.isNaN(plainNumber(text, 0, text.length, this.#decimal)) &&
      !column.use.isText
    )
      return column.add(this.log.rows, text.replace(',', '.'));
    if (!Number.isNaN(number) || !isFilled(text)) return column.addNumber(this.log.rows, number);
    if (!column.use.isText && !Number.isNaN(plainNumber(text))) {
      throw ambiguousFile(
        `${atLine(this.#file, line)}, column ${show(column.name)}`,
        `${show(text)} has a decimal point, but the file is read with decimal commas. Correct it, or set ${setting('decimal', '.')}.`,
      );
    }
    column.add(this.log.rows, text);
  }
}
