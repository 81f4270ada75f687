import {
  type Constraint,
  type OptionSpec,
  boolean,
  checkOptions,
  either,
  integer,
  oneOf,
  record,
  text,
} from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import {
  type ColumnChoice,
  ENCODE_OPTIONS,
  type EncodeOptions,
  type InputSchema,
  checkSchema,
  columnChoice,
  setting,
} from '@ortholearn/tables';

/** The options of `loadDataset` and `loadViews`. */
export interface LoadOptions extends EncodeOptions {
  /**
   * The labels: one column of tags, or 0/1 columns. It may also be a Mulan XML file, a count as in MEKA (6 for
   * the first six after the id, -6 for the last six), or false for none. By default an ARFF file says, or the
   * XML file beside it.
   */
  labels?: ColumnChoice | number | false;
  /** The column of classes: a name, or 'last'. */
  target?: string;
  /**
   * The column that names the rows, or false for none. By default it is the one called `id`, or pandas' unnamed
   * index.
   */
  id?: string | false;
  /**
   * The column that says which rows belong together, such as those of one customer. It comes back as `groups`, and
   * is no feature unless `columns` names it.
   */
  groups?: string;
  /**
   * The column of dates or numbers that says when each row came. It comes back as `times`, and is no feature unless
   * `columns` names it.
   */
  time?: string;
  /**
   * Leaves out any column that only counts the rows, unless `columns` names it or it is the only feature. Without
   * this, such a column gets a note.
   * @default false
   */
  ignoreCounters?: boolean;
  /** The only columns to use as features. */
  columns?: ColumnChoice;
  /** The columns to leave out. */
  ignore?: ColumnChoice;
  /** Columns whose values are categories exactly as typed, even numbers, dates and `NA`. */
  categories?: ColumnChoice;
  /** Columns of free text, to encode by TF-IDF of words and characters. The schema keeps their terms. */
  text?: ColumnChoice;
  /**
   * With false, every term of `text` has the same weight, for a `TfidfTransformer` that is fitted on each fold.
   * @default true
   */
  idf?: boolean;
  /** Feature columns whose cells are lists of items, where the cells do not show it. */
  lists?: ColumnChoice;
  /** A file that holds the labels of the same rows. `labels` and `target` then name its columns. */
  labelsFile?: string;
  /**
   * Leaves out the rows whose label or class is missing, or whose cell of tags is empty, with a note of how
   * many. `[]` is a row with no tags, and stays.
   * @default false
   */
  skipMissingLabels?: boolean;
  /**
   * The sheet of a workbook: its name, or its number from 1. By default it is the first visible one that has
   * the named columns.
   */
  sheet?: string | number;
  /** Whether the first row holds names. By default that is detected. */
  header?: boolean;
  /** Lines to pass over at the top of a CSV file. */
  skipLines?: number;
  /** What separates the cells: one character, or 'tab'. By default it is detected. */
  delimiter?: string;
  /** The decimal mark. By default it is detected. */
  decimal?: '.' | ',';
  /** Any name that iconv-lite knows. A byte-order mark overrules it. */
  encoding?: string;
  /**
   * What separates the tags in a cell, and the items of `lists`: any text, or 'space'. By default it is
   * detected.
   */
  tagSeparator?: string;
  /** The schema of an earlier load, which reads this file into the same features, for prediction. */
  schema?: InputSchema;
  /**
   * With a schema, a new category is 0 in all its column's features, with a note, or else an error.
   * @default 'zeros'
   */
  unseen?: EncodeOptions['unseen'];
}

const none: Constraint = { expected: 'false', accepts: (value) => value === false };
const labelCount: Constraint = {
  expected: 'a whole number other than 0',
  accepts: (value) => Number.isInteger(value) && value !== 0,
};

const LOAD_OPTIONS: OptionSpec<LoadOptions> = {
  labels: either(labelCount, none, columnChoice),
  target: text,
  id: either(text, none),
  groups: text,
  time: text,
  ignoreCounters: boolean,
  columns: columnChoice,
  ignore: columnChoice,
  categories: columnChoice,
  text: columnChoice,
  idf: boolean,
  lists: columnChoice,
  labelsFile: text,
  skipMissingLabels: boolean,
  sheet: either(text, integer(1)),
  header: boolean,
  skipLines: integer(0),
  delimiter: {
    expected: "one character other than a quote or a line end, or 'tab'",
    accepts: (value) => typeof value === 'string' && /^(?:[^"\r\n]|tab|\\t)$/.test(value),
  },
  decimal: oneOf('.', ','),
  encoding: text,
  tagSeparator: text,
  dateOrder: ENCODE_OPTIONS.dateOrder,
  missing: ENCODE_OPTIONS.missing,
  unseen: { ...ENCODE_OPTIONS.unseen, default: 'zeros' },
  schema: record,
};

/** Those of the settings that are options of the readers. */
export const loadOptionsAmong = (settings: object): LoadOptions =>
  Object.fromEntries(Object.entries(settings).filter(([name]) => Object.hasOwn(LOAD_OPTIONS, name)));

export function checkLoadOptions(owner: string, given: unknown): LoadOptions {
  const options = checkOptions(owner, LOAD_OPTIONS, given);
  if (options.labels && options.target !== undefined) {
    throw new OrtholearnError(
      'INVALID_OPTION',
      `Set either ${setting('labels', 'NAMES')} or ${setting('target', 'NAME')}, not both.`,
    );
  }
  if (options.tagSeparator === 'space') options.tagSeparator = ' ';
  if (options.delimiter === 'tab' || options.delimiter === '\\t') options.delimiter = '\t';
  if (options.schema) checkSchema(options.schema);
  return options;
}
