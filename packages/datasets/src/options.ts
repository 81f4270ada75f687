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

export interface LoadOptions extends EncodeOptions {
  /** Columns, a Mulan XML file, a count as in MEKA (6 the first six, -6 the last six), or false for none. */
  labels?: ColumnChoice | number | false;
  /** The column of class labels: a name, or 'last'. */
  target?: string;
  /** The column that names the rows. By default the one called `id`; false for none. */
  id?: string | false;
  /** The only columns to use as features. */
  columns?: ColumnChoice;
  ignore?: ColumnChoice;
  /** Columns whose values are categories exactly as typed, even where they look like numbers. */
  categories?: ColumnChoice;
  /** Columns of free text, to encode by TF-IDF of words and characters. The schema keeps their terms. */
  text?: ColumnChoice;
  /** `false` gives every term of `text` the same weight, for a `TfidfTransformer` that is fitted on each fold. */
  idf?: boolean;
  /** Feature columns whose cells are lists of items, where the cells do not show it. */
  lists?: ColumnChoice;
  /** A file that holds the labels of the same rows. `labels` and `target` then name its columns. */
  labelsFile?: string;
  /** Leaves out the rows whose labels are missing, with a note of how many. */
  skipMissingLabels?: boolean;
  /** The sheet of a workbook: its name, or its number from 1. */
  sheet?: string | number;
  header?: boolean;
  /** Lines to pass over at the top of a CSV file. */
  skipLines?: number;
  delimiter?: string;
  decimal?: '.' | ',';
  encoding?: string;
  tagSeparator?: string;
  /** From an earlier load: reads the file into the same features, for prediction. */
  schema?: InputSchema;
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
  missing: ENCODE_OPTIONS.missing,
  unseen: { ...ENCODE_OPTIONS.unseen, default: 'zeros' },
  schema: record,
};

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
