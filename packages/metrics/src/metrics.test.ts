import { Random } from '@ortholearn/linalg';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { errorWith, expectClose } from '../../../test/support/matrices.ts';
import { references } from '../../../test/support/references.ts';
import {
  accuracy,
  averagePrecision,
  coverage,
  f1Score,
  hammingLoss,
  oneError,
  rankingLoss,
  scoresByLabel,
} from './index.ts';

const expected = references.metrics;
const { truth, scores, predicted, guessed } = expected;

it('the ranking metrics agree with scikit-learn, ties included', () => {
  for (const metric of [rankingLoss, averagePrecision, coverage])
    expect(metric(truth, scores)).toBeCloseTo(expected[metric.name], 13);
});

it('the label metrics agree with scikit-learn', () => {
  for (const metric of [hammingLoss, accuracy])
    expect(metric(truth, predicted)).toBeCloseTo(expected[metric.name], 13);
  for (const average of ['micro', 'macro', 'samples'] as const)
    expect(f1Score(truth, predicted, { average })).toBeCloseTo(expected.f1[average], 13);
  expectClose(
    scoresByLabel(truth, predicted).map(({ precision, recall, f1, support }) => [
      precision,
      recall,
      f1,
      support,
    ]),
    expected.byLabel,
  );
});

it('class labels agree with scikit-learn', () => {
  expect(accuracy(references.classes.map(String), guessed.map(String))).toBeCloseTo(
    expected.classAccuracy,
    13,
  );
  expect(hammingLoss(references.classes, guessed)).toBeCloseTo(expected.classHammingLoss, 13);
  for (const average of ['micro', 'macro'] as const)
    expect(f1Score(references.classes, guessed, { average })).toBeCloseTo(expected.classF1[average], 13);
});

it('one-error counts a tie with another label as an error', () => {
  // Right; tied between its own; tied with another; wrong; and two rows that are left out.
  const own = [
    [1, 0, 0],
    [1, 1, 0],
    [1, 0, 0],
    [0, 0, 1],
    [0, 0, 0],
    [1, 1, 1],
  ];
  expect(
    oneError(own, [
      [3, 2, 1],
      [3, 3, 1],
      [3, 3, 1],
      [3, 2, 1],
      [3, 2, 1],
      [3, 2, 1],
    ]),
  ).toBe(2 / 4);
});

it('the order of the labels never matters', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const order = new Random(seed).shuffled([0, 1, 2, 3, 4]);
      const reorder = (rows) => rows.map((row) => order.map((label) => row[label]));
      for (const metric of [rankingLoss, oneError, coverage, averagePrecision])
        expect(metric(reorder(truth), reorder(scores))).toBe(metric(truth, scores));
    }),
    { seed: 6, numRuns: 20 },
  );
});

it('bad input is named', () => {
  expect(() => hammingLoss([[0, 2]], [[0, 1]])).toThrow(
    errorWith('INVALID_LABELS', /Y has 2 at row 0, column 1/),
  );
  expect(() => hammingLoss(truth, scores)).toThrow(errorWith('INVALID_LABELS', /predicted has/));
  expect(() => coverage([[0, 1]], [[0, NaN]])).toThrow(errorWith('NOT_FINITE', /scores.*row 0, column 1/));
  expect(() => coverage(truth, scores.slice(1))).toThrow(errorWith('SHAPE_MISMATCH', /40 × 5.*39 × 5/));
  expect(() => accuracy([1, 2], ['1', '2'])).toThrow(errorWith('SHAPE_MISMATCH', /numbers.*strings/));
  expect(() => averagePrecision([[0, 0]], [[1, 2]])).toThrow(
    errorWith('INVALID_LABELS', /some labels but not all/),
  );
});
