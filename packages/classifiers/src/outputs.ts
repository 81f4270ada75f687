// Y as the classifiers that score every label or class learn from it.
import {
  type AnyData,
  type FitContext,
  type Label,
  type Target,
  classesOf,
  oneHot,
  requireLabelSets,
  takeContextRows,
  takeDataRows,
  takeTargetRows,
  warn,
} from '@ortholearn/core';
import { type SparseMatrix, isMatrix, takeRows } from '@ortholearn/linalg';
import { checkNotQuantity } from '@ortholearn/transformers';

/** Y as a 0/1 matrix, with a column for each label or class. */
export interface Outputs {
  labels: SparseMatrix;
  /** Whether every row has exactly one of them. */
  isClasses: boolean;
  /** How much each row counts. */
  weights?: Float64Array | undefined;
  /** Each row's group, numbered from 0 in order of first appearance. */
  groups?: Int32Array | undefined;
}

/** The data without its rows of weight 0, which must shape no class, scale or landmark. `rows` lists those kept, if any went. */
export function rowsThatCount<D extends AnyData>(
  X: D,
  Y: Target,
  context: FitContext,
): { X: D; Y: Target; context: FitContext; rows?: number[] } {
  const { sampleWeight } = context;
  if (!sampleWeight?.includes(0)) return { X, Y, context };
  const rows = [...sampleWeight.keys()].filter((row) => sampleWeight[row] > 0);
  return {
    X: takeDataRows(X, rows) as D,
    Y: takeTargetRows(Y, rows),
    context: takeContextRows(context, rows),
    rows,
  };
}

/** Each row's group, numbered from 0 in order of first appearance. */
export function groupNumbers(groups: FitContext['groups']): Int32Array | undefined {
  const numbers = new Map([...new Set(groups)].map((group, i) => [group, i]));
  return groups && Int32Array.from(groups, (group) => numbers.get(group) as number);
}

/** It keeps every row, so call `rowsThatCount` first. */
export function outputsOf(
  title: string,
  target: Target,
  { sampleWeight, groups }: FitContext,
): Outputs & { classes: Label[] | undefined } {
  const classes = isMatrix(target) ? undefined : classesOf(target);
  const labels = isMatrix(target) ? requireLabelSets(title, target) : oneHot(target, classes ?? []);
  if (classes) checkNotQuantity(title, classes, labels.rows, { cure: 'Give a quantity as a few ranges' });
  return {
    classes,
    labels,
    isClasses: classes !== undefined,
    weights: sampleWeight,
    groups: groupNumbers(groups),
  };
}

/** For each label or class, the weight of the rows that have it. */
export function labelTotals({ labels, weights }: Outputs): Float64Array {
  const totals = new Float64Array(labels.columns);
  for (let row = 0; row < labels.rows; row++)
    for (let at = labels.rowStarts[row]; at < labels.rowStarts[row + 1]; at++)
      totals[labels.columnIndices[at]] += weights?.[row] ?? 1;
  return totals;
}

export function takeOutputRows<T extends Outputs>(outputs: T, rows: readonly number[]): T {
  const { labels, weights, groups } = outputs;
  const numbers = new Map<number, number>();
  const renumbered = (group: number): number =>
    numbers.get(group) ?? numbers.set(group, numbers.size).size - 1;
  return {
    ...outputs,
    labels: takeRows(labels, rows),
    weights: weights && Float64Array.from(rows, (row) => weights[row]),
    groups: groups && Int32Array.from(rows, (row) => renumbered(groups[row])),
  };
}

/** One group leaves no rows to fit on when it is held out. */
export function usableGroups(owner: string, groups: Int32Array | undefined): Int32Array | undefined {
  if (!groups || groups.includes(1)) return groups;
  warn('ORTHOLEARN_GROUPS_IGNORED', `${owner}: all rows are of one group, so they are held out one by one.`);
  return undefined;
}
