// The splits of fit and evaluate, which keep groups and copies on one side, and later rows after earlier ones.
import { validationFor } from '@ortholearn/auto';
import { groupBy } from '@ortholearn/classifiers';
import { type Target, countOf, takeTargetRows, targetRows } from '@ortholearn/core';
import { DenseMatrix, OrtholearnError, countBelow, indexRange } from '@ortholearn/linalg';
import {
  type CrossValidation,
  type Fold,
  GroupKFold,
  ShuffleSplit,
  cutBetweenGroups,
  foldsOf,
} from '@ortholearn/model-selection';
import type { Ties } from './checks/checks.ts';
import type { AnyLoaded } from './input.ts';
import { usageError } from './setup.ts';

/** With --time, fit tests this share of the rows, the latest. */
const LATEST_SHARE = 1 / 3;

/** A splitter needs nothing of X but its height. */
const placeholder = (rows: number): DenseMatrix => new DenseMatrix(rows, 1);

const tooFew = (message: string): OrtholearnError => new OrtholearnError('TOO_FEW_SAMPLES', message);

function requireTwoGroups({ groups, hasGivenGroups }: Ties): void {
  if (!groups || groups.some(Boolean)) return;
  const cause = hasGivenGroups ? 'All rows are of one group' : 'All rows are copies of one';
  throw tooFew(`${cause}, so none can be held out.`);
}

/**
 * Cuts the rows after the earliest `trainShare` into runs, and tests each with all that came before. Rows of one
 * time stay together. A row is not tested if its group or its copy came earlier.
 */
export function splitsInTime(
  times: readonly number[],
  groups: Int32Array | undefined,
  trainShare: number,
  count: number,
): Fold[] {
  const [rows, sorted] = [indexRange(0, times.length), Float64Array.from(times).sort()];
  const second = sorted[countBelow(sorted, sorted[0], true)] as number | undefined;
  if (second === undefined)
    throw tooFew('All rows have the same time, so --time finds no later ones to score on.');
  const startOf = (run: number): number =>
    Math.max(second, sorted[Math.floor(rows.length * (trainShare + ((1 - trainShare) * run) / count))]);
  const starts = [...new Set(indexRange(0, count).map(startOf))];
  const folds = starts.map((start, run) => {
    const train = rows.filter((row) => times[row] < start);
    const seen = new Set(groups && train.map((row) => groups[row]));
    const isInRun = (row: number): boolean =>
      times[row] >= start && times[row] < (starts[run + 1] ?? Infinity);
    return { train, test: rows.filter((row) => isInRun(row) && !seen.has(groups?.[row] ?? row)) };
  });
  if (folds.some(({ test }) => test.length > 0)) return folds.filter(({ test }) => test.length > 0);
  throw tooFew(
    'Every later row has a copy, or a row of its group, among the earlier ones, so none can be scored. Give only one of --time and --groups.',
  );
}

/** Without `count`, as many as suit the rows. */
export function foldsForFit(Y: Target, ties: Ties, seed: number, count?: number): Fold[] {
  const [{ groups, times }, rows] = [ties, targetRows(Y)];
  requireTwoGroups(ties);
  const usual = (data: { Y: Target; groups?: number[] }, most: number): Fold[] =>
    validationFor(
      'fit',
      { ...data, X: placeholder(targetRows(data.Y)) },
      seed,
      count && Math.min(count, most),
    ).cv;
  if (times)
    return splitsInTime(times, groups, 1 - LATEST_SHARE, count ?? Math.min(3, usual({ Y }, rows).length));
  if (!groups) return usual({ Y }, Infinity);
  const members = groupBy(indexRange(0, rows), (row) => groups[row]);
  if (ties.hasGivenGroups) return usual({ Y, groups: Array.from(groups) }, members.length);
  // Copies go where their first row goes, so that the folds still have each class's share.
  const withCopies = (side: readonly number[]): number[] =>
    side.flatMap((i) => members[i]).sort((a, b) => a - b);
  return usual(
    {
      Y: takeTargetRows(
        Y,
        members.map(([first]) => first),
      ),
    },
    members.length,
  ).map(({ train, test }) => ({
    train: withCopies(train),
    test: withCopies(test),
  }));
}

export function splitsForEvaluate(
  rows: number,
  ties: Ties,
  options: { nSplits: number; trainSize: number; seed: number },
): Fold[] {
  const { groups, times } = ties;
  requireTwoGroups(ties);
  if (times) return splitsInTime(times, groups, options.trainSize, options.nSplits);
  const splits = Array.from(new ShuffleSplit(options).split(placeholder(rows)));
  if (!groups) return splits;
  const members = new Map(
    groupBy(indexRange(0, rows), (row) => groups[row]).map((group) => [group[0], group]),
  );
  return splits.map(({ train, test }) => {
    const inOrder = [...train, ...test].map((row) => members.get(row)).filter((group) => group !== undefined);
    return cutBetweenGroups(inOrder, { trainSize: options.trainSize }, 0);
  });
}

/** For a search within a split's training rows. Undefined leaves it its own folds. */
export function innerFoldsFor(
  { groups, hasGivenGroups }: Ties,
  splits: readonly Fold[],
  seed: number,
): GroupKFold | undefined {
  if (!groups) return undefined;
  const fewest = Math.min(...splits.map(({ train }) => new Set(train.map((row) => groups[row])).size));
  if (fewest >= 2) return new GroupKFold({ nSplits: Math.min(3, fewest), shuffle: true, seed });
  if (!hasGivenGroups) return undefined;
  throw tooFew(`A split trains on ${countOf(fewest, 'group')}, and tuning needs two. Raise --train-size.`);
}

/** The user's own splitter stays as it is, so it must already do what the flags ask for. */
export function requireFoldsKeepTies(
  cv: CrossValidation,
  { X, Y, groups, times }: AnyLoaded<Target | undefined>,
): void {
  if (times)
    throw usageError(
      "--time makes the folds, so it does not go with the config's cv. Leave one of them out.",
    );
  if (!groups) return;
  for (const { train, test } of foldsOf(cv, X, { rows: groups.length, Y, groups })) {
    const trained = new Set(Array.from(train, (row) => groups[row]));
    if (test.some((row) => trained.has(groups[row])))
      throw usageError(
        "The config's cv parts the rows of a group. With --groups, make it a GroupKFold or leave it out.",
      );
  }
}

/** "10 splits of 237 training and 356 test rows, seed 0". */
export function describeSplits(splits: readonly Fold[], { times }: Ties, seed: number): string {
  const [train, test] = (['train', 'test'] as const).map((side) => {
    const sizes = splits.map((split) => split[side].length);
    return [...new Set([Math.min(...sizes), Math.max(...sizes)])].join(' to ');
  });
  const count = countOf(splits.length, 'split');
  return times
    ? `${count} in time, of ${train} earlier training and ${test} later test rows`
    : `${count} of ${train} training and ${test} test rows, seed ${seed}`;
}
