import { SNAPSHOT } from '@ortholearn/core';
import { Random, toSparse } from '@ortholearn/linalg';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { expectClose, matrixFrom } from '../../../../test/support/matrices.ts';
import { treeReferences } from '../../../../test/support/references.ts';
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

it('keeps its leaves and its trees to the rows that minRowsPerLeaf and maxRows allow', () => {
  const { leafStarts, rows } = forestOf(
    new ExtraTreesClassifier({ nTrees: 10, minRowsPerLeaf: 7, maxRows: 50 }).fit(X, Y),
  );
  expect(Math.min(...leafStarts.slice(1).map((end, leaf) => end - leafStarts[leaf]))).toBe(7);
  expect(rows).toHaveLength(10 * 50);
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
