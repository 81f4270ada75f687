import {
  DenseMatrix,
  concatColumns,
  dot,
  frobeniusNorm,
  scale,
  scaleColumns,
  sliceColumns,
  svd,
  symmetricEigen,
  toSparse,
  trace,
} from '@ortholearn/linalg';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  centred,
  cross,
  errorWith,
  expectClose,
  expectOrthonormal,
  expectRising,
  matrixFrom,
  product,
  randomMatrix,
  transposed,
} from '../../../../test/support/matrices.ts';
import { references } from '../../../../test/support/references.ts';
import { warningsOf } from '../../../../test/support/scratch.ts';
import { CCA, GreedyOCCA, LSCCA, OCCA, PCA } from '../index.ts';

const SOLVERS = ['auto', 'scf', 'stiefel', 'stiefel-trust', 'stiefel-trust-product'] as const;

function related(rows, n, m, seed) {
  const x = randomMatrix(rows, n, seed);
  const [signal, noise] = [product(x, randomMatrix(n, m, seed + 1)), randomMatrix(rows, m, seed + 2)];
  return [x, matrixFrom(rows, m, (i, j) => signal.get(i, j) + 3 * noise.get(i, j))];
}

/** The correlation, and the KKT residual of Lemma 2 for both views, straight from the data. */
function measure({ xWeights, yWeights }, x, y) {
  const sides = [
    [centred(x), xWeights],
    [centred(y), yWeights],
  ].map(([data, weights]) => ({ data, weights, scores: product(data, weights) }));
  const covariance = cross(sides[0].scores, sides[1].scores);
  const residuals = sides.map(({ data, weights, scores }, s) => {
    const xi = dot(scores, scores) / trace(covariance);
    const z = cross(
      data,
      matrixFrom(data.rows, scores.columns, (i, j) => scores.get(i, j) - xi * sides[1 - s].scores.get(i, j)),
    );
    const along = product(weights, cross(weights, z));
    return (
      frobeniusNorm(matrixFrom(z.rows, z.columns, (i, j) => z.get(i, j) - along.get(i, j))) /
      dot(scores, scores)
    );
  });
  return {
    covariance,
    correlation: trace(covariance) / frobeniusNorm(sides[0].scores) / frobeniusNorm(sides[1].scores),
    residual: Math.max(...residuals),
  };
}

describe.each(SOLVERS)("OCCA's %s solver", (solver) => {
  it("keeps the paper's theorems", () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 3, max: 10 }),
        fc.integer({ min: 3, max: 6 }),
        fc.integer({ min: 1, max: 3 }),
        fc.nat(),
        (n, m, nComponents, seed) => {
          const [x, y] = related(60, n, m, seed);
          const occa = new OCCA({ solver, nComponents, maxIter: 3000 }).fit(x, y);
          const { covariance, correlation, residual } = measure(occa, x, y);
          expectRising(occa.convergence.history);
          expectOrthonormal(occa.xWeights);
          expectOrthonormal(occa.yWeights);
          expectClose(covariance, transposed(covariance), 1e-10);
          expect(symmetricEigen(covariance).values[0]).toBeGreaterThan(-1e-10);
          expect(covariance.diag()).toEqual(covariance.diag().sort((a, b) => b - a));
          expect(occa.correlation).toBeCloseTo(correlation, 12);
          expect(occa.convergence.converged).toBe(true);
          expect(residual).toBeLessThan(solver === 'auto' ? 1e-5 : 2e-3);
        },
      ),
      { seed: 4, numRuns: 12 },
    );
  });

  it("gives SciPy's first canonical correlation with one component", () => {
    const occa = new OCCA({ solver, nComponents: 1, ridge: 0.5, maxIter: 1000 }).fit(
      references.x,
      references.y,
    );
    expect(occa.correlation).toBeCloseTo(references.cca.withRidge[0], 5);
  });

  it('copes with first columns that are constant, and with views that do not correlate', () => {
    const [x, y] = related(40, 4, 3, 0).map((view) => concatColumns([matrixFrom(40, 2, () => 0.1), view]));
    expect(new OCCA({ solver, nComponents: 2 }).fit(x, y).correlation).toBeGreaterThan(0.3);
    expect(new OCCA({ solver }).fit([[1], [1], [-1], [-1]], [[1], [-1], [1], [-1]]).correlation).toBe(0);
  });
});

describe('OCCA', () => {
  const [x, y] = related(80, 8, 5, 1);

  it('stops at the gradient tolerance that it is given, or warns once', async () => {
    for (const tolerance of [1e-3, 1e-8]) {
      const { convergence } = new OCCA({ nComponents: 3, tolerance }).fit(x, y);
      expect(convergence).toMatchObject({
        converged: true,
        reason: 'gradient',
        iterations: convergence.history.length,
      });
      expect(convergence.gradientNorm).toBeLessThanOrEqual(tolerance);
    }
    const occa = new OCCA({ nComponents: 3, maxIter: 2 });
    expect(await warningsOf(() => occa.fit(x, y))).toEqual(['ORTHOLEARN_NOT_CONVERGED']);
    expect(occa.convergence).toMatchObject({ converged: false, reason: 'max-iterations', iterations: 2 });
  });

  it('makes the largest weight of each component positive', () => {
    for (const column of transposed(new OCCA().fit(x, y).xWeights).to2DArray())
      expect(Math.max(...column)).toBeGreaterThan(-Math.min(...column));
  });

  it('does not depend on the unit or the origin of the data', () => {
    const { correlation } = new OCCA({ nComponents: 2 }).fit(x, y);
    for (const moved of [scale(x, 1e-100), scale(x, 1e100), matrixFrom(80, 8, (i, j) => x.get(i, j) + 1e7)]) {
      expect(new OCCA({ nComponents: 2 }).fit(moved, y).correlation).toBeCloseTo(correlation, 7);
    }
  });

  it("refuses more components than the rank; 'scf' only more than the columns", () => {
    const doubled = concatColumns([y, y]);
    expect(() => new OCCA({ nComponents: 6 }).fit(x, doubled)).toThrow(
      errorWith('RANK_TOO_LOW', /at most 5, the rank of Y.*but is 6/),
    );
    expect(new OCCA().fit(x, doubled).xWeights.columns).toBe(5);
    expect(new OCCA({ nComponents: 'max', solver: 'scf' }).fit(x, doubled).xWeights.columns).toBe(8);
    expect(() => new OCCA({ nComponents: 9, solver: 'scf' }).fit(x, doubled)).toThrow(
      errorWith('RANK_TOO_LOW', /at most 8/),
    );
    expect(() => new OCCA().fit(x, new DenseMatrix(80, 2))).toThrow(
      errorWith('RANK_TOO_LOW', /Y is constant/),
    );
    expect(() => new OCCA().fit([[1, 2]], [[1]])).toThrow(errorWith('TOO_FEW_SAMPLES'));
  });

  it('encodes class labels one-hot, in ascending order', () => {
    const names = references.classes.map((label) => 'cab'[label]);
    const indicators = names.map((name) => ['a', 'b', 'c'].map((each) => Number(each === name)));
    const [fromNames, fromMatrix] = [names, indicators].map((target) => new OCCA().fit(references.x, target));
    expectClose(fromNames.transformY(names), fromMatrix.transformY(indicators), 1e-6);
    expect(() => new OCCA().fit(x, y.getColumn(0))).toThrow(
      errorWith('INVALID_LABELS', /matrix of one column/),
    );
    expect(() => fromNames.transformY(['z'])).toThrow(errorWith('INVALID_LABELS', /'z' at row 0/));
  });
});

describe.each([OCCA, CCA, LSCCA, GreedyOCCA, PCA].map((Method) => [Method.name, Method] as const))(
  '%s',
  (_, Method) => {
    const weightsOf = (model) => model.xWeights ?? model.weights;

    it('stays in the range of constant, duplicate and too many columns', async () => {
      const [narrow, y] = related(12, 5, 3, 2);
      const unusedLabel = concatColumns([y, new DenseMatrix(12, 1)]);
      for (const x of [concatColumns([narrow, narrow, matrixFrom(12, 1, () => 0.3)]), randomMatrix(12, 60)]) {
        const model = new Method({ nComponents: 2 });
        const warnings = await warningsOf(() => model.fit(x, unusedLabel));
        expect(warnings).toEqual(x.columns > 12 && Method !== PCA ? ['ORTHOLEARN_FEW_SAMPLES'] : []);
        const { v, values } = svd(centred(x));
        const range = sliceColumns(v, 0, values.filter((value) => value > 1e-9).length);
        expectClose(product(range, cross(range, weightsOf(model))), weightsOf(model), 1e-10);
      }
    });

    it('gives the same for sparse input, tall or wide', () => {
      for (const [rows, columns] of [
        [70, 9],
        [25, 80],
      ]) {
        const [dense, y] = related(rows, columns, 4, 3);
        const x = matrixFrom(rows, columns, (i, j) => (dense.get(i, j) > 0.6 ? dense.get(i, j) : 0));
        const fit = (input) =>
          new Method({ nComponents: 2, ...(Method !== PCA && { ridge: 1 }) }).fitTransform(input, y);
        expectClose(fit(toSparse(x)), fit(x), 1e-4);
      }
    });

    it('gives the same from batches as from one fit, under a large offset too', () => {
      const [plain, y] = related(90, 6, 4, 4);
      const [x, target] = [plain.to2DArray().map((row) => row.map((value) => value + 1e7)), y.to2DArray()];
      const streamed = new Method({ nComponents: 2 });
      for (const [start, end] of [
        [0, 1],
        [1, 40],
        [40, 90],
      ])
        streamed.partialFit(x.slice(start, end), target.slice(start, end));
      const continued = new Method({ nComponents: 2 })
        .fit(x.slice(0, 50), target.slice(0, 50))
        .partialFit(x.slice(50), target.slice(50));
      const whole = new Method({ nComponents: 2 }).fitTransform(x, target);
      for (const model of [streamed, continued]) expectClose(model.transform(x), whole, 1e-4);
    });
  },
);

it('partialFit takes classes that come only in a later batch', () => {
  const order = [...references.classes.keys()].sort((i, j) => references.classes[j] - references.classes[i]);
  const streamed = new CCA();
  for (const rows of [order.slice(0, 4), order.slice(4, 12), order.slice(12)]) {
    streamed.partialFit(
      rows.map((row) => references.x[row]),
      rows.map((row) => references.classes[row]),
    );
  }
  expectClose(streamed.yWeights, new CCA().fit(references.x, references.classes).yWeights, 1e-10);
});

it('the rank allows for the scale of each column', () => {
  const [x, y] = related(50, 6, 6, 5);
  const graded = scaleColumns(x, [1e-5, 1, 1e5, 1e-3, 1e3, 1]);
  // Canonical correlations do not depend on the columns' units.
  expectClose(new CCA().fit(graded, y).correlations, new CCA().fit(x, y).correlations, 1e-8);
  expect(new PCA().fit(concatColumns([graded, sliceColumns(graded, 0, 3)])).weights.columns).toBe(6);
  expect(
    new PCA().fit(scaleColumns(randomMatrix(5, 6), [1e-5, 1, 1e5, 1e-3, 1e3, 1e-4])).weights.columns,
  ).toBe(4);
});
