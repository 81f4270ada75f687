import { SNAPSHOT } from '@ortholearn/core';
import { Random, toSparse } from '@ortholearn/linalg';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { expectClose, matrixFrom } from '../../../../test/support/matrices.ts';
import { treeReferences } from '../../../../test/support/references.ts';
import { FIT_HELD_OUT } from '../member.ts';
import { outputsOf } from '../outputs.ts';
import { ExtraTreesClassifier } from './extra-trees-classifier.ts';
import { isValidForest } from './forest.ts';

const { X, Y, weights, queries, cases } = treeReferences;
const forestOf = (model) => model[SNAPSHOT]().fitted.state.model;

// One tree's vote has a deviation of at most 0.5, so the mean of 4,000 lies within 0.03 at nearly four deviations.
it.each(cases)(
  "gives scikit-learn's probabilities with leaves of $minRowsPerLeaf rows (weighted: $isWeighted)",
  ({ minRowsPerLeaf, isWeighted, probabilities }) => {
    const model = new ExtraTreesClassifier({ nTrees: 4000, maxFeatures: 'sqrt', minRowsPerLeaf });
    model.fit(X, Y, isWeighted ? { sampleWeight: weights } : {});
    expectClose(model.predictProba(queries), probabilities, 0.03);
  },
);

it('gives back the labels of any distinct rows, dense or sparse, from as many trees as were asked for', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 7 }), fc.boolean(), (seed, nTrees, isSparse) => {
      const random = new Random(seed);
      const rows = random.normalMatrix(20, 3);
      const labels = matrixFrom(20, 4, () => random.integer(2));
      const model = new ExtraTreesClassifier({ nTrees }).fit(isSparse ? toSparse(rows) : rows, labels);
      expectClose(model.predictProba(rows), labels, 1e-12);
      expect(forestOf(model).roots).toHaveLength(nTrees);
    }),
    { seed: 1, numRuns: 30 },
  );
});

// Each row has a label of its own, so a leaf shows which rows it holds.
const OWN_LABELS = matrixFrom(X.length, X.length, (row, label) => Number(row === label));

it.each([50, 25])('keeps a tree to %i rows, and its leaves to minRowsPerLeaf', (maxRows) => {
  const model = new ExtraTreesClassifier({ nTrees: 1, minRowsPerLeaf: 7, maxRows }).fit(X, OWN_LABELS);
  const shares = model.predictProba(X);
  const ownShares = shares.diag().filter((share) => share > 0);
  expect(ownShares).toHaveLength(maxRows);
  expect(Math.max(...ownShares)).toBeLessThanOrEqual(1 / 7);
});

it('scores a held-out row by trees that saw neither it nor its group, on all rows or a sample', () => {
  const settings = fc.record({ seed: fc.nat(), maxRows: fc.constantFrom(20, 60, undefined) });
  fc.assert(
    fc.property(
      settings,
      fc.constantFrom(7, 120),
      fc.constantFrom(10, 30, 120),
      fc.boolean(),
      (options, count, heldOutRows, isSparse) => {
        const rows = matrixFrom(X.length, 4, (row, column) => Math.max(0, X[row][column]));
        const groups = X.map((_, row) => row % count);
        const training = {
          ...outputsOf('test', OWN_LABELS, { groups, sampleWeight: Float64Array.from(weights) }),
          heldOutRows,
          folds: [],
        };
        const heldOut = new ExtraTreesClassifier({ nTrees: 10, ...options })[FIT_HELD_OUT](
          isSparse ? toSparse(rows) : rows,
          training,
        )[0]();
        expect(heldOut.rows).toBe(heldOutRows);
        heldOut.to2DArray().forEach((shares, row) => {
          expect(shares.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
          expect(shares.some((share, other) => share > 0 && groups[other] === groups[row])).toBe(false);
        });
      },
    ),
    { seed: 1, numRuns: 20 },
  );
});

it('has rows to grow on when every group reaches into a small sample of held-out rows', () => {
  const rows = matrixFrom(200, 1, (row) => row % 2);
  const classes = rows.getColumn(0);
  const groups = classes.map((_, row) => row % 5);
  const training = { ...outputsOf('test', classes, { groups }), heldOutRows: 10, folds: [] };
  const model = new ExtraTreesClassifier({ nTrees: 5 });
  expect(model[FIT_HELD_OUT](rows, training)[0]().getColumn(1)).toEqual(classes.slice(0, 10));
  expect(model.predict([[0], [1]])).toEqual([0, 1]);
});

// Of the 100 rows of each value, 20 or 60 are 'b'. Weights of 3 make that 60 of 140, or 180 of 220.
it.each([
  { weight: undefined, shares: [0.2, 0.6] },
  { weight: 3, shares: [3 / 7, 9 / 11] },
])('stores a long leaf as one row for each class, with its share (weight $weight)', ({ weight, shares }) => {
  const rows = matrixFrom(200, 1, (row) => Math.floor(row / 100));
  const classes = rows.getColumn(0).map((value, row) => (row % 100 < 20 + 40 * value ? 'b' : 'a'));
  const options = weight ? { sampleWeight: classes.map((each) => (each === 'b' ? weight : 1)) } : {};
  const model = new ExtraTreesClassifier({ nTrees: 3 }).fit(rows, classes, options);
  expectClose(
    model.predictProba([[0], [1]]),
    shares.map((share) => [1 - share, share]),
    1e-12,
  );
  expect(forestOf(model).rows).toHaveLength(3 * 2 * 2);
  expect(isValidForest(forestOf(model), 1, 2)).toBe(true);
});

// Without weights, a small node reads a sparse column by another way.
it('grows the same trees on sparse rows with weights of 1 as with none', () => {
  const rows = toSparse(
    matrixFrom(X.length, 4, (row, column) => (Math.abs(X[row][column]) > 0.4 ? X[row][column] : 0)),
  );
  const [plain, weighted] = [{}, { sampleWeight: X.map(() => 1) }].map((options) =>
    new ExtraTreesClassifier({ nTrees: 20 }).fit(rows, Y, options).predictProba(queries),
  );
  expect(plain).toEqual(weighted);
});

it('keeps one leaf and one row for each class if its leaves are pure', () => {
  const { leafStarts, labels } = forestOf(
    new ExtraTreesClassifier({ nTrees: 20 }).fit(X, Y, { sampleWeight: weights }),
  );
  expect([leafStarts.length - 1, labels.rows]).toEqual([3, 3]);
});

it('grows the same trees from one seed, and others from another', () => {
  const [first, again, other] = [1, 1, 2].map((seed) =>
    new ExtraTreesClassifier({ nTrees: 5, seed }).fit(X, Y).predictProba(queries),
  );
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

it('a stored forest whose path would never end is not valid', () => {
  const forest = forestOf(new ExtraTreesClassifier({ nTrees: 2 }).fit(X, Y));
  expect(isValidForest(forest, 4, 3)).toBe(true);
  forest.children[3] = 0;
  expect(isValidForest(forest, 4, 3)).toBe(false);
});
