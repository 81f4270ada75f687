// Expected values are derived: each follows from a method's invariance to a change of units.
import {
  type DenseMatrix,
  dot,
  frobeniusNorm,
  loadBackend,
  mapStored,
  scale,
  sliceColumns,
  takeRows,
  toSparse,
  withBackend,
} from '@ortholearn/linalg';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expectClose, expectOrthonormal, matrixFrom, randomMatrix } from '../../../test/support/matrices.ts';
import { warningsOf } from '../../../test/support/scratch.ts';
import {
  Augmenter,
  CCA,
  Concatenator,
  GreedyOCCA,
  MCCA,
  OCCA,
  PCA,
  RCOMCCA,
  StandardScaler,
} from './index.ts';

const mixed = randomMatrix(80, 12);
const X = matrixFrom(80, 8, (i, j) => mixed.get(i, j) + mixed.get(i, 8) / 2);
const Y = matrixFrom(80, 3, (i, j) => X.get(i, j) - X.get(i, j + 4) + 2 * mixed.get(i, 9 + j));

const withColumns = (matrix, factors) => mapStored(matrix, (value, _, j) => value * (factors[j] ?? 1));
const cosine = (a: DenseMatrix, b: DenseMatrix) => dot(a, b) / frobeniusNorm(a) / frobeniusNorm(b);
/** The correlation that a model's projections really have, whatever it reports. */
const achieved = (model, data) => cosine(model.transform(data), model.transformY(Y));
const unsigned = (matrix) => matrix.to1DArray().map(Math.abs);

describe('columns of very different scales', () => {
  it("leave CCA's correlations and components as they are", () => {
    const plain = new CCA().fit(X, Y);
    const exponents = fc.array(fc.integer({ min: -55, max: 55 }), { minLength: 8, maxLength: 8 });
    fc.assert(
      fc.property(exponents, (powers) => {
        const scaled = withColumns(
          X,
          powers.map((power) => 10 ** power),
        );
        const model = new CCA().fit(scaled, Y);
        expectClose(model.correlations, plain.correlations, 1e-7);
        expectClose(unsigned(model.transform(scaled)), unsigned(plain.transform(X)), 1e-6);
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  it('do not turn the rounding of a huge column that stands twice into a direction', () => {
    const doubled = matrixFrom(80, 9, (i, j) => X.get(i, j % 8) * (j === 0 ? 1e25 : j === 8 ? 3e25 : 1));
    expectClose(new CCA().fit(doubled, Y).correlations, new CCA().fit(X, Y).correlations, 1e-9);
  });

  it('make a column with one fill value the indicator of that row', () => {
    const [filled, indicator] = [3.4e38, 1].map((fill) =>
      mapStored(X, (value, i, j) => (j > 0 ? value : i === 5 ? fill : fill === 1 ? 0 : value)),
    );
    expectClose(new CCA().fit(filled, Y).correlations, new CCA().fit(indicator, Y).correlations, 1e-9);
  });

  it.each([
    ['dense', (matrix) => matrix],
    ['sparse', toSparse],
  ])('leave a %s view with more columns than rows its perfect correlation', async (_, form) => {
    const wide = form(withColumns(randomMatrix(80, 100), [1e25]));
    await warningsOf(() => expect(achieved(new CCA().fit(wide, Y), wide)).toBeCloseTo(1, 8));
  });

  // Once a column dwarfs the rest, its weights are too small to count in their lengths, so the limit is reached.
  it.each([
    ['OCCA', new OCCA({ nComponents: 2 })],
    ['GreedyOCCA', new GreedyOCCA({ nComponents: 2 })],
    ['orthonormal CCA', new CCA({ nComponents: 2, orthonormal: true })],
  ])('give %s the correlation that it has at a moderate scale', (_, model) => {
    const limit = model.fit(withColumns(X, [1e4]), Y).correlation;
    for (const factor of [1e12, 1e25, 1e100]) {
      const scaled = withColumns(X, [factor]);
      expectOrthonormal(model.fit(scaled, Y).xWeights);
      expectClose([model.correlation, achieved(model, scaled)], [limit, limit], 1e-6);
    }
  });

  it("leave PCA's later components those of the other columns, with the huge one regressed out", () => {
    const [moderate, huge] = [1e5, 1e25].map((factor) =>
      sliceColumns(new PCA({ nComponents: 3 }).fitTransform(withColumns(X, [factor])), 1, 3),
    );
    expectClose(huge, moderate, 1e-7);
  });

  it.each([1e9, 3.4e38])('are warned of where one row has %d in several of them', async (fill) => {
    const filled = mapStored(X, (value, i, j) => (i === 5 && j < 3 ? fill : value));
    for (const model of [new CCA(), new StandardScaler()])
      expect(await warningsOf(() => model.fit(filled, Y))).toEqual(['ORTHOLEARN_BADLY_SCALED']);
  });

  it("are warned of where they are beyond float64, or beyond the paper's solver", async () => {
    for (const fit of [
      () => new CCA().fit(withColumns(X, [1e-170]), Y),
      () => new OCCA({ solver: 'scf' }).fit(withColumns(X, [1e25]), Y),
    ])
      expect(await warningsOf(fit)).toContain('ORTHOLEARN_BADLY_SCALED');
    expect(await warningsOf(() => new CCA().fit(withColumns(X, [0]), Y))).toEqual([]);
  });
});

describe('values too tiny to square', () => {
  const tiny = scale(X, 1e-170);

  it.each([
    ['CCA', new CCA(), 1],
    ['OCCA', new OCCA({ ridge: 1 }), 1e-170],
    ['PCA', new PCA(), 1e-170],
    ['StandardScaler', new StandardScaler(), 1],
  ])('give %s the same result, in one fit and in batches', (_, model, unit) => {
    const expected = model.clone().fit(X, Y).transform(X);
    const streamed = model.clone();
    for (const rows of [[0], [1, 2], [...Array(80).keys()].slice(3)])
      streamed.partialFit(takeRows(tiny, rows), takeRows(Y, rows));
    for (const fitted of [model.clone().fit(tiny, Y), streamed])
      expectClose(scale(fitted.transform(tiny), 1 / unit), expected, 1e-5);
  });

  it("keep PCA's ratios", () => {
    expectClose(new PCA().fit(tiny).explainedVarianceRatio, new PCA().fit(X).explainedVarianceRatio);
  });

  it.each([
    ['Concatenator', new Concatenator({ balance: true })],
    ['MCCA', new MCCA({ balance: true })],
    ['RCOMCCA', new RCOMCCA({ ridge: 10, balance: true })],
  ])('are balanced by %s', (_, model) => {
    expectClose(model.fitTransform({ a: tiny, b: Y }), model.fitTransform({ a: X, b: Y }), 1e-5);
  });

  it('are balanced by Augmenter', () => {
    const model = new Augmenter({ transformer: new CCA() });
    expectClose(scale(model.fitTransform(tiny, Y), 1e170), model.fitTransform(X, Y), 1e-9);
  });

  it('are standardised beside ordinary columns', () => {
    expectClose(
      new StandardScaler().fitTransform(withColumns(X, [1e-170])),
      new StandardScaler().fitTransform(X),
    );
  });
});

it('a fill value near the end of float32 does not change CCA on the tfjs backend', async () => {
  const filled = mapStored(X, (value, i, j) => (i === 5 && j === 0 ? 3.4e38 : value));
  const fit = () => unsigned(new CCA().fitTransform(filled, Y));
  expectClose(withBackend(await loadBackend('tfjs:cpu'), fit), fit(), 1e-4);
});
