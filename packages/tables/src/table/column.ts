import { grown } from '../int-list.ts';
import { type Cell, isStoredList, type Tally, tally } from './words.ts';

/**
 * What a column is for. 'tags' is a lone label column, which may hold tags or one binary label. 'aside' is
 * read, but is no feature.
 */
export type Role = 'feature' | 'label' | 'tags' | 'target' | 'id' | 'aside' | 'ignored';

export interface Use {
  readonly role: Role;
  /** Its cells are kept as typed, not read as numbers. */
  readonly isText: boolean;
  /** What the user or a schema says that a feature's cells are, if not numbers or categories. */
  readonly holds?: 'text' | 'lists';
  /** With a schema, whether it has a meaning for a cell of this column. */
  readonly isKnown?: (text: string) => boolean;
}

/** What a file says that a column holds: an ARFF attribute's type, or the names of its classes or categories. */
export type Declared = 'numeric' | 'string' | 'date' | 'relational' | readonly string[];

/** Past this many different texts a column is not categories, so looking for repeats stops paying. */
const MOST_SHARED_TEXTS = 2 ** 16;
const NO_VALUES = new Float64Array(0);

/** The cells of one column, in typed arrays outside the JavaScript heap. Rows that are left out hold 0. */
export class Column {
  name: string;
  use: Use;
  declared?: Declared;
  /** The key of the JSON list or object that this column is a part of. */
  field?: string;
  /** Set once its cells are found to be lists of items: what parts them. */
  listSeparator?: string;
  /** The columns of one tag each, such as `tag_1` and `tag_2`, that were joined into this one. */
  slots?: readonly string[];
  /** The first whole number that was typed with a leading zero. */
  zeroPadded?: string;
  /** The number of stored cells. */
  length = 0;
  /** A number, or a position in `#texts` where `#isText` says so. */
  #values = NO_VALUES;
  #isText?: Uint8Array;
  #texts?: string[];
  #positions?: Map<string, number>;
  /** Each cell's row. It is kept only once a row has been left out. */
  #rows?: Int32Array;

  constructor(name: string, use: Use = { role: 'feature', isText: false }, declared?: Declared) {
    this.name = name;
    this.use = use;
    this.declared = declared;
  }

  get hasText(): boolean {
    return this.#texts !== undefined;
  }

  /** Whether any stored cell is not empty. */
  get hasValues(): boolean {
    return this.hasText || this.#values.subarray(0, this.length).some((value) => !Number.isNaN(value));
  }

  /** Whether its cells are lists, whose items are the names that it declares. */
  get declaresItems(): boolean {
    return typeof this.declared === 'object' && (this.#texts ?? []).some(isStoredList);
  }

  /** Whether the file declares this cell to be a name, even if it is spelt like a missing value. */
  declares(cell: Cell): boolean {
    return typeof cell === 'string' && typeof this.declared === 'object' && this.declared.includes(cell);
  }

  /** Rows must come in ascending order. */
  addNumber(row: number, value: number): void {
    if (this.length === this.#values.length) this.#grow();
    if (row !== this.length) this.#rows ??= new Int32Array(this.#values.length).map((_, i) => i);
    if (this.#rows) this.#rows[this.length] = row;
    this.#values[this.length++] = value;
  }

  add(row: number, cell: Cell): void {
    if (typeof cell === 'number') return this.addNumber(row, cell);
    this.#texts ??= [];
    this.#positions ??= new Map();
    let position = this.#positions.get(cell);
    if (position === undefined) {
      // A copy, because a slice would keep its whole chunk of the file alive.
      const text = ` ${cell}`.slice(1);
      this.noticePadding(text);
      position = this.#texts.push(text) - 1;
      if (position < MOST_SHARED_TEXTS) this.#positions.set(text, position);
    }
    this.addNumber(row, position);
    (this.#isText ??= new Uint8Array(this.#values.length))[this.length - 1] = 1;
  }

  /** Gives each row above this one that has no cell yet a missing one. */
  fillUpTo(row: number): this {
    while (this.length < row) this.addNumber(this.length, NaN);
    return this;
  }

  /** Adds the cells of another column, whose first row becomes `start`. */
  append(next: Column, start: number): void {
    this.zeroPadded ??= next.zeroPadded;
    for (let at = 0; at < next.length; at++) this.add(start + next.rowAt(at), next.cellAt(at));
  }

  noticePadding(text: string): void {
    if (this.zeroPadded === undefined && /^0\d+$/.test(text)) this.zeroPadded = text;
  }

  /** The last row with a stored cell, or -1. */
  get lastRow(): number {
    return this.length === 0 ? -1 : this.rowAt(this.length - 1);
  }

  rowAt(index: number): number {
    return this.#rows ? this.#rows[index] : index;
  }

  cellAt(index: number): Cell {
    const value = this.#values[index];
    return this.#texts && this.#isText?.[index] ? this.#texts[value] : value;
  }

  /** The stored cells as numbers, without a copy unless some are text. */
  numbers(ofText: (text: string, row: number) => number): { rows?: Int32Array; values: Float64Array } {
    const stored = this.length === 0 ? NO_VALUES : this.#values.subarray(0, this.length);
    const convert = (value: number, index: number) => {
      const cell = this.cellAt(index);
      return typeof cell === 'string' ? ofText(cell, this.rowAt(index)) : value;
    };
    return { rows: this.#rows, values: this.hasText ? stored.map(convert) : stored };
  }

  /** One cell for each of `rows` rows. */
  cells(rows: number): Cell[] {
    const cells = Array<Cell>(rows);
    if (this.length < rows) cells.fill(0);
    for (let index = 0; index < this.length; index++) cells[this.rowAt(index)] = this.cellAt(index);
    return cells;
  }

  /** The different cells of `rows` rows. A column of categories is counted without looking up each cell. */
  tally(rows: number): Tally {
    const texts = this.#texts;
    if (!texts || texts.length > MOST_SHARED_TEXTS || this.length < rows) return tally(this.cells(rows));
    const ofTexts = texts.map((text): Tally[number] => [text, 0]);
    const numbers: Cell[] = [];
    for (let index = 0; index < rows; index++) {
      if (this.#isText?.[index]) ofTexts[this.#values[index]][1]++;
      else numbers.push(this.#values[index]);
    }
    return ofTexts.concat(tally(numbers));
  }

  /** Hands its cells over to a new column, and starts again at row 0. */
  drain(): Column {
    const full = this.#emptyCopy();
    [full.#values, full.#isText, full.#texts] = [this.#values, this.#isText, this.#texts];
    [full.#rows, full.length] = [this.#rows, this.length];
    [this.#values, this.length] = [NO_VALUES, 0];
    this.#isText = this.#texts = this.#positions = this.#rows = undefined;
    return full;
  }

  /** A copy with each row at `newRows[row]`, or left out where that is -1. */
  moved(newRows: Int32Array): Column {
    const copy = this.#emptyCopy();
    const rowOf = (index: number): number => newRows[this.rowAt(index)];
    const kept = Array.from({ length: this.length }, (_, index) => index).filter(
      (index) => rowOf(index) >= 0,
    );
    for (const index of kept.sort((a, b) => rowOf(a) - rowOf(b))) copy.add(rowOf(index), this.cellAt(index));
    return copy;
  }

  #emptyCopy(): Column {
    const { name, use, declared, field, zeroPadded } = this;
    return Object.assign(new Column(name, use, declared), { field, zeroPadded });
  }

  #grow(): void {
    const length = Math.max(8, 2 * this.length);
    this.#values = grown(this.#values, length);
    this.#isText &&= grown(this.#isText, length);
    this.#rows &&= grown(this.#rows, length);
  }
}
