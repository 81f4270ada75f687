import { it } from 'vitest';
import {
  expectClose,
  expectOrthonormal,
  largest,
  matrixFrom,
  product,
  randomMatrix,
} from '../../../../test/support/matrices.ts';
import { qr, scaleColumns, symmetricEigen, symmetricPart, transpose } from '../index.ts';
import { smallestTridiagonalEigen } from './smallest-eigen.ts';

it("finds the second difference matrix's eigenpairs, which are sines", () => {
  const n = 200;
  const { values, rows } = smallestTridiagonalEigen(
    new Float64Array(n).fill(2),
    new Float64Array(n - 1).fill(-1),
    9,
  );
  const angleOf = (j) => ((j + 1) * Math.PI) / (n + 1);
  expectClose(
    [...values],
    Array.from(values, (_, j) => 2 - 2 * Math.cos(angleOf(j))),
    1e-14,
  );
  const sines = matrixFrom(
    9,
    n,
    (j, i) => Math.sign(rows.get(j, 0)) * Math.sqrt(2 / (n + 1)) * Math.sin((i + 1) * angleOf(j)),
  );
  expectClose(rows, sines, 1e-11);
});

it.each([
  ['apart', (i) => i - 20],
  ['all equal', () => 3],
  ['all zero', () => 0],
  ['in equal fours', (i) => Math.floor(i / 4)],
  ['apart by rounding', (i) => 1 + i * 1e-15],
  ['in close pairs', (i) => Math.floor(i / 2) + (i % 2) * 1e-11],
  ['graded', (i) => 10 ** (i / 4 - 20)],
])('gives a few eigenpairs of a matrix whose values are %s', (_, valueAt) => {
  const spectrum = Array.from({ length: 96 }, (__, i) => valueAt(i));
  const { q } = qr(randomMatrix(96, 96));
  const a = symmetricPart(product(scaleColumns(q, spectrum), transpose(q)));
  const { values, vectors } = symmetricEigen(a, 10);
  expectClose([...values], spectrum.slice(0, 10), 1e-13 * largest(a));
  expectOrthonormal(vectors, 1e-13);
  expectClose(product(a, vectors), scaleColumns(vectors, values), 1e-13 * largest(a));
});
