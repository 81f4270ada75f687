import crossValidation from 'ml-cross-validation';
import KNN from 'ml-knn';
import { describe, expect, it, vi } from 'vitest';
import { errorWith, expectClose } from '../../../test/support/matrices.ts';
import { references } from '../../../test/support/references.ts';
import { KNeighborsClassifier, MLkNN, MljsClassifier, NeighbourIndex, toMljs } from './index.ts';

describe('MLkNN', () => {
  // With k = 2, and rows 0 to 2 duplicates:
  //
  //   row  x   A  neighbours  their count of A
  //   0    0   1  1, 2        1
  //   1    0   1  0, 2        1
  //   2    0   0  0, 1        2
  //   3    3   0  4, 0        1     (rows 0 to 2 tie, and the lowest wins)
  //   4    5   0  3, 5        0
  //   5    8   0  4, 3        0
  //
  // P(A) = 3/8. P(c | A) = (1, 3, 1) / 5 and P(c | not A) = (3, 2, 2) / 7 for c = 0, 1, 2.
  // So P(A | c) = 7/32, 63/113 and 21/71. Label B never occurs: P(B | 0) = (1/24) / (1/24 + 49/72) = 3/52.
  const X = [[0], [0], [0], [3], [5], [8]];
  const Y = [1, 1, 0, 0, 0, 0].map((a) => [a, 0]);
  const queries = [[7], [2], [0]];

  it('gives the posteriors worked out above', () => {
    const model = new MLkNN({ k: 2 }).fit(X, Y);
    expectClose(model.predictProba(queries), [7 / 32, 3 / 52, 63 / 113, 3 / 52, 21 / 71, 3 / 52], 1e-15);
    expect(model.predict(queries).to1DArray()).toEqual([0, 0, 1, 0, 0, 0]);
  });

  it('counts a posterior at the threshold as positive, and keeps the fit when that changes', () => {
    const model = new MLkNN({ k: 2 }).fit(X, Y);
    expect(
      model
        .setParams({ threshold: 21 / 71 })
        .predict(queries)
        .getColumn(0),
    ).toEqual([0, 1, 1]);
    expect(model.setParams({ threshold: 1, minLabels: 1 }).predict(queries).to1DArray()).toEqual([
      1, 0, 1, 0, 1, 0,
    ]);
    expect(() => model.setParams({ k: 3 }).predict(queries)).toThrow(errorWith('NOT_FITTED'));
  });

  it('weighs by distance, and votes', () => {
    // From 2, rows 3 and 0 lie at squared distances 1 and 4: depths 3/4 and 0, each plus 3/8, so weights 3/2 and 1/2.
    expect(
      new MLkNN({ k: 2, rule: 'vote', weights: 'distance' })
        .fit(X, Y)
        .predictProba([[2]])
        .get(0, 0),
    ).toBeCloseTo((1 / 2 + 3 / 8) / 3, 14);
    expect(
      new MLkNN({ k: 2, rule: 'vote' })
        .fit(X, Y)
        .predictProba([[2]])
        .get(0, 0),
    ).toBeCloseTo((1 + 3 / 8) / 3, 14);
    // Row 3 now counts 1/2, half in each of the bins 0 and 1: P(c | not A) = (3.5, 1.5, 2) / 7. The query lies between the same bins.
    const between = (3 / 40 / (3 / 40 + 17.5 / 56) + 9 / 40 / (9 / 40 + 7.5 / 56)) / 2;
    expect(
      new MLkNN({ k: 2, weights: 'distance' })
        .fit(X, Y)
        .predictProba([[2]])
        .get(0, 0),
    ).toBeCloseTo(between, 14);
  });

  it('is finite without smoothing', () => {
    expectClose(new MLkNN({ k: 2, smoothing: 0 }).fit(X, Y).predictProba(queries), [0, 0, 2 / 3, 0, 0, 0]);
  });

  it('names bad input', () => {
    expect(() => new MLkNN({ k: 6 }).fit(X, Y)).toThrow(
      errorWith('TOO_FEW_SAMPLES', /at most 5 for 6 training rows.*but is 6/),
    );
    expect(() => new MLkNN({ k: 2 }).fit(X, Y.with(4, [0, -1]))).toThrow(
      errorWith('INVALID_LABELS', /-1 at row 4, column 1/),
    );
    expect(() => new MLkNN({ k: 2 }).fit(X, [0, 1, 0, 1, 0, 1])).toThrow(
      errorWith('INVALID_LABELS', /0\/1 matrix/),
    );
    expect(() => new MLkNN({ k: 2, minLabels: 3 }).fit(X, Y)).toThrow(
      errorWith('INVALID_OPTION', /at most 2/),
    );
  });
});

const { x, classes } = references;

describe('KNeighborsClassifier', () => {
  it.each(Object.keys(references.knn))("agrees with scikit-learn's %s", (key) => {
    const [metric, weights] = key.split(' ');
    const model = new KNeighborsClassifier({ k: 5, metric, weights } as never).fit(
      x.slice(0, 22),
      classes.slice(0, 22),
    );
    expectClose(model.predictProba(x.slice(22)), references.knn[key], 1e-10);
  });

  it('gives a tied vote to the nearest, and all weight to an exact match', () => {
    const [X, Y] = [
      [[0], [3], [4]],
      ['b', 'a', 'a'],
    ];
    const model = new KNeighborsClassifier({ k: 2 }).fit(X, Y);
    expect(model.classes).toEqual(['a', 'b']);
    expect(model.predict([[1], [1.9]])).toEqual(['b', 'a']);
    expectClose(
      new KNeighborsClassifier({ k: 3, weights: 'distance' }).fit(X, Y).predictProba([[0]]),
      [0, 1],
    );
  });
});

describe('the mljs adapters', () => {
  it('make ml-knn a step whose own options are parameters', () => {
    const names = classes.map((label) => `class ${label}`);
    const step = new MljsClassifier({ classifier: KNN }).setParams({ options__k: 3 });
    expect(step.getParams()).toMatchObject({ options: { k: 3 }, options__k: 3 });
    expect(step.fit(x, names).predict(x)).toEqual(new KNN(x, names, { k: 3 }).predict(x));
  });

  it("give a class that ml-cross-validation scores as it does ml-knn's", () => {
    const Ours = toMljs(new KNeighborsClassifier({ k: 5 }));
    expect(crossValidation.leaveOneOut(Ours, x, classes, { k: 1 }).getMatrix()).toEqual(
      crossValidation.leaveOneOut(KNN, x, classes, { k: 1 }).getMatrix(),
    );
    const apart = classes.map((label, row) => [10 * label + row / 100]);
    expect(crossValidation.kFold(Ours, apart, classes, { k: 1 }, 15).getAccuracy()).toBe(1);
    expect(new MljsClassifier({ classifier: Ours, options: { k: 1 } }).fit(x, classes).predict(x)).toEqual(
      classes,
    );
  });
});

it('a prediction searches for neighbours once', () => {
  const rows = [[0], [1], [5]];
  const models = [
    new KNeighborsClassifier().fit(rows, ['a', 'a', 'b']),
    new MLkNN({ k: 1 }).fit(rows, [[0], [0], [1]]),
  ];
  const search = vi.spyOn(NeighbourIndex.prototype, 'search');
  for (const model of models) model.predict(rows);
  expect(search).toHaveBeenCalledTimes(2);
  search.mockRestore();
});
