import { type Constraint, type OptionSpec, either, listOf, oneOf, text } from '@ortholearn/core';

/** Names or glob patterns, as a list or in one comma-separated string, or a regular expression. */
export type ColumnChoice = string | readonly string[] | RegExp;

export interface EncodeOptions {
  /** 'keep' puts NaN in X for a missing cell, for an imputer to fill. */
  missing?: 'error' | 'keep';
  /** What becomes of a category that the schema does not hold. */
  unseen?: 'error' | 'zeros';
}

const pattern: Constraint = { expected: 'a RegExp', accepts: (value) => value instanceof RegExp };
export const columnChoice = either(text, pattern, listOf(text));

export const ENCODE_OPTIONS: OptionSpec<EncodeOptions> = {
  missing: { ...oneOf('error', 'keep'), default: 'error' },
  unseen: { ...oneOf('error', 'zeros'), default: 'error' },
};
