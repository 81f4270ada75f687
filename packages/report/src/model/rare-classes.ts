// With a rare class, accuracy is high for a model that never finds it. So it is judged by itself.
import { likeliestColumns, tuneClassFactors } from '@ortholearn/auto';
import {
  type DenseMatrix,
  type SparseMatrix,
  indexRange,
  scaleColumns,
  storedCounts,
  takeColumns,
} from '@ortholearn/linalg';
import { rocAuc } from '@ortholearn/metrics';
import type { Catch, RareClass } from '../words/rare-classes.ts';
import { type Predictions, labelsOfRow } from './predictions.ts';

const MOST_TOLD = 3;
/** Among more classes than this, small ones are usual. */
const FEW_CLASSES = 10;
/** Beside two other classes, one of fewer rows may be a slip of the pen. */
const LEAST_ROWS = 5;

/** The rarest first. A lone label is a class against the rest. */
export function rareColumns(truth: SparseMatrix, isClasses: boolean): number[] {
  const counts = storedCounts(truth);
  if (!isClasses) return truth.columns === 1 && counts[0] > 0 && counts[0] <= truth.rows / 5 ? [0] : [];
  const most = counts.reduce((a, b) => Math.max(a, b));
  const limit = most >= truth.rows / 2 ? most / 4 : counts.length <= FEW_CLASSES ? most / 10 : 0;
  return [...counts.keys()]
    .filter((column) => counts[column] <= limit && counts[column] >= (counts.length > 2 ? LEAST_ROWS : 1))
    .sort((a, b) => counts[a] - counts[b])
    .slice(0, MOST_TOLD);
}

/** The classes that `tuneFor: 'f1Macro'` would give for these probabilities. */
function favouringRare({ truth }: Predictions, probabilities: DenseMatrix): number[] {
  const factors = tuneClassFactors(probabilities, { labels: truth, isClasses: true }, 'f1Macro');
  return likeliestColumns(scaleColumns(probabilities, factors));
}

export function rareClassesOf(predictions: Predictions): RareClass[] {
  const { names, truth, predicted, probabilities, isClasses } = predictions;
  const [columns, rows] = [rareColumns(truth, isClasses), indexRange(0, truth.rows)];
  const retuned =
    isClasses && probabilities && columns.length > 0 && favouringRare(predictions, probabilities);
  return columns.map((column) => {
    const isTrue = rows.map((row) => labelsOfRow(truth, row).includes(column));
    const catchOf = (isGiven: (row: number) => boolean): Catch => {
      const given = rows.filter(isGiven);
      return { given: given.length, found: given.filter((row) => isTrue[row]).length };
    };
    return {
      name: names[column],
      rows: isTrue.filter(Boolean).length,
      allRows: truth.rows,
      ...catchOf((row) => labelsOfRow(predicted, row).includes(column)),
      rocAuc: probabilities && rocAuc(takeColumns(truth, [column]), takeColumns(probabilities, [column])),
      retuned: retuned ? catchOf((row) => retuned[row] === column) : undefined,
    };
  });
}
