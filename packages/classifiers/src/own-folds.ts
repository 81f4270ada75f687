// Folds for a classifier that holds rows out by itself, where no stack gives it any.
import { Random } from '@ortholearn/linalg';
import type { HeldOutFold } from './member.ts';
import type { Outputs } from './outputs.ts';

/**
 * Deals the rows into parts, and tests the first `count` of those. The rows of a group stay together, and each class
 * is dealt evenly, by the first row of each group.
 */
export function ownFolds(
  { labels, isClasses, groups }: Outputs,
  { parts, count, seed }: { parts: number; count: number; seed: number },
): HeldOutFold[] {
  const all = [...Array(labels.rows).keys()];
  const groupOf = (row: number): number => groups?.[row] ?? row;
  const partOf = new Int32Array(all.length).fill(-1);
  const firstRows = all.filter((row) => partOf[groupOf(row)]++ < 0);
  const order = new Random(seed).shuffled(firstRows);
  if (isClasses) order.sort((a, b) => labels.columnIndices[a] - labels.columnIndices[b]);
  order.forEach((row, i) => (partOf[groupOf(row)] = i % parts));
  return Array.from({ length: Math.min(count, order.length) }, (_, part) => ({
    train: all.filter((row) => partOf[groupOf(row)] !== part),
    test: all.filter((row) => partOf[groupOf(row)] === part),
  }));
}
