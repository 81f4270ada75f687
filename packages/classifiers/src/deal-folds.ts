// Folds for held-out scores, for a stack and for a classifier that holds rows out by itself.
import { Random, indexRange } from '@ortholearn/linalg';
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

/** Enough parts that each leaves out as many rows as one of `most` parts of all would. A group is left out whole. */
export function partsFor(
  { labels, groups }: Pick<Outputs, 'labels' | 'groups'>,
  heldOutRows: number,
  most: number,
): number {
  const reached = new Set(groups?.subarray(0, heldOutRows));
  const leftOutRows = groups?.filter((group) => reached.has(group)).length ?? heldOutRows;
  return Math.ceil((most * leftOutRows) / labels.rows);
}

/** The rows of a group stay together, and each class is dealt evenly, by the first row of each group. */
export function dealFolds(
  { labels, isClasses, groups }: Outputs,
  { parts, count = parts, heldOutRows = labels.rows, seed }: Dealing,
): HeldOutFold[] {
  const all = indexRange(0, labels.rows);
  const groupOf = (row: number): number => groups?.[row] ?? row;
  const partOf = new Int32Array(all.length).fill(-1);
  const firstRows: number[] = [];
  for (let row = 0; row < heldOutRows; row++) {
    if (partOf[groupOf(row)] < 0) firstRows.push(row);
    partOf[groupOf(row)] = 0;
  }
  const order = new Random(seed).shuffled(firstRows);
  if (isClasses) order.sort((a, b) => labels.columnIndices[a] - labels.columnIndices[b]);
  order.forEach((row, i) => (partOf[groupOf(row)] = i % parts));
  return Array.from({ length: Math.min(count, order.length) }, (_, part) => ({
    train: all.filter((row) => partOf[groupOf(row)] !== part),
    test: all.filter((row) => row < heldOutRows && partOf[groupOf(row)] === part),
  }));
}
