import { Random, SparseMatrix, fromRows, toSparse } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { expectClose, matrixFrom } from '../../../test/support/matrices.ts';
import { classifierReferences } from '../../../test/support/references.ts';
import { QuantileTransformer } from './quantile-transformer.ts';

const { x, queries, quantiles } = classifierReferences;

it.each([7, 256])(
  'with %i quantiles it agrees with scikit-learn, on ties and beyond the training range',
  (nQuantiles) => {
    const rows = [...x, ...queries.map((row) => row.map((value) => 2 * value))];
    for (const form of [fromRows, (given) => toSparse(fromRows(given))])
      expectClose(
        new QuantileTransformer({ nQuantiles }).fit(form(x.slice(0, 33))).transform(form(rows)),
        quantiles[nQuantiles],
      );
  },
);

it('counts stay sparse, with the ranks of their dense form', () => {
  const random = new Random(0);
  const counts = matrixFrom(50, 4, () => Math.max(0, random.integer(12) - 8));
  const ranks = new QuantileTransformer().fitTransform(toSparse(counts));
  expect(ranks).toBeInstanceOf(SparseMatrix);
  expectClose(ranks, new QuantileTransformer().fitTransform(counts), 0);
});

it('training values keep their ranks under any rising map, to the ends of float64', () => {
  const ranks = new QuantileTransformer().fitTransform(x);
  for (const map of [Math.cbrt, (value) => value * 1e307, (value) => value * 1e-300])
    expectClose(new QuantileTransformer().fitTransform(x.map((row) => row.map(map))), ranks);
});
