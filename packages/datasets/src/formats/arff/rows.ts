import { show } from '@ortholearn/core';
import { type Column, count, invalidFile, plainNumber } from '@ortholearn/tables';
import { Attribute } from './attribute.ts';
import type { Escapes } from './escapes.ts';
import type { Scanner } from './scanner.ts';

const NEEDS_SCANNING = /['"%{}\s]/;

/** Adds the lines under `@data` to their columns. */
export class ArffRows {
  isSparse = false;
  hasWeights = false;
  readonly #attributes: Attribute[];
  /** Those that a sparse row must be given, because leaving them out does not mean 0. */
  readonly #implied: Attribute[];
  readonly #escapes: Escapes;

  constructor(columns: readonly Column[], escapes: Escapes) {
    this.#escapes = escapes;
    this.#attributes = columns.map((column) => new Attribute(column, escapes));
    this.#implied = this.#attributes.filter(
      ({ omitted, column }) => omitted !== 0 && column.use.role !== 'ignored',
    );
  }

  /** Returns the number of cells that were stored. */
  read(scanner: Scanner, row: number): number {
    this.#escapes.forget();
    if (scanner.take('{')) return this.#readSparse(scanner, row);
    if (!this.#readPlain(scanner, row)) this.#readDense(scanner, row);
    return this.#attributes.length;
  }

  /** The usual row, of bare values and commas, is read where it lies. False leaves the rest to #readDense. */
  #readPlain(scanner: Scanner, row: number): boolean {
    const text = scanner.rest().trimEnd();
    if (NEEDS_SCANNING.test(text)) return false;
    let start = 0;
    for (const attribute of this.#attributes) {
      if (start > text.length) return false;
      const comma = text.indexOf(',', start);
      const end = comma < 0 ? text.length : comma;
      const number = attribute.takesAnyNumber ? plainNumber(text, start, end) : NaN;
      if (Number.isNaN(number)) {
        const cell = attribute.cellOf(text.slice(start, end));
        if (cell === undefined || cell === '?' || cell === '') return false;
        if (attribute.column.use.role !== 'ignored') attribute.column.add(row, cell);
      } else {
        attribute.column.addNumber(row, number);
      }
      start = end + 1;
    }
    return start > text.length;
  }

  #readDense(scanner: Scanner, row: number): void {
    const width = this.#attributes.length;
    let values = this.#splitValues(scanner, true);
    if (values.length < width) {
      // Weka also takes spaces and tabs between the values.
      const words = this.#splitValues(scanner, false);
      if (words.length === width) values = words;
    }
    if (values.length !== width) {
      const found = values.length > width ? `more than ${width} values` : count(values.length, 'value');
      throw invalidFile(
        scanner.place,
        `the row has ${found}, but the header declares ${count(width, 'attribute')}.`,
      );
    }
    this.#readEnd(scanner);
    this.#attributes.forEach((attribute, i) => {
      if (attribute.column.lastRow < row) this.#add(attribute, values[i], row, scanner);
    });
  }

  #splitValues(scanner: Scanner, mayHaveSpaces: boolean): (string | undefined)[] {
    scanner.restart();
    const values = [];
    while (values.length <= this.#attributes.length && !['', '{', '}'].includes(scanner.peek())) {
      values.push(scanner.value(mayHaveSpaces));
      scanner.take(',');
    }
    return values;
  }

  #readSparse(scanner: Scanner, row: number): number {
    this.isSparse = true;
    let cells = this.#implied.length;
    while (!scanner.take('}')) {
      if (scanner.peek() === '') throw scanner.expected("'}'");
      const index = scanner.word();
      const attribute = this.#attributes[plainNumber(index)] as Attribute | undefined;
      if (!attribute) {
        throw invalidFile(
          scanner.place,
          `${show(index)} is not an attribute's index, from 0 to ${this.#attributes.length - 1}.`,
        );
      }
      if (attribute.column.lastRow === row) throw invalidFile(scanner.place, `index ${index} comes twice.`);
      if (scanner.peek() === ',' || scanner.peek() === '}')
        throw scanner.expected(`a value for index ${index}`);
      this.#add(attribute, scanner.value(attribute.column.declared !== 'numeric'), row, scanner);
      scanner.take(',');
      cells++;
    }
    scanner.take(',');
    this.#readEnd(scanner);
    for (const { column, omitted } of this.#implied) if (column.lastRow < row) column.add(row, omitted);
    return cells;
  }

  /** A row may end with its weight, as in `{2.5}`. */
  #readEnd(scanner: Scanner): void {
    if (scanner.take('{')) {
      const weight = plainNumber(scanner.word());
      if (Number.isNaN(weight) || !scanner.take('}')) throw scanner.expected('a weight such as {2}');
      this.hasWeights ||= weight !== 1;
    }
    if (scanner.peek() !== '') throw scanner.expected('the end of the row');
  }

  #add(attribute: Attribute, value: string | undefined, row: number, scanner: Scanner): void {
    const { column } = attribute;
    if (column.use.role === 'ignored') return;
    if (value === undefined) return column.addNumber(row, NaN);
    const cell = attribute.cellOf(value);
    if (cell !== undefined) return column.add(row, cell);
    throw invalidFile(`${scanner.place}, column ${show(column.name)}`, attribute.faultOf(value));
  }
}
