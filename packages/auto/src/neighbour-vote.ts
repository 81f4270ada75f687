import { KNeighborsClassifier, MLkNN } from '@ortholearn/classifiers';
import { type Step, type Target, requireLabelSets } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import { labelsPerRow } from './validation.ts';

/** Ranking many labels takes more votes than naming one class. */
const LABEL_NEIGHBOURS = [5, 10, 20, 40, 80, 160];
const CLASS_NEIGHBOURS = [5, 10, 20, 40, 1];

/** A last step, named `knn`, in which nearer neighbours count for more, and the settings of it to try on this many rows. */
export function neighbourVote(
  owner: string,
  Y: Target,
  rows: number,
): { classifier: Step; axes: Record<string, unknown[]> } {
  const counts = isMatrix(Y) ? labelsPerRow(requireLabelSets(owner, Y)) : undefined;
  const neighbours = (counts ? LABEL_NEIGHBOURS : CLASS_NEIGHBOURS).filter((k) => k <= rows / 3);
  return {
    classifier: counts
      ? new MLkNN({ weights: 'distance', rule: 'vote', minLabels: counts.includes(0) ? 0 : 1 })
      : new KNeighborsClassifier({ weights: 'distance' }),
    axes: { knn__metric: ['euclidean', 'cosine'], knn__k: neighbours.length > 0 ? neighbours : [1] },
  };
}
