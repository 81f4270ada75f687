import { show } from '@ortholearn/core';
import {
  type Column,
  type Decimal,
  type Plan,
  RowLog,
  type Table,
  ambiguousFile,
  atLine,
  count,
  invalidFile,
  plainNumber,
  setting,
  writtenNumber,
} from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import { drainRows } from '../drain.ts';
import { DecimalMark } from './decimal.ts';
import { EmptyRows } from './empty-rows.ts';
import type { HeaderRow } from './header.ts';
import { Layout } from './layout.ts';
import { LineScanner } from './line-scanner.ts';
import { type CsvRecord, type RecordCell, cellsOf, textOf } from './records.ts';
import { isFilled } from './sample.ts';

const TOTAL = /^(?:grand |sub)?(?:totals?|sum|summe|gesamt|totale|totaal):?$/i;

const ZERO = '0'.charCodeAt(0);

/** Whether a number starts with 0 and another digit. */
function isPadded(text: string, start: number): boolean {
  const next = text.charCodeAt(start + 1);
  return text.charCodeAt(start) === ZERO && next >= ZERO && next <= ZERO + 9;
}

const hasValue = (cell: RecordCell): boolean => typeof cell !== 'string' || isFilled(cell.trim());

/** Adds the records under the header to their columns. */
export class CsvRows {
  readonly log: RowLog;
  readonly #emptyRows = new EmptyRows();
  readonly #layout: Layout;
  readonly #delimiter: string;
  readonly #source: Source;
  readonly #decimal: DecimalMark;
  #columns: readonly Column[] = [];
  #takesNumbers: readonly boolean[] = [];
  /** None where a column has several cells in a row. */
  #scanner?: LineScanner;
  #last?: CsvRecord;

  constructor(header: HeaderRow, delimiter: string, source: Source, plan: Plan, decimal?: Decimal) {
    this.log = new RowLog(source, plan);
    this.#layout = new Layout(header, plan);
    this.#delimiter = delimiter;
    this.#source = source;
    this.#decimal = new DecimalMark(delimiter, source.name, decimal);
    this.#followLayout();
  }

  #followLayout(): void {
    const { fields, width } = this.#layout;
    this.#columns = fields.map(({ column }) => column);
    this.#takesNumbers = this.#columns.map(
      ({ use }) => !use.isText && use.role !== 'target' && use.role !== 'ignored',
    );
    this.#scanner = fields.length === width ? new LineScanner(width, this.#delimiter) : undefined;
  }

  /** Rows above the header's end are passed over. */
  add(records: readonly CsvRecord[], isLast = false): void {
    const { fields, row } = this.#layout;
    const below = records.at(0)?.line ?? Infinity;
    const data = below > row.lastLine ? records : records.filter(({ line }) => line > row.lastLine);
    const mayHoldNumbers = fields
      .filter(({ column: { use }, repeated }) => !use.isText && use.role !== 'ignored' && !repeated)
      .map(({ positions }) => positions[0]);
    for (const record of this.#decimal.admit(data, mayHoldNumbers, isLast)) this.#addRecord(record);
  }

  /** The rows so far. */
  drain(): Table {
    return drainRows(this.#layout.header, this.#columns, this.log, false);
  }

  finish(): Table {
    this.add([], true);
    this.#layout.requireItems();
    this.#refuseTotals();
    const table = this.drain();
    for (const note of [this.#emptyRows.note, this.#layout.ignoreSpilled(table)])
      if (note) this.#source.note(note);
    return table;
  }

  #addRecord(record: CsvRecord): void {
    const { content, line } = record;
    const isEmptyText = record.isQuotedEmpty && this.#columns.length === 1 && this.#columns[0].use.isText;
    const isEmpty = typeof content === 'string' ? this.#isEmpty(content) : !content.some(hasValue);
    if (isEmpty && !isEmptyText) return this.#emptyRows.addEmpty(record);
    this.#emptyRows.addFilled(record);
    if (typeof content !== 'string') this.#addCells(content, line);
    else if (!this.#addLine(content, line)) this.#addCells(cellsOf(record, this.#delimiter), line);
    this.log.add(line, this.#columns.length);
    this.#last = record;
  }

  /** A spreadsheet's last row may say "Total" and sum the others, which is no sample. */
  #refuseTotals(): void {
    if (!this.#last || !cellsOf(this.#last, this.#delimiter).some((cell) => TOTAL.test(cell))) return;
    const endsInSum = (column: Column) => {
      const { values } = column.numbers((text) => (column.use.isText ? NaN : plainNumber(text)));
      const last = values.at(-1) ?? 0;
      const above = values.subarray(0, -1).reduce((sum, value) => sum + (value || 0), 0);
      return last !== 0 && Math.abs(above - last) <= 1e-3 * Math.abs(last);
    };
    if (this.#columns.some(endsInSum)) {
      throw ambiguousFile(
        atLine(this.#source.name, this.#last.line),
        'this is a row of totals, not a sample. Delete it.',
      );
    }
  }

  #isEmpty(text: string): boolean {
    for (const character of text) {
      if (character !== this.#delimiter && isFilled(character.trim())) return false;
    }
    return true;
  }

  /** Reads numbers where they lie, with no string for each cell. False unless the line has one cell for each column. */
  #addLine(text: string, line: number): boolean {
    const { mark } = this.#decimal;
    if (!this.#scanner?.scan(text, mark)) return false;
    const { ends, numbers } = this.#scanner;
    const [columns, takesNumbers, row] = [this.#columns, this.#takesNumbers, this.log.rows];
    if (!this.#isEmpty(text.slice(ends[columns.length - 1] + 1))) return false;
    for (let i = 0; i < columns.length; i++) {
      if (takesNumbers[i] && !Number.isNaN(numbers[i])) columns[i].addNumber(row, numbers[i]);
      else if (columns[i].use.role !== 'ignored') {
        const start = i === 0 ? 0 : ends[i - 1] + 1;
        const isSpelt = !takesNumbers[i] || isPadded(text, start);
        const number = isSpelt ? NaN : plainNumber(text, start, ends[i], mark);
        if (Number.isNaN(number)) this.#addText(columns[i], text.slice(start, ends[i]).trim(), line);
        else columns[i].addNumber(row, number);
      }
    }
    return true;
  }

  #addCells(cells: readonly RecordCell[], line: number): void {
    if (cells.length !== this.#layout.width) this.#fitWidth(cells, line);
    for (const { column, positions, repeated } of this.#layout.fields) {
      if (column.use.role === 'ignored') continue;
      if (repeated) {
        const parts = positions.map((position) => this.#undamaged(cells[position], column, line));
        const texts = parts.map((part) =>
          typeof part === 'object' && column.use.holds === 'text' ? '' : textOf(part),
        );
        const joined = repeated.join(texts);
        // A lone value keeps its type.
        this.#addCell(column, parts[texts.indexOf(joined)] ?? joined, line);
      } else this.#addCell(column, this.#undamaged(cells[positions[0]], column, line), line);
    }
  }

  /** A row may leave out the unnamed columns at the end, or be the first to fill them. */
  #fitWidth(cells: readonly RecordCell[], line: number): void {
    const { width, row } = this.#layout;
    const filled = cells.findLastIndex(hasValue) + 1;
    const place = atLine(this.#source.name, line);
    if (cells.length < row.fewestCells || filled > row.mostCells) {
      throw invalidFile(
        place,
        `the row has ${count(cells.length, 'cell')}, but the table has ${count(width, 'column')}. ` +
          `If the file is laid out another way, set ${setting('delimiter', 'CHARACTER')} or ${setting('skipLines', 'N')}.`,
      );
    }
    if (filled <= width) return;
    this.#layout.widen(filled, this.log.rows, place);
    this.#followLayout();
  }

  #undamaged(cell: RecordCell | undefined, column: Column, line: number): RecordCell {
    if (typeof cell !== 'object' || !cell.isDamaged) return cell ?? '';
    throw invalidFile(this.#placeOf(column, line), `the cell is damaged, and holds ${show(cell.text)}.`);
  }

  #placeOf({ name }: Column, line: number): string {
    return `${atLine(this.#source.name, line)}, column ${show(name)}`;
  }

  #addCell(column: Column, cell: RecordCell, line: number): void {
    if (typeof cell === 'string') return this.#addText(column, cell.trim(), line);
    const { role, isText, holds } = column.use;
    if (typeof cell === 'number') return column.add(this.log.rows, isText ? String(cell) : cell);
    // An error is never an id, a category or text. Among lists it must differ from an empty cell, which has no items.
    column.add(this.log.rows, !isText || role === 'tags' || holds === 'lists' ? cell.text : NaN);
  }

  #addText(column: Column, text: string, line: number): void {
    const { mark } = this.#decimal;
    const number = column.use.isText ? NaN : writtenNumber(text, mark);
    if (isPadded(text, 0)) column.noticePadding(text);
    // Only the whole column shows whether classes such as 1.10 are numbers.
    const mayBeNumber = column.use.role === 'target' && !column.use.isText;
    if (mayBeNumber && !Number.isNaN(plainNumber(text, 0, text.length, mark)))
      return column.add(this.log.rows, text.replace(',', '.'));
    if (!Number.isNaN(number) || !isFilled(text)) return column.addNumber(this.log.rows, number);
    if (!column.use.isText && !Number.isNaN(plainNumber(text))) {
      throw ambiguousFile(
        this.#placeOf(column, line),
        `${show(text)} has a decimal point, but the file is read with decimal commas. Correct it, or set ${setting('decimal', '.')}.`,
      );
    }
    column.add(this.log.rows, text);
  }
}
