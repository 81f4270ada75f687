import { type Target, requireLabelSets } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import { type MetricName, type ScorerChoice, hasRowToRank, needsRowToRank } from '@ortholearn/metrics';

/** Whether a metric has a value on these test rows. That depends on Y alone, so all candidates are scored on the same folds. */
export function canScore(metric: ScorerChoice, Y: Target | undefined, test: ArrayLike<number>): boolean {
  return (
    !needsRowToRank(metric) || !isMatrix(Y) || hasRowToRank(requireLabelSets(metric as MetricName, Y), test)
  );
}
