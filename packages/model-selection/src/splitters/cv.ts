import {
  type AnyData,
  type Data,
  either,
  integer,
  isList,
  listOf,
  show,
  unwrapped,
  withMethods,
} from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { GroupKFold, KFold, StratifiedKFold } from './k-folds.ts';
import type { Fold, Samples, Splitter } from './splitter.ts';

/** A number of shuffled folds (by group if there are groups, else stratified for class labels), a splitter, or the folds themselves. */
export type CrossValidation = number | Splitter | readonly Fold[];

export const crossValidation = either(
  integer(2),
  withMethods('a splitter', 'split'),
  listOf({
    expected: 'as { train, test }',
    accepts: (fold) => isList((fold as Fold | null)?.train) && isList((fold as Fold).test),
  }),
);

/** Row numbers in a form that threads share. */
export interface PackedFold {
  train: Int32Array;
  test: Int32Array;
}

export function foldsOf(cv: CrossValidation, X: AnyData, { rows, Y, groups }: Samples): PackedFold[] {
  const splitter =
    typeof cv === 'number'
      ? new (groups ? GroupKFold : Array.isArray(Y) ? StratifiedKFold : KFold)({ nSplits: cv, shuffle: true })
      : cv;
  const folds = 'split' in splitter ? Array.from(splitter.split(unwrapped(X) as Data, Y, groups)) : splitter;
  if (folds.length === 0)
    throw new OrtholearnError('INVALID_OPTION', 'cv must give at least one fold, but gave none.');
  return folds.map((fold, i) => {
    const checked = (side: keyof Fold): Int32Array => {
      const numbers = Array.from(fold[side] ?? []);
      const stray = numbers.findIndex((row) => !Number.isInteger(row) || row < 0 || row >= rows);
      if (numbers.length > 0 && stray < 0) return Int32Array.from(numbers);
      throw new OrtholearnError(
        'INVALID_OPTION',
        `Fold ${i}'s ${side} must hold row numbers below ${rows}, but ${stray < 0 ? 'is empty' : `has ${show(numbers[stray])}`}.`,
      );
    };
    return { train: checked('train'), test: checked('test') };
  });
}
