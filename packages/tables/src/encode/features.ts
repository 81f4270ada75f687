// Columns to X. Files for fitting, files for prediction and records all come through here.
import { show } from '@ortholearn/core';
import { type Matrix, OrtholearnError, requireMemory } from '@ortholearn/linalg';
import { requireWidth } from '../limits.ts';
import { count, setting, showSome } from '../messages.ts';
import type { EncodeOptions } from '../options.ts';
import { notANumber } from '../schema/infer.ts';
import { type FeatureColumn, featureNamesOf } from '../schema/schema.ts';
import { positionFinder } from '../schema/spellings.ts';
import type { Column } from '../table/column.ts';
import { BYTES_PER_CELL, type Table, placeOfCell, settingFor } from '../table/table.ts';
import { type Cell, isMissing, numberOf } from '../table/words.ts';
import { type Entries, assemble } from './assemble.ts';

export class FeatureEncoder {
  missingCells = 0;
  readonly #options: EncodeOptions;
  readonly #notes: string[];
  /** The columns of the current table that have missing cells, and the words that stood for them. */
  readonly #gaps = { columns: new Set<string>(), words: new Set<string>() };

  constructor(options: EncodeOptions, notes: string[]) {
    this.#options = options;
    this.#notes = notes;
  }

  encode(table: Table, features: readonly FeatureColumn[]): Matrix {
    requireWidth(featureNamesOf(features).length, `${table.header.file}, once encoded`);
    const byName = new Map(table.columns.map((column) => [column.name, column]));
    const entries = features.flatMap((feature) => {
      const column = byName.get(feature.name) as Column;
      return feature.encoding === 'number'
        ? this.#numbers(table, column)
        : this.#oneHot(table, column, feature.categories);
    });
    this.#noteMissing(table);
    return assemble(entries, table.rows, table.isSparse);
  }

  #numbers(table: Table, column: Column): Entries {
    const advice = table.isRecords ? ' If the field holds categories, set categories and fit again.' : '';
    const entries = column.numbers((text, row) => {
      const value = numberOf(text);
      if (Number.isNaN(value) && !isMissing(text)) throw notANumber(table, column, row, text, advice);
      return value;
    });
    const { values } = entries;
    for (let at = 0; at < values.length; at++) {
      if (Number.isNaN(values[at])) this.#countMissing(table, column, column.rowAt(at), column.cellAt(at));
    }
    return entries;
  }

  /** A missing cell is NaN in every category's column, and an unseen one 0 in all. */
  #oneHot(table: Table, column: Column, categories: readonly string[]): Entries[] {
    const find = positionFinder(categories);
    const cells = column.cells(table.rows);
    const absent = cells.filter(isMissing).length;
    requireMemory(absent * categories.length * BYTES_PER_CELL, `Encoding column ${show(column.name)}`);
    const entries = categories.map(() => ({ rows: [] as number[], values: [] as number[] }));
    const put = (position: number, row: number, value: number) => {
      entries[position].rows.push(row);
      entries[position].values.push(value);
    };
    const unseen: Cell[] = [];
    cells.forEach((cell, row) => {
      const position = Number.isNaN(cell) ? undefined : find(cell);
      if (position !== undefined) {
        put(position, row, 1);
      } else if (isMissing(cell)) {
        this.#countMissing(table, column, row, cell);
        for (const each of categories.keys()) put(each, row, NaN);
      } else if (this.#options.unseen === 'zeros') {
        unseen.push(cell);
      } else {
        throw new OrtholearnError(
          'INVALID_INPUT',
          `${placeOfCell(table, column, row)}: ${show(cell)} is not among the known categories (${showSome(categories)}). ` +
            `To encode it as none of them, set ${table.isRecords ? "unseen: 'zeros'" : setting('unseen', 'zeros')}.`,
        );
      }
    });
    if (unseen.length > 0) {
      this.#notes.push(
        `${placeOfCell(table, column, cells.indexOf(unseen[0]))}: unseen categories (${showSome([...new Set(unseen)])}) ` +
          `are encoded as none of the known ones, in ${count(unseen.length, 'row')}.`,
      );
    }
    return entries;
  }

  #noteMissing(table: Table): void {
    const { columns, words } = this.#gaps;
    if (columns.size === 0) return;
    const spelt =
      words.size > 0
        ? ` Taken as missing: ${showSome([...words])}. If that is a category, set ${settingFor(table, 'categories')} when fitting.`
        : '';
    // Among records a gap is usual, and only a word that was taken for one may be a misreading.
    if (spelt || !table.isRecords)
      this.#notes.push(`${table.header.file}: cells are missing in ${showSome([...columns])}.${spelt}`);
    columns.clear();
    words.clear();
  }

  #countMissing(table: Table, column: Column, row: number, cell: Cell): void {
    this.missingCells++;
    this.#gaps.columns.add(column.name);
    // A question mark is missing even among `categories`.
    if (typeof cell === 'string' && cell !== '?') this.#gaps.words.add(cell);
    if (this.#options.missing === 'keep') return;
    throw new OrtholearnError(
      'NOT_FINITE',
      `${placeOfCell(table, column, row)}: the value is missing. To keep it as NaN for an imputer, set ${setting('missing', 'keep')}.`,
    );
  }
}
