import { scaleColumns } from '@ortholearn/linalg';
import type { Blocks } from '@ortholearn/solvers';

/** Makes the largest entry of each column of `weights[group[0]]` positive, turning the group's views with it. */
export function withPositiveSigns(
  weights: Blocks,
  groups: readonly (readonly number[])[] = [[...weights.keys()]],
): Blocks {
  const signed = [...weights];
  for (const group of groups) {
    const lead = weights[group[0]];
    // The margin keeps rounding from choosing between entries that are equal and opposite.
    const signs = Array.from({ length: lead.columns }, (_, j) =>
      lead
        .getColumn(j)
        .reduce((best, value) => (Math.abs(value) > Math.abs(best) * (1 + 1e-5) ? value : best), 0) < 0
        ? -1
        : 1,
    );
    for (const view of group) signed[view] = scaleColumns(weights[view], signs);
  }
  return signed;
}
