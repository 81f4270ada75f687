// Tab-separated files come in two kinds. Spreadsheets and pandas quote cells as in CSV, while databases and most
// corpora quote nothing, so that a cell may start with a quote that is only text. Each row is judged by its shape.
import { count } from '@ortholearn/tables';
import type { LineBatch } from '../../source/lines.ts';

const OPENS_CELL = /(?:^|\t)[^\S\t]*"/;
const OPENING = /[^\S\t]*"/y;
const AFTER_CLOSING = /[^\S\t]*(?=\t|$)/y;

interface QuotedRow {
  readonly lastLine: number;
  readonly width: number;
  readonly hasDoubledQuote: boolean;
}

/** Where the sticky pattern ends if it matches at `at`, or else -1. */
function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

/** The row that starts at this line, if its quotes are as in CSV. */
function asQuoted(lines: readonly string[], start: number): QuotedRow | 'open' | 'broken' {
  let [line, at, hasDoubledQuote] = [start, 0, false];
  for (let width = 1; ; width++) {
    const inside = endOf(OPENING, lines[line], at);
    if (inside >= 0) {
      for (at = inside; ; at++) {
        at = lines[line].indexOf('"', at);
        if (at < 0) {
          if (++line === lines.length) return 'open';
        } else if (lines[line][++at] === '"') hasDoubledQuote = true;
        else break;
      }
      if (endOf(AFTER_CLOSING, lines[line], at) < 0) return 'broken';
    }
    at = lines[line].indexOf('\t', at) + 1;
    if (at === 0) return { lastLine: line, width, hasDoubledQuote };
  }
}

const widthOf = (line: string): number => line.split('\t').length;

const quoted = (line: string): string => `"${line.replaceAll('"', '""').replaceAll('\t', '"\t"')}"`;

/** Whether the lines that a pair of quotes would join have the shape of rows themselves. */
function areRows(lines: readonly string[], width: number): boolean {
  const fit = lines.filter((line) => line !== '').map((line) => widthOf(line) === width);
  return fit.length > 1 && fit[0] && fit.at(-1) === true && 2 * fit.filter(Boolean).length > fit.length;
}

export class BareQuotes {
  /** Of the last row. */
  #width?: number;
  /** Some row can only have been written with quoting. */
  #isQuoting = false;
  #bareRows = 0;
  #firstBare?: number;
  #firstDoubtful?: number;

  /**
   * The lines, with those whose quotes are text written as CSV would have them. They stop before a row
   * whose quote may yet be closed. `staysOpen` says that the first line's will not be.
   */
  requote({ lines, first }: LineBatch, staysOpen: boolean): string[] {
    const result = [...lines];
    if (!this.#isQuoting && this.#bareRows === 0) this.#isQuoting = this.#showsQuoting(lines);
    let plainLine: string | undefined;
    const settleWidth = (): void => {
      if (plainLine !== undefined) this.#width = widthOf(plainLine);
      plainLine = undefined;
    };
    for (let i = 0; i < lines.length; i++) {
      if (!lines[i].includes('"') || !OPENS_CELL.test(lines[i])) {
        if (lines[i].trim() !== '') plainLine = lines[i];
        continue;
      }
      settleWidth();
      const row = asQuoted(lines, i);
      if (row === 'open' && !(staysOpen && i === 0)) return result.slice(0, i);
      if (this.#isBare(lines, i, row, first + i)) {
        result[i] = quoted(lines[i]);
        plainLine = lines[i];
        this.#bareRows++;
        this.#firstBare ??= first + i;
      } else if (typeof row === 'object') [i, this.#width] = [row.lastLine, row.width];
      // The parser refuses any other row, and says why.
      else if (row === 'open') break;
    }
    settleWidth();
    return result;
  }

  /** Whether some row has doubled quotes or a line break that no bare file could have, and none is broken. */
  #showsQuoting(lines: readonly string[]): boolean {
    let isShown = false;
    for (let i = 0; i < lines.length; i++) {
      if (!lines[i].includes('"')) continue;
      const row = asQuoted(lines, i);
      if (row === 'broken') return false;
      if (row === 'open') break;
      isShown ||= row.hasDoubledQuote || widthOf(lines[i]) !== widthOf(lines[row.lastLine]);
      i = row.lastLine;
    }
    return isShown;
  }

  #isBare(lines: readonly string[], i: number, row: ReturnType<typeof asQuoted>, line: number): boolean {
    const width = widthOf(lines[i]);
    if (typeof row === 'string') return width === (this.#width ?? width);
    if (row.lastLine === i) return width === this.#width && row.width !== width;
    if (width !== this.#width && width !== row.width) return false;
    if (!areRows(lines.slice(i, row.lastLine + 1), width)) return false;
    // With one column, any line has the shape of a row.
    const mayBeQuoted = row.width === width && this.#bareRows === 0 && (this.#isQuoting || width === 1);
    if (mayBeQuoted) this.#firstDoubtful ??= line;
    return !mayBeQuoted;
  }

  get notes(): string[] {
    const notes = [];
    if (this.#firstBare !== undefined) {
      notes.push(
        `quotes are read as part of the text in ${count(this.#bareRows, 'row')}, the first at line ${this.#firstBare}.`,
      );
    }
    if (this.#firstDoubtful !== undefined) {
      notes.push(
        `the quote on line ${this.#firstDoubtful} joins lines that could each be a row. If they are, take the quote out.`,
      );
    }
    return notes;
  }
}
