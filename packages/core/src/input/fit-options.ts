// The third argument of `fit`: what is known of each row beside X and Y.
import { OrtholearnError, sum } from '@ortholearn/linalg';
import { type OptionSpec, checkOptions } from '../options.ts';
import { show } from '../platform.ts';
import { isList } from '../values.ts';
import { readTarget } from './target.ts';
import type { Label } from './types.ts';

/** The third argument of `fit`. */
export interface FitOptions {
  /**
   * How much each row counts: 2 is the row given twice, and 0 leaves it out. An estimator that cannot weigh rows
   * throws `NOT_SUPPORTED`.
   */
  sampleWeight?: ArrayLike<number> | undefined;
  /** A label for each row, such as its customer. Wherever rows are held out, those of one group go together. */
  groups?: ArrayLike<Label> | undefined;
}

/** Lists of rows, which may overlap. */
export interface Copies {
  /** Equal in X and Y. */
  exact: number[][];
  /** Nearly equal in X, or equal in X alone. */
  near: number[][];
}

/** The same once checked, as it goes from step to step. Nothing may change it. */
export interface FitContext {
  sampleWeight?: Float64Array | undefined;
  groups?: readonly Label[] | undefined;
  /** Whether the rows are a fold's, and so may lack what other rows of the data have. */
  isFold?: boolean | undefined;
  /** The copies among these very rows, if they have been looked for. */
  copies?: Copies | undefined;
}

export const FIT_OPTIONS: OptionSpec<FitOptions> = {
  sampleWeight: { expected: 'a list with a number for each row', accepts: isList },
  groups: { expected: 'a list with a label for each row', accepts: isList },
};

const CHECKED: unique symbol = Symbol('checked');

/** A context as the third argument of one of our own `fit` methods, which will not check it again. */
export const asFitOptions = (context: FitContext): FitOptions => ({ [CHECKED]: context }) as FitOptions;

/** Copies of the weights and groups that there are, for a user's code. */
export const copyFitOptions = ({
  sampleWeight,
  groups,
}: FitContext): Pick<FitContext, 'sampleWeight' | 'groups'> => ({
  ...(sampleWeight && { sampleWeight: sampleWeight.slice() }),
  ...(groups && { groups: [...groups] }),
});

export function readGroups(rows: number, groups: unknown): readonly Label[] | undefined {
  if (groups === undefined) return undefined;
  const labels = readTarget(groups, 'groups');
  if (Array.isArray(labels) && labels.length === rows) return labels as Label[];
  throw new OrtholearnError(
    'SHAPE_MISMATCH',
    `groups must be a list with a label for each of X's ${rows} rows, but is ${show(groups)}.`,
  );
}

export function requireSomeWeight(weights: Float64Array, rows: string): Float64Array {
  const total = sum(weights);
  if (total > 0 && total < Infinity) return weights;
  throw new OrtholearnError(
    'INVALID_INPUT',
    `sampleWeight must have a finite sum above 0, but over ${rows} it is ${total}.`,
  );
}

function readWeights(rows: number, weights: ArrayLike<number>): Float64Array {
  if (weights.length !== rows) {
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `sampleWeight must have a number for each of X's ${rows} rows, but has ${weights.length}.`,
    );
  }
  const checked = Float64Array.from(weights, (weight, row) => {
    if (Number.isFinite(weight) && weight >= 0) return weight;
    throw new OrtholearnError(
      typeof weight === 'number' && !Number.isFinite(weight) ? 'NOT_FINITE' : 'INVALID_INPUT',
      `sampleWeight must hold finite numbers of at least 0, but row ${row} has ${show(weight)}.`,
    );
  });
  return requireSomeWeight(checked, 'all rows');
}

export function readFitOptions(rows: number, given: unknown = {}): FitContext {
  if (CHECKED in Object(given)) return (given as { [CHECKED]: FitContext })[CHECKED];
  const { sampleWeight, groups } = checkOptions<FitOptions>('fit', FIT_OPTIONS, given);
  return { groups: readGroups(rows, groups), sampleWeight: sampleWeight && readWeights(rows, sampleWeight) };
}

/** The context of some of the rows. */
export function takeContextRows(context: FitContext, rows: readonly number[]): FitContext {
  const { sampleWeight, groups, isFold } = context;
  return {
    groups: groups && rows.map((row) => groups[row]),
    sampleWeight: sampleWeight && Float64Array.from(rows, (row) => sampleWeight[row]),
    isFold,
  };
}
