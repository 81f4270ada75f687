// The first rows of a ridge problem are the ones held out, so the rows are shuffled, with groups side by side.
import { type Matrix, Random, takeRows } from '@ortholearn/linalg';
import type { RidgeTargets } from '@ortholearn/solvers';
import { copiesAmong, groupBy } from './copies.ts';
import { heldOutRowsFor } from './ridge-sizes.ts';

/** The held-out rows come from at least this many groups, if there are as many. */
const LEAST_GROUPS = 8;

/** The rows' new order, and the targets in it. Without groups, the copies of a row are held out with it. */
export function inHeldOutOrder<M extends Matrix>(
  X: Matrix,
  { labels, weights, groups }: Omit<RidgeTargets<M>, 'heldOutRows'>,
  seed: number,
): { order: number[]; targets: RidgeTargets<M> } {
  const shuffled = new Random(seed).shuffled(Array(X.rows).keys());
  const heldOutRows = heldOutRowsFor(X.rows, labels.columns);
  const numbers = groups ?? Int32Array.from(Array(X.rows).keys());
  let order: number[];
  if (groups) {
    const members = groupBy(shuffled, (row) => groups[row]);
    const most = Math.ceil(heldOutRows / LEAST_GROUPS);
    order = [
      ...members.flatMap((rows) => rows.slice(0, most)),
      ...members.flatMap((rows) => rows.slice(most)),
    ];
  } else {
    const copies = new Map(copiesAmong([X], labels).map((rows) => [rows[0], rows]));
    for (const [first, rows] of copies) for (const row of rows) numbers[row] = first;
    order = shuffled.flatMap((row) => (numbers[row] === row ? (copies.get(row) ?? [row]) : []));
  }
  const targets = {
    labels: takeRows(labels, order),
    heldOutRows,
    weights: weights && Float64Array.from(order, (row) => weights[row]),
    groups: Int32Array.from(order, (row) => numbers[row]),
  };
  return { order, targets };
}
