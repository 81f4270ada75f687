import '@tensorflow/tfjs-backend-cpu';
import * as tf from '@tensorflow/tfjs-core';
import fc from 'fast-check';
import {
  NearestNeighbors,
  Pipeline,
  StandardScaler,
  checkEstimator,
  loadDataset,
  modelFromBytes,
  modelToBytes,
} from 'ortholearn';
import { describe, expect, it } from 'vitest';
import references from '../fixtures/neighbour-references.json';
import { errorWith, expectClose } from '../support/matrices.ts';
import { sparseOf } from '../support/sparse-rows.js';
import { dataPath, describeWithData } from '../support/requirements.ts';

tf.enableProdMode();

const LINE = [[0], [10], [4], [4]];

function bySorting(points, queries, k) {
  const lists = (queries ?? points).map((query, row) =>
    points
      .map((point, index) => ({
        index,
        distance: Math.sqrt(point.reduce((total, value, j) => total + (value - query[j]) ** 2, 0)),
      }))
      .filter(({ index }) => queries || index !== row)
      .sort((a, b) => a.distance - b.distance)
      .slice(0, k),
  );
  return {
    indices: lists.map((list) => list.map(({ index }) => index)),
    distances: lists.map((list) => list.map(({ distance }) => distance)),
  };
}

describe('NearestNeighbors', () => {
  it('gives what sorting all distances gives, ties included, for dense, sparse and tensor rows', () => {
    const row = fc.array(fc.integer({ min: -1, max: 2 }), { minLength: 2, maxLength: 2 });
    const rows = fc.array(row, { minLength: 5, maxLength: 30, size: 'max' });
    const form = fc.constantFrom((X) => X, sparseOf, tf.tensor2d);
    fc.assert(
      fc.property(rows, rows, fc.integer({ min: 1, max: 4 }), form, form, (X, queries, k, fitAs, askAs) => {
        const index = new NearestNeighbors({ k }).fit(fitAs(X));
        expect(index.kneighbors(askAs(queries))).toEqual(bySorting(X, queries, k));
        expect(index.kneighbors()).toEqual(bySorting(X, undefined, k));
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('leaves no tensor behind', () => {
    const X = tf.randomNormal([40, 30], 0, 1, 'float32', 1);
    const before = tf.memory().numTensors;
    new NearestNeighbors().fit(X).kneighbors(X);
    expect(tf.memory().numTensors).toBe(before);
  });

  it('keeps its fit when k changes, and loses it when the metric does', () => {
    const index = new NearestNeighbors({ k: 1 }).fit(LINE);
    expect(index.kneighbors([[1]], 3).indices).toEqual([[0, 2, 3]]);
    expect(index.setParams({ k: 2 }).kneighbors([[9]])).toEqual({ indices: [[1, 2]], distances: [[1, 5]] });
    expect(() => index.setParams({ metric: 'cosine' }).kneighbors()).toThrow(errorWith('NOT_FITTED'));
  });

  it('searches the rows of its last fit', () => {
    const index = new NearestNeighbors({ k: 1 }).fit(LINE);
    expect(index.kneighbors([[9]]).indices).toEqual([[1]]);
    expect(index.fit([[9], [0]]).kneighbors([[9]]).indices).toEqual([[0]]);
  });

  it('refuses a k that is no count, or more than the rows can give', () => {
    const index = new NearestNeighbors().fit(LINE);
    expect(() => index.kneighbors([[1]])).toThrow(errorWith('TOO_FEW_SAMPLES', /at most 4 .* but is 5/));
    expect(() => index.kneighbors(undefined, 4)).toThrow(errorWith('TOO_FEW_SAMPLES', /at most 3 .*its own/));
    expect(() => index.kneighbors([[1]], 0)).toThrow(errorWith('INVALID_OPTION', /k must be a whole number/));
  });

  it("is a pipeline's last step, through saving and a change of k", async () => {
    const pipeline = new Pipeline([
      ['scale', new StandardScaler()],
      ['index', new NearestNeighbors()],
    ]).fit([[-2], [2]]);
    const model = await modelFromBytes(modelToBytes(pipeline));
    const { indices, distances } = model
      .setParams({ index__k: 2 })
      .steps.index.kneighbors(model.transform([[4]]));
    expect(indices).toEqual([[1, 0]]);
    expectClose(distances, [1, 3]);
  });
});

describe('checkEstimator, on a neighbour search', () => {
  it('finds distances that depend on the other rows', () => {
    class Relative extends NearestNeighbors {
      kneighbors(X) {
        const { indices, distances } = super.kneighbors(X);
        return { indices, distances: distances.map((row) => row.map((value) => value / distances[0][0])) };
      }
    }
    expect(() => checkEstimator(new Relative())).toThrow(
      errorWith('CONTRACT_VIOLATION', /on the other rows/),
    );
  });

  it('finds a result of the wrong form', () => {
    class Bare extends NearestNeighbors {
      kneighbors(X) {
        return super.kneighbors(X).indices;
      }
    }
    expect(() => checkEstimator(new Bare())).toThrow(errorWith('CONTRACT_VIOLATION', /indices, distances/));
  });
});

/** The sums of fixtures/make-neighbour-references.py. */
function expectSummary({ indices, distances }, { tiedRows, indexSum, meanDistance }) {
  const weightedSum = (lists) =>
    lists
      .flatMap((list, row) => list.map((value, rank) => (row + 1) * (rank + 1) * value))
      .reduce((total, value) => total + value);
  expect(weightedSum(indices.map((list, row) => (tiedRows.includes(row) ? [] : list)))).toBe(indexSum);
  const totalWeight = weightedSum(distances.map((list) => list.map(() => 1)));
  expect(weightedSum(distances) / totalWeight).toBeCloseTo(meanDistance, 9);
}

describeWithData('NearestNeighbors on the intents embeddings', () => {
  it.each(references.cases)('agrees with scikit-learn on $name, $view, $metric', async (expected) => {
    const { name, view, metric } = expected;
    const load = async (part) =>
      (await loadDataset(dataPath(`intents/${name}-${part}-${view}.npy`), { labels: false })).X;
    const index = new NearestNeighbors({ metric }).fit(await load('train'));
    expectSummary(index.kneighbors(await load('test')), expected.test);
    expectSummary(index.kneighbors(), expected.train);
  });
});
