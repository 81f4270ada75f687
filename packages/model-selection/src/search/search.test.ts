import { AutoSearch } from '@ortholearn/auto';
import { KNeighborsClassifier, MLkNN, MljsClassifier, NeighbourIndex } from '@ortholearn/classifiers';
import { Pipeline } from '@ortholearn/core';
import { activeBackend, takeRows } from '@ortholearn/linalg';
import { averagePrecision, hammingLoss } from '@ortholearn/metrics';
import { FoldQueues } from '@ortholearn/node';
import { Augmenter, CCA, OCCA, PCA, SimpleImputer, StandardScaler } from '@ortholearn/transformers';
import KNN from 'ml-knn';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { errorWith, matrixFrom, randomMatrix } from '../../../../test/support/matrices.ts';
import { warningsOf } from '../../../../test/support/scratch.ts';
import { Shifter } from '../../../../test/support/steps.js';
import { GridSearch, GroupKFold, KFold, RandomSearch, crossValidate } from '../index.ts';

const X = randomMatrix(90, 11);
const Y = matrixFrom(90, 4, (i, j) => Number(X.get(i, j) + X.get(i, j + 1) > 0));
const classes = Y.getColumn(0).map((value) => (value ? 'yes' : 'no'));
const cv = new KFold({ nSplits: 3, shuffle: true });
const estimator = new Pipeline([
  ['shift', new Shifter()],
  ['features', new OCCA()],
  ['knn', new MLkNN()],
]);

afterEach(() => vi.restoreAllMocks());

describe('GridSearch', () => {
  it('gives exactly the scores of fitting each candidate alone', async () => {
    const grid = [
      {
        features__ridge: [0, 1],
        features__nComponents: [2, 3],
        knn__k: [3, 12, 7],
        knn__metric: ['euclidean', 'cosine'],
      },
      {
        features: [new CCA(), new Augmenter({ transformer: new OCCA() }), 'passthrough'],
        knn__weights: ['uniform', 'distance'],
      },
    ] as const;
    const search = await new GridSearch({
      estimator,
      grid,
      cv,
      scoring: ['averagePrecision', 'hammingLoss'],
    }).fit(X, Y);
    expect(search.results).toHaveLength(30);
    for (const { params, metrics } of search.results) {
      Array.from(cv.split(X)).forEach(({ train, test }, fold) => {
        const alone = estimator.clone().setParams(params).fit(takeRows(X, train), takeRows(Y, train));
        expect(metrics.averagePrecision.scores[fold]).toBe(
          averagePrecision(takeRows(Y, test), alone.predictProba(takeRows(X, test))),
        );
        expect(metrics.hammingLoss.scores[fold]).toBe(
          hammingLoss(takeRows(Y, test), alone.predict(takeRows(X, test))),
        );
      });
    }
    expect(search.bestScore).toBe(
      Math.max(...search.results.map(({ metrics }) => metrics.averagePrecision.mean)),
    );
    expect(search.predictProba(X)).toEqual(
      estimator.clone().setParams(search.bestParams).fit(X, Y).predictProba(X),
    );
  });

  it('does no work twice', async () => {
    Shifter.fits = 0;
    const eigen = vi.spyOn(activeBackend(), 'symmetricEigen');
    const query = vi.spyOn(NeighbourIndex.prototype, 'search');
    const wide = randomMatrix(90, 31);
    await new GridSearch({
      estimator,
      grid: { knn__k: [3, 9, 5], features__ridge: [1, 2], features__nComponents: [1, 2] },
      cv,
      refit: false,
    }).fit(wide, Y);
    expect(Shifter.fits).toBe(3);
    expect(eigen.mock.calls.filter(([matrix]) => matrix.rows === 31)).toHaveLength(3);
    expect(query).toHaveBeenCalledTimes(3 * 4 * 2);
  });

  it("does not confuse two of a user's steps that show the same parameters", async () => {
    const keeping = (column) => {
      const step = {
        fit: () => step,
        transform: (data) => data.getColumn(column).map((value) => [value]),
        getParams: () => ({}),
        setParams: () => step,
        clone: () => keeping(column),
      };
      return step;
    };
    const pipeline = new Pipeline([
      ['pick', keeping(0)],
      ['knn', new KNeighborsClassifier({ k: 9 })],
    ]);
    const search = await new GridSearch({
      estimator: pipeline,
      grid: { pick: [keeping(10), keeping(0)] },
    }).fit(X, classes);
    expect(search.results.map(({ rank }) => rank)).toEqual([2, 1]);
  });

  it('takes the least of a loss, and lets refit name the metric that decides', async () => {
    const search = await new GridSearch({
      estimator,
      grid: { knn__threshold: [0.01, 0.5] },
      cv,
      scoring: ['averagePrecision', 'hammingLoss'],
      refit: 'hammingLoss',
    }).fit(X, Y);
    expect(search.bestParams).toEqual({ knn__threshold: 0.5 });
    expect(search.bestScore).toBeGreaterThan(0);
  });

  it("keeps a failed candidate's error, never lets it win, and warns once", async () => {
    const search = new GridSearch({
      estimator,
      grid: { knn__k: [500, -1, 5], features__maxIter: [1] },
      cv,
      scoring: 'hammingLoss',
    });
    expect(await warningsOf(() => search.fit(X, Y))).toEqual([
      'ORTHOLEARN_CANDIDATE_FAILED',
      'ORTHOLEARN_NOT_CONVERGED',
    ]);
    expect(search.results.map(({ error, rank }) => [error?.code, rank])).toEqual([
      ['TOO_FEW_SAMPLES', undefined],
      ['INVALID_OPTION', undefined],
      [undefined, 1],
    ]);
    await expect(new GridSearch({ estimator, grid: { knn__k: [500, 600] } }).fit(X, Y)).rejects.toThrow(
      errorWith('TOO_FEW_SAMPLES', /All 2 candidates failed.*step 'knn'/),
    );
  });

  it('refuses a wrong grid at once', () => {
    expect(() => new GridSearch({ estimator, grid: { knn__kk: [1] } as never })).toThrow(
      errorWith('UNKNOWN_OPTION', /'knn__k'/),
    );
    expect(() => new GridSearch({ estimator, grid: { knn__k: [] } })).toThrow(
      errorWith('INVALID_OPTION', /one value or more/),
    );
    expect(() => new GridSearch({ estimator, grid: {}, scoring: 'precision' as never })).toThrow(
      errorWith('INVALID_OPTION', /averagePrecision/),
    );
  });

  it('reports progress, and stops when aborted', async () => {
    const stop = new AbortController();
    const seen: number[][] = [];
    const onProgress = ({ completed, total }) => {
      if (seen.push([completed, total]) === 2) stop.abort();
    };
    const search = new GridSearch({
      estimator,
      grid: { knn__k: [3, 5] },
      cv,
      onProgress,
      signal: stop.signal,
    });
    await expect(search.fit(X, Y)).rejects.toMatchObject({ name: 'AbortError', code: 'ABORTED' });
    expect(seen).toEqual([
      [2, 6],
      [4, 6],
    ]);
    expect(() => search.bestParams).toThrow(errorWith('NOT_FITTED'));
  });

  it('fills missing values from training rows alone', async () => {
    const gaps = X.to2DArray().with(0, Array(11).fill(NaN));
    const pipeline = new Pipeline([
      ['impute', new SimpleImputer()],
      ['knn', new MLkNN()],
    ]);
    const scoring = {
      name: 'fill',
      greaterIsBetter: true,
      score: (model) => model.steps.impute.statistics[0],
    };
    const { metrics } = await crossValidate(pipeline, gaps, Y, {
      cv: [{ train: [...Array(20).keys()], test: [50] }],
      scoring,
    });
    expect(metrics.fill.mean).toBeCloseTo(
      X.getColumn(0)
        .slice(1, 20)
        .reduce((sum, value) => sum + value) / 19,
      12,
    );
    await expect(crossValidate(estimator, gaps, Y)).rejects.toThrow(errorWith('NOT_FINITE', /row 0/));
  });

  it("searches an mljs classifier's own options", async () => {
    const scoresOf = async (knn, grid) =>
      (
        await new GridSearch({
          estimator: new Pipeline([
            ['pca', new PCA()],
            ['knn', knn],
          ]),
          grid,
        }).fit(X, classes)
      ).results.map(({ score }) => score);
    expect(await scoresOf(new MljsClassifier({ classifier: KNN }), { knn__options__k: [1, 5] })).toEqual(
      await scoresOf(new KNeighborsClassifier(), { knn__k: [1, 5] }),
    );
  });
});

describe('RandomSearch', () => {
  const draw = async (grid, nIter, seed = 0) => {
    const { results } = await new RandomSearch({
      estimator: new MLkNN(),
      grid,
      nIter,
      seed,
      cv: 2,
      refit: false,
    }).fit(X, Y);
    return results.map(({ params }) => params);
  };

  it('draws from seeded ranges', async () => {
    const grid = { k: { min: 2, max: 4, integer: true }, smoothing: { min: 1e-3, max: 1e3, log: true } };
    const drawn = await draw(grid, 100);
    expect(await draw(grid, 100)).toEqual(drawn);
    expect(await draw(grid, 3, 1)).not.toEqual(drawn.slice(0, 3));
    expect(new Set(drawn.map(({ k }) => k))).toEqual(new Set([2, 3, 4]));
    // Half of a log-uniform sample lies below the geometric mean; three deviations are 15.
    expect(Math.abs(drawn.filter(({ smoothing }) => Number(smoothing) < 1).length - 50)).toBeLessThan(15);
  });

  it('tries each of a small grid once, and refuses a bad range', async () => {
    expect(await draw({ k: [1, 2, 3], metric: ['euclidean', 'cosine'] }, 50)).toHaveLength(6);
    await expect(draw({ smoothing: { min: 0, max: 1, log: true } }, 1)).rejects.toThrow(
      errorWith('INVALID_OPTION', /above 0 if log/),
    );
  });
});

describe('crossValidate', () => {
  it('tunes a nested search on training rows alone, with their groups', async () => {
    const groups = classes.map((_, row) => row % 9);
    const search = new GridSearch({
      estimator,
      grid: { knn__k: [3, 9] },
      cv: new GroupKFold({ nSplits: 2 }),
    });
    const outer = new GroupKFold({ nSplits: 3 });
    const { metrics, bestParams } = await crossValidate(search, X, Y, { cv: outer, groups });
    const [{ train, test }] = outer.split(X, Y, groups);
    await search.fit(takeRows(X, train), takeRows(Y, train), { groups: train.map((row) => groups[row]) });
    expect(bestParams?.[0]).toEqual(search.bestParams);
    expect(metrics.averagePrecision.scores[0]).toBe(
      averagePrecision(takeRows(Y, test), search.predictProba(takeRows(X, test))),
    );
  });

  it('keeps groups together when cv is only a number', async () => {
    const groups = classes.map((_, row) => row % 9);
    const byGroup = new GroupKFold({ nSplits: 5, shuffle: true });
    const run = async (options) => (await crossValidate(new MLkNN(), X, Y, { groups, ...options })).metrics;
    expect(await run({ cv: 5 })).toEqual(await run({ cv: byGroup }));
    const tune = async (options) => (await new AutoSearch(options).fit(X, Y, { groups })).results[0].metrics;
    expect(await tune({})).toEqual(await tune({ cv: byGroup }));
  });

  it('warns once for all folds, and throws the cause of a failure', async () => {
    const search = new GridSearch({ estimator, grid: { features__maxIter: [1] }, cv: 2 });
    expect(await warningsOf(() => crossValidate(search, X, Y, { cv }))).toEqual(['ORTHOLEARN_NOT_CONVERGED']);
    await expect(crossValidate(new StandardScaler(), X, Y)).rejects.toThrow(
      errorWith('NOT_SUPPORTED', /Fold 0.*predictProba/),
    );
    await expect(crossValidate(estimator, X, Y, { cv: [{ train: [90], test: [0] }] })).rejects.toThrow(
      errorWith('INVALID_OPTION', /below 90/),
    );
  });
});

describe('AutoSearch', () => {
  const views = { a: X, b: randomMatrix(90, 5, 1) };

  it.each([
    ['a table with labels', X, Y, 0.85],
    ['a table with classes', X, classes, 0.85],
    ['views with labels', views, Y, 0.85],
    ['views with classes', views, classes, 0.85],
  ])('learns %s', async (_, input, target, least) => {
    expect((await new AutoSearch().fit(input, target)).bestScore).toBeGreaterThan(least);
  });

  it('copes with one label, and with very few rows', async () => {
    const lone = await new AutoSearch().fit(
      X,
      Y.getColumn(0).map((value) => [value]),
    );
    expect(lone.results[0].metrics.hammingLoss.mean).toBeLessThan(0.25);
    expect(
      (await new AutoSearch().fit([[0], [1], [10], [11]], ['a', 'a', 'b', 'b'])).predict([[2], [9]]),
    ).toEqual(['a', 'b']);
  });
});

it('threads keep to their own folds, and help out from the far end', () => {
  const queues = new FoldQueues([0, 0, 1, 1, 2, 2, 2].map((fold, id) => ({ id, fold, candidates: [] })));
  expect([0, 1, 0, 1, 0, 1, 0, 1, 0].map((thread) => queues.next(thread)?.id)).toEqual([
    0,
    2,
    1,
    3,
    4,
    6,
    5,
    undefined,
    undefined,
  ]);
});
