import * as tf from '@tensorflow/tfjs-core';
import '@tensorflow/tfjs-backend-cpu';
import fc from 'fast-check';
import { Procrustes, StandardScaler, retrievalRecall } from 'ortholearn';
import { describe, expect, it } from 'vitest';
import {
  errorWith,
  expectClose,
  expectOrthonormal,
  matrixFrom,
  randomMatrix,
  rowsOf,
  transposed,
} from '../support/matrices.ts';
import { loadIntents } from '../support/public-data.js';
import { mapReferences } from '../support/references.ts';
import { describeWithData } from '../support/requirements.ts';
import { warningsOf } from '../support/scratch.ts';
import { sparseOf } from '../support/sparse-rows.js';

tf.enableProdMode();

const { x, queries, targets, procrustes } = mapReferences;
const times = (rows, factor) => rowsOf(rows).map((row) => row.map((value) => value * factor));

describe.each([3, 5, 7])('from 5 columns to %d', (width) => {
  const [Y, expected] = [targets[width], procrustes[width]];

  it("agrees with SciPy's orthogonal_procrustes, with and without the scale", () => {
    const model = new Procrustes().fit(x, Y);
    expectClose(model.transform(queries), expected.scaled, 1e-10);
    expect(model.scaleFactor).toBeCloseTo(expected.scale, 12);
    expectOrthonormal(width > 5 ? transposed(model.rotation) : model.rotation);
    expectClose(new Procrustes({ scale: false }).fit(x, Y).transform(queries), expected.unscaled, 1e-10);
  });

  it('takes sparse rows and tensors', () => {
    const [sparseX, sparseY, sparseQueries] = [x, Y, queries].map((rows) => sparseOf(rows));
    expectClose(new Procrustes().fit(sparseX, sparseY).transform(sparseQueries), expected.scaled, 1e-10);
    const mapped = new Procrustes().fit(tf.tensor2d(x), tf.tensor2d(Y)).transform(tf.tensor2d(queries));
    expectClose(mapped.arraySync(), expected.scaled, 1e-3);
  });

  it.each([
    [1e-170, 1],
    [1, 1e-170],
    [1e-170, 1e-170],
    [1e120, 1e120],
  ])('is the same map with X times %d and Y times %d', (ofX, ofY) => {
    const model = new Procrustes().fit(times(x, ofX), times(Y, ofY));
    expectClose(times(model.transform(times(queries, ofX)), 1 / ofY), expected.scaled, 1e-10);
  });
});

it.each([5, 7])('agrees with scipy.spatial.procrustes on a Y of %d columns', (width) => {
  expectClose(new Procrustes().fitTransform(x, targets[width]), procrustes[width].fitted, 1e-10);
});

it('recovers a mirror, a scale and a shift into a wider space, and back', () => {
  const cases = fc.record({ seed: fc.nat(1e6), width: fc.integer({ min: 1, max: 6 }), added: fc.nat(3) });
  const check = ({ seed, width, added }) => {
    const normal = randomMatrix(1, width + added, seed).getRow(0);
    const dot = (row) => row.reduce((sum, value, j) => sum + value * normal[j], 0);
    const move = (rows) =>
      matrixFrom(rows.rows, width + added, (i, j) => {
        const row = rows.getRow(i);
        return 2.5 * ((row[j] ?? 0) - (2 * dot(row) * normal[j]) / dot(normal)) + j;
      });
    const [X, fresh] = [randomMatrix(20, width, seed + 1), randomMatrix(3, width, seed + 2)];
    expectClose(new Procrustes().fit(X, move(X)).transform(fresh), move(fresh), 1e-10);
    expectClose(new Procrustes().fit(move(X), X).transform(move(fresh)), fresh, 1e-10);
  };
  fc.assert(fc.property(cases, check), { seed: 1, numRuns: 30 });
});

it('warns of too few rows to settle the rotation, and still maps them', async () => {
  const [model, rows] = [new Procrustes(), x.slice(0, 3)];
  expect(await warningsOf(() => model.fit(rows, times(rows, -2)))).toEqual(['ORTHOLEARN_FEW_SAMPLES']);
  expectClose(model.transform(rows), times(rows, -2), 1e-10);
});

it.each([
  ['no Y', x, undefined, 'INVALID_INPUT', /needs a target/],
  ['classes', x, x.map((_, i) => i % 2), 'INVALID_LABELS', /the other embedding/],
  ['tags', x, x.map(() => ['a']), 'INVALID_LABELS', /tag lists/],
  ['one row', [[1, 2]], [[3, 4]], 'TOO_FEW_SAMPLES', /at least 2 rows/],
  ['a constant X', x.map(() => [0.1, 2]), x, 'RANK_TOO_LOW', /of X is constant/],
  ['a constant Y', x, x.map(() => [0.1, 2]), 'RANK_TOO_LOW', /of Y is constant/],
  ['products that overflow', times(x, 1e200), times(x, 1e200), 'NUMERICAL_FAILURE', /too large/],
])('refuses %s', (_, X, Y, code, message) => {
  expect(() => new Procrustes().fit(X, Y)).toThrow(errorWith(code, message));
});

describeWithData('on Banking77', () => {
  // NumPy's orthogonal map reaches 0.836, by the cosine of vectors less the training mean. Searching the moved rows by
  // plain cosine, it reaches 0.777 with the least-squares scale, and 0.755 with one that gives them Y's spread.
  it("finds a test row's `use` vector 83% of the time around the mean, and is found by it 77% of the time as it is", async () => {
    const { X, fold } = await loadIntents('banking77', ['lsa', 'use']);
    const [train, test] = [fold.train, fold.test].map((rows) =>
      [X.lsa, X.use].map((view) => rows.map((row) => view.getRow(row))),
    );
    const mapped = new Procrustes().fit(train[0], train[1]).transform(test[0]);
    const centre = new StandardScaler({ withStd: false }).fit(train[1]);
    expect(
      retrievalRecall(centre.transform(mapped), centre.transform(test[1]), { k: 1 }),
    ).toBeGreaterThanOrEqual(0.83);
    expect(retrievalRecall(test[1], mapped, { k: 1 })).toBeGreaterThanOrEqual(0.77);
  });
});
