import { indexRange } from '@ortholearn/linalg';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { foldsForFit, splitsForEvaluate, splitsInTime } from './splits.ts';

const RUNS = { seed: 1, numRuns: 100 };
const labelsUpTo = (max) => fc.array(fc.nat(max), { minLength: 40, maxLength: 120 });
/** Each group goes by its first row. */
const asGroups = (labels) => Int32Array.from(labels, (label) => labels.indexOf(label));
const areApart = ({ train, test }, groups) =>
  !test.some((row) => train.some((other) => groups[other] === groups[row]));

it("fit's folds test every row once, and never part a group", () => {
  const property = fc.property(labelsUpTo(30), fc.boolean(), fc.nat(), (labels, hasGivenGroups, seed) => {
    fc.pre(new Set(labels).size > 1);
    const groups = asGroups(labels);
    const folds = foldsForFit(
      labels.map((_, row) => row % 3),
      { groups, hasGivenGroups },
      seed,
    );
    expect(folds.flatMap(({ test }) => test).sort((a, b) => a - b)).toEqual([...labels.keys()]);
    expect(folds.every((fold) => areApart(fold, groups))).toBe(true);
  });
  fc.assert(property, RUNS);
});

it("evaluate's splits use every row, never part a group, and are the usual ones where each row is its own", () => {
  const property = fc.property(labelsUpTo(30), fc.nat(), (labels, seed) => {
    fc.pre(new Set(labels).size > 1);
    const [groups, rows, options] = [asGroups(labels), labels.length, { nSplits: 3, trainSize: 0.4, seed }];
    for (const split of splitsForEvaluate(rows, { groups }, options))
      expect([areApart(split, groups), split.train.length + split.test.length]).toEqual([true, rows]);
    const alone = { groups: Int32Array.from(indexRange(0, rows)) };
    expect(splitsForEvaluate(rows, alone, options)).toEqual(splitsForEvaluate(rows, {}, options));
  });
  fc.assert(property, RUNS);
});

it('a split in time trains on all rows before its test rows and on no other, whatever the ties', () => {
  const property = fc.property(labelsUpTo(12), fc.integer({ min: 1, max: 10 }), (times, count) => {
    fc.pre(new Set(times).size > 1);
    const splits = splitsInTime(times, undefined, 0.5, count);
    for (const { train, test } of splits) {
      const start = Math.min(...test.map((row) => times[row]));
      expect(train).toEqual([...times.keys()].filter((row) => times[row] < start));
    }
    expect(splits[0].train.length + splits.flatMap(({ test }) => test).length).toBe(times.length);
  });
  fc.assert(property, RUNS);
});

it('a split in time does not test a row whose group came earlier', () => {
  expect(splitsInTime([1, 2, 3, 4], Int32Array.of(0, 1, 0, 3), 0.5, 1)).toEqual([
    { train: [0, 1], test: [3] },
  ]);
  expect(() => splitsInTime([1, 2, 3, 4], Int32Array.of(0, 1, 0, 1), 0.5, 1)).toThrow('none can be scored');
});
