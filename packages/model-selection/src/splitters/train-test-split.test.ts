import fc from 'fast-check';
import { expect, it } from 'vitest';
import { trainTestSplit } from './train-test-split.ts';

const column = (rows) => Array.from({ length: rows }, (_, row) => [row]);

it('with groups, puts each on one side, and misses the size by at most half of the largest', () => {
  const labels = fc.array(fc.nat(25), { minLength: 40, maxLength: 150 });
  const options = fc.record({ seed: fc.nat(), shuffle: fc.boolean(), stratify: fc.boolean() });
  const property = fc.property(labels, options, (groups, given) => {
    fc.pre(new Set(groups).size > 8);
    const X = column(groups.length);
    const { train, test, XTest } = trainTestSplit(
      X,
      groups.map((_, row) => row % 2),
      { ...given, groups },
    );
    expect([...train, ...test].sort((a, b) => a - b)).toEqual([...groups.keys()]);
    expect(XTest.getColumn(0)).toEqual(test);
    const trained = new Set(train.map((row) => groups[row]));
    expect(test.filter((row) => trained.has(groups[row]))).toEqual([]);
    const largest = Math.max(...groups.map((group) => groups.filter((each) => each === group).length));
    expect(Math.abs(test.length - Math.ceil(groups.length / 4))).toBeLessThanOrEqual(largest / 2);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

it('with groups and stratify, gives the test side its share of the groups that have a rare class', () => {
  const groups = column(160).map(([row]) => row >> 2);
  const Y = groups.map((group, row) => (group < 4 && row % 4 === 3 ? 'rare' : 'usual'));
  for (let seed = 0; seed < 10; seed++) {
    const { YTest } = trainTestSplit(column(160), Y, { groups, stratify: true, seed });
    expect(YTest.filter((label) => label === 'rare')).toHaveLength(1);
  }
});

it('refuses one group, and groups of another length', () => {
  const split = (groups) => () => trainTestSplit(column(4), [0, 1, 0, 1], { groups });
  expect(split(['a', 'a', 'a', 'a'])).toThrow('Cannot split 1 group');
  expect(split(['a', 'b'])).toThrow("each of X's 4 rows");
});
