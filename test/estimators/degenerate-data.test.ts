import {
  AutoClassifier,
  KernelOCCA,
  LogisticRegression,
  Nystroem,
  QuantileTransformer,
  RidgeClassifier,
} from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { errorWith, randomMatrix, rowsOf } from '../support/matrices.ts';

const X = rowsOf(randomMatrix(30, 4));
const labels = X.map(([a, b, c]) => [a > 0, b > 0, c > a].map(Number));
const classes = X.map(([a]) => (a > 0 ? 'up' : 'down'));

const CASES = {
  'ten rows': [X.slice(0, 10), labels.slice(0, 10)],
  'two rows': [X.slice(0, 2), ['a', 'b']],
  'one label': [X, labels.map(([first]) => [first])],
  'a label that never occurs, and one that always does': [X, labels.map((row) => [...row, 0, 1])],
  'a class of one row': [X, ['lone', ...classes.slice(1)]],
  'a class for each row': [X.slice(0, 10), 'abcdefghij'.split('')],
  'constant columns': [X.map((row) => [...row, 0, 7]), labels],
  'one column': [X.map(([a]) => [a]), classes],
  'rows of zeros among sparse ones': [
    X.map((_, i) => Array.from({ length: 40 }, (__, j) => Number(i % 3 > 0 && j === i % 7))),
    labels,
  ],
};
/** Nothing in these can correlate. */
const FLAT_CASES = {
  'one row': [X.slice(0, 1), labels.slice(0, 1)],
  'all rows equal': [X.map(() => [1, 2, 3, 4]), labels],
  'all rows zero': [X.map(() => Array(40).fill(0)), classes],
  'one class': [X, X.map(() => 'only')],
  'no label that occurs': [X, labels.map(() => [0, 0])],
};

/** The training rows, and rows far from all of them. */
const queriesOf = (rows) => [...rows, rows[0].map(() => 1e12), rows[0].map((_, j) => -j)];

describe.each([
  ['AutoClassifier', () => new AutoClassifier()],
  ['LogisticRegression', () => new LogisticRegression()],
  ['RidgeClassifier', () => new RidgeClassifier()],
  ['RidgeClassifier with a kernel', () => new RidgeClassifier({ kernel: 'laplacian' })],
  ['RidgeClassifier on landmarks', () => new RidgeClassifier({ kernel: 'rbf', landmarks: 5 })],
])('%s', (_, make) => {
  it.each(Object.entries({ ...CASES, ...FLAT_CASES }))(
    'gives probabilities and predictions on %s',
    (__, [rows, Y]) => {
      const model = make().fit(rows, Y);
      const queries = queriesOf(rows);
      expect(model.predictProba(queries).data.filter((value) => !(value >= 0 && value <= 1))).toHaveLength(0);
      expect(rowsOf(model.predict(queries))).toHaveLength(queries.length);
      expect([...(model.transform?.(queries).data ?? [])].filter((value) => !Number.isFinite(value))).toEqual(
        [],
      );
    },
  );

  it('never predicts a label that never occurs, and always one that always does', () => {
    const predicted = make()
      .fit(...CASES['a label that never occurs, and one that always does'])
      .predict(X);
    expect([predicted.getColumn(3), predicted.getColumn(4)]).toEqual([X.map(() => 0), X.map(() => 1)]);
  });

  it('gives rows that are all equal about the share of each class', () => {
    const Y = X.map((__, i) => (i < 24 ? 'common' : 'rare'));
    const model = make().fit(FLAT_CASES['all rows equal'][0], Y);
    expect(model.predictProba([[1, 2, 3, 4]]).get(0, 0)).toBeCloseTo(0.8, 1);
  });

  it('tells classes of one row each apart', () => {
    const corners = [
      [9, 0, 0],
      [0, 9, 0],
      [0, 0, 9],
    ];
    expect(make().fit(corners, ['a', 'b', 'c']).predict(corners)).toEqual(['a', 'b', 'c']);
  });
});

it.each(Object.entries({ ...CASES, ...FLAT_CASES }))(
  'Nystroem and QuantileTransformer give finite features on %s',
  (_, [rows]) => {
    for (const model of [
      new QuantileTransformer(),
      ...['rbf', 'laplacian', 'linear'].map((kernel) => new Nystroem({ kernel } as never)),
    ])
      expect(
        rowsOf(model.fit(rows).transform(queriesOf(rows)))
          .flat()
          .every(Number.isFinite),
      ).toBe(true);
  },
);

it.each(Object.entries(CASES))('KernelOCCA gives a finite embedding on %s', (_, [rows, Y]) => {
  expect(new KernelOCCA().fit(rows, Y).transform(queriesOf(rows)).data.every(Number.isFinite)).toBe(true);
});

it.each(Object.entries(FLAT_CASES))('KernelOCCA says why it cannot be fitted on %s', (name, [rows, Y]) => {
  const expected =
    name === 'one row' ? errorWith('TOO_FEW_SAMPLES') : errorWith('RANK_TOO_LOW', /is constant/);
  expect(() => new KernelOCCA().fit(rows, Y)).toThrow(expected);
});
