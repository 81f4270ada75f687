import {
  Random,
  addScaled,
  crossProduct,
  dot,
  frobeniusNorm,
  fromRows,
  identity,
  multiply,
  symmetricEigen,
  trace,
} from '@ortholearn/linalg';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  cross,
  expectClose,
  expectOrthonormal,
  expectRising,
  matrixFrom,
  product,
  randomMatrix,
  transposed,
} from '../../../../test/support/matrices.ts';
import { structuredScfStep } from '../accelerated/structured-scf.ts';
import { orthonormalise, toTangent } from '../stiefel.ts';
import { lobpcg } from './lobpcg.ts';
import { operatorOf, scf, xiOf } from './scf.ts';

const eta = ({ a, d, g }) => dot(g, d) / xiOf({ a, d, g });
const kktResidual = ({ a, d, g }) =>
  frobeniusNorm(toTangent(g, addScaled(product(a, g), -xiOf({ a, d, g }), d))) / frobeniusNorm(a);

describe("the paper's Example 1", () => {
  // As printed, A is not symmetric (its last entry in row 1 must be −1), and the two values of η are swapped.
  const a = fromRows([
    [4, 0, -5, -5, -1],
    [0, 2, 1, -1, 1],
    [-5, 1, 9, 5, 1],
    [-5, -1, 5, 18, 4],
    [-1, 1, 1, 4, 2],
  ]);
  const d = fromRows([
    [-1, 1],
    [0, 0],
    [0, 2],
    [0, 0],
    [1, 0],
  ]);
  const global = fromRows([
    [-0.358041496119094, 0.770164268103322],
    [-0.453284095949462, -0.326431512218038],
    [-0.091335437376569, 0.497561512998402],
    [-0.269574025133855, 0.008593213179154],
    [0.765066989399257, 0.229451880441015],
  ]);
  const local = fromRows([
    [-0.506648923972689, 0.664385053189626],
    [0.619602876311725, 0.31288976332135],
    [-0.337893503149209, 0.384494340924914],
    [0.103073503143856, 0.210902556071053],
    [-0.484358314662567, -0.518050876600301],
  ]);

  it('has two stationary points', () => {
    expect(eta({ a, d, g: global })).toBeCloseTo(10.160027, 6);
    expect(eta({ a, d, g: local })).toBeCloseTo(2.303359, 6);
    for (const g of [global, local]) expect(kktResidual({ a, d, g })).toBeLessThan(1e-6);
  });

  it.each([
    ['the identity', identity(5, 2)],
    ['the lower maximum', local],
  ])('is solved from %s', (_, start) => {
    const { g, history } = scf({ a, d, g: start }, 1e-9);
    expect(history.at(-1)).toBeCloseTo(10.160027, 6);
    expectClose(g, global, 1e-5);
  });
});

describe('Algorithm 2', () => {
  it("keeps the paper's theorems", () => {
    fc.assert(
      fc.property(fc.integer({ min: 3, max: 14 }), fc.integer({ min: 1, max: 3 }), fc.nat(), (n, k, seed) => {
        const data = randomMatrix(3 * n, n, seed);
        const [a, d] = [cross(data, data), randomMatrix(n, k, seed + 1)];
        const first = scf({ a, d, g: identity(n, k) }, 1e-12);
        expectRising(first.history);
        let { g } = first;
        for (let round = 0; round < 10; round++) ({ g } = scf({ a, d, g }, 1e-12));

        expectOrthonormal(g);
        const aligned = cross(g, d);
        expectClose(aligned, transposed(aligned));
        expect(symmetricEigen(aligned).values[0]).toBeGreaterThan(-1e-12);
        expect(kktResidual({ a, d, g })).toBeLessThan(1e-6);
        // G spans the smallest eigenvalues of its own E(G).
        const apply = operatorOf({ a, d, g });
        const smallest = symmetricEigen(apply(identity(n)), k).values.reduce((sum, value) => sum + value);
        expect(trace(cross(g, apply(g)))).toBeCloseTo(smallest, 6);
      }),
      { seed: 3, numRuns: 30 },
    );
  });

  it('starts elsewhere when tr(GᵀD) is zero', () => {
    const { g } = scf({ a: identity(3), d: fromRows([[0], [0], [2]]), g: identity(3, 1) });
    expectClose(g, [0, 0, 1]);
  });

  it('reaches the closed form dᵀA⁻¹d for one column, above 500 rows too', () => {
    for (const n of [40, 520]) {
      const a = Float64Array.from({ length: n }, (_, i) => n - i);
      const d = randomMatrix(n, 1);
      const best = d.data.reduce((sum, value, i) => sum + value ** 2 / a[i], 0);
      // One run ends after the paper's 30 steps, which are too few here.
      let g = identity(n, 1);
      for (let run = 0; run < 10; run++) ({ g } = scf({ a, d, g }, 1e-9));
      expect(eta({ a, d, g })).toBeCloseTo(best, 6);
    }
  });
});

it('LOBPCG finds the smallest eigenvalues', () => {
  const n = 80;
  const noise = randomMatrix(n, n);
  const e = matrixFrom(n, n, (i, j) => (i === j ? i + 1 : 0.05 * (noise.get(i, j) + noise.get(j, i))));
  const preconditioner = Float64Array.from(e.diag(), (value) => 1 / value);
  const g = lobpcg((v) => multiply(e, v), orthonormalise(randomMatrix(n, 3, 1)), {
    preconditioner,
    maxIter: 60,
  });
  expectClose(symmetricEigen(crossProduct(g, multiply(e, g))).values, symmetricEigen(e, 3).values, 1e-10);
});

it('the structured step never lowers η, and leaves a stationary point that is no global maximum', () => {
  const a = Float64Array.from({ length: 40 }, (_, i) => 40 - i);
  const random = new Random(0);
  const d = random.normalMatrix(40, 3);
  let g = orthonormalise(random.normalMatrix(40, 3));
  expectRising(Array.from({ length: 12 }, () => eta({ a, d, g: (g = structuredScfStep({ a, d, g })) })));

  // D pulls on the first column alone, so the second does best where A is least: η = 1 / (40 + 1), or more.
  const lone = identity(40, 2).set(1, 1, 0);
  expect(eta({ a, d: lone, g: structuredScfStep({ a, d: lone, g: identity(40, 2) }) })).toBeGreaterThan(
    1 / 41 - 1e-12,
  );
});
