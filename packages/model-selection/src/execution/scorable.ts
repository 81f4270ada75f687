import { type Target, requireLabelSets, takeTargetRows } from '@ortholearn/core';
import { type SparseMatrix, isMatrix, storedColumns, storedCounts } from '@ortholearn/linalg';
import type { MetricName, ScorerChoice } from '@ortholearn/metrics';

/** What a metric must find among the test rows, if there are rows on which it has no value. */
export function requirementOf(metric: ScorerChoice): string | undefined {
  if (metric === 'rocAuc') return 'a label or class that some rows have and others lack';
  if (metric === 'retrievalPrecision') return 'a row with a label';
  if (metric === 'r2Score') return 'a pair of rows';
  const ranksLabels = metric === 'averagePrecision' || metric === 'rankingLoss' || metric === 'oneError';
  return ranksLabels ? 'a row with some labels but not all' : undefined;
}

const hasRowToRank = ({ rowStarts, columns }: SparseMatrix, rows: readonly number[]): boolean =>
  rows.some((row) => (rowStarts[row + 1] - rowStarts[row]) % columns !== 0);

/** Whether a metric has a value on these test rows. That depends on Y alone, so all candidates are scored on the same folds. */
export function canScore(metric: ScorerChoice, Y: Target | undefined, test: ArrayLike<number>): boolean {
  if (Y === undefined || requirementOf(metric) === undefined) return true;
  const rows = Array.from(test);
  if (metric === 'r2Score') return rows.length > 1;
  if (!isMatrix(Y)) return metric !== 'rocAuc' || rows.some((row) => Y[row] !== Y[rows[0]]);
  const labels = requireLabelSets(metric as MetricName, Y);
  if (metric === 'retrievalPrecision') return rows.some((row) => storedColumns(labels, row).length > 0);
  if (metric !== 'rocAuc') return hasRowToRank(labels, rows);
  return storedCounts(takeTargetRows(labels, rows) as SparseMatrix).some(
    (count) => count % rows.length !== 0,
  );
}
