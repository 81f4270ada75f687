// A sheet's XML to its filled cells. Nothing is kept for the space between them.
import { show } from '@ortholearn/core';
import { isMissing, plainNumber } from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import { asFileFault } from '../../source/library.ts';
import type { ZipEntry } from '../../source/zip.ts';
import type { RecordCell } from '../csv/records.ts';
import { timeOf, timeOfIso } from './dates.ts';
import type { Workbook } from './workbook.ts';
import { type Attributes, RichText, type XmlHandler, cellText, readXml } from './xml.ts';

/** Lines count from 1, as the sheet shows them, and columns from 0. */
export interface Address {
  readonly line: number;
  readonly column: number;
}

export interface SheetRow {
  readonly line: number;
  /** By column, with holes where the cells are empty. */
  readonly cells: (RecordCell | undefined)[];
}

export interface SheetCells {
  /** In order, without the empty ones. */
  readonly rows: SheetRow[];
  /** The first and the last cell of each merged range. */
  readonly merges: [Address, Address][];
  /** The formulas that were saved without a value. */
  readonly uncomputed: Address[];
}

const BOOLEANS: Partial<Record<string, string>> = { 0: 'false', 1: 'true', false: 'false', true: 'true' };

export function showAddress({ line, column }: Address): string {
  let letters = '';
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26))
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  return letters + line;
}

function valueOf(stored: string, { t: type = 'n', s: style = '0' }: Attributes, book: Workbook): RecordCell {
  const kind = book.timeKinds[Number(style)];
  let value: RecordCell | undefined;
  if (type === 'n') {
    const number = plainNumber(stored);
    if (!Number.isNaN(number)) value = kind ? timeOf(number, kind, book.is1904) : number;
    // Some libraries write NaN, which Excel shows as an error.
    else if (isMissing(stored)) value = { text: stored };
  } else if (type === 's') value = book.strings[plainNumber(stored)];
  else if (type === 'str' || type === 'inlineStr') value = cellText(stored);
  else if (type === 'b') value = Object.hasOwn(BOOLEANS, stored) ? BOOLEANS[stored] : undefined;
  else if (type === 'e') value = { text: isMissing(stored) ? stored : '#N/A' };
  else if (type === 'd') value = timeOfIso(stored, kind);
  return value ?? { text: stored, isDamaged: true };
}

class SheetReader implements XmlHandler {
  readonly rows = new Map<number, SheetRow>();
  readonly merges: SheetCells['merges'] = [];
  readonly uncomputed: Address[] = [];
  readonly #book: Workbook;
  readonly #source: Source;
  readonly #mostRows: number;
  readonly #inline = new RichText();
  /** A row or a cell without an address follows the one before it. */
  #line = 0;
  #column = -1;
  #cell?: Attributes;
  #stored = '';
  #isInValue = false;
  #hasFormula = false;

  constructor(book: Workbook, source: Source, mostRows: number) {
    this.#book = book;
    this.#source = source;
    this.#mostRows = mostRows;
  }

  get isDone(): boolean {
    return this.rows.size > this.#mostRows;
  }

  open(name: string, attributes: Attributes): void {
    const { r: address, ref } = attributes;
    if (this.#cell) {
      this.#isInValue = name === 'v';
      this.#hasFormula ||= name === 'f';
      this.#inline.open(name);
    } else if (name === 'c') {
      if (address) ({ line: this.#line, column: this.#column } = this.#addressOf(address));
      else this.#column++;
      this.#cell = attributes;
    } else if (name === 'row') {
      this.#line = address ? this.#addressOf(`A${address}`).line : this.#line + 1;
      this.#column = -1;
    } else if (name === 'mergeCell') {
      // A range of whole rows or columns has no corners.
      const corners = /^(\$?[A-Z]+\$?\d+):(\$?[A-Z]+\$?\d+)$/.exec(ref ?? '');
      if (corners) this.merges.push([this.#addressOf(corners[1]), this.#addressOf(corners[2])]);
    }
  }

  text(text: string): void {
    if (this.#isInValue) this.#stored += text;
    else this.#inline.text(text);
  }

  close(name: string): void {
    if (!this.#cell) return;
    this.#isInValue = false;
    if (name !== 'c') return this.#inline.close(name);
    const [line, column, stored] = [this.#line, this.#column, this.#stored.trim()];
    const inline = this.#cell.t === 'inlineStr' ? this.#inline.take() : '';
    const value = inline || (stored && valueOf(stored, this.#cell, this.#book));
    if (value !== '') {
      if (!this.rows.has(line)) this.rows.set(line, { line, cells: [] });
      (this.rows.get(line) as SheetRow).cells[column] = value;
    } else if (this.#hasFormula && (this.#cell.t ?? 'n') === 'n') this.uncomputed.push({ line, column });
    [this.#cell, this.#stored, this.#hasFormula] = [undefined, '', false];
  }

  #addressOf(text: string): Address {
    const [, letters, digits] = /^\$?([A-Z]{1,3})\$?(\d{1,9})$/i.exec(text) ?? [];
    if (!letters) throw asFileFault(this.#source, 'workbook', `${show(text)} is no address of a cell`);
    let number = 0;
    for (const letter of letters) number = 26 * number + Number.parseInt(letter, 36) - 9;
    return { line: Number(digits), column: number - 1 };
  }
}

/** It may stop once it has more than `mostRows` rows. */
export async function readCells(
  part: ZipEntry,
  book: Workbook,
  source: Source,
  mostRows = Infinity,
): Promise<SheetCells> {
  const reader = new SheetReader(book, source, mostRows);
  await readXml(part, source, reader);
  const { rows, merges, uncomputed } = reader;
  return { rows: [...rows.values()].sort((a, b) => a.line - b.line), merges, uncomputed };
}
