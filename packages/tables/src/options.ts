import { type Constraint, type OptionSpec, either, listOf, oneOf, text } from '@ortholearn/core';
import type { OrtholearnError } from '@ortholearn/linalg';
import type { Decimal } from './table/numbers.ts';
import type { ReadTexts } from './text/tfidf.ts';
import { DATE_ORDERS, type DateOrder } from './values/dates.ts';

/** Names or glob patterns, as a list or in one comma-separated string, or a regular expression. */
export type ColumnChoice = string | readonly string[] | RegExp;

export interface EncodeOptions {
  /**
   * What a missing cell is: an error, or with 'keep' a NaN in X, for an imputer to fill.
   * @default 'error'
   */
  missing?: 'error' | 'keep';
  /**
   * What a category that the schema does not hold is: an error, or 0 in all its column's features.
   * @default 'error'
   */
  unseen?: 'error' | 'zeros';
  /**
   * The order of day, month and year in dates such as 01/02/2024. By default it is the training rows', or the
   * one that the dates themselves show.
   */
  dateOrder?: 'dmy' | 'mdy' | 'ymd';
}

/** What the user says of how dates and amounts are written. */
export interface Conventions {
  readonly dateOrder?: DateOrder | undefined;
  readonly decimal?: Decimal | undefined;
}

/** What deciding on a column's encoding needs, beside the column. */
export interface Inference extends Conventions {
  /** The features were picked by name, so one that looks like an id is meant. */
  readonly areChosen: boolean;
  readonly tagSeparator?: string | undefined;
  readonly notes: string[];
  /** Present if the same rows are about to be encoded. */
  readonly readTexts?: ReadTexts | undefined;
  /** Gets each refusal that more rows might lift. */
  readonly refuse: (error: OrtholearnError) => void;
}

const pattern: Constraint = { expected: 'a RegExp', accepts: (value) => value instanceof RegExp };
export const columnChoice = either(text, pattern, listOf(text));

export const ENCODE_OPTIONS: OptionSpec<EncodeOptions> = {
  missing: { ...oneOf('error', 'keep'), default: 'error' },
  unseen: { ...oneOf('error', 'zeros'), default: 'error' },
  dateOrder: oneOf(...DATE_ORDERS),
};
