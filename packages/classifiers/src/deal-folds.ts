// Folds for held-out scores, for a stack and for a classifier that holds rows out by itself.
import { Random } from '@ortholearn/linalg';
import type { HeldOutFold } from './member.ts';
import type { Outputs } from './outputs.ts';

interface Dealing {
  parts: number;
  /** How many of the parts are tested. By default all. */
  count?: number;
  /** Only the first rows, this many, are tested. By default all. */
  heldOutRows?: number;
  seed: number;
}

/** The rows of a group stay together, and each class is dealt evenly, by the first row of each group. */
export function dealFolds(
  { labels, isClasses, groups }: Outputs,
  { parts, count = parts, heldOutRows = labels.rows, seed }: Dealing,
): HeldOutFold[] {
  const all = [...Array(labels.rows).keys()];
  const groupOf = (row: number): number => groups?.[row] ?? row;
  const partOf = new Int32Array(all.length).fill(-1);
  const firstRows = all.filter((row) => row < heldOutRows && partOf[groupOf(row)]++ < 0);
  const order = new Random(seed).shuffled(firstRows);
  if (isClasses) order.sort((a, b) => labels.columnIndices[a] - labels.columnIndices[b]);
  order.forEach((row, i) => (partOf[groupOf(row)] = i % parts));
  return Array.from({ length: Math.min(count, order.length) }, (_, part) => ({
    train: all.filter((row) => partOf[groupOf(row)] !== part),
    test: all.filter((row) => row < heldOutRows && partOf[groupOf(row)] === part),
  }));
}
