// The folds and the metric by which the recipes are judged when the user names none.
import { type Target, requireLabelSets, requireNumbers, requireTarget, targetRows } from '@ortholearn/core';
import { type SparseMatrix, isMatrix } from '@ortholearn/linalg';
import type { MetricName } from '@ortholearn/metrics';
import {
  type Fold,
  GroupKFold,
  type JobData,
  MultilabelStratifiedKFold,
  StratifiedKFold,
} from '@ortholearn/model-selection';

/** From here, one held-out third of the rows is enough to choose by. */
const ONE_FOLD_ROWS = 2500;

export const labelsPerRow = ({ rows, rowStarts }: SparseMatrix): number[] =>
  Array.from({ length: rows }, (_, row) => rowStarts[row + 1] - rowStarts[row]);

/** How many rows have some labels but not all. */
export const countRankableRows = (labels: SparseMatrix): number =>
  labelsPerRow(labels).filter((count) => count % labels.columns !== 0).length;

/** Average precision needs rows with something to rank in every fold, which a lone label never has. */
export function metricFor(owner: string, Y: Target, folds = 1): MetricName {
  if (!isMatrix(Y)) return 'accuracy';
  return countRankableRows(requireLabelSets(owner, Y)) >= 4 * folds ? 'averagePrecision' : 'hammingLoss';
}

/** Few rows make noisy scores, and cheap fits. */
export const usualFolds = (rows: number): number => (rows < 1000 ? 5 : 3);

/** With `folds`, all of that many are scored, however many rows there are. */
export function validationFor(
  owner: string,
  { X, Y, groups }: JobData,
  seed: number,
  folds?: number,
): { cv: Fold[]; scoring: MetricName } {
  const target = requireTarget(owner, Y);
  const rows = targetRows(target);
  const nSplits = folds ?? Math.max(2, Math.min(usualFolds(rows), groups ? new Set(groups).size : rows));
  const scoring = metricFor(owner, target, nSplits);
  const Splitter = groups ? GroupKFold : isMatrix(target) ? MultilabelStratifiedKFold : StratifiedKFold;
  const cv = Array.from(
    new Splitter({ nSplits, shuffle: true, seed }).split(requireNumbers(owner, X), target, groups),
  );
  return { cv: folds === undefined && rows >= ONE_FOLD_ROWS ? cv.slice(0, 1) : cv, scoring };
}
