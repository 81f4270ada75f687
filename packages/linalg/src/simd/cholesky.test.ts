import { expect, it } from 'vitest';
import { cross, expectClose, matrixFrom, product, randomMatrix } from '../../../../test/support/matrices.ts';
import { fromRows, identity } from '../reshape.ts';
import { inverseCholesky, multiplyLower } from './cholesky.ts';

it.each([1, 2, 23, 24, 57, 211])(
  'the inverse factor of order %i is triangular, and whitens A + shift',
  (n) => {
    const rows = randomMatrix(Math.ceil(n / 2), n, n);
    const a = cross(rows, rows);
    const factor = inverseCholesky(a, 0.5);
    const shifted = matrixFrom(n, n, (i, j) => a.get(i, j) + (i === j ? 0.5 : 0));
    expectClose(product(product(factor, shifted), factor.transpose()), identity(n), 1e-11);
    expectClose(
      factor,
      matrixFrom(n, n, (i, j) => (j <= i ? factor.get(i, j) : 0)),
      0,
    );

    const b = randomMatrix(n, 5);
    expectClose(multiplyLower(factor, b), product(factor, b));
    expectClose(multiplyLower(factor, b, true), cross(factor, b));
  },
);

it('a matrix that is not positive definite has no factor', () => {
  expect(
    inverseCholesky(
      fromRows([
        [1, 2],
        [2, 1],
      ]),
    ),
  ).toBeUndefined();
  expect(inverseCholesky(identity(60).set(59, 59, NaN))).toBeUndefined();
});
