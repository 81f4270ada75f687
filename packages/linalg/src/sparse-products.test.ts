import { expect, it } from 'vitest';
import { matrixFrom } from '../../../test/support/matrices.ts';
import { Random, crossProduct, toSparse } from './index.ts';
import { sparseCrossProduct } from './sparse-products.ts';

// Whole numbers make every sum exact, in any order.
it.each([
  ['a result of several strips', 60, 900, 0.05],
  ['more entries than the kernel takes at once', 240_000, 10, 0.95],
])('a sparse cross-product equals the dense one, for %s', (_, rows, columns, density) => {
  const random = new Random(0);
  const [a, b] = [columns, columns - 1].map((width) =>
    matrixFrom(rows, width, () => (random.uniform() < density ? 1 + random.integer(9) : 0)),
  );
  const sparse = toSparse(a);
  const isSame = (found, expected) => found.data.every((value, at) => value === expected.data[at]);
  expect(isSame(sparseCrossProduct(sparse, sparse), crossProduct(a, a))).toBe(true);
  expect(isSame(sparseCrossProduct(sparse, toSparse(b)), crossProduct(a, b))).toBe(true);
});
