import { concatColumns, totalVariance } from '@ortholearn/linalg';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  errorWith,
  expectClose,
  expectOrthonormal,
  expectRising,
  randomMatrix,
} from '../../../../test/support/matrices.ts';
import { references } from '../../../../test/support/references.ts';
import { OCCA, PCA, RCOMCCA } from '../index.ts';

const { x, y, z } = references;
const views = { x, y, z };

describe.each([
  ['auto', 'gauss-seidel'],
  ['auto', 'jacobi'],
  ['scf', 'gauss-seidel'],
  ['scf', 'jacobi'],
] as const)('RCOMCCA by %s and %s', (solver, update) => {
  it('ends, never falls, and gives orthonormal weights', () => {
    const widths = fc.array(fc.integer({ min: 2, max: 30 }), { minLength: 2, maxLength: 4 });
    fc.assert(
      fc.property(
        widths,
        fc.constantFrom('top-p', 'tree', 'uniform'),
        fc.nat(1e6),
        (columns, weighting, seed) => {
          const model = new RCOMCCA({
            solver,
            update,
            weighting,
            p: 2,
            nComponents: 2,
            ridge: 0.1,
            maxIter: 5000,
          });
          model.fit(columns.map((width, view) => randomMatrix(20, width, seed + view)));
          expectRising(model.convergence.history);
          expect(model.convergence.converged).toBe(true);
          for (const weights of Object.values(model.weights)) expectOrthonormal(weights);
        },
      ),
      { seed: 5, numRuns: 12 },
    );
  });

  it('agrees with OCCA on two views', () => {
    const model = new RCOMCCA({
      solver,
      update,
      nComponents: 2,
      maxIter: 20_000,
      tolerance: solver === 'scf' ? 1e-11 : undefined,
    }).fit({ y, z });
    expect(model.convergence.history.at(-1)).toBeCloseTo(
      new OCCA({ nComponents: 2 }).fit(y, z).correlation,
      5,
    );
  });
});

describe('RCOMCCA', () => {
  it("weighs pairs by a soft-max of NumPy's affinities", () => {
    const raised = references.affinities.map((affinity) => Math.exp(20 * affinity));
    const [xy, xz, yz] = raised.map((value) => value / raised.reduce((sum, each) => sum + each));
    expectClose(new RCOMCCA().fit(views).pairWeights, [0, xy, xz, xy, 0, yz, xz, yz, 0], 1e-7);
  });

  it("takes a user's pair weights, and keeps a view with no partner at its principal directions", () => {
    for (const pairWeights of [
      { z: { y: 4 } },
      [
        [0, 0, 0],
        [0, 0, 1],
        [0, 1, 0],
      ],
    ]) {
      const model = new RCOMCCA({ nComponents: 2, pairWeights }).fit(views);
      expect(model.pairWeights.get(1, 2)).toBe(1);
      expectClose(model.weights.x, new PCA({ nComponents: 2 }).fit(x).weights);
    }
    expect(() => new RCOMCCA({ pairWeights: { x: { w: 1 } } }).fit(views)).toThrow(
      errorWith('INVALID_OPTION', /names 'w'/),
    );
    expect(() => new RCOMCCA({ pairWeights: { x: { y: 1 }, y: { x: 2 } } }).fit(views)).toThrow(
      errorWith('INVALID_OPTION', /symmetric/),
    );
  });

  it('matches views by name, embeds any subset, and balances', () => {
    const model = new RCOMCCA({ nComponents: 2, balance: true }).fit(views);
    const embedded = model.transformViews(views);
    expectClose(model.transform({ z, x, y }), concatColumns([embedded.x, embedded.y, embedded.z]), 0);
    expect(model.transformViews({ z })).toEqual({ z: embedded.z });
    expectClose(
      Object.values(embedded).map((view) => totalVariance(view)),
      [1, 1, 1],
    );
  });

  it('names the view in its errors', () => {
    const model = new RCOMCCA().fit(views);
    expect(() => model.transform({ x, y })).toThrow(errorWith('SHAPE_MISMATCH', /lacks 'z'/));
    expect(() => model.transform({ x, y, z: y })).toThrow(
      errorWith('SHAPE_MISMATCH', /3 columns, but view 'z' has 4/),
    );
    expect(() => model.transformViews({ w: x })).toThrow(errorWith('SHAPE_MISMATCH', /has a view 'w'/));
    expect(() => model.fit({ x, y: y.slice(1) })).toThrow(errorWith('SHAPE_MISMATCH', /'y' has 29/));
    expect(() => new RCOMCCA({ nComponents: 4 }).fit(views)).toThrow(errorWith('RANK_TOO_LOW', /view 'z'/));
    expect(() => model.fit(x)).toThrow(errorWith('INVALID_INPUT', /two views or more/));
  });

  it('gives the same from batches as from one fit', () => {
    const streamed = new RCOMCCA({ nComponents: 2, ridge: 1 });
    for (const start of [0, 10, 20])
      streamed.partialFit({
        x: x.slice(start, start + 10),
        y: y.slice(start, start + 10),
        z: z.slice(start, start + 10),
      });
    expectClose(streamed.transform(views), streamed.clone().fitTransform(views), 1e-4);
  });

  it('forms no features × features matrix for a wide view', () => {
    // That matrix would take 320 GB.
    const model = new RCOMCCA({ nComponents: 2, ridge: 1 }).fit([
      randomMatrix(8, 200_000),
      randomMatrix(8, 3, 1),
    ]);
    expectOrthonormal(model.weights[0]);
  });
});
