// What one of our classifiers can offer a stack beyond `fit` and `predictProba`. Any other is a member by folds.
import type { Data, Label } from '@ortholearn/core';
import { DenseMatrix, storedRow } from '@ortholearn/linalg';
import type { Outputs } from './outputs.ts';

/** Fits, and gives the held-out rows' scores by a shortcut. Without one for these rows, it does neither. */
export const FIT_HELD_OUT: unique symbol = Symbol('fitHeldOut');
/** Gives the scores of new rows, of the same kind as the held-out ones. */
export const MEMBER_SCORES: unique symbol = Symbol('memberScores');
/** Says how a stack may use those scores. */
export const SCORE_KIND: unique symbol = Symbol('scoreKind');

/**
 * A regression estimates the 0/1 labels by least squares, and can be averaged with others as it is. Shares, such as
 * those of a vote, may be 0 by chance. Odds are probabilities whose logarithm can be trusted however small they are.
 */
export type ScoreKind = 'regression' | 'shares' | 'odds';

/** One or more matrices of rows × outputs. Each is computed when asked for, since with many labels they are large. */
export type MemberScores = readonly (() => DenseMatrix)[];

export interface HeldOutFold {
  readonly train: readonly number[];
  readonly test: readonly number[];
}

/** What a stack's members learn from. The rows are in random order. */
export interface Training extends Outputs {
  classes: Label[] | undefined;
  /** The first rows, this many, need scores from fits that saw neither them nor their groups. */
  heldOutRows: number;
  /** Each of those rows is tested in one fold. */
  folds: readonly HeldOutFold[];
}

export interface OwnMember {
  readonly [SCORE_KIND]: ScoreKind;
  [FIT_HELD_OUT](X: Data, training: Training): MemberScores | undefined;
  [MEMBER_SCORES](X: Data): MemberScores;
}

/** The scores of each fold's test rows, back in the order of the rows. */
export function joinFolds(folds: readonly HeldOutFold[], parts: readonly DenseMatrix[]): DenseMatrix {
  const rows = folds.reduce((total, { test }) => total + test.length, 0);
  const joined = new DenseMatrix(rows, parts[0].columns);
  folds.forEach(({ test }, fold) =>
    test.forEach((row, i) => storedRow(joined, row).set(storedRow(parts[fold], i))),
  );
  return joined;
}
