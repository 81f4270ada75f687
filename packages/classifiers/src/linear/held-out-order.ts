// The first rows of a ridge problem are the ones held out, so the rows are shuffled, with groups side by side.
import { type Matrix, Random, takeRows } from '@ortholearn/linalg';
import type { RidgeTargets } from '@ortholearn/solvers';
import { groupsToHoldOut } from '../copies/copies.ts';
import { groupBy } from '../copies/equal-rows.ts';
import { heldOutRowsFor } from './ridge-sizes.ts';

/** The held-out rows come from at least this many groups, if there are as many. */
const LEAST_GROUPS = 8;

/** The rows' new order, and the targets in it. The copies of a row are held out with it. */
export function inHeldOutOrder<M extends Matrix>(
  X: Matrix,
  { labels, weights, groups }: Omit<RidgeTargets<M>, 'heldOutRows'>,
  seed: number,
): { order: number[]; targets: RidgeTargets<M> } {
  const shuffled = new Random(seed).shuffled(Array(X.rows).keys());
  const heldOutRows = heldOutRowsFor(X.rows, labels.columns);
  const numbers = groupsToHoldOut(X, { labels, groups }) ?? Int32Array.from(Array(X.rows).keys());
  let order: number[];
  if (groups) {
    const members = groupBy(shuffled, (row) => numbers[row]);
    const most = Math.ceil(heldOutRows / LEAST_GROUPS);
    order = [
      ...members.flatMap((rows) => rows.slice(0, most)),
      ...members.flatMap((rows) => rows.slice(most)),
    ];
  } else {
    const copies = new Map(groupBy(numbers.keys(), (row) => numbers[row]).map((rows) => [rows[0], rows]));
    order = shuffled.flatMap((row) => copies.get(row) ?? []);
  }
  const targets = {
    labels: takeRows(labels, order),
    heldOutRows,
    weights: weights && Float64Array.from(order, (row) => weights[row]),
    groups: Int32Array.from(order, (row) => numbers[row]),
  };
  return { order, targets };
}
