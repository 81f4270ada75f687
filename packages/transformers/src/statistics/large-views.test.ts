// The route by products, against the dense solver and against the objective worked out from the projections.
import { Random, SparseMatrix, dot, sum, toDense } from '@ortholearn/linalg';
import { describe, expect, it } from 'vitest';
import { centred, expectOrthonormal, matrixFrom, product } from '../../../../test/support/matrices.ts';
import { OCCA, RCOMCCA } from '../index.ts';
import { LargeViews } from './large-views.ts';
import { Statistics } from './statistics.ts';

const TOPICS = 6;

/** Rows of twelve terms. Four of them belong to the row's topic. */
function documents(rows, columns, seed) {
  const random = new Random(seed);
  const terms = Array.from({ length: rows }, (_, row) => {
    const drawn = Array.from({ length: 12 }, (_, i) =>
      i < 4 ? (row % TOPICS) + TOPICS * random.integer(8 + 3 * (row % TOPICS)) : random.integer(columns),
    );
    return [...new Set(drawn)].sort((a, b) => a - b);
  });
  const rowStarts = new Int32Array(rows + 1);
  terms.forEach(({ length }, row) => (rowStarts[row + 1] = rowStarts[row] + length));
  const columnIndices = Int32Array.from(terms.flat());
  const nonZeros = new Float64Array(columnIndices.length).fill(1);
  return new SparseMatrix(rows, columns, { rowStarts, columnIndices, nonZeros });
}

const topics = (rows) => matrixFrom(rows, TOPICS, (row, topic) => Number(row % TOPICS === topic));
const ONE_PAIR = [{ i: 0, j: 1, weight: 1 }];

describe.each([
  ['tall', 400, 200],
  ['wide', 150, 600],
])('on %s data', (_, rows, columns) => {
  const [X, other] = [1, 2].map((seed) => documents(rows, columns, seed));

  it.each([
    [1, 1],
    [3, 0.1],
    [5, 10],
  ])("%i components at ridge %f reach the dense solver's correlation to 1e-5", (nComponents, ridge) => {
    const dense = new OCCA({ nComponents, ridge }).fit(X, topics(rows));
    const views = new LargeViews(new Statistics([X, topics(rows)]), [true, false]);
    const { value, weights, convergence } = views.solve([ridge, 0], ONE_PAIR, nComponents, {});
    expect(Math.abs(value - dense.correlation)).toBeLessThan(1e-5);
    expect(convergence.converged).toBe(true);
    for (const block of weights) expectOrthonormal(block);
  });

  it("two large views reach the dense solver's objective to 1e-5", () => {
    const dense = new RCOMCCA({ nComponents: 3, ridge: 1 }).fit({ a: X, b: other });
    const { value } = new LargeViews(new Statistics([X, other]), [true, true]).solve([1, 1], ONE_PAIR, 3, {});
    expect(Math.abs(value - dense.convergence.history.at(-1))).toBeLessThan(1e-5);
  });

  it("the estimate of two views' affinity is within 3% of the exact one", () => {
    const statistics = new Statistics([X, other]);
    const ratio = new LargeViews(statistics, [true, true]).affinity(0, 1) / statistics.affinity(0, 1);
    expect(Math.abs(ratio - 1)).toBeLessThan(0.03);
  });
});

describe('on data whose square matrices would take over 100 GB', () => {
  const size = 40_000;
  const [X, Y] = [documents(size, size, 3), topics(size)];

  it('OCCA reports the correlation of its own projections', () => {
    const occa = new OCCA({ nComponents: 2, ridge: 1 }).fit(X, Y);
    const [ofX, ofY] = [centred(toDense(occa.transform(X))), product(centred(Y), occa.yWeights)];
    const counts = new Float64Array(size);
    for (const column of X.columnIndices) counts[column]++;
    const meanScatter = sum(counts.map((count) => count * (1 - count / size))) / size;
    const correlation = dot(ofX, ofY) / Math.sqrt((dot(ofX, ofX) + 2 * meanScatter) * dot(ofY, ofY));
    expect(occa.correlation).toBeCloseTo(correlation, 9);
    expect(correlation).toBeGreaterThan(0.9);
    expectOrthonormal(occa.xWeights);
  });

  it('OCCA without a ridge is refused, with the advice to take one', () => {
    expect(() => new OCCA({ nComponents: 2 }).fit(X, Y)).toThrow(/with a ridge/);
  });
});

it.each(['uniform', 'top-p'] as const)(
  'RCOMCCA with %s weights finds what two large views and a small one share',
  (weighting) => {
    const views = { a: documents(3000, 9000, 3), b: documents(3000, 9000, 4), topics: topics(3000) };
    const rcomcca = new RCOMCCA({ nComponents: 1, ridge: 10, weighting, tolerance: 1e-3 });
    const { a, b } = rcomcca.fit(views).transformViews(views);
    expect(dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b))).toBeGreaterThan(0.9);
  },
);

it('partialFit takes a batch after a fit by products, as it does after any fit on long data', () => {
  const occa = new OCCA({ nComponents: 2, ridge: 1 }).fit(documents(2700, 2600, 5), topics(2700));
  expect(() => occa.partialFit(documents(10, 2600, 6), topics(10))).not.toThrow();
});
