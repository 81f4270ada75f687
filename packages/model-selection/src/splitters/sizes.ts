// How many rows go to each side of one split.
import { type OptionSpec, countOf, either, fraction, integer, seed } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import type { Fold } from './splitter.ts';

export interface SizeOptions {
  /** The rows to train on: a share, rounded down, or a count. By default all that are not tested. */
  trainSize: number | undefined;
  /** The rows to test: a share, rounded up, or a count. By default all that are not trained on. */
  testSize: number | undefined;
  /**
   * Seeds the shuffling.
   * @default 0
   */
  seed: number;
}

type Sizes = Partial<Pick<SizeOptions, 'trainSize' | 'testSize'>>;

const size = either(fraction, integer(1));
export const SIZE_OPTIONS: OptionSpec<SizeOptions> = {
  trainSize: size,
  testSize: size,
  seed: { ...seed, default: 0 },
};

export function cut(order: readonly number[], { trainSize, testSize }: Sizes, defaultTestSize: number): Fold {
  const rows = order.length;
  const rowsFor = (given: number | undefined, round: (value: number) => number): number | undefined =>
    given !== undefined && given < 1 ? round(given * rows) : given;
  const wantedTrain = rowsFor(trainSize, Math.floor);
  const test =
    rowsFor(testSize, Math.ceil) ??
    (wantedTrain === undefined ? Math.ceil(defaultTestSize * rows) : rows - wantedTrain);
  const train = wantedTrain ?? rows - test;
  if (train < 1 || test < 1 || train + test > rows) {
    throw new OrtholearnError(
      'TOO_FEW_SAMPLES',
      `Cannot split ${rows} rows into ${Math.max(train, 0)} for training and ${Math.max(test, 0)} for testing: each side needs a row or more, and none can be on both.`,
    );
  }
  return { train: order.slice(0, train), test: order.slice(train, train + test) };
}

/** The same for the rows of whole groups, in their order. Each side ends with the group that brings it nearest to its size. */
export function cutBetweenGroups(groups: readonly number[][], sizes: Sizes, defaultTestSize: number): Fold {
  if (groups.length < 2)
    throw new OrtholearnError(
      'TOO_FEW_SAMPLES',
      `Cannot split ${countOf(groups.length, 'group')}: each side needs a group or more, and none can be on both.`,
    );
  const order = groups.flat();
  const { train, test } = cut(order, sizes, defaultTestSize);
  let rows = 0;
  const ends = groups.map(({ length }) => (rows += length));
  const nearest = (wanted: number, choices: readonly number[]): number =>
    choices.reduce((best, end) => (Math.abs(end - wanted) < Math.abs(best - wanted) ? end : best));
  const trainEnd = nearest(train.length, ends.slice(0, -1));
  const testEnd = nearest(train.length + test.length, ends.slice(ends.indexOf(trainEnd) + 1));
  return { train: order.slice(0, trainEnd), test: order.slice(trainEnd, testEnd) };
}
