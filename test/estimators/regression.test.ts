import { writeFileSync } from 'node:fs';
import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-backend-cpu';
import fc from 'fast-check';
import {
  Augmenter,
  GridSearch,
  KFold,
  KNeighborsClassifier,
  OCCA,
  Pipeline,
  RandomSearch,
  RidgeClassifier,
  RidgeRegressor,
  StackingClassifier,
  StandardScaler,
  crossValidate,
  loadDataset,
  meanSquaredError,
  modelFromBytes,
  modelToBytes,
  r2Score,
  trainTestSplit,
} from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { errorWith, expectClose, randomMatrix, rowsOf } from '../support/matrices.ts';
import { regressionReferences as references } from '../support/references.ts';
import { scratchFolder, warningsOf } from '../support/scratch.ts';
import { sparseOf } from '../support/sparse-rows.js';

tf.enableProdMode();

const scratch = scratchFolder();
const { x, queries, targets, sampleWeight } = references;
const fixed = (options = {}) => new RidgeRegressor({ ridge: 2.5, ...options });
const after = (first, last = fixed()) =>
  new Pipeline([
    ['first', first],
    ['last', last],
  ]);
/** Few whole numbers, which look like classes. */
const stars = x.map(([a, b]) => Math.round(a + b));
const flags = targets.matrix.map((row) => row.map((value, j) => Number(value > targets.matrix[0][j])));

describe('RidgeRegressor', () => {
  describe.each(Object.entries(targets))('on a %s', (form, Y) => {
    it("agrees with scikit-learn's Ridge, and predicts in Y's form", () => {
      const predicted = fixed().fit(x, Y).predict(queries);
      expectClose(predicted, references.ridge[form], 1e-10);
      expect(Array.isArray(predicted)).toBe(form === 'list');
    });

    it('agrees on sparse rows, on tensors and in the dual', () => {
      expectClose(fixed().fit(sparseOf(x), Y).predict(sparseOf(queries)), references.ridge[form], 1e-10);
      expectClose(
        fixed().fit(tf.tensor(x), tf.tensor(Y)).predict(tf.tensor(queries)),
        references.ridge[form],
        1e-3,
      );
      expectClose(fixed({ dual: true }).fit(x, Y).predict(queries), references.ridge[form], 1e-10);
    });

    it('weighs rows as scikit-learn does', () => {
      expectClose(fixed().fit(x, Y, { sampleWeight }).predict(queries), references.weighted[form], 1e-10);
    });

    it('chooses the penalty that RidgeCV does', () => {
      const model = new RidgeRegressor().fit(x, Y);
      expect(model.chosenRidge).toBeCloseTo(references.tuned[form].ridge, 10);
      expectClose(model.predict(queries), references.tuned[form].predicted, 1e-10);
    });
  });

  it('agrees with scikit-learn on more columns than rows', () => {
    expectClose(
      fixed().fit(x.slice(0, 8), targets.matrix.slice(0, 8)).predict(queries),
      references.firstEightRows,
      1e-10,
    );
  });

  it.each(['rbf', 'laplacian'])('agrees with scikit-learn under the %s kernel', (kernel) => {
    const model = fixed({ kernel, gamma: 0.7, ridge: 0.3 }).fit(x, targets.matrix);
    expectClose(model.predict(queries), references.kernels[kernel], 1e-9);
  });

  it('gives the linear fit on landmarks that span the rows', () => {
    const model = fixed({ dual: true, landmarks: 30 }).fit(x, targets.matrix);
    expectClose(model.predict(queries), references.ridge.matrix, 1e-3);
  });

  it('follows any scale and shift of Y, with the same penalty', () => {
    const cases = fc.record({
      power: fc.integer({ min: -200, max: 200 }),
      shift: fc.integer({ min: -1e6, max: 1e6 }),
      kernel: fc.constantFrom('linear', 'rbf'),
    });
    const check = ({ power, shift, kernel }) => {
      const plain = new RidgeRegressor({ kernel }).fit(x, targets.list);
      const moved = new RidgeRegressor({ kernel }).fit(
        x,
        targets.list.map((value) => (value + shift) * 10 ** power),
      );
      expect(moved.chosenRidge).toBe(plain.chosenRidge);
      expectClose(
        moved.predict(queries).map((value) => value / 10 ** power - shift),
        plain.predict(queries),
        1e-7,
      );
    };
    fc.assert(fc.property(cases, check), { seed: 1, numRuns: 12 });
  });

  it('holds out whole groups, and so does not learn noise that a group shares', () => {
    const [centres, jitter, noise] = [
      randomMatrix(20, 30, 1),
      randomMatrix(80, 30, 2),
      randomMatrix(20, 1, 3),
    ];
    const groups = Array.from({ length: 80 }, (_, row) => row % 20);
    const X = groups.map((group, row) =>
      centres.getRow(group).map((value, j) => value + 0.01 * jitter.get(row, j)),
    );
    const Y = groups.map((group) => noise.get(group, 0));
    expect(r2Score(Y, new RidgeRegressor().fit(X, Y).predict(X))).toBeGreaterThan(0.99);
    expect(r2Score(Y, new RidgeRegressor().fit(X, Y, { groups }).predict(X))).toBeLessThan(0.8);
  });

  it.each([
    ['one row', [[1, 2]], [7], 7],
    [
      'a constant Y',
      [
        [1, 2],
        [3, 1],
        [0, 0],
      ],
      [0.1, 0.1, 0.1],
      0.1,
    ],
    [
      'equal rows',
      [
        [1, 2],
        [1, 2],
        [1, 2],
      ],
      [1, 2, 6],
      3,
    ],
  ])('predicts the mean after %s', (_, X, Y, mean) => {
    for (const kernel of ['linear', 'rbf'] as const)
      expectClose(new RidgeRegressor({ kernel }).fit(X, Y).predict([[1, 2]]), [mean]);
  });

  it.each([
    ['strings', x.map(() => 'a'), /Y is a list of strings/],
    ['booleans', x.map(() => true), /Y is a list of booleans/],
    ['tags', x.map(() => ['a']), /Y is a list of tag lists/],
    ['a gap', targets.list.with(3, NaN), /row 3 has NaN/],
  ])('refuses %s, alone and in a pipeline', (_, Y, message) => {
    for (const model of [fixed(), after(new OCCA())])
      expect(() => model.fit(x, Y)).toThrow(errorWith('INVALID_LABELS', message));
  });

  it('is no member of a stack of classifiers', () => {
    expect(() => new StackingClassifier([['numbers', fixed()]]).fit(x, stars)).toThrow(
      errorWith('INVALID_OPTION', /'numbers' is a regressor/),
    );
  });
});

describe('r2Score and meanSquaredError', () => {
  it.each(Object.entries(references.metrics))('agree with scikit-learn on %s', (_, expected) => {
    expect(r2Score(expected.Y, expected.predicted)).toBeCloseTo(expected.r2Score, 12);
    expect(meanSquaredError(expected.Y, expected.predicted)).toBeCloseTo(expected.meanSquaredError, 12);
  });

  it.each([1e-200, 1e200])('r2Score is the same for values of the size %d', (size) => {
    expect(r2Score([size, 2 * size, 3 * size], Float64Array.of(size, 2 * size, 4 * size))).toBeCloseTo(
      0.5,
      12,
    );
  });

  it('refuse unlike shapes, classes, and for r2Score one row', () => {
    expect(() => meanSquaredError([1, 2], [1, 2, 3])).toThrow(errorWith('SHAPE_MISMATCH'));
    expect(() => r2Score([1, 2], ['a', 'b'] as never)).toThrow(
      errorWith('INVALID_LABELS', /predicted is a list of strings/),
    );
    expect(() => r2Score([1], [1])).toThrow(errorWith('TOO_FEW_SAMPLES'));
  });
});

describe('in a pipeline', () => {
  it.each([
    ['OCCA', new OCCA()],
    [
      'an OCCA within other steps',
      after(new StandardScaler(), new Augmenter({ transformer: new OCCA() }) as never),
    ],
  ])('%s before a regressor takes whole numbers for one quantity', async (_, step) => {
    const model = after(step);
    expect(await warningsOf(() => model.fit(x, stars))).toEqual([]);
    const features = step.clone().fit(
      x,
      stars.map((value) => [value]),
    );
    expectClose(
      model.predict(queries),
      fixed().fit(features.transform(x), stars).predict(features.transform(queries)),
    );
    expect(model.classes).toBeUndefined();
  });

  it('knows of a regressor within a search, as its last step', async () => {
    const search = new GridSearch({ estimator: fixed(), grid: { ridge: [1, 2] } });
    const model = await after(new OCCA(), search as never).fitAsync(x, stars);
    expect(model.steps.first.yWeights.rows).toBe(1);
  });

  it("gives numbers for records after loading, though the schema names Y's columns", async () => {
    const records = x.map(([a, b], row) => ({ a, b, p: flags[row][0], q: flags[row][1] }));
    writeFileSync(scratch('rows.json'), JSON.stringify(records));
    const { X, Y, schema } = await loadDataset(scratch('rows.json'), { labels: ['p', 'q'] });
    const model = after(new StandardScaler()).fit(X, Y);
    const loaded = await modelFromBytes(modelToBytes(model, { schema }));
    expect(rowsOf(loaded.predict(records))).toEqual(rowsOf(model.predict(X)));
    expect(loaded.classes).toBeUndefined();
  });

  it('is split by trainTestSplit, saved and loaded, and still predicts a list', async () => {
    const { XTrain, XTest, YTrain, train } = trainTestSplit(x, targets.list);
    expect(YTrain).toEqual(train.map((row) => targets.list[row]));
    const model = after(new StandardScaler(), fixed({ kernel: 'rbf' })).fit(XTrain, YTrain);
    expect((await modelFromBytes(modelToBytes(model))).predict(XTest)).toEqual(model.predict(XTest));
  });
});

describe('in a search', () => {
  const plainFolds = new KFold({ shuffle: true });

  it("has scikit-learn's scores on each fold", async () => {
    const options = { cv: new KFold({ nSplits: 4 }), scoring: ['r2Score', 'meanSquaredError'] as const };
    const { metrics } = await crossValidate(after(new StandardScaler()), x, targets.list, options);
    for (const name of options.scoring) expectClose(metrics[name].scores, references.folds[name], 1e-10);
  });

  it.each([
    ['whole numbers', stars],
    ['0/1 columns', flags],
    ['real numbers', targets.list],
  ])('scores %s by r2Score on plain folds', async (_, Y) => {
    const nested = new RandomSearch({ estimator: fixed(), grid: { ridge: { min: 1, max: 9 } }, nIter: 2 });
    for (const estimator of [after(new OCCA()), nested]) {
      const expected = await crossValidate(estimator, x, Y, { cv: plainFolds, scoring: 'r2Score' });
      expect((await crossValidate(estimator, x, Y)).metrics).toEqual(expected.metrics);
    }
  });

  it.each(['r2Score', 'meanSquaredError'] as const)('chooses the better penalty by %s', async (scoring) => {
    const search = await new GridSearch({ estimator: fixed(), grid: { ridge: [1e6, 1, 1e4] }, scoring }).fit(
      x,
      stars,
    );
    expect([search.bestParams, search.classes]).toEqual([{ ridge: 1 }, undefined]);
    expect(search.predict(queries)).toEqual(fixed({ ridge: 1 }).fit(x, stars).predict(queries));
  });

  it('knows of a regressor that the grid puts in', async () => {
    const estimator = after(new StandardScaler(), 'passthrough' as never);
    const { results } = await new GridSearch({ estimator, grid: { last: [fixed()] } }).fit(x, stars);
    expect(results[0].metrics).toEqual((await crossValidate(after(new StandardScaler()), x, stars)).metrics);
  });

  it("scores a user's own regressor on plain folds", async () => {
    const own = () => ({
      fit() {
        return this;
      },
      predict: (X) => X.getColumn(0),
      getParams: () => ({}),
      setParams() {
        return this;
      },
      clone: own,
    });
    const scores = async (cv) =>
      (await crossValidate(own(), x, stars, { scoring: 'meanSquaredError', cv })).metrics;
    expect(await scores(5)).toEqual(await scores(plainFolds));
  });

  it('refuses a metric of the wrong kind, and r2Score on folds of one row', async () => {
    for (const scoring of ['accuracy', 'averagePrecision', 'retrievalPrecision'] as const) {
      await expect(crossValidate(after(new OCCA()), x, targets.matrix, { scoring })).rejects.toThrow(
        errorWith('INVALID_OPTION', /scores labels, but the estimator predicts numbers/),
      );
    }
    await expect(
      crossValidate(after(new OCCA(), new RidgeClassifier() as never), x, stars, { scoring: 'r2Score' }),
    ).rejects.toThrow(errorWith('INVALID_OPTION', /scores numbers, but the estimator predicts labels/));
    await expect(crossValidate(fixed(), x, stars, { cv: x.length })).rejects.toThrow(
      /r2Score needs a pair of rows.*larger folds/,
    );
  });

  it('fails the classifiers of a grid that also has regressors', async () => {
    const grid = { last: [fixed(), new KNeighborsClassifier()] };
    const { results } = await new GridSearch({ estimator: after(new StandardScaler()), grid }).fit(x, stars);
    expect(results.map(({ error }) => error?.code)).toEqual([undefined, 'INVALID_OPTION']);
  });
});
