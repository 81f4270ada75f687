// Two classes need only one column of weights or of trees, that of the second. The first's score is its negative.
import { type DenseMatrix, type SparseMatrix, concatColumns, scale, takeColumns } from '@ortholearn/linalg';
import { probabilitiesOf } from '@ortholearn/solvers';
import type { Outputs } from './outputs.ts';

/** How many scores a model learns for this many labels or classes. */
export const scoreCount = (outputs: number, isClasses: boolean): number =>
  isClasses && outputs === 2 ? 1 : outputs;

/** The columns of Y that have such a score. */
export const scoredLabels = ({ labels, isClasses }: Outputs): SparseMatrix =>
  scoreCount(labels.columns, isClasses) < labels.columns ? takeColumns(labels, [1]) : labels;

/** Those scores, with a column for every label or class. */
export const forEveryOutput = (scores: DenseMatrix, outputs: number): DenseMatrix =>
  scores.columns < outputs ? concatColumns([scale(scores, -1), scores]) : scores;

export const probabilitiesOfOdds = (logOdds: DenseMatrix, outputs: number, isClasses: boolean): DenseMatrix =>
  probabilitiesOf(forEveryOutput(logOdds, outputs), isClasses && logOdds.columns === outputs);
