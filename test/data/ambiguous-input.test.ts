import * as tf from '@tensorflow/tfjs-core';
import { Matrix } from 'ml-matrix';
import {
  CCA,
  Concatenator,
  KNeighborsClassifier,
  MCCA,
  Normalizer,
  PCA,
  Pipeline,
  StandardScaler,
  crossValidate,
  setBackend,
} from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { dataFor } from '../support/estimators.js';
import { expectClose } from '../support/matrices.ts';
import { warningsOf } from '../support/scratch.ts';
import { Shifter } from '../support/steps.js';

const { X, Y } = dataFor({ takesClasses: true });

describe('rows shaped [1, d]', () => {
  const nested = X.map((row) => [row]);
  const expected = new StandardScaler().fitTransform(X);

  it.each([
    ['lists', nested],
    ['typed arrays', X.map((row) => [Float64Array.from(row)])],
    ['matrices', X.map((row) => Matrix.rowVector(row))],
  ])('as %s are the rows of a matrix, or of a view', (_, rows) => {
    expect(new StandardScaler().fitTransform(rows)).toEqual(expected);
    expect(new StandardScaler().fitTransform({ text: rows } as never)).toEqual({ text: expected });
  });

  it('as tensors give a tensor', async () => {
    await setBackend('tfjs:cpu');
    await setBackend('simd');
    const result = new PCA().fitTransform(X.map((row) => tf.tensor2d([row])));
    expectClose(result.dataSync(), new PCA().fitTransform(X), 1e-4);
  });

  it('are rows for a prediction, a search and a step that gives them', async () => {
    const model = new KNeighborsClassifier().fit(X, Y);
    expect(model.predict([nested[3]])).toEqual([Y[3]]);
    expect((await crossValidate(model, nested, Y)).metrics).toEqual(
      (await crossValidate(model, X, Y)).metrics,
    );
    class Embedder extends Shifter {
      override transform(data) {
        return data.to2DArray().map((row) => [row]);
      }
    }
    const pipeline = new Pipeline([
      ['embed', new Embedder()],
      ['knn', model],
    ]).fit(X, Y);
    expect([pipeline.predict(X), pipeline.predict([X[3]])]).toEqual([Y, [Y[3]]]);
  });

  it('stay the views of one sample where views are expected', async () => {
    const views = [X.map((row) => row.slice(0, 3)), X.map((row) => row.slice(3))];
    const sample = (row) => views.map((view) => [view[row]]);
    const model = new Pipeline([
      ['scale', new StandardScaler()],
      ['fuse', new MCCA()],
    ]).fit(views);
    expectClose(model.transform(sample(3)), model.transform(views).getRow(3));
    expectClose(new Concatenator().fitTransform(sample(3)).getRow(0), X[3]);
    expect(new Normalizer().fitTransform(sample(3))).toHaveLength(2);
    const stream = <T extends MCCA | StandardScaler>(each: T) => (
      X.forEach((_, row) => each.partialFit(sample(row))),
      each
    );
    expectClose(stream(new MCCA()).transform(views), new MCCA().fitTransform(views), 1e-8);
    expect(await warningsOf(() => stream(new StandardScaler()))).toEqual(['ORTHOLEARN_AMBIGUOUS_INPUT']);
  });
});

describe("a list of numbers as CCA's target", () => {
  const rows = Array.from({ length: 100 }, (_, i) => [Math.sin(i) + i / 50]);
  const listOf = (valueAt) => rows.map((_, i) => valueAt(i));

  it.each([
    ['ages', (i) => 18 + (i % 48)],
    ['ages that repeat often', (i) => 18 + (i % 15)],
    ['counts', (i) => i % 60],
    ['ratings in halves', (i) => (i % 8) / 2],
  ])('is warned of if it looks like %s', async (_, valueAt) => {
    expect(await warningsOf(() => new CCA().fit(rows, listOf(valueAt)))).toEqual([
      'ORTHOLEARN_AMBIGUOUS_INPUT',
    ]);
  });

  it.each([
    ['class numbers', (i) => i % 20],
    ['a few codes', (i) => 100 * (i % 5)],
    ['strings', (i) => String(18 + (i % 48))],
  ])('is not if it holds %s', async (_, valueAt) => {
    expect(await warningsOf(() => new CCA().fit(rows, listOf(valueAt)))).toEqual([]);
  });

  it("gives Pearson's r as one column, as the warning advises", () => {
    const [x, y] = [Matrix.columnVector(rows.flat()), Matrix.columnVector(listOf((i) => i))].map((each) =>
      each.center('column'),
    );
    expect(
      new CCA().fit(
        rows,
        listOf((i) => [i]),
      ).correlations[0],
    ).toBeCloseTo(x.dot(y) / x.norm() / y.norm(), 12);
  });
});
