import { Random, indexRange } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { baselineScore } from './answers.ts';
import { intervalOf, wilsonInterval } from './uncertainty.ts';

const accuracyInterval = (areRight, groupOf) =>
  intervalOf(
    { metric: 'accuracy', value: areRight.filter(Boolean).length / areRight.length },
    { classes: [0, 1], predicted: areRight.map(Number), probabilities: undefined },
    areRight.map(() => 1),
    groupOf,
  );
const widthOf = ([low, high]) => high - low;

it("Wilson's interval is SciPy's", () => {
  // scipy.stats.binomtest(hits, count).proportion_ci(method='wilson')
  for (const [hits, count, expected] of [
    [81, 263, [0.2552885, 0.3662096]],
    [0, 20, [0.0, 0.1611252]],
    [29, 29, [0.8830302, 1.0]],
  ])
    expect(wilsonInterval(hits / count, count, 1.959964)).toEqual(
      expected.map((end) => expect.closeTo(end, 6)),
    );
});

it.each([40, 400, 40_000])(
  'the interval for %i independent rows holds the true share about 95% of the time',
  async (rows) => {
    const [random, runs] = [new Random(rows), rows > 1000 ? 3 : 200];
    let [hits, width] = [0, 0];
    for (let run = 0; run < runs; run++) {
      const interval = await accuracyInterval(indexRange(0, rows).map(() => random.uniform() < 0.8));
      hits += Number(interval[0] <= 0.8 && 0.8 <= interval[1]);
      width += widthOf(interval) / runs;
    }
    expect(hits / runs).toBeGreaterThanOrEqual(rows > 1000 ? 0.6 : 0.91);
    // The binomial deviation is 0.4 / √rows.
    expect(width / ((2 * 1.96 * 0.4) / Math.sqrt(rows))).toBeCloseTo(1, 0.4);
  },
);

it('counts the rows of a group as one, and leaves room for mistakes where there were none', async () => {
  const random = new Random(1);
  const once = indexRange(0, 100).map(() => random.uniform() < 0.7);
  const fourfold = await accuracyInterval(
    once.flatMap((each) => Array(4).fill(each)),
    (row) => row >> 2,
  );
  expect(widthOf(fourfold)).toBeCloseTo(widthOf(await accuracyInterval(once)), 9);
  expect(await accuracyInterval(Array(100).fill(true))).toEqual([expect.closeTo(0.96, 2), 1]);
  expect(await accuracyInterval([true, false])).toBeUndefined();
});

it('reaches further on the worse side alone if the rows also chose the settings', async () => {
  const random = new Random(2);
  const predicted = indexRange(0, 300).map(() => Number(random.uniform() < 0.7));
  const intervalsBy = (metric, value) =>
    Promise.all(
      [false, true].map((choseSettings) =>
        intervalOf(
          { metric, value, choseSettings },
          { classes: [0, 1], predicted },
          predicted.map(() => 1),
        ),
      ),
    );
  const [[low, high], ofAccuracy] = await intervalsBy('accuracy', 0.7);
  // One more standard error, which is √(0.21 / 300).
  expect(ofAccuracy).toEqual([expect.closeTo(low - 0.0265, 2), high]);
  const [usual, ofLoss] = await intervalsBy('hammingLoss', 0.3);
  expect([ofLoss[0] === usual[0], ofLoss[1] > usual[1]]).toEqual([true, true]);
});

it("a guess's macro-F1 is that of giving each class as often as it occurs, where that is the better", async () => {
  // Always giving the common class scores (18/19 + 0) / 2.
  expect(await baselineScore('f1Macro', [...Array(9).fill('ok'), 'fraud'])).toBe(0.5);
});
