// The expected values are worked out by hand from the four rows below.
import { fromRows, toSparse } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { baselineScore } from './answers.ts';
import { calibrationOf, mistakesOf, tradeOffOf } from './diagnostics.ts';

const probabilities = fromRows([
  [0.95, 0.05],
  [0.57, 0.91],
  [0.29, 0.55],
  [0.05, 0.99],
]);
const truth = toSparse(
  fromRows([
    [1, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ]),
);
const predicted = toSparse(
  fromRows([
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 1],
  ]),
);
const predictions = { names: ['a', 'b'], isClasses: false, truth, predicted, probabilities };
const near = (value) => expect.closeTo(value, 12);

it('groups the probabilities of all labels in tenths', () => {
  expect(calibrationOf(predictions, probabilities)).toEqual([
    { predicted: near(0.05), observed: 0, count: 2 },
    { predicted: near(0.29), observed: 1, count: 1 },
    { predicted: near(0.56), observed: 1, count: 2 },
    { predicted: near(0.95), observed: near(2 / 3), count: 3 },
  ]);
});

it('counts a probability that equals the threshold as given', () => {
  const points = tradeOffOf(predictions, probabilities);
  expect([0.29, 0.3, 0.57, 0.99].map((at) => points.find(({ threshold }) => threshold === at))).toMatchObject(
    [
      { precision: near(5 / 6), recall: 1, f1: near(10 / 11) },
      { precision: near(4 / 5), recall: near(4 / 5) },
      { precision: near(3 / 4), recall: near(3 / 5) },
      { precision: 1, recall: near(1 / 5) },
    ],
  );
});

it('lists the wrong rows, the surest mistake first', () => {
  expect(mistakesOf(predictions, (row) => ({ name: String(row), text: '' }))).toEqual({
    wrongRows: 2,
    worst: [
      { name: '1', text: '', missed: [], added: [{ label: 'b', probability: 0.91 }] },
      { name: '2', text: '', missed: [{ label: 'a', probability: 0.29 }], added: [] },
    ],
  });
});

it("scores a guess from the labels' frequencies", async () => {
  // Label a always ranks first, which halves the precision of the one row that has b alone.
  // The row with both labels has nothing to rank, and does not count.
  expect(await baselineScore('averagePrecision', truth)).toBeCloseTo(2.5 / 3, 12);
  expect(await baselineScore('accuracy', ['x', 'y', 'y', 'y', 'z'])).toBeCloseTo(0.6, 12);
  expect(await baselineScore('profit', truth)).toBeUndefined();
});
