// A row that is held out while its copy stays in is scored too well, and tuning then favours memorising.
// But rows of a few categories also repeat, by chance, and new rows will repeat them too. Those are not copies.
import type { Copies } from '@ortholearn/core';
import type { Matrix } from '@ortholearn/linalg';
import { type Outputs, labelTotals } from '../outputs.ts';
import { expectedByChance } from './chance.ts';
import { DisjointSets } from './clusters.ts';
import { editedCopies } from './edited-copies.ts';
import { equalRows, forEachNonZero, groupBy, textOf } from './equal-rows.ts';
import { noisyCopies } from './noisy-copies.ts';
import { termsOf } from './tokens.ts';

/** A row that stands more often than this needs less of a chance to count as a recurring case. */
const FEW_COPIES = 10;
/** Fewer rows cannot show what an ordinary distance is. */
const LEAST_ROWS_FOR_NEAR = 20;

interface Grouped {
  labels: Matrix;
  groups?: Int32Array | undefined;
}

const firstOf = (lists: readonly number[][]): number[] => lists.map(([first]) => first);

function equalCopies(views: readonly Matrix[], labels: Matrix, distinct: readonly number[][]): Copies {
  const copies: Copies = { exact: [], near: [] };
  const repeated = distinct.filter((rows) => rows.length > 1);
  const expected = expectedByChance(views, firstOf(distinct), firstOf(repeated));
  repeated.forEach((rows, i) => {
    const agree = groupBy(rows, (row) => textOf([labels], row)).length === 1;
    // A row of c measured columns is expected distinct^(1 − c) times. Labels that disagree speak for chance.
    const bound = agree && rows.length <= FEW_COPIES ? 2 / distinct.length : 0.5 / distinct.length ** 2;
    if (expected[i] < Math.min(0.5, bound)) copies[agree ? 'exact' : 'near'].push(rows);
  });
  return copies;
}

/** Whether rows that are alike hold most of the rows of their labels. They are then what those labels look like. */
function makeUpTheirLabels(rows: readonly number[], { labels }: Outputs, totals: Float64Array): boolean {
  const counts = new Map<number, number>();
  for (const row of rows)
    forEachNonZero(labels, row, (label) => counts.set(label, (counts.get(label) ?? 0) + 1));
  return counts.size > 0 && [...counts].every(([label, count]) => count > totals[label] / 2);
}

/** It takes time about in step with the rows, and may miss a few of the near copies. */
export function copiesAmong(views: readonly Matrix[], outputs: Outputs): Copies {
  const distinct = equalRows(views);
  const { exact, near } = equalCopies(views, outputs.labels, distinct);
  if (distinct.length < LEAST_ROWS_FOR_NEAR) return { exact, near };
  const rows = firstOf(distinct);
  const repeats = new Map(distinct.filter(({ length }) => length > 1).map((equal) => [equal[0], equal]));
  const totals = labelTotals({ ...outputs, weights: undefined });
  const alike = [...editedCopies(views, rows), ...(views.some(termsOf) ? [] : noisyCopies(views, rows))]
    .filter(({ length }) => length <= Math.max(3, rows.length / 10))
    .map((cluster) => cluster.flatMap((row) => repeats.get(row) ?? row))
    .filter((cluster) => !makeUpTheirLabels(cluster, outputs, totals));
  return { exact, near: [...near, ...alike] };
}

/**
 * What is held out together: the copies, or the given groups, joined where they have copies of one row. A few common
 * rows could link all the groups, so no join makes one of over a fifth of the rows. Each group goes by its first row.
 * Undefined if there are neither groups nor copies.
 */
export function joinGroups({ labels, groups }: Grouped, copies: readonly number[][]): Int32Array | undefined {
  if (!groups && copies.length === 0) return undefined;
  const sets = new DisjointSets(labels.rows);
  const join = (lists: readonly number[][], mostRows: number): void => {
    for (const rows of lists)
      for (const row of rows)
        if (sets.sizeOf(rows[0]) + sets.sizeOf(row) <= mostRows) sets.join(rows[0], row);
  };
  if (groups)
    join(
      groupBy(groups.keys(), (row) => groups[row]),
      Infinity,
    );
  join(copies, groups ? labels.rows / 5 : Infinity);
  return new Int32Array(labels.rows).map((_, row) => sets.find(row));
}

/** The same for a single classifier, which looks only for exact copies. */
export const groupsToHoldOut = (X: Matrix, given: Grouped): Int32Array | undefined =>
  joinGroups(given, equalCopies([X], given.labels, equalRows([X])).exact);
