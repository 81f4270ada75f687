// The folds and the metric by which the recipes are judged when the user names none.
import { requireLabelSets, requireNumbers, requireTarget, targetRows } from '@ortholearn/core';
import { type SparseMatrix, isMatrix } from '@ortholearn/linalg';
import {
  GroupKFold,
  type JobData,
  MultilabelStratifiedKFold,
  type SearchSpace,
  StratifiedKFold,
} from '@ortholearn/model-selection';

/** From here, one held-out third of the rows is enough to choose by. */
export const ONE_FOLD_ROWS = 2500;

export const labelsPerRow = ({ rows, rowStarts }: SparseMatrix): number[] =>
  Array.from({ length: rows }, (_, row) => rowStarts[row + 1] - rowStarts[row]);

/** How many rows have some labels but not all. */
export const countRankableRows = (labels: SparseMatrix): number =>
  labelsPerRow(labels).filter((count) => count % labels.columns !== 0).length;

export function validationFor(
  owner: string,
  { X, Y, groups }: JobData,
  seed: number,
): Pick<SearchSpace, 'cv' | 'scoring'> {
  const target = requireTarget(owner, Y);
  const rows = targetRows(target);
  // Few rows make noisy scores, and cheap fits.
  const nSplits = Math.max(2, Math.min(rows < 1000 ? 5 : 3, groups ? new Set(groups).size : rows));
  const labels = isMatrix(target) ? requireLabelSets(owner, target) : undefined;
  const splitter = new (groups ? GroupKFold : labels ? MultilabelStratifiedKFold : StratifiedKFold)({
    nSplits,
    shuffle: true,
    seed,
  });
  const cv = Array.from(splitter.split(requireNumbers(owner, X), target, groups)).slice(
    0,
    rows < ONE_FOLD_ROWS ? undefined : 1,
  );
  if (!labels) return { cv, scoring: 'accuracy' };
  // Average precision needs rows with something to rank in every fold, which a lone label never has.
  return { cv, scoring: countRankableRows(labels) >= 4 * nSplits ? 'averagePrecision' : 'hammingLoss' };
}
