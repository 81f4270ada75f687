import { collectWarnings, modelToBytes } from '@ortholearn/core';
import { DenseMatrix, Random, fromRows, rowRange, takeColumns, takeRows, toSparse } from '@ortholearn/linalg';
import { accuracy, logLoss } from '@ortholearn/metrics';
import { describe, expect, it } from 'vitest';
import { expectClose, matrixFrom, randomMatrix } from '../../../../test/support/matrices.ts';
import { classifierReferences, svmReferences } from '../../../../test/support/references.ts';
import { LinearSVC, LogisticRegression } from '../index.ts';

const { targets } = classifierReferences;
const { x, queries, sampleWeight, fits } = svmReferences;
const EXACT = { tolerance: 1e-6, maxIter: 10_000 };

/** Each class has four terms of its own. A row has `own` of those, and six of any. */
function texts(rows, classes, own = 2, terms = 2000) {
  const random = new Random(0);
  const X = new DenseMatrix(rows, terms);
  const y = Array.from({ length: rows }, (_, row) => row % classes);
  y.forEach((label, row) => {
    for (let i = 0; i < own; i++) X.set(row, 4 * label + random.integer(4), 0.35);
    for (let i = 0; i < 6; i++) X.set(row, random.integer(terms), 0.35);
  });
  return { X: toSparse(X), y };
}

describe.each(Object.keys(targets))('on %s', (name) => {
  it("has scikit-learn's decisions, dense and sparse, with weights and without", () => {
    for (const form of [fromRows, (rows) => toSparse(fromRows(rows))]) {
      for (const { C, plain, weighted } of fits[name]) {
        const model = new LinearSVC({ C, ...EXACT });
        expectClose(model.fit(form(x), targets[name]).decisionFunction(form(queries)), plain, 1e-4);
        model.fit(form(x), targets[name], { sampleWeight });
        expectClose(model.decisionFunction(form(queries)), weighted, 1e-4);
      }
    }
  });

  it('comes within a fiftieth of the margin of them at its default tolerance', () => {
    expectClose(new LinearSVC().fit(x, targets[name]).decisionFunction(queries), fits[name][1].plain, 0.02);
  });

  it('takes a whole weight as the row given that often', () => {
    const counts = x.map((_, row) => row % 4);
    const repeated = counts.flatMap((count, row) => Array(count).fill(row));
    const X = matrixFrom(40, 5, (i, j) => x[i][j] + 0.01 * Math.sin(1 + 5 * i + j));
    const weighted = new LinearSVC(EXACT).fit(X, targets[name], { sampleWeight: counts });
    const plain = new LinearSVC(EXACT).fit(
      takeRows(X, repeated),
      repeated.map((row) => targets[name][row]),
    );
    expectClose(weighted.predictProba(queries), plain.predictProba(queries), 1e-3);
  });
});

it('gives a label the decisions that it would get alone, in whichever block and lane it lies', () => {
  const X = randomMatrix(60, 6, 1);
  const noise = randomMatrix(60, 259, 2);
  const Y = matrixFrom(60, 259, (i, j) => Number(X.get(i, j % 6) + noise.get(i, j) > 0.5));
  const together = new LinearSVC({ C: 0.1, ...EXACT }).fit(X, Y).decisionFunction(X);
  for (const label of [0, 5, 143, 144, 258]) {
    const alone = new LinearSVC({ C: 0.1, ...EXACT }).fit(X, takeColumns(Y, [label])).decisionFunction(X);
    expectClose(takeColumns(together, [label]), alone, 1e-4);
  }
});

it('predicts the best decision, and keeps its order in the probabilities', () => {
  const model = new LinearSVC().fit(x, targets.classes);
  const [decisions, probabilities] = [model.decisionFunction(x), model.predictProba(x)];
  const best = (scores) => x.map((_, row) => scores.maxRowIndex(row)[1]);
  expect(model.predict(x)).toEqual(best(decisions));
  expect(best(probabilities)).toEqual(best(decisions));
  const labelled = new LinearSVC().fit(x, targets.labels);
  const signs = labelled.decisionFunction(x).to2DArray();
  expect(labelled.predict(x).to2DArray()).toEqual(signs.map((row) => row.map((each) => Number(each > 0))));
});

it("is calibrated: on new rows its log loss is no worse than logistic regression's", () => {
  const { X, y } = texts(1500, 10, 1, 200);
  const [train, test] = [rowRange(X, 0, 1000), rowRange(X, 1000, 1500)];
  const lossOf = (model) => logLoss(y.slice(1000), model.fit(train, y.slice(0, 1000)).predictProba(test));
  expect(lossOf(new LinearSVC({ C: 'auto' }))).toBeLessThan(lossOf(new LogisticRegression({ C: 10 })));
});

it("chooses a smaller C for noisier classes, and one that follows the columns' unit", () => {
  const { X, y } = texts(600, 3, 3, 300);
  const random = new Random(1);
  const noisy = y.map((label) => (random.uniform() < 0.6 ? random.integer(3) : label));
  const chosen = (data, classes) => new LinearSVC({ C: 'auto' }).fit(data, classes).chosenC;
  expect(chosen(X, noisy)).toBeLessThan(chosen(X, y));
  const tenfold = matrixFrom(600, 300, (i, j) => 10 * X.get(i, j));
  expect(chosen(tenfold, noisy)).toBeLessThan(chosen(X, noisy) / 10);
});

it('chooses a C at which the signs are right, where a smaller one would rank as well and shift them', () => {
  // The columns are independent, so the smallest C ranks best. It also shrinks the intercept of the rare class.
  const make = (rows, seed) => {
    const random = new Random(seed);
    const y = Array.from({ length: rows }, () => Number(random.uniform() < 0.2));
    return {
      X: y.map((label) => Array.from({ length: 200 }, () => random.normal() + 0.2 * (label - 0.2))),
      y,
    };
  };
  const [train, test] = [make(600, 1), make(3000, 2)];
  const accuracyAt = (C) => accuracy(test.y, new LinearSVC({ C }).fit(train.X, train.y).predict(test.X));
  expect(accuracyAt(0.0003)).toBeLessThan(accuracyAt(0.001) - 0.01);
  expect(accuracyAt('auto')).toBeGreaterThan(accuracyAt(0.001) - 0.005);
});

it('holds groups out together, so that it is not sure of new groups where only a group explains its class', () => {
  const [signatures, noise] = [randomMatrix(200, 80, 1), randomMatrix(1000, 80, 2)];
  const X = matrixFrom(
    1000,
    80,
    (i, j) => (signatures.get(Math.floor(i / 5), j) + 0.1 * noise.get(i, j)) / 9,
  );
  const groups = Array.from({ length: 1000 }, (_, row) => Math.floor(row / 5));
  const y = groups.map((group) => group % 2);
  const lossOf = (options) => {
    const model = new LinearSVC().fit(rowRange(X, 0, 300), y.slice(0, 300), options);
    return logLoss(y.slice(300), model.predictProba(rowRange(X, 300, 1000)));
  };
  // A coin has ln 2.
  expect(lossOf({ groups: groups.slice(0, 300) })).toBeLessThan(1.1 * Math.LN2);
  expect(lossOf({})).toBeGreaterThan(2 * Math.LN2);
});

describe('its weights', () => {
  const { X, y } = texts(3000, 100);
  const [train, test] = [rowRange(X, 0, 2000), rowRange(X, 2000, 3000)];
  const fit = (options) => new LinearSVC(options).fit(train, y.slice(0, 2000));

  it('take less room than a float32 for each term and class, where most are zero', () => {
    const wide = texts(500, 100, 2, 20_000);
    expect(modelToBytes(new LinearSVC().fit(wide.X, wide.y)).length).toBeLessThan(20_000 * 100);
  });

  it('take three bytes each under maxWeights, and one for each term, and the greatest do the work', () => {
    const small = fit({ maxWeights: 2000 });
    const ofTheRest = 3000;
    expect(modelToBytes(small).length).toBeLessThan(3 * 2000 + 2000 + ofTheRest);
    const accuracyOf = (model) => accuracy(y.slice(2000), model.predict(test));
    expect(accuracyOf(small)).toBeGreaterThan(accuracyOf(fit({})) - 0.01);
  });

  it('move a decision only by rounding, under a maxWeights that they do not reach', () => {
    expectClose(fit({ maxWeights: 1e6 }).decisionFunction(test), fit({}).decisionFunction(test), 1e-3);
  });
});

it('warns when it runs out of passes, and refuses values that float32 cannot square', () => {
  const warnings = [];
  collectWarnings(warnings, () => new LinearSVC({ maxIter: 1 }).fit(x, targets.classes));
  expect(warnings).toMatchObject([{ code: 'ORTHOLEARN_NOT_CONVERGED' }]);
  expect(() => new LinearSVC().fit([[1e30], [0]], [0, 1])).toThrow(/float32.*StandardScaler/);
});

it.each([
  ['one row', [[1, 2]], ['a']],
  ['one class', [[1], [2], [3]], ['a', 'a', 'a']],
  ['rows of zeros', [[0], [0], [0]], ['a', 'b', 'b']],
])('gives finite probabilities for %s', (_, X, y) => {
  const model = new LinearSVC({ C: 'auto' }).fit(X, y);
  expect(model.predictProba(X).to1DArray().every(Number.isFinite)).toBe(true);
  expect(model.predict(X).at(-1)).toBe(y.at(-1));
});
