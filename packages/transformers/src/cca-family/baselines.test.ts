import { fromRows, rowRange, scale, scaleColumns } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import {
  centred,
  cross,
  expectClose,
  expectOrthonormal,
  product,
  transposed,
} from '../../../../test/support/matrices.ts';
import { references } from '../../../../test/support/references.ts';
import { CCA, GreedyOCCA, GreedyOMCCA, LSCCA, MCCA, PCA } from '../index.ts';

const { x, y, z } = references;

/** Each column's sign is a matter of convention. */
function expectSameUpToSigns(actual, expected, tolerance = 1e-8) {
  expectClose(scaleColumns(actual, cross(actual, expected).diag().map(Math.sign)), expected, tolerance);
}

it('CCA agrees with SciPy', () => {
  const cca = new CCA().fit(x, y);
  expectClose(cca.correlations, references.cca.correlations, 1e-8);
  expectSameUpToSigns(cca.xWeights, fromRows(references.cca.weights));
  expectClose(new CCA({ ridge: 0.5 }).fit(x, y).correlations, references.cca.withRidge, 1e-8);
});

it("CCA of two columns is the size of Pearson's r", () => {
  // The deviations are (−2, −1, 0, 1, 2) and (1, 2, −1, 0, −2), so r = −8 / 10.
  expect(new CCA().fit([[1], [2], [3], [4], [5]], [[4], [5], [2], [3], [1]]).correlations[0]).toBeCloseTo(
    0.8,
    14,
  );
});

it("orthonormalised CCA spans CCA's weights", () => {
  const [plain, { xWeights }] = [false, true].map((orthonormal) =>
    new CCA({ nComponents: 2, orthonormal }).fit(x, y),
  );
  expectOrthonormal(xWeights);
  expectClose(product(xWeights, cross(xWeights, plain.xWeights)), plain.xWeights);
});

it("LS-CCA gives NumPy's least-squares embedding, up to a rotation", () => {
  const embedding = rowRange(new LSCCA().fitTransform(x, y), 0, 4);
  expectClose(product(embedding, transposed(embedding)), references.leastSquaresGram, 1e-10);
});

it('MCCA agrees with SciPy, and with CCA for two views', () => {
  const { weights } = new MCCA({ nComponents: 2 }).fit({ x, y, z });
  expectSameUpToSigns(
    fromRows(Object.values(weights).flatMap((each) => each.to2DArray())),
    scale(fromRows(references.mcca), Math.sqrt(3)),
  );
  const [pair, cca] = [new MCCA().fit({ x, y }), new CCA().fit(x, y)];
  expectClose(pair.weights.x, cca.xWeights, 1e-9);
  expectClose(pair.weights.y, cca.yWeights, 1e-9);
});

it('the greedy methods agree with SciPy on explicit complements', () => {
  const { xWeights, yWeights } = new GreedyOCCA({ nComponents: 3 }).fit(x, y);
  [xWeights, yWeights].forEach((weights, view) =>
    expectSameUpToSigns(weights, fromRows(references.greedyOcca[view])),
  );
  Object.values(new GreedyOMCCA().fit([x, y, z]).weights).forEach((weights, view) => {
    expectOrthonormal(weights);
    expectSameUpToSigns(weights, fromRows(references.greedyOmcca[view]));
  });
});

it('the greedy methods stay orthonormal when nothing is left to correlate', () => {
  const design = Array.from({ length: 16 }, (_, row) => [1, 2, 4, 8].map((bit) => Number((row & bit) > 0)));
  const greedy = new GreedyOCCA().fit(
    design.map(([a, b]) => [a, b]),
    design.map(([a, , c]) => [a, c]),
  );
  expectClose(greedy.xWeights, [1, 0, 0, 1], 1e-9);
  expect(greedy.correlation).toBeCloseTo(0.5, 12);
});

it('PCA agrees with scikit-learn', () => {
  const pca = new PCA({ nComponents: 3 }).fit(x);
  expectSameUpToSigns(pca.weights, fromRows(references.pca.weights));
  expectClose(pca.explainedVariance, references.pca.variance, 1e-10);
  expectClose(pca.explainedVarianceRatio, references.pca.ratio);
  expectClose(pca.transform(x), product(centred(fromRows(x)), pca.weights));
});
