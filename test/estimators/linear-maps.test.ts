import path from 'node:path';
import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-backend-cpu';
import fc from 'fast-check';
import * as ortholearn from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { ESTIMATORS, dataFor } from '../support/estimators.js';
import { errorWith, expectClose, largest, matrixFrom, randomMatrix, rowsOf } from '../support/matrices.ts';
import { mapReferences } from '../support/references.ts';

tf.enableProdMode();

const { CCA, KernelOCCA, MLkNN, Normalizer, OCCA, PCA, Pipeline, RCOMCCA, StandardScaler } = ortholearn;
const { x, queries, targets } = mapReferences;
const ONE_MATRIX = ['OCCA', 'CCA', 'LSCCA', 'GreedyOCCA', 'PCA'];
const VIEWS = ['RCOMCCA', 'MCCA', 'GreedyOMCCA'];

/** The model's map, after a trip through JSON, applied by plain loops. */
function applyMap(map, rows) {
  const { weights, offset } = JSON.parse(JSON.stringify(map));
  expect(weights).toHaveLength(rows[0].length);
  return rows.map((row) =>
    offset.map((start, j) => row.reduce((sum, value, i) => sum + value * weights[i][j], start)),
  );
}

/** Columns of unlike scales, away from the origin. */
function offCentre(rows, columns, seed) {
  const noise = randomMatrix(rows, columns, seed);
  return rowsOf(matrixFrom(rows, columns, (i, j) => noise.get(i, j) * (1 + j) + 5 - 2 * j));
}

const sideBySide = (views) =>
  Object.values<number[][]>(views).reduce((a, b) => a.map((row, i) => [...row, ...b[i]]));
const forSeeds = (check) =>
  fc.assert(fc.property(fc.nat(1e6), fc.integer({ min: 1, max: 3 }), check), { seed: 1, numRuns: 6 });
const scaled = (step, options = {}) =>
  new Pipeline([
    ['scale', new StandardScaler(options)],
    ['project', step],
  ]);
const released = (name) =>
  ortholearn.loadModel<ortholearn.OCCA>(
    path.join(import.meta.dirname, `../fixtures/models/format-1/${name}.safetensors`),
  );

describe('toLinearMap', () => {
  it.each([
    ['PCA', new PCA({ nComponents: 2 })],
    ['CCA', new CCA({ nComponents: 2 })],
    ['Pipeline', scaled(new OCCA({ nComponents: 2, tolerance: 1e-10 }))],
  ])("of %s, applied in NumPy, gave transform's values", (name, model: ortholearn.PCA) => {
    expectClose(model.fit(x, targets[3]).transform(queries), mapReferences.applied[name], 1e-8);
  });

  it.each([...ONE_MATRIX, 'Procrustes'])("gives %s's transform, alone and after a scaler", (name) => {
    forSeeds((seed, nComponents) => {
      const [X, Y, fresh] = [offCentre(25, 5, seed), offCentre(25, 3, seed + 1), offCentre(4, 5, seed + 2)];
      const step = new ortholearn[name](name === 'Procrustes' ? {} : { nComponents });
      for (const model of [step, scaled(step, { withMean: seed % 2 === 0, withStd: seed % 3 > 0 })])
        expectClose(applyMap(model.fit(X, Y).toLinearMap(), fresh), model.transform(fresh), 1e-11);
    });
  });

  it.each(VIEWS)("gives %s's transform from the views side by side, and each view's embedding", (name) => {
    forSeeds((seed, nComponents) => {
      const viewsOf = (rows, from) => ({
        text: offCentre(rows, 4, from),
        image: offCentre(rows, 3, from + 1),
      });
      const [views, fresh] = [viewsOf(25, seed), viewsOf(4, seed + 2)];
      const step = new ortholearn[name]({ nComponents, ridge: 10, balance: seed % 2 === 0 });
      for (const model of [step, scaled(step)])
        expectClose(
          applyMap(model.fit(views).toLinearMap(), sideBySide(fresh)),
          model.transform(fresh),
          1e-11,
        );
      expectClose(applyMap(step.toLinearMap('image'), fresh.image), step.transformViews(fresh).image, 1e-11);
      expect(step.toLinearMap(1)).toEqual(step.toLinearMap('image'));
    });
  });

  it('joins nested pipelines, passes over passthrough and stops before a classifier', () => {
    const { X, Y } = dataFor({});
    const model = new Pipeline([
      ['first', scaled(new PCA({ nComponents: 4 }))],
      ['nothing', 'passthrough'],
      ['occa', new KernelOCCA({ kernel: 'linear', nComponents: 2 })],
      ['again', new StandardScaler()],
      ['knn', new MLkNN({ k: 3 })],
    ]).fit(X, Y);
    expectClose(applyMap(model.toLinearMap(), X), model.transform(X));
  });

  it('solves a stream of batches first', () => {
    const pca = new PCA().partialFit(x.slice(0, 10)).partialFit(x.slice(10));
    expectClose(applyMap(pca.toLinearMap(), queries), pca.transform(queries));
  });

  it('names the step that is not linear, an unknown view, and a missing fit', () => {
    const mapOf = (step) => () => scaled(step).fit(x, targets[3]).toLinearMap();
    expect(mapOf(new Normalizer())).toThrow(errorWith('NOT_SUPPORTED', /'project' is a Normalizer/));
    expect(mapOf(new KernelOCCA())).toThrow(errorWith('NOT_SUPPORTED', /step 'project'.*'rbf' kernel/));
    const fused = new RCOMCCA({ ridge: 10 }).fit({ a: x, b: targets[3] });
    for (const view of ['c', 2])
      expect(() => fused.toLinearMap(view)).toThrow(errorWith('INVALID_INPUT', /the views 'a', 'b'/));
    for (const model of [new OCCA(), new RCOMCCA(), scaled(new Normalizer())])
      expect(() => model.toLinearMap()).toThrow(errorWith('NOT_FITTED'));
  });

  it.each([...ONE_MATRIX, ...VIEWS])('works on a %s that a release saved', async (name) => {
    const { X } = dataFor(ESTIMATORS.find((each) => each.name === name));
    const model = await released(name);
    expectClose(applyMap(model.toLinearMap(), Array.isArray(X) ? X : sideBySide(X)), model.transform(X));
  });
});

describe('inverseTransform', () => {
  it("agrees with scikit-learn's PCA", () => {
    const pca = new PCA({ nComponents: 2 }).fit(x);
    expectClose(pca.inverseTransform(pca.transform(queries)), mapReferences.pcaThereAndBack, 1e-11);
  });

  it.each(ONE_MATRIX)('gives the rows nearest to the mean that %s takes to Z', (name) => {
    forSeeds((seed, nComponents) => {
      const [X, Y] = [offCentre(25, 5, seed), offCentre(25, 3, seed + 1)];
      const model = new ortholearn[name]({ nComponents }).fit(X, Y);
      const Z = model.transform(X);
      const back = model.inverseTransform(Z);
      expectClose(model.transform(back), Z, 1e-11);
      // The nearest point of a flat set lies at a right angle to every direction within that set.
      const mean = back.mean('column');
      const angles = X.map((row, i) =>
        row.reduce((sum, value, j) => sum + (value - back.get(i, j)) * (back.get(i, j) - mean[j]), 0),
      );
      expect(largest(angles)).toBeLessThan(1e-9);
    });
  });

  it.each([1, 1e-170, 1e100])("undoes CCA's whitening, on values of the size %d", (size) => {
    const times = (rows) => rows.map((row) => row.map((value) => value * size));
    const cca = new CCA({ nComponents: 5 }).fit(times(x), targets[7]);
    expectClose(cca.inverseTransform(cca.transform(times(queries))), times(queries), 1e-10 * size);
  });

  it('gives a tensor for a tensor', () => {
    const pca = new PCA({ nComponents: 2 }).fit(x);
    expectClose(
      pca.inverseTransform(pca.transform(tf.tensor2d(queries))).arraySync(),
      mapReferences.pcaThereAndBack,
      1e-4,
    );
  });

  it('refuses a wrong width, a gap, and a missing fit', () => {
    const pca = new PCA({ nComponents: 2 }).fit(x);
    expect(() => pca.inverseTransform(queries)).toThrow(errorWith('SHAPE_MISMATCH', /makes 2, but has 5/));
    expect(() => pca.inverseTransform([[1, NaN]])).toThrow(errorWith('NOT_FINITE', /Z .* row 0, column 1/));
    expect(() => new OCCA().inverseTransform([[1]])).toThrow(errorWith('NOT_FITTED'));
  });

  it.each(['OCCA', 'CCA', 'PCA'])('works on a %s that a release saved', async (name) => {
    const model = await released(name);
    const Z = model.transform(dataFor({}).X);
    expectClose(model.transform(model.inverseTransform(Z)), Z);
  });
});
