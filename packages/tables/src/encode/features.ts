// Columns to X. Files for fitting, files for prediction and records all come through here.
import { show, withColumnInfo } from '@ortholearn/core';
import {
  type Matrix,
  OrtholearnError,
  joinColumns,
  largestMagnitude,
  requireMemory,
} from '@ortholearn/linalg';
import { LIMITS, requireWidth } from '../limits.ts';
import { knownItemsOf } from '../lists/known-items.ts';
import { parseColumn, showCell } from '../lists/list-cells.ts';
import { count, invalidFile, setting, showSome } from '../messages.ts';
import type { EncodeOptions } from '../options.ts';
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
import { type Cell, LIST_SEPARATOR, isMissing, listOrText, numberOf } from '../table/words.ts';
import { encodeText } from '../text/text-features.ts';
import { encodeAmounts } from '../values/amount-columns.ts';
import { encodeDates } from '../values/date-columns.ts';
import type { Conventions } from '../values/written-features.ts';
import { type Entries, assemble } from './assemble.ts';

type NumberColumn = Extract<FeatureColumn, { encoding: 'number' }>;
type Numbers = ReturnType<Column['numbers']>;
type OneHotColumn = Extract<FeatureColumn, { encoding: 'one-hot' }>;

export interface EncodingRules extends Omit<EncodeOptions, 'dateOrder'>, Conventions {
  /** What fills each feature's gaps under `missing: 'keep'`, in place of NaN. */
  fills?: Float64Array;
  /** A list in a column of single categories is one more value, and not several. */
  keepsListsWhole?: boolean;
  /** By column, the order of day and month that earlier batches of the same file have shown. */
  provenOrders?: Map<string, Conventions['dateOrder']>;
}

/** Version 0.2 rounded the long numbers in JSON, and its schemas hold them so. */
const asOnceRounded = (cell: Cell): Cell => (hasTooManyDigits(String(cell)) ? Number(cell) : cell);

const holdsLists = oncePerList((categories: readonly string[]) =>
  categories.some((each) => each.endsWith(LIST_SEPARATOR)),
);

function itemsByCell(
  table: Table,
  column: Column,
  known: readonly string[],
  separator: string,
): Map<Cell, string[]> {
  const lists = parseColumn(table, column);
  for (const [cell, reason] of lists.broken)
    throw invalidFile(
      placeOfCell(table, column, lists.cells.indexOf(cell)),
      `${showCell(cell)} is not a whole list: ${reason}.`,
    );
  return knownItemsOf(lists, known, separator).items;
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
    requireWidth(featureCountOf(encoding), `${table.header.file}, once encoded`);
    const index = new NameIndex({ ...table.header, names: table.columns.map(({ name }) => name) });
    const positions = index.findEach([...columns, ...texts].map(({ name }) => name)) as number[];
    let width = 0;
    const entries = columns.flatMap((feature, i): Entries[] => {
      const [column, start] = [table.columns[positions[i]], width];
      if (feature.encoding === 'one-hot') {
        width += feature.categories.length;
        return this.#oneHot(table, column, feature, start);
      }
      const parts = this.#numbers(table, column, feature);
      this.#countGaps(table, column, parts[0]);
      width += parts.length;
      return parts.map(({ rows, values }, part) => ({ column: start + part, rows, values }));
    });
    this.#noteMissing(table);
    const hasManyItems = columns.some(
      (each) =>
        each.encoding === 'one-hot' &&
        each.listSeparator &&
        each.categories.length > LIMITS.inferredCategories,
    );
    const isSparse = table.isSparse || hasManyItems || texts.length > 0;
    const blocks = [
      ...(width > 0 ? [assemble(this.#filled(entries), table.rows, width, isSparse)] : []),
      ...texts.flatMap((text, i) => encodeText(table, table.columns[positions[columns.length + i]], text)),
    ];
    return withColumnInfo(blocks.length === 1 ? blocks[0] : joinColumns(blocks), columnInfoFor(encoding));
  }

  #filled(entries: Entries[]): Entries[] {
    const { fills } = this.#options;
    if (!fills || this.missingCells === 0) return entries;
    return entries.map((each) => ({
      ...each,
      values: new Float64Array(each.values).map((value) =>
        Number.isNaN(value) ? fills[each.column] : value,
      ),
    }));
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

  #countGaps(table: Table, column: Column, { rows, values }: Numbers): void {
    if (values.length === 0 || !Number.isNaN(largestMagnitude(values))) return;
    const cells = column.cells(table.rows);
    values.forEach((value, at) => {
      const row = rows ? rows[at] : at;
      if (Number.isNaN(value)) this.#countMissing(table, column, row, cells[row]);
    });
  }

  /** A missing cell is NaN in every category's column, and an unseen one 0 in all. An empty cell of lists has no items. */
  #oneHot(
    table: Table,
    column: Column,
    { categories, listSeparator }: OneHotColumn,
    start: number,
  ): Entries[] {
    const find = positionFinder(categories);
    const cells = column.cells(table.rows);
    const lists =
      listSeparator === undefined ? undefined : itemsByCell(table, column, categories, listSeparator);
    const absent = cells.filter(isMissing).length;
    requireMemory(absent * categories.length * BYTES_PER_CELL, `Encoding column ${show(column.name)}`);
    // Only the categories that occur get entries, since one row has few of very many.
    const entries = new Map<number, { column: number; rows: number[]; values: number[] }>();
    const put = (position: number, row: number, value: number) => {
      const own = entries.get(position) ?? { column: start + position, rows: [], values: [] };
      if (own.rows.length === 0) entries.set(position, own);
      if (own.rows.at(-1) === row) return;
      own.rows.push(row);
      own.values.push(value);
    };
    const [unseen, unseenRows] = [new Set<Cell>(), new Set<number>()];
    const addValue = (value: Cell, row: number, mayBeMissing: boolean): void => {
      const position = Number.isNaN(value) ? undefined : (find(value) ?? find(asOnceRounded(value)));
      if (position !== undefined) {
        put(position, row, 1);
      } else if (mayBeMissing && isMissing(value)) {
        this.#countMissing(table, column, row, value);
        for (const each of categories.keys()) put(each, row, NaN);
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
    return [...entries.values()].sort((a, b) => a.column - b.column);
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
