import { Random, loadBackend, toSparse, withBackend } from '@ortholearn/linalg';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { errorWith, matrixFrom, randomMatrix } from '../../../../test/support/matrices.ts';
import { NeighbourIndex } from './neighbour-index.ts';

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const DISTANCES = {
  euclidean: (a, b) => total(a.map((value, j) => (value - b[j]) * (value - b[j]))),
  cosine(a, b) {
    const lengths =
      Math.sqrt(total(a.map((value) => value * value))) * Math.sqrt(total(b.map((value) => value * value)));
    return lengths === 0 ? 1 : Math.max(0, 1 - total(a.map((value, j) => value * b[j])) / lengths);
  },
};

function bruteForce(points, queries, k, metric) {
  const rows = points.to2DArray();
  return queries.to2DArray().flatMap((query) => {
    const distances = rows.map((row) => DISTANCES[metric](query, row));
    return [...distances.keys()].sort((i, j) => distances[i] - distances[j] || i - j).slice(0, k);
  });
}

const KINDS = {
  normal: (random) => random.normal(),
  'few values, so many ties': (random) => random.integer(3),
  'mostly zero': (random) => Number(random.uniform() < 0.1),
  'offset by 1e8': (random) => 1e8 + random.normal(),
  'with outliers': (random) => random.normal() * (random.uniform() < 0.01 ? 1e9 : 1),
  'in two far clusters': (random, row) => (row % 2) * 1e6 + random.normal() * 1e-3,
  'with columns of mixed scale': (random, _, column) => random.normal() * 10 ** (4 * (column % 4) - 8),
  tiny: (random) => random.normal() * 1e-120,
  'all equal': () => 0.1,
};

describe.each(['simd', 'tree', 'sparse', 'tensor'] as const)('the %s screen', (screen) => {
  it.each(Object.keys(KINDS))('gives exactly what brute force does on data that is %s', async (kind) => {
    const backend = await loadBackend(screen === 'tensor' ? 'tfjs:wasm' : 'simd');
    const size = (max) => fc.integer({ min: 1, max });
    fc.assert(
      fc.property(
        size(300),
        size(20),
        size(12),
        fc.constantFrom('euclidean', 'cosine'),
        fc.nat(),
        (rows, columns, wanted, metric, seed) => {
          const random = new Random(seed);
          const [points, queries] = [rows, 9].map((count) =>
            matrixFrom(count, columns, (i, j) => KINDS[kind](random, i, j)),
          );
          const k = Math.min(wanted, rows);
          const index = new NeighbourIndex(screen === 'sparse' ? toSparse(points) : points, metric);
          expect([...withBackend(backend, () => index.search(queries, k, screen)).indices]).toEqual(
            bruteForce(points, queries, k, metric),
          );
        },
      ),
      { seed: 7, numRuns: 25 },
    );
  });
});

it('stays exact across blocks of queries and chunks of points', () => {
  for (const [rows, columns, queryRows] of [
    [12_000, 3, 20],
    [12_000, 17, 20],
    [400, 700, 5],
    [60, 5, 700],
  ]) {
    const [points, queries] = [randomMatrix(rows, columns), randomMatrix(queryRows, columns, 1)];
    expect([...new NeighbourIndex(points, 'euclidean').nearest(queries, 15).indices]).toEqual(
      bruteForce(points, queries, 15, 'euclidean'),
    );
  }
});

it.each(Object.keys(KINDS))('stays exact among thousands of points that are %s', (kind) => {
  const random = new Random(1);
  const [points, queries] = [5000, 6].map((count) =>
    matrixFrom(count, 4, (i, j) => KINDS[kind](random, i, j)),
  );
  for (const metric of ['euclidean', 'cosine'] as const) {
    expect([...new NeighbourIndex(points, metric).search(queries, 70, 'simd').indices]).toEqual(
      bruteForce(points, queries, 70, metric),
    );
  }
});

it('leaves a row out of its own neighbours by number, not by distance', () => {
  const { indices } = new NeighbourIndex(
    matrixFrom(4, 1, () => 5),
    'euclidean',
  ).nearestOthers(2);
  expect([...indices.subarray(0, 8)]).toEqual([1, 2, 0, 2, 0, 1, 0, 1]);
});

it('refuses rows whose distances would overflow', () => {
  const points = matrixFrom(3, 1, (row) => row * 1e200);
  expect(() => new NeighbourIndex(points, 'euclidean').nearest(points, 1)).toThrow(
    errorWith('NUMERICAL_FAILURE', /Row 1/),
  );
});

it('finds the same neighbours among rows whose differences are too tiny to square', () => {
  const [plain, tiny] = [1, 2 ** -600].map((unit) => {
    const points = matrixFrom(30, 3, (row, column) => unit * Math.sin(row * row + column));
    const { indices, distances } = new NeighbourIndex(points, 'euclidean').nearest(points, 4);
    return { indices, distances: distances.map((distance) => distance / unit) };
  });
  expect(tiny).toEqual(plain);
});
