// Expected values are plain loops, the defining identities of each decomposition, and known spectra.
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { describeBackends } from '../../../test/support/backends.ts';
import {
  centred,
  cross,
  errorWith,
  expectClose,
  expectOrthonormal,
  largest,
  matrixFrom,
  product,
  randomMatrix,
  transposed,
} from '../../../test/support/matrices.ts';
import { multiplyInBlocks } from './blocked-product.ts';
import * as linalg from './index.ts';

const {
  DenseMatrix,
  activeBackend,
  columnMeans,
  multiply,
  qr,
  scale,
  scaleColumns,
  scaleRows,
  svd,
  symmetricEigen,
  toSparse,
} = linalg;

const powers = (n, decades) => Array.from({ length: n }, (_, i) => 10 ** ((decades * i) / n));
const HARD = {
  single: matrixFrom(1, 1, () => -3),
  tall: randomMatrix(150, 70),
  wide: randomMatrix(9, 130),
  square: randomMatrix(97, 97),
  zero: new DenseMatrix(50, 45),
  ones: matrixFrom(90, 90, () => 1),
  identity: linalg.identity(85),
  rankOne: product(randomMatrix(100, 1), randomMatrix(1, 88, 1)),
  lowRank: product(randomMatrix(110, 7), randomMatrix(7, 110, 1)),
  huge: scale(randomMatrix(50, 50), 1e300),
  tiny: scale(randomMatrix(50, 50), 1e-300),
  gradedDown: scaleRows(scaleColumns(randomMatrix(90, 90), powers(90, -140)), powers(90, -140)),
  gradedUp: scaleRows(scaleColumns(randomMatrix(90, 90), powers(90, 40)), powers(90, 40)),
  shift: matrixFrom(60, 60, (i, j) => Number(j === i + 1)),
  clustered: matrixFrom(126, 126, (i, j) =>
    i === j ? Math.abs((i % 21) - 10) : j === i + 1 ? (j % 21 ? 2 : 1e-9) : 0,
  ),
};

function expectQR(a) {
  const { q, r } = qr(a);
  expectOrthonormal(q, 1e-13);
  expectClose(product(q, r), a, 1e-13 * largest(a));
  expect(r.to2DArray().every((row, i) => row[i] >= 0 && row.slice(0, i).every((value) => value === 0))).toBe(
    true,
  );
}

function expectSVD(a) {
  const { u, values, v } = svd(a);
  expectOrthonormal(u, 1e-13);
  expectOrthonormal(v, 1e-13);
  expectClose(product(scaleColumns(u, values), transposed(v)), a, 1e-13 * values[0]);
  expect([...values]).toEqual([...values].map(Math.abs).sort((x, y) => y - x));
}

function expectEigen(source) {
  const n = Math.min(source.rows, source.columns);
  const a = matrixFrom(n, n, (i, j) => source.get(i, j) / 2 + source.get(j, i) / 2);
  const { values, vectors } = symmetricEigen(a);
  expectOrthonormal(vectors, 1e-13);
  expectClose(product(a, vectors), scaleColumns(vectors, values), 1e-13 * largest(values));
  expect(values.every((value, i) => i === 0 || value >= values[i - 1])).toBe(true);
}

describeBackends('linear algebra', (name) => {
  beforeAll(() => linalg.setBackend(name));
  const dataTolerance = () => 2000 * activeBackend().dataEpsilon;

  it('multiplies any shapes, with either factor transposed', () => {
    const size = fc.integer({ min: 1, max: 21 });
    fc.assert(
      fc.property(size, size, size, fc.boolean(), fc.boolean(), (m, n, k, transposeA, transposeB) => {
        const [a, b] = [randomMatrix(m, k, 1), randomMatrix(k, n, 2)];
        const given = [
          transposeA ? transposed(a) : a,
          transposeB ? transposed(b) : b,
          { transposeA, transposeB },
        ] as const;
        expectClose(multiply(...given), product(a, b));
        expectClose(activeBackend().multiplyData(...given), product(a, b), dataTolerance());
      }),
      { seed: 1 },
    );
  });

  it('multiplies across the edges of its blocks', () => {
    const [a, b] = [randomMatrix(101, 270), randomMatrix(270, 530, 1)];
    expectClose(multiply(a, b), product(a, b));
    expectClose(multiply(a, a, { transposeB: true }), product(a, transposed(a)), 1e-11);
    const wide = randomMatrix(3, 1100);
    expectClose(
      activeBackend().multiplyData(wide, wide, { transposeA: true }),
      cross(wide, wide),
      dataTolerance(),
    );
  });

  it.each(Object.keys(HARD))('decomposes the %s matrix', (key) => {
    expectQR(HARD[key]);
    expectSVD(HARD[key]);
    expectEigen(HARD[key]);
  });

  it('decomposes sparse matrices of mixed scales', () => {
    const size = fc.integer({ min: 1, max: 60 });
    fc.assert(
      fc.property(size, size, fc.nat(1e6), fc.constantFrom(0, 3, 30, 150), (m, n, seed, decades) => {
        const random = new linalg.Random(seed);
        const density = random.uniform() ** 2;
        const a = matrixFrom(m, n, () =>
          random.uniform() < density
            ? (random.integer(3) - 1) * 10 ** (decades * (2 * random.uniform() - 1))
            : 0,
        );
        expectQR(a);
        expectSVD(a);
        expectEigen(a);
      }),
      { seed: 2, numRuns: 60 },
    );
  });

  it('finds the smallest eigenvalues of the second difference, 2 − 2 cos(jπ / (n + 1))', () => {
    const { values, vectors } = symmetricEigen(
      matrixFrom(200, 200, (i, j) => [2, -1][Math.abs(i - j)] ?? 0),
      5,
    );
    expectClose(
      values,
      [1, 2, 3, 4, 5].map((j) => 2 - 2 * Math.cos((j * Math.PI) / 201)),
      1e-14,
    );
    expect(vectors.columns).toBe(5);
  });

  it('refuses NaN instead of looping', () => {
    for (const decompose of [qr, svd, symmetricEigen]) {
      expect(() => decompose(matrixFrom(30, 30, (i) => (i === 3 ? NaN : 1)))).toThrow(
        errorWith('NUMERICAL_FAILURE'),
      );
    }
  });

  it('centres dense and sparse data alike, also under a large offset', () => {
    const noise = randomMatrix(60, 30);
    const x = matrixFrom(60, 30, (i, j) =>
      j === 2 ? 1e8 + (i % 4) : j === 5 ? 0.1 : noise.get(i, j) > 1 ? noise.get(i, j) : 0,
    );
    const [y, weights] = [randomMatrix(60, 4, 1), randomMatrix(30, 3, 2)];
    const [xc, yc] = [centred(x), centred(y)];
    const of = (matrix) => ({ matrix, means: columnMeans(matrix) });
    for (const a of [of(x), of(toSparse(x))]) {
      const scatter = linalg.centredCrossProduct(a, a);
      expectClose(scatter, cross(xc, xc), dataTolerance());
      expect(scatter.get(5, 5)).toBe(0);
      expectClose(linalg.squaredDeviations(a.matrix, a.means), cross(xc, xc).diag());
      expectClose(linalg.centredRowGram(a), product(xc, transposed(xc)), dataTolerance());
      expectClose(linalg.centredProjection(a, weights), product(xc, weights), 1e-7 + dataTolerance());
      for (const b of [of(y), of(toSparse(y))]) {
        expectClose(linalg.centredCrossProduct(a, b), cross(xc, yc), dataTolerance());
        expectClose(linalg.centredCrossProduct(b, a), cross(yc, xc), dataTolerance());
      }
    }
  });
});

describe('large data', () => {
  beforeAll(() => linalg.setBackend('simd'));

  it('goes through in blocks', () => {
    const [a, b] = [randomMatrix(23, 17), randomMatrix(23, 11, 1)];
    expectClose(multiplyInBlocks(a, b, { transposeA: true }, 5, multiply), cross(a, b));
    expectClose(multiplyInBlocks(a, a, { transposeB: true }, 5, multiply), product(a, transposed(a)));
    const long = randomMatrix(600_000, 2);
    const data = { matrix: long, means: columnMeans(long) };
    const reference = centred(long);
    expectClose(linalg.centredCrossProduct(data, data), cross(reference, reference), 1e-6);
  });

  it('is refused with its size when it cannot fit', () => {
    expect(() => new DenseMatrix(1e7, 1e7)).toThrow(errorWith('LIMIT_EXCEEDED', /800 TB/));
  });
});
