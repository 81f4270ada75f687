import { Random } from '@ortholearn/linalg';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { errorWith } from '../../../../test/support/matrices.ts';
import { references } from '../../../../test/support/references.ts';
import {
  GroupKFold,
  KFold,
  MultilabelStratifiedKFold,
  ShuffleSplit,
  StratifiedKFold,
  trainTestSplit,
} from '../index.ts';

const { x, classes, splits } = references;
const numbers = (count) => [...Array(count).keys()];
const column = (count) => numbers(count).map((row) => [row]);
const testsOf = (folds) => Array.from(folds, ({ test }) => test);

it("unshuffled folds are scikit-learn's", () => {
  expect(testsOf(new KFold({ nSplits: 4 }).split(x))).toEqual(splits.kFold);
  expect(testsOf(new StratifiedKFold({ nSplits: 4 }).split(x, classes))).toEqual(splits.stratified);
  expect(testsOf(new GroupKFold({ nSplits: 3 }).split(x, classes, splits.groups))).toEqual(splits.group);
});

it("random splits have scikit-learn's sizes", () => {
  for (const { rows, trainSize, testSize, shuffle, trainTest } of splits.sizes) {
    const sizes = { trainSize: trainSize ?? undefined, testSize: testSize ?? undefined };
    const [fold] = new ShuffleSplit(sizes).split(column(rows));
    expect([fold.train.length, fold.test.length]).toEqual(shuffle);
    const { XTrain, YTest } = trainTestSplit(column(rows), numbers(rows), sizes);
    expect([XTrain.rows, YTest.length]).toEqual(trainTest);
  }
});

it('every k-fold tests each row once, on a seeded shuffle', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 12, max: 60 }),
      fc.integer({ min: 2, max: 6 }),
      fc.nat(),
      (rows, nSplits, seed) => {
        const random = new Random(seed);
        const labels = numbers(rows).map(() => numbers(4).map(() => Number(random.uniform() < 0.2)));
        const groups = numbers(rows).map((row) => row >> 1);
        for (const Splitter of [KFold, StratifiedKFold, MultilabelStratifiedKFold, GroupKFold]) {
          const split = () => [
            ...new Splitter({ nSplits, shuffle: true, seed }).split(
              column(rows),
              Splitter === StratifiedKFold ? labels.map(([first]) => first) : labels,
              groups,
            ),
          ];
          const folds = split();
          expect(split()).toEqual(folds);
          expect(
            testsOf(folds)
              .flat()
              .sort((a, b) => a - b),
          ).toEqual(numbers(rows));
          for (const { train, test } of folds) {
            expect([...train, ...test].sort((a, b) => a - b)).toEqual(numbers(rows));
            expect(Math.abs(test.length - rows / nSplits)).toBeLessThan(Splitter === GroupKFold ? 2 : 1);
          }
        }
      },
    ),
    { seed: 8, numRuns: 30 },
  );
  expect(testsOf(new KFold({ shuffle: true, seed: 1 }).split(x))).not.toEqual(
    testsOf(new KFold({ shuffle: true, seed: 2 }).split(x)),
  );
});

it('multi-label stratification spreads rare labels evenly', () => {
  const labels = numbers(60).map((row) => [Number(row < 3), Number(row < 12), Number(row >= 30)]);
  for (const test of testsOf(
    new MultilabelStratifiedKFold({ nSplits: 3, shuffle: true }).split(column(60), labels),
  )) {
    expect(numbers(3).map((label) => test.filter((row) => labels[row][label]).length)).toEqual([1, 4, 10]);
  }
});

it('trainTestSplit keeps views and labels aligned, and can stratify', () => {
  const labels = numbers(40).map((row) => (row < 8 ? 'rare' : 'common'));
  const { XTest, YTest, test } = trainTestSplit({ a: column(40), b: column(40) }, labels, { stratify: true });
  expect([XTest.a.to1DArray(), XTest.b.to1DArray(), YTest]).toEqual([
    test,
    test,
    test.map((row) => labels[row]),
  ]);
  expect(YTest.filter((label) => label === 'rare')).toHaveLength(2);
});

it('impossible splits are refused', () => {
  expect(() => new KFold().split(column(4))).toThrow(errorWith('TOO_FEW_SAMPLES', /at most 4.*but is 5/));
  expect(() => new GroupKFold().split(x)).toThrow(errorWith('INVALID_INPUT', /needs groups/));
  expect(() => new GroupKFold().split(x, classes, classes)).toThrow(
    errorWith('TOO_FEW_SAMPLES', /number of groups/),
  );
  expect(() => new ShuffleSplit({ trainSize: 0.8, testSize: 0.5 }).split(x)).toThrow(
    errorWith('TOO_FEW_SAMPLES'),
  );
});

it("trainTestSplit keeps each label's share on both sides, to within a row", () => {
  // Five labels that exclude each other, on 4, 8, 12, 16 and 20 of the 100 rows.
  const ends = [4, 12, 24, 40, 60];
  const labels = Array.from({ length: 100 }, (_, row) =>
    ends.map((end, j) => Number(row < end && row >= (ends[j - 1] ?? 0))),
  );
  fc.assert(
    fc.property(
      fc.nat(1000),
      fc.integer({ min: 10, max: 50 }),
      fc.integer({ min: 10, max: 50 }),
      (seed, trainSize, testSize) => {
        const { train, test } = trainTestSplit(labels, labels, { stratify: true, seed, trainSize, testSize });
        expect([train.length, test.length, new Set([...train, ...test]).size]).toEqual([
          trainSize,
          testSize,
          trainSize + testSize,
        ]);
        for (const rows of [train, test]) {
          ends.forEach((_, j) => {
            const share = (4 * (j + 1) * rows.length) / 100;
            expect(Math.abs(rows.filter((row) => labels[row][j]).length - share)).toBeLessThanOrEqual(1);
          });
        }
      },
    ),
    { seed: 5 },
  );
});
