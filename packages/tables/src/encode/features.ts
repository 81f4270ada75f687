// Columns to X. Files for fitting, files for prediction and records all come through here.
import { show, withColumnInfo } from '@ortholearn/core';
import { type Matrix, OrtholearnError, largestMagnitude, requireMemory } from '@ortholearn/linalg';
import { IntList } from '../int-list.ts';
import { LIMITS, requireWidth } from '../limits.ts';
import { knownItemsOf } from '../lists/known-items.ts';
import { type ListCells, badList, parseColumn } from '../lists/list-cells.ts';
import { count, setting, showSome } from '../messages.ts';
import type { Conventions, EncodeOptions, Inference } from '../options.ts';
import { oncePerList } from '../per-list.ts';
import {
  type Encoding,
  type FeatureColumn,
  columnInfoFor,
  featureCountOf,
} from '../schema/feature-layout.ts';
import { notANumber } from '../schema/infer.ts';
import { positionFinder } from '../schema/spellings.ts';
import type { Column } from '../table/column.ts';
import { hasTooManyDigits } from '../table/numbers.ts';
import { NameIndex } from '../table/names.ts';
import { BYTES_PER_CELL, type Table, placeOfCell, settingFor } from '../table/table.ts';
import { type Cell, isMissing, isStoredList, listOrText, numberOf } from '../table/words.ts';
import { encodeText } from '../text/text-features.ts';
import { encodeAmounts } from '../values/amount-columns.ts';
import { encodeDates } from '../values/date-columns.ts';
import { type Entries, assemble } from './assemble.ts';

type NumberColumn = Extract<FeatureColumn, { encoding: 'number' }>;
type Numbers = ReturnType<Column['numbers']>;
type OneHotColumn = Extract<FeatureColumn, { encoding: 'one-hot' }>;

export interface EncodingRules
  extends Omit<EncodeOptions, 'dateOrder'>, Conventions, Pick<Inference, 'readTexts'> {
  /** What fills each feature's gaps under `missing: 'keep'`, in place of NaN. */
  fills?: Float64Array;
  /** A list in a column of single categories is one more value, and not several. */
  keepsListsWhole?: boolean;
  /** By column, the order of day and month that earlier batches of the same file have shown. */
  provenOrders?: Map<string, Conventions['dateOrder']>;
}

/** Version 0.2 rounded the long numbers in JSON, and its schemas hold them so. */
const asOnceRounded = (cell: Cell): Cell => (hasTooManyDigits(String(cell)) ? Number(cell) : cell);

const hasManyItems = (feature: FeatureColumn): boolean =>
  feature.encoding === 'one-hot' &&
  Boolean(feature.listSeparator) &&
  feature.categories.length > LIMITS.inferredCategories;

const holdsLists = oncePerList((categories: readonly string[]) => categories.some(isStoredList));

function itemsByCell(lists: ListCells, known: readonly string[], separator: string): Map<Cell, string[]> {
  for (const [cell, reason] of lists.broken) throw badList(lists, cell, `is not a whole list: ${reason}.`);
  return knownItemsOf(lists, known, separator).items;
}

/** The table's column for each of the encoding's, with the texts last. */
function findColumns(table: Table, encoding: Encoding): Column[] {
  requireWidth(featureCountOf(encoding), `${table.header.file}, once encoded`);
  const index = new NameIndex({ file: table.header.file, names: table.columns.map(({ name }) => name) });
  const names = [...encoding.columns, ...(encoding.texts ?? [])].map(({ name }) => name);
  return index.findEach(names).map((position) => table.columns[position as number]);
}

export class FeatureEncoder {
  missingCells = 0;
  readonly #options: EncodingRules;
  readonly #notes: string[];
  /** The columns of the current table that have missing cells, and the words that stood for them. */
  readonly #gaps = { columns: new Set<string>(), words: new Set<string>() };

  constructor(options: EncodingRules, notes: string[]) {
    this.#options = options;
    this.#notes = notes;
  }

  /** Texts come last, and make the result sparse. */
  encode(table: Table, encoding: Encoding): Matrix {
    const { columns, texts = [] } = encoding;
    const found = findColumns(table, encoding);
    const { entries, width } = this.#entriesOf(table, found, columns);
    const blocks = texts.flatMap((text, i) =>
      encodeText(table, found[columns.length + i], text, this.#options.readTexts),
    );
    const isSparse = table.isSparse || columns.some(hasManyItems);
    return withColumnInfo(assemble(entries, table.rows, width, isSparse, blocks), columnInfoFor(encoding));
  }

  /** The mean of each feature without its gaps, or 0 if it has only gaps. */
  means(table: Table, columns: readonly FeatureColumn[]): Float64Array {
    const { entries, width } = this.#entriesOf(table, findColumns(table, { columns }), columns);
    const { rows } = table;
    const [sums, gaps] = [new Float64Array(width), new Float64Array(width)];
    for (const { column, values } of entries) {
      for (let at = 0; at < values.length; at++) {
        if (Number.isNaN(values[at])) gaps[column]++;
        // Divided first, so that large values cannot overflow.
        else sums[column] += values[at] / rows;
      }
    }
    return sums.map((sum, j) => (gaps[j] < rows ? sum * (rows / (rows - gaps[j])) : 0));
  }

  #entriesOf(table: Table, found: readonly Column[], features: readonly FeatureColumn[]) {
    const entries: Entries[] = [];
    let width = 0;
    features.forEach((feature, i) => {
      if (feature.encoding === 'one-hot') {
        for (const each of this.#oneHot(table, found[i], feature, width)) entries.push(each);
        width += feature.categories.length;
        return;
      }
      const parts = this.#numbers(table, found[i], feature);
      const hasGaps = this.#countGaps(table, found[i], parts[0]);
      for (const { rows, values } of parts) {
        const fill = hasGaps ? this.#options.fills?.[width] : undefined;
        const filled =
          fill === undefined ? values : values.map((value) => (Number.isNaN(value) ? fill : value));
        entries.push({ column: width++, rows, values: filled });
      }
    });
    this.#noteMissing(table);
    return { entries, width };
  }

  #numbers(table: Table, column: Column, { date, amount }: NumberColumn): Numbers[] {
    const { dateOrder, decimal, provenOrders } = this.#options;
    if (date) return encodeDates(table, column, date, dateOrder, provenOrders).map((values) => ({ values }));
    if (amount) return [{ values: encodeAmounts(table, column, amount, this.#notes, decimal) }];
    const advice = table.isRecords ? ' If the field holds categories, set categories and fit again.' : '';
    const entries = column.numbers((text, row) => {
      const value = numberOf(text);
      if (Number.isNaN(value) && !isMissing(text)) throw notANumber(table, column, row, text, advice);
      return value;
    });
    return [entries];
  }

  /** Says whether there are any. */
  #countGaps(table: Table, column: Column, { rows, values }: Numbers): boolean {
    if (values.length === 0 || !Number.isNaN(largestMagnitude(values))) return false;
    const cells = column.cells(table.rows);
    values.forEach((value, at) => {
      const row = rows ? rows[at] : at;
      if (Number.isNaN(value)) this.#countMissing(table, column, row, cells[row]);
    });
    return true;
  }

  /** A missing cell is NaN in every category's column, and an unseen one 0 in all. An empty cell of lists has no items. */
  #oneHot(table: Table, column: Column, feature: OneHotColumn, start: number): Entries[] {
    const { categories, listSeparator } = feature;
    const find = positionFinder(categories);
    const cells = column.cells(table.rows);
    const lists =
      listSeparator === undefined
        ? undefined
        : itemsByCell(parseColumn(table, column), categories, listSeparator);
    // Only the categories that occur get a list, since one row has few of very many.
    const rowsByPosition = new Map<number, IntList>();
    const put = (position: number, row: number): void => {
      let rows = rowsByPosition.get(position);
      if (!rows) rowsByPosition.set(position, (rows = new IntList()));
      if (rows.length === 0 || rows.data[rows.length - 1] !== row) rows.push(row);
    };
    const gaps = new IntList();
    const [unseen, unseenRows] = [new Set<Cell>(), new Set<number>()];
    const addValue = (value: Cell, row: number, mayBeMissing: boolean): void => {
      const position = Number.isNaN(value) ? undefined : (find(value) ?? find(asOnceRounded(value)));
      if (position !== undefined) {
        put(position, row);
      } else if (mayBeMissing && isMissing(value)) {
        this.#countMissing(table, column, row, value);
        gaps.push(row);
      } else if (this.#options.unseen === 'zeros') {
        unseen.add(value);
        unseenRows.add(row);
      } else {
        throw new OrtholearnError(
          'INVALID_INPUT',
          `${placeOfCell(table, column, row)}: ${show(value)} is not among the known categories (${showSome(categories)}). ` +
            `To encode it as none of them, set ${table.isRecords ? "unseen: 'zeros'" : setting('unseen', 'zeros')}.`,
        );
      }
    };
    // A field that had one value in each training row may have several in a later export.
    const mayGrow = !this.#options.keepsListsWhole && !holdsLists(categories);
    cells.forEach((cell, row) => {
      const items = lists
        ? (lists.get(cell) ?? (typeof cell === 'string' && isMissing(cell) ? undefined : []))
        : mayGrow && typeof cell === 'string' && listOrText(cell);
      if (Array.isArray(items)) for (const item of items) addValue(item, row, false);
      else addValue(cell, row, true);
    });
    if (unseen.size > 0) {
      const [first] = unseenRows;
      this.#notes.push(
        `${placeOfCell(table, column, first)}: unseen categories (${showSome([...unseen])}) ` +
          `are encoded as none of the known ones, in ${count(unseenRows.size, 'row')}.`,
      );
    }
    if (gaps.length > 0)
      requireMemory(gaps.length * categories.length * BYTES_PER_CELL, `Encoding column ${show(column.name)}`);
    const entriesAt = (position: number, { data, length }: IntList, value: number): Entries => ({
      column: start + position,
      rows: data,
      values: new Float64Array(length).fill(value),
    });
    const entries = Array.from(rowsByPosition, ([position, rows]) => entriesAt(position, rows, 1));
    for (const position of gaps.length > 0 ? categories.keys() : [])
      entries.push(entriesAt(position, gaps, this.#options.fills?.[start + position] ?? NaN));
    return entries.sort((a, b) => a.column - b.column);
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
      `${placeOfCell(table, column, row)}: the value is missing. Fill it in or, for a model with a SimpleImputer, set missing: 'keep'.`,
    );
  }
}
