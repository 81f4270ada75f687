import { Pipeline } from '@ortholearn/core';
import { Random, fromRows, toSparse } from '@ortholearn/linalg';
import { describe, expect, it } from 'vitest';
import {
  expectClose,
  expectOrthonormal,
  matrixFrom,
  product,
  transposed,
} from '../../../../test/support/matrices.ts';
import { classifierReferences } from '../../../../test/support/references.ts';
import { KernelOCCA, Nystroem, OCCA, RCOMCCA } from '../index.ts';

const { x, queries, targets, kernels } = classifierReferences;
const NAMES = ['linear', 'rbf', 'laplacian'] as const;
const innerProducts = (map, a, b) => product(map.transform(a), transposed(map.transform(b)));
/** Columns of zeros change no kernel, and put the rows on the sparse path. */
const widened = (rows) => toSparse(fromRows(rows.map((row) => [...row, ...Array(80).fill(0)])));

function correlation(a, b) {
  const [p, q] = [a, b].map((values) =>
    values.map((value) => value - values.reduce((sum, each) => sum + each) / values.length),
  );
  const dot = (u, v) => u.reduce((sum, value, i) => sum + value * v[i], 0);
  return dot(p, q) / Math.sqrt(dot(p, p) * dot(q, q));
}

describe('Nystroem', () => {
  it.each(NAMES)(
    "the features' inner products are scikit-learn's %s kernel, on dense and on sparse rows",
    (kernel) => {
      for (const form of [fromRows, widened]) {
        const map = new Nystroem({ kernel, gamma: 0.7 }).fit(form(x));
        expectClose(innerProducts(map, form(queries), form(x)), kernels[kernel].toTraining, 1e-8);
      }
    },
  );

  it.each(['rbf', 'laplacian'] as const)(
    "the %s kernel does not depend on the data's scale or offset",
    (kernel) => {
      for (const move of [(value) => value * 1e-200, (value) => value * 1e200, (value) => value + 1e6]) {
        const [train, test] = [x, queries].map((rows) => rows.map((row) => row.map(move)));
        expectClose(
          innerProducts(new Nystroem({ kernel, gamma: 0.7 }).fit(train), test, train),
          kernels[kernel].toTraining,
          1e-8,
        );
      }
    },
  );

  it('with fewer landmarks it is exact on those, never above the kernel, and follows its seed', () => {
    const [map, same, other] = [0, 0, 1].map((seed) => new Nystroem({ landmarks: 12, seed }).fit(x));
    const lengths = innerProducts(map, x, x).diag();
    expect(map.transform(x).columns).toBe(12);
    expect(lengths.filter((length) => Math.abs(length - 1) < 1e-9)).toHaveLength(12);
    expect(Math.max(...lengths)).toBeLessThan(1 + 1e-9);
    expect(same.transform(x)).toEqual(map.transform(x));
    expect(other.transform(x)).not.toEqual(map.transform(x));
  });

  it('before RCOMCCA it finds a link between views that is not linear', () => {
    const random = new Random(0);
    const left = random.normalMatrix(300, 2);
    const right = matrixFrom(300, 2, (i, j) => (j === 0 ? left.get(i, 0) ** 2 : 0) + 0.2 * random.normal());
    const agreement = (first) => {
      const { steps } = new Pipeline([
        ['first', first],
        ['fuse', new RCOMCCA({ nComponents: 1, ridge: 1 })],
      ]).fit({ left, right });
      const views = first === 'passthrough' ? { left, right } : steps.first.transform({ left, right });
      const fused = steps.fuse.transform(views);
      return correlation(fused.getColumn(0), fused.getColumn(1));
    };
    expect(agreement('passthrough')).toBeLessThan(0.3);
    expect(agreement(new Nystroem({ landmarks: 60 }))).toBeGreaterThan(0.9);
  });
});

describe('KernelOCCA', () => {
  it.each([0, 1])(
    'with a linear kernel and ridge %i it is OCCA, and so is OCCA on linear kernel features',
    (ridge) => {
      const options = { ridge, nComponents: 2, tolerance: 1e-10 };
      const occa = new OCCA(options).fit(x, targets.labels);
      const expected = occa.transform(queries);
      const kernelOcca = new KernelOCCA({ ...options, kernel: 'linear' }).fit(x, targets.labels);
      expectClose(kernelOcca.transform(queries), expected);
      expectClose(kernelOcca.transformY(targets.labels), occa.transformY(targets.labels));

      // The features are the columns rotated, so the components may differ in sign.
      const long = new Pipeline([
        ['kernel', new Nystroem({ kernel: 'linear' })],
        ['occa', new OCCA(options)],
      ]).fit(x, targets.labels);
      expect(long.steps.occa.correlation).toBeCloseTo(occa.correlation, 10);
      expectClose(innerProducts(long, queries, queries), product(expected, transposed(expected)), 1e-5);
    },
  );

  it.each(['rbf', 'laplacian'] as const)(
    'the %s kernel parts a ring from its centre on new rows, which OCCA cannot',
    (kernel) => {
      const [train, test] = [1, 2].map((seed) => new Random(seed).normalMatrix(250, 2));
      const isInside = (rows) => rows.to2DArray().map(([a, b]) => Number(a * a + b * b < 1.4));
      const fitOf = (model) =>
        Math.abs(correlation(model.fit(train, isInside(train)).transform(test).getColumn(0), isInside(test)));
      const model = new KernelOCCA({ kernel });
      expect(fitOf(model)).toBeGreaterThan(0.8);
      expect(fitOf(new OCCA())).toBeLessThan(0.2);
      expectOrthonormal(model.xWeights);
    },
  );
});
