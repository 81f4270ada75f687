// What a search tells while it runs, and how its results read afterwards.
import { Console } from 'node:console';
import { PassThrough } from 'node:stream';
import {
  AutoClassifier,
  AutoSearch,
  GridSearch,
  MLkNN,
  OCCA,
  Pipeline,
  crossValidate,
  defineTransformer,
  makeMultilabel,
} from 'ortholearn';
import { afterEach, describe, expect, it, vi } from 'vitest';

const { X, Y } = makeMultilabel({ rows: 90, features: 6, labels: 4 });

afterEach(() => vi.restoreAllMocks());

describe('onShareDone', () => {
  const oneFold = [{ train: [...Array(60).keys()], test: Array.from({ length: 30 }, (_, i) => 60 + i) }];

  it.each([
    ['an AutoClassifier', new AutoClassifier()],
    ['a nested search', new AutoSearch({ cv: 2 })],
  ])('rises to 1 in several steps within one fit of %s', async (_, estimator) => {
    const shares = [];
    await crossValidate(estimator, X, Y, { cv: oneFold, onShareDone: (share) => shares.push(share) });
    expect(shares.length).toBeGreaterThan(8);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect([shares[0] > 0, shares.at(-1)]).toEqual([true, 1]);
  });

  it.each([1, 2])('leaves a share for the refit, on %i workers', async (workers) => {
    let [share, afterFolds] = [0, 0];
    await new GridSearch({
      estimator: new MLkNN(),
      grid: { k: [3, 5] },
      cv: 2,
      workers,
      onShareDone: (done) => (share = done),
      onProgress: () => (afterFolds = share),
    }).fit(X, Y);
    expect([afterFolds > 0.5 && afterFolds < 0.8, share]).toEqual([true, 1]);
  });
});

it('divides the time of shared work among the candidates that use it', async () => {
  // The clock moves only within the step, by `cost` seconds for each fit.
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const Costly = defineTransformer({
    name: 'Costly',
    defaults: { cost: 1 },
    fit: (_, __, { cost }) => (now += 1000 * cost),
    transform: (rows) => rows,
  });
  const estimator = new Pipeline([
    ['costly', new Costly()],
    ['knn', new MLkNN()],
  ]);
  const timesFor = async (grid) =>
    (await new GridSearch({ estimator, grid, cv: 2 }).fit(X, Y)).results.map(({ seconds }) => seconds);
  expect(await timesFor({ costly__cost: [2, 6], knn__k: [3, 5, 7, 9] })).toEqual([1, 1, 1, 1, 3, 3, 3, 3]);
});

it("shows every parameter, score and error in console.table, and keeps the results' plain form", async () => {
  vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  const { results } = await new GridSearch({
    estimator: new Pipeline([
      ['features', new OCCA()],
      ['knn', new MLkNN()],
    ]),
    grid: { features: [new OCCA({ ridge: 1 })], knn__k: [5, 999], knn__metric: ['cosine'] },
    cv: 2,
  }).fit(X, Y);
  const output = new PassThrough();
  new Console(output).table(results);
  const table = String(output.read());
  expect(table).toContain("{ features: OCCA({ ridge: 1 }), knn__k: 5, knn__metric: 'cosine' }");
  expect(table).toMatch(/averagePrecision 0\.\d{4} ± 0\.\d{4}[^]*k must be at most/);
  expect(table).not.toContain('[Object]');
  expect(Object.keys(results[0])).toEqual(['params', 'metrics', 'score', 'rank', 'error', 'seconds']);
  expect(structuredClone(results[0].metrics)).toEqual(results[0].metrics);
});
