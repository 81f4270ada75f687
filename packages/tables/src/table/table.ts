import { show } from '@ortholearn/core';
import { requireMemory } from '@ortholearn/linalg';
import { LIMITS, overLimit } from '../limits.ts';
import { setting } from '../messages.ts';
import type { Column, Role, Use } from './column.ts';

export interface Header {
  /** The file, as messages give it. */
  readonly file: string;
  readonly names: readonly string[];
  /** The file has no names, and these were made from the positions. */
  readonly isPositional?: boolean;
  /** The file is a matrix of numbers, so an option that could mean a table beside it more likely does. */
  readonly isMatrix?: boolean;
  /** MEKA's count of labels, from an ARFF file's relation name. */
  readonly labelCount?: number;
  /** The relation name is not in MEKA's own form, so the count may mean something else. */
  readonly isLabelCountGuessed?: boolean;
  /** The columns that the format sets apart as Y, as LIBSVM's first field is. */
  readonly declaredY?: { readonly positions: readonly number[]; readonly role: Role };
  /** pandas' index. The reader makes the column `name` where no stored column holds it: of several `levels`, or of none. */
  readonly index?: { readonly name: string; readonly levels: readonly string[] };
  /** The columns in which a tool keeps its own records, such as who labelled a row. */
  readonly bookkeeping?: readonly string[];
  /** The columns that the format declares to be free text. */
  readonly texts?: readonly string[];
}

/** Says what each column is for. Readers ask before the rows, so that an id is never read as a number. */
export interface Plan {
  /** Names that the user expects, by which a header row can be recognised. */
  readonly expectedNames: readonly string[];
  uses(header: Header): Use[];
  /** For a field that holds lists: whether they are items in one column, or a column for each position. Undefined leaves it to the values. */
  wantsItems?(field: string): boolean | undefined;
  /** Whether a field is sure not to be used, so that a reader need not decode it. A flat one holds no lists or objects. */
  skips?(field: string, isFlat?: boolean): boolean;
  /** Takes the rows so far whenever there are many, so that a file of any length can be read. The table at the end has the rest. */
  takeRows?(table: Table): Promise<void>;
  /** The file holds labels alone, so it may be a list of them on each line. */
  readonly isLabelsFile?: boolean;
  /** With a schema, what it expects of a format that names no columns, or leaves out those that hold only zeros. */
  readonly schemaColumns?: {
    readonly features: readonly string[];
    readonly y: string | undefined;
    readonly id: string | undefined;
    /** The only feature column, if it is free text. */
    readonly loneText: string | undefined;
    isNumber(feature: string): boolean;
  };
}

/** What every reader gives: cells by column, not yet encoded. */
export interface Table {
  readonly header: Header;
  readonly columns: readonly Column[];
  readonly rows: number;
  readonly isSparse: boolean;
  /** In a table of records, the fields that some of them lack. */
  readonly optionalFields?: readonly string[];
  /** The rows are a RecordEncoder's, so messages speak of fields and of its options, and name no flags. */
  readonly isRecords?: boolean;
  /** If rows were skipped: which of the file's each row is, from 0. */
  readonly keptRows?: readonly number[];
  /** The file and the line of a row. */
  readonly placeOf: (row: number) => string;
}

/** The name of a column that has none. */
export const positionalName = (index: number): string => `column${index + 1}`;

/** The name that pandas gives, on reading it back, to the row index that it wrote with no name. */
export const INDEX_NAME = 'Unnamed: 0';

export function columnsFor(table: Table, ...roles: Role[]): Column[] {
  return table.columns.filter(({ use }) => roles.includes(use.role));
}

/** The table with these of its rows, in this order. */
export function takeTableRows(table: Table, rows: readonly number[]): Table {
  const newRows = new Int32Array(table.rows).fill(-1);
  rows.forEach((row, position) => (newRows[row] = position));
  return {
    ...table,
    columns: table.columns.map((column) => column.moved(newRows)),
    rows: rows.length,
    placeOf: (row) => table.placeOf(rows[row]),
  };
}

export function placeOfCell(table: Table, column: Column, row: number): string {
  return `${table.placeOf(row)}, ${table.isRecords ? 'field' : 'column'} ${show(column.name)}`;
}

export function placeOfColumn(table: Table, column: Column): string {
  return `${table.header.file}, ${table.isRecords ? 'field' : 'column'} ${show(column.name)}`;
}

/** Names an option as the table's user can set it. */
export function settingFor(table: Table, option: string, example = 'NAME'): string {
  return table.isRecords ? option : setting(option, example);
}

/** A column with its room to grow, and the matrix made from it. */
export const BYTES_PER_CELL = 24;
const CELLS_BETWEEN_CHECKS = 2 ** 18;
const [BATCH_CELLS, BATCH_ROWS] = [2 ** 21, 2 ** 14];

export interface RowSource {
  readonly name: string;
  /** The share of it that has been read. */
  readonly progress: number;
  /** Throws if the text read so far has nearly filled the heap. */
  checkHeap?(): void;
}

/** Keeps each row's line number, and refuses a file as soon as its first rows show that it will not fit. */
export class RowLog {
  lines: number[] = [];
  readonly #source: RowSource;
  readonly #isDrained: boolean;
  #cells = 0;
  #nextCheck = CELLS_BETWEEN_CHECKS;

  constructor(source: RowSource, plan?: Plan) {
    this.#source = source;
    this.#isDrained = plan?.takeRows !== undefined;
  }

  get rows(): number {
    return this.lines.length;
  }

  /** Whether the plan takes rows in batches, and there are enough for one. */
  get hasBatch(): boolean {
    return this.#isDrained && (this.#cells >= BATCH_CELLS || this.rows >= BATCH_ROWS);
  }

  /** Gives the rows' lines, and starts again at row 0. */
  drain(): number[] {
    const { lines } = this;
    [this.lines, this.#cells, this.#nextCheck] = [[], 0, CELLS_BETWEEN_CHECKS];
    return lines;
  }

  add(line: number, cells: number): void {
    this.lines.push(line);
    this.#cells += cells + 1;
    if (this.#cells < this.#nextCheck) return;
    this.#nextCheck = this.#cells + CELLS_BETWEEN_CHECKS;
    const { name, progress } = this.#source;
    requireMemory((this.#cells * BYTES_PER_CELL) / (this.#isDrained ? 1 : progress), `Reading ${name}`);
    if (this.rows > LIMITS.rows) throw overLimit(`${name} has more than the limit of ${LIMITS.rows} rows.`);
    this.#source.checkHeap?.();
  }
}
