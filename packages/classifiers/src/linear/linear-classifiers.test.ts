import { collectWarnings } from '@ortholearn/core';
import { Random, SparseMatrix, fromRows, takeRows, toSparse } from '@ortholearn/linalg';
import { accuracy, logLoss } from '@ortholearn/metrics';
import { describe, expect, it } from 'vitest';
import { errorWith, expectClose } from '../../../../test/support/matrices.ts';
import { classifierReferences } from '../../../../test/support/references.ts';
import { LogisticRegression, RidgeClassifier } from '../index.ts';

const { x, queries, targets, kernels, ridge, logistic } = classifierReferences;
const TARGETS = Object.keys(targets);
/** Columns of zeros change no fit. They put the rows on the sparse path, with more columns than rows. */
const widened = (rows) => toSparse(fromRows(rows.map((row) => [...row, ...Array(80).fill(0)])));

/** Two classes whose log odds are 2 × the first column. */
function noisyClasses(rows, seed) {
  const random = new Random(seed);
  const X = random.normalMatrix(rows, 6);
  const chances = X.getColumn(0).map((value) => 1 / (1 + Math.exp(-2 * value)));
  return { X, Y: chances.map((chance) => Number(random.uniform() < chance)), chances };
}

describe('LogisticRegression', () => {
  it.each(TARGETS)('agrees with scikit-learn on %s, dense and sparse', (name) => {
    for (const { C, weights, intercepts, probabilities } of logistic[name]) {
      for (const form of [fromRows, widened]) {
        const model = new LogisticRegression({ C }).fit(form(x), targets[name]);
        expectClose(model.predictProba(form(queries)), probabilities, 1e-5);
        expectClose(model.weights.to2DArray().slice(0, 5), weights, 1e-4);
        // Adding one number to every class's intercept changes nothing.
        const shift = name === 'classes' ? model.intercepts[0] - intercepts[0] : 0;
        expectClose(
          model.intercepts.map((each) => each - shift),
          intercepts,
          1e-4,
        );
      }
    }
  });

  it('converges on columns of very different scales and offsets, and says when it has not', () => {
    const skewed = x.map((row) => row.map((value, j) => 1e4 * j + value * 100 ** (j - 2)));
    const warningsOf = (options) => {
      const warnings = [];
      collectWarnings(warnings, () => new LogisticRegression(options).fit(skewed, targets.classes));
      return warnings.map(({ code }) => code);
    };
    expect(warningsOf({})).toEqual([]);
    expect(warningsOf({ maxIter: 1 })).toEqual(['ORTHOLEARN_NOT_CONVERGED']);
  });
});

describe('RidgeClassifier', () => {
  it.each(TARGETS)('agrees with scikit-learn on %s, dense and sparse', (name) => {
    for (const form of [fromRows, widened]) {
      const model = new RidgeClassifier({ ridge: 2.5 }).fit(form(x), targets[name]);
      const decisions = model.decisionFunction(form(queries));
      expectClose(name === 'twoClasses' ? decisions.getColumn(1) : decisions, ridge[name].decisions, 1e-10);
      expectClose(model.predict(form(queries)), ridge[name].predicted, 0);
    }
  });

  it.each(['linear', 'rbf', 'laplacian'] as const)(
    "with the %s kernel it is scikit-learn's ridge on that kernel's features",
    (kernel) => {
      for (const form of [fromRows, widened]) {
        const model = new RidgeClassifier({ kernel, gamma: 0.7, ridge: 0.3 }).fit(form(x), targets.labels);
        expectClose(model.decisionFunction(form(queries)), kernels[kernel].ridge, 1e-6);
      }
    },
  );

  it("'auto' takes a penalty whose real leave-one-out error is below its neighbours'", () => {
    const errorAt = (penalty) =>
      x.reduce((total, row, out) => {
        const others = (_, i) => i !== out;
        const model = new RidgeClassifier({ ridge: penalty }).fit(
          x.filter(others),
          targets.labels.filter(others),
        );
        const decisions = model.decisionFunction([row]).getRow(0);
        return decisions.reduce(
          (sum, value, j) => sum + (value - (2 * targets.labels[out][j] - 1)) ** 2,
          total,
        );
      }, 0);
    const { chosenRidge } = new RidgeClassifier().fit(x, targets.labels);
    expect(errorAt(chosenRidge)).toBeLessThan(Math.min(errorAt(chosenRidge * 10), errorAt(chosenRidge / 10)));
  });

  it("its probabilities are near the true ones, and keep each row's order", () => {
    const [train, test] = [noisyClasses(1500, 1), noisyClasses(1500, 2)];
    const probabilities = new RidgeClassifier().fit(train.X, train.Y).predictProba(test.X);
    expect(logLoss(test.Y, probabilities)).toBeLessThan(logLoss(test.Y, test.chances) + 0.015);

    const model = new RidgeClassifier({ kernel: 'rbf' }).fit(x, targets.labels);
    const orderOf = (scores) => scores.to2DArray().map((row) => [0, 1, 2].sort((a, b) => row[a] - row[b]));
    expect(orderOf(model.predictProba(x))).toEqual(orderOf(model.decisionFunction(x)));
  });

  it('copies of the rows lead it neither to memorise nor to be too sure', () => {
    const [train, test] = [noisyClasses(120, 1), noisyClasses(1500, 2)];
    const thrice = Array.from({ length: 360 }, (_, row) => row % 120);
    const plain = new RidgeClassifier({ kernel: 'rbf' }).fit(train.X, train.Y);
    const copied = plain.clone().fit(
      takeRows(train.X, thrice),
      thrice.map((row) => train.Y[row]),
    );
    expect(copied.chosenRidge).toBeGreaterThanOrEqual(0.99 * plain.chosenRidge);
    expect(logLoss(test.Y, copied.predictProba(test.X))).toBeLessThan(
      logLoss(test.Y, plain.predictProba(test.X)) + 0.02,
    );
  });

  it.each([1e3, 1e7, 1e12])(
    "'auto' finds the column that matters beside one that is %d times as large",
    (factor) => {
      const Y = Array.from({ length: 40 }, (_, i) => i % 2);
      const X = Y.map((label, i) => [label + 0.2 * Math.sin(i), factor * Math.cos(i * i)]);
      expect(new RidgeClassifier().fit(X, Y).predict(X)).toEqual(Y);
    },
  );

  it('names a column whose variance float64 cannot hold, as LogisticRegression does', () => {
    const scaled = (factor) => x.map(([first, second]) => [first, factor * second]);
    for (const model of [new RidgeClassifier(), new LogisticRegression()])
      expect(() => model.fit(scaled(1e160), targets.classes)).toThrow(
        errorWith('NUMERICAL_FAILURE', /column 1 is too large/),
      );
    expect(() => new RidgeClassifier().fit(scaled(1e-200), targets.classes)).toThrow(
      errorWith('NUMERICAL_FAILURE', /column 1 is too small/),
    );
  });

  it('on landmarks it comes near the exact kernel', () => {
    const [train, test] = [noisyClasses(600, 1), noisyClasses(600, 2)];
    const [exact, near] = [undefined, 100].map((landmarks) =>
      new RidgeClassifier({ kernel: 'rbf', gamma: 0.5, ridge: 3, landmarks })
        .fit(train.X, train.Y)
        .decisionFunction(test.X),
    );
    expectClose(near, exact, 0.15);
  });

  it('fits sparse data that is too long and too wide to factorise', () => {
    const [rows, columns, random] = [4200, 4100, new Random(0)];
    const Y = Array.from({ length: rows }, () => random.integer(2));
    // Each row has one of 20 terms of its class, and one of the others.
    const columnIndices = Int32Array.from(
      Y.flatMap((label) => [20 * label + random.integer(20), 40 + random.integer(columns - 40)]),
    );
    const rowStarts = Int32Array.from({ length: rows + 1 }, (_, row) => 2 * row);
    const X = new SparseMatrix(rows, columns, {
      rowStarts,
      columnIndices,
      nonZeros: new Float64Array(2 * rows).fill(1),
    });
    expect(accuracy(Y, new RidgeClassifier({ ridge: 1 }).fit(X, Y).predict(X))).toBe(1);
  });

  it('refuses a penalty that is lost in rounding', () => {
    const twice = x.map(([first]) => [1e9 * first, 1e9 * first]);
    const fit = () => new RidgeClassifier({ ridge: 1e-30, kernel: 'rbf' }).fit(twice, targets.labels);
    expect(fit).toThrow(errorWith('NUMERICAL_FAILURE', /ridge of 1e-30 is too small/));
  });
});

it("the metrics know which classes a model's own scores stand for, where Y lacks some", () => {
  const model = new LogisticRegression().fit(
    x,
    targets.twoClasses.map((label) => label + 1),
  );
  const probabilities = model.predictProba([x[0]]);
  expect(logLoss([1], probabilities)).toBeCloseTo(-Math.log(probabilities.get(0, 0)), 12);
});
