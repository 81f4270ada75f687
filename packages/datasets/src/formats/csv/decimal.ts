// Which character marks the decimals. A file may start with whole numbers, or with numbers such as 1,250 that
// read both ways, so the question stays open until a row answers it.
import { show } from '@ortholearn/core';
import { type Decimal, ambiguousFile, atLine, setting, writtenNumber } from '@ortholearn/tables';
import { type CsvRecord, textOf } from './records.ts';

/** Of the rows that are held back, from the first that reads differently under each mark. */
const MOST_HELD_LENGTH = 2 ** 24;
/** Rows that prove both marks within this many leave the question open. */
const [COMPARED_ROWS, COMPARED_CELLS] = [200, 200_000];
const MARKS = ['.', ','] as const;
const MARK_OR_GROUP = /[.,]\d|\d[.,]|\d['’\s]\d{3}/;

interface Found {
  readonly cell: string;
  readonly line: number;
}

const lengthOf = ({ content }: CsvRecord): number =>
  typeof content === 'string'
    ? content.length
    : content.reduce<number>((sum, cell) => sum + textOf(cell).length + 1, 0);

export class DecimalMark {
  /** Without one, numbers are read with a point and no grouping. */
  mark?: Decimal;
  readonly #delimiter: string;
  readonly #file: string;
  /** A quick test that passes over lines of whole numbers. */
  readonly #anyMark: RegExp;
  readonly #held: CsvRecord[] = [];
  #heldLength = 0;
  /** Whether a row that is not yet read depends on the mark. */
  #isAwaited = false;
  /** The first cell that cannot be read until the mark is known. */
  #doubtful?: Found;
  /** The first cell that has decimals if nothing shows otherwise, and thousands under a decimal comma. */
  #presumed?: Found;

  constructor(delimiter: string, file: string, chosen?: Decimal) {
    this.mark = chosen;
    this.#delimiter = delimiter;
    this.#file = file;
    this.#anyMark = new RegExp(`[${".,'’ \u00a0\u2009\u202f".replace(delimiter, '')}]`);
  }

  /** The records that can now be read. `positions` are those of the cells that may be numbers. */
  admit(records: readonly CsvRecord[], positions: readonly number[], isLast: boolean): readonly CsvRecord[] {
    if (this.mark !== undefined || positions.length === 0) return records;
    const alreadyRead = this.#held.length === 0 ? this.#presumed : undefined;
    const proven = this.#prove(records, positions);
    if (proven.length === 1) [this.mark] = proven;
    if (this.mark === ',' && alreadyRead) throw this.#ambiguous(alreadyRead);

    for (const record of records) this.#held.push(record);
    if (this.#isAwaited && proven.length === 0 && !isLast && this.#heldLength < MOST_HELD_LENGTH) {
      for (const record of records) this.#heldLength += lengthOf(record);
      return [];
    }
    if (proven.length === 0 && this.#doubtful) throw this.#ambiguous(this.#doubtful);
    [this.#doubtful, this.#isAwaited] = [undefined, false];
    return this.#held.splice(0);
  }

  #ambiguous({ cell, line }: Found): Error {
    return ambiguousFile(
      atLine(this.#file, line),
      `${show(cell)} may have decimals or thousands. Set ${setting('decimal', ', or --decimal .')}.`,
    );
  }

  /** The marks that the first numbers to prove one do prove, as 0,5 and 1.25 do and 1,250 does not. */
  #prove(records: readonly CsvRecord[], positions: readonly number[]): Decimal[] {
    const proven = new Set<Decimal>();
    let [comparedRows, comparedCells] = [0, 0];
    for (const { content, line } of records) {
      if (typeof content === 'string' && !this.#anyMark.test(content)) continue;
      const cells = typeof content === 'string' ? content.split(this.#delimiter) : content;
      for (const position of positions) {
        const cell = cells[position];
        if (typeof cell === 'string' && MARK_OR_GROUP.test(cell)) this.#weigh(cell.trim(), line, proven);
      }
      if (proven.size === 0) continue;
      comparedCells += cells.length;
      if (++comparedRows === COMPARED_ROWS || comparedCells > COMPARED_CELLS) break;
    }
    return [...proven];
  }

  #weigh(cell: string, line: number, proven: Set<Decimal>): void {
    const marks = MARKS.filter((mark) => !Number.isNaN(writtenNumber(cell, mark)));
    if (marks.length === 1 && cell.includes(marks[0])) proven.add(marks[0]);
    if (marks.length < 2) return;
    this.#isAwaited = true;
    // Semicolons are what spreadsheets write where the point groups thousands.
    if (cell.includes(',') || (cell.includes('.') && this.#delimiter === ';'))
      this.#doubtful ??= { cell, line };
    else if (cell.includes('.')) this.#presumed ??= { cell, line };
  }
}
