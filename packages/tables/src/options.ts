import { type Constraint, type OptionSpec, either, listOf, oneOf, text } from '@ortholearn/core';
import { DATE_ORDERS } from './values/dates.ts';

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

const pattern: Constraint = { expected: 'a RegExp', accepts: (value) => value instanceof RegExp };
export const columnChoice = either(text, pattern, listOf(text));

export const ENCODE_OPTIONS: OptionSpec<EncodeOptions> = {
  missing: { ...oneOf('error', 'keep'), default: 'error' },
  unseen: { ...oneOf('error', 'zeros'), default: 'error' },
  dateOrder: oneOf(...DATE_ORDERS),
};
