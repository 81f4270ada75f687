import { collectWarnings } from '@ortholearn/core';
import { Random, fromRows, rowRange, takeRows, toSparse } from '@ortholearn/linalg';
import { logLoss } from '@ortholearn/metrics';
import { KFold, crossValidate } from '@ortholearn/model-selection';
import { iterativeRidge, linearScores } from '@ortholearn/solvers';
import { describe, expect, it, vi } from 'vitest';
import { expectClose, matrixFrom, randomMatrix } from '../../../../test/support/matrices.ts';
import { classifierReferences, weightedReferences } from '../../../../test/support/references.ts';
import { LogisticRegression, RidgeClassifier, heldOutCells, outputsOf } from '../index.ts';
import { inHeldOutOrder } from './held-out-order.ts';
import { ridgeProblemFor } from './ridge-problems.ts';

// Lets a small problem take the iterative path.
vi.mock('./ridge-sizes.ts', async (original) => ({ ...(await original()), MAX_FACTOR_ORDER: 150 }));

const { x, queries, targets } = classifierReferences;
const { sampleWeight, ridge, kernels, logistic, foldLogLosses } = weightedReferences;
const TARGETS = Object.keys(targets);
/** Columns of zeros change no fit. A few put the rows on the sparse path, and many on that over the rows. */
const padded = (zeros) => (rows) => toSparse(fromRows(rows.map((row) => [...row, ...Array(zeros).fill(0)])));
const FORMS = [fromRows, padded(3), padded(80)];

describe('weighted fits agree with scikit-learn', () => {
  it.each(TARGETS)('for the linear models on %s, dense and sparse', (name) => {
    for (const form of FORMS) {
      const fit = (model) => model.fit(form(x), targets[name], { sampleWeight });
      const decisions = fit(new RidgeClassifier({ ridge: 2.5 })).decisionFunction(form(queries));
      expectClose(name === 'twoClasses' ? decisions.getColumn(1) : decisions, ridge[name], 1e-10);
      expectClose(fit(new LogisticRegression({ C: 0.5 })).predictProba(form(queries)), logistic[name], 1e-5);
    }
  });

  it.each(['rbf', 'laplacian'] as const)('for the %s kernel', (kernel) => {
    for (const form of FORMS) {
      const model = new RidgeClassifier({ kernel, gamma: 0.7, ridge: 0.3 });
      model.fit(form(x), targets.labels, { sampleWeight });
      expectClose(model.decisionFunction(form(queries)), kernels[kernel], 1e-8);
    }
  });

  it('in the scores of folds', async () => {
    const options = { cv: new KFold({ nSplits: 3 }), scoring: 'logLoss', sampleWeight } as const;
    const { metrics } = await crossValidate(new LogisticRegression({ C: 0.5 }), x, targets.classes, options);
    expectClose(metrics.logLoss.scores, foldLogLosses, 1e-5);
  });
});

describe.each([
  ['LogisticRegression', () => new LogisticRegression()],
  ['linear ridge', () => new RidgeClassifier()],
  ['rbf ridge', () => new RidgeClassifier({ kernel: 'rbf' })],
  ['laplacian ridge', () => new RidgeClassifier({ kernel: 'laplacian' })],
])('%s', (_, make) => {
  const X = randomMatrix(40, 5, 3);
  const counts = Array.from({ length: 40 }, (__, row) => row % 4);
  const repeated = counts.flatMap((count, row) => Array(count).fill(row));
  const groups = counts.map((__, row) => row % 7);

  it.each(TARGETS)('takes a whole weight as the row given that often, on %s', (name) => {
    const signal = matrixFrom(40, 5, (i, j) => x[i][j] + 0.1 * X.get(i, j));
    for (const given of [undefined, groups]) {
      const weighted = make().fit(signal, targets[name], { sampleWeight: counts, groups: given });
      const plain = make().fit(
        takeRows(signal, repeated),
        repeated.map((row) => targets[name][row]),
        { groups: given && repeated.map((row) => given[row]) },
      );
      expectClose(weighted.predictProba(queries), plain.predictProba(queries), 1e-7);
    }
  });

  it('knows nothing of rows of weight 0, nor of a class that only they have', () => {
    const model = make().fit([[1e9, 0, 0, 0, 0], ...x], [7, ...targets.classes], {
      sampleWeight: [0, ...x.map(() => 1)],
    });
    expect(model.classes).toEqual([0, 1, 2]);
    expectClose(model.predictProba(queries), make().fit(x, targets.classes).predictProba(queries), 1e-9);
  });
});

describe('RidgeClassifier', () => {
  it.each([1e-7, 1e7])('tunes to the same scores when every weight is %d', (weight) => {
    const [plain, weighted] = [undefined, x.map(() => weight)].map((weights) =>
      new RidgeClassifier().fit(x, targets.labels, { sampleWeight: weights }),
    );
    expectClose(weighted.decisionFunction(queries), plain.decisionFunction(queries), 1e-9);
    if (weight < 1) expectClose(weighted.predictProba(queries), plain.predictProba(queries), 1e-9);
  });

  it('with groups, is not made sure of itself by near copies', () => {
    // Each customer has a class by chance, so the best log loss on new customers is ln 2.
    const random = new Random(0);
    const customers = random.normalMatrix(60, 8);
    const groups = Array.from({ length: 240 }, (_, row) => row % 60);
    const X = matrixFrom(240, 8, (i, j) => customers.get(groups[i], j) + 0.01 * random.uniform());
    const [Y, others] = [groups.map((group) => group % 2), random.normalMatrix(240, 8)];
    const lossWith = (options) =>
      logLoss(
        Y,
        new RidgeClassifier({ kernel: 'rbf', landmarks: 240 }).fit(X, Y, options).predictProba(others),
      );
    expect(lossWith({ groups })).toBeLessThan(1.1 * Math.LN2);
    expect(lossWith({})).toBeGreaterThan(2 * Math.LN2);
  });

  it('says so when there is only one group, and fits as without', () => {
    const warnings = [];
    const model = collectWarnings(warnings, () =>
      new RidgeClassifier().fit(x, targets.classes, { groups: x.map(() => 'all') }),
    );
    expect(warnings.map(({ code }) => code)).toEqual(['ORTHOLEARN_GROUPS_IGNORED']);
    expect(model.predictProba(x)).toEqual(new RidgeClassifier().fit(x, targets.classes).predictProba(x));
  });

  it('holds out whole groups where the fit is iterative', () => {
    const X = randomMatrix(160, 155);
    const labels = toSparse(matrixFrom(160, 1, (i) => Number(X.get(i, 0) > 0)));
    const groups = Int32Array.from({ length: 160 }, (_, row) => row % 8);
    const weights = Float64Array.from(groups, (group) => 1 + group / 4);
    const options = new RidgeClassifier().getParams();
    const { heldOut } = ridgeProblemFor(
      X,
      { labels, heldOutRows: 160, weights, groups },
      options,
    ).problem.solve(50);
    // Two groups of the eight are a quarter of the rows.
    const rest = [...groups.keys()].filter((row) => groups[row] > 1);
    const settings = {
      tolerance: 1e-10,
      maxIter: 500,
      weights: Float64Array.from(rest, (row) => weights[row]),
    };
    const refit = iterativeRidge(takeRows(X, rest), takeRows(labels, rest), 50, settings);
    expectClose(heldOut, linearScores(rowRange(X, 0, 2), refit), 1e-6);
  });

  it('holds out rows of every one of a few huge groups', () => {
    const groups = Array.from({ length: 27_000 }, (_, row) => row % 3);
    const { targets: posed } = inHeldOutOrder(
      randomMatrix(27_000, 1),
      outputsOf('test', groups, { groups }),
      0,
    );
    expect(new Set(posed.groups.subarray(0, posed.heldOutRows)).size).toBe(3);
  });
});

it("held-out cells count by their row's weight, and leave out a class that lies in one group", () => {
  const context = { sampleWeight: Float64Array.of(2, 0, 3, 1, 1), groups: ['p', 'q', 'r', 's', 's'] };
  const countsOf = (Y, columns) => [
    ...heldOutCells(outputsOf('test', Y, context), randomMatrix(5, columns)).counts,
  ];
  expect(countsOf(['a', 'a', 'a', 'b', 'b'], 2)).toEqual([2, 2, 3, 3]);
  expect(countsOf(fromRows([[1], [0], [0], [1], [0]]), 1)).toEqual([2, 0, 3, 1, 1]);
});
