import { fromRows, identity } from '@ortholearn/linalg';
import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import {
  centred,
  cross,
  errorWith,
  expectClose,
  expectOrthonormal,
  matrixFrom,
  product,
  randomMatrix,
} from '../../../../test/support/matrices.ts';
import { OCCA, RCOMCCA, occa, rcomcca, scf } from '../index.ts';

const OCCA_SOLVERS = ['auto', 'scf', 'stiefel', 'stiefel-trust', 'stiefel-trust-product'] as const;

/** Views that share two hidden columns. */
function viewsOf(widths, seed) {
  const hidden = randomMatrix(40, 2, seed);
  return widths.map((width, view) =>
    product(hidden, randomMatrix(2, width, seed + 1 + view)).add(randomMatrix(40, width, seed + 10 + view)),
  );
}
const tableOf = (views) => views.map((left) => views.map((right) => cross(centred(left), centred(right))));
function scattersOf(views) {
  const [[A, C], [, B]] = tableOf(views);
  return [A, B, C] as const;
}

describe("the paper's Example 1", () => {
  // As printed, the first row ends in 1, and the values of the two maximisers are swapped.
  const A = [
    [4, 0, -5, -5, -1],
    [0, 2, 1, -1, 1],
    [-5, 1, 9, 5, 1],
    [-5, -1, 5, 18, 4],
    [-1, 1, 1, 4, 2],
  ];
  const D = [
    [-1, 1],
    [0, 0],
    [0, 2],
    [0, 0],
    [1, 0],
  ];
  const higher = [
    [-0.358041496119094, 0.770164268103322],
    [-0.453284095949462, -0.326431512218038],
    [-0.091335437376569, 0.497561512998402],
    [-0.269574025133855, 0.008593213179154],
    [0.765066989399257, 0.229451880441015],
  ];
  const lower = [
    [-0.506648923972689, 0.664385053189626],
    [0.619602876311725, 0.31288976332135],
    [-0.337893503149209, 0.384494340924914],
    [0.103073503143856, 0.210902556071053],
    [-0.484358314662567, -0.518050876600301],
  ];
  const [HIGHER, LOWER] = [10.160027, 2.303359];

  it('scf stays at the higher maximiser, and climbs to it from the lower', () => {
    const [stayed, climbed] = [higher, lower].map((start) => scf(A, D, { start, tolerance: 1e-7 }));
    expect(stayed.convergence.iterations).toBe(1);
    expect(climbed.convergence.history[0]).toBeGreaterThan(LOWER);
    expect(climbed.convergence.history[0]).toBeLessThan(HIGHER - 0.01);
    for (const { weights, objective, convergence } of [stayed, climbed]) {
      expect(objective).toBeCloseTo(HIGHER, 6);
      expectClose(weights, higher, 1e-5);
      expect(convergence.converged).toBe(true);
    }
  });

  // With B = I and k = 2, the squared correlation at Y = I is η / 2.
  const I = identity(2);

  it('trust regions in occa take no step from the higher maximiser, and leave the lower', () => {
    const [stayed, climbed] = [higher, lower].map((start) =>
      occa(A, I, D, { solver: 'stiefel-trust-product', start: [start, I] }),
    );
    expect([stayed, climbed].map(({ convergence }) => convergence.iterations > 0)).toEqual([false, true]);
    for (const { objective } of [stayed, climbed]) expect(2 * objective ** 2).toBeCloseTo(HIGHER, 5);
  });

  it.each(['auto', 'scf'] as const)(
    "the first step of occa's and rcomcca's '%s' depends on the start",
    (solver) => {
      const table = [
        [A, D],
        [null, I],
      ];
      for (const solve of [(options) => occa(A, I, D, options), (options) => rcomcca(table, options)]) {
        const [fromHigher, fromLower] = [higher, lower].map((start) => solve({ solver, start: [start, I] }));
        expect(2 * fromHigher.convergence.history[0] ** 2).toBeCloseTo(HIGHER, 6);
        expect(fromLower.convergence.history[0]).toBeLessThan(fromHigher.convergence.history[0]);
        expect(2 * fromLower.objective ** 2).toBeCloseTo(HIGHER, 3);
      }
    },
  );

  it('is refused as printed, with the place of the misprint', () => {
    expect(() => scf(A.with(0, [4, 0, -5, -5, 1]), D)).toThrow(
      errorWith('INVALID_INPUT', /A must be symmetric, but has 1 at row 0, column 4 and -1/),
    );
  });
});

describe('scf', () => {
  const A = Matrix.diag([2, 1]);

  it('finds dᵀA⁻¹d for one column', () => {
    expect(scf(A, [[1], [1]]).objective).toBeCloseTo(1.5, 6);
  });

  it('reports a stop at maxIter, with the slope of η there', () => {
    const { weights, convergence } = scf(A, [[1], [1]], { maxIter: 1 });
    expect(convergence).toMatchObject({ converged: false, reason: 'max-iterations', iterations: 1 });
    const eta = (t) => (Math.cos(t) + Math.sin(t)) ** 2 / (2 * Math.cos(t) ** 2 + Math.sin(t) ** 2);
    const angle = Math.atan2(weights.get(1, 0), weights.get(0, 0));
    expect(convergence.gradientNorm).toBeCloseTo(Math.abs(eta(angle + 1e-6) - eta(angle - 1e-6)) / 2e-6, 7);
  });

  it('gives the orthonormal start where D is zero', () => {
    const { weights, objective, convergence } = scf(A, [[0], [0]], { start: [[3], [4]] });
    expectClose(weights, [0.6, 0.8]);
    expect([objective, convergence.gradientNorm, convergence.converged]).toEqual([0, 0, true]);
  });
});

describe("the solvers give the estimators' results", () => {
  const common = { nComponents: fc.constantFrom(undefined, 1, 2, 'max'), ridge: fc.constantFrom(0, 0.5) };
  const seeds = fc.nat(1e6);

  it.each(OCCA_SOLVERS)("occa by '%s'", (solver) => {
    fc.assert(
      fc.property(fc.record(common), seeds, (chosen, seed) => {
        const [X, Y] = viewsOf([5, 3], seed);
        const options = { ...chosen, solver, maxIter: 2000 };
        const model = new OCCA(options).fit(X, Y);
        const result = occa(...scattersOf([X, Y]), options);
        expect(result.objective).toBeCloseTo(model.correlation, 8);
        expectClose(result.xWeights, model.xWeights, 1e-4);
        expectClose(result.yWeights, model.yWeights, 1e-4);
      }),
      { seed: 1, numRuns: 4 },
    );
  });

  it('rcomcca, with each of its options', () => {
    const choices = {
      ...common,
      solver: fc.constantFrom(undefined, 'scf'),
      update: fc.constantFrom(undefined, 'jacobi'),
      weighting: fc.constantFrom(undefined, 'tree', 'uniform'),
      p: fc.constantFrom(undefined, 1),
      bandwidth: fc.constantFrom(undefined, 1),
      pairWeights: fc.constantFrom(undefined, undefined, matrixFrom(4, 4, (i, j) => i * j).to2DArray()),
    };
    fc.assert(
      fc.property(fc.record(choices), seeds, (chosen, seed) => {
        const views = viewsOf([4, 3, 5, 3], seed);
        const options = { ...chosen, maxIter: 500 };
        const model = new RCOMCCA(options).fit(views);
        const result = rcomcca(tableOf(views), options);
        expect(result.objective).toBeCloseTo(model.convergence.history.at(-1), 8);
        expectClose(result.pairWeights, model.pairWeights, 1e-6);
        result.weights.forEach((weights, view) => expectClose(weights, model.weights[view], 1e-4));
      }),
      { seed: 1, numRuns: 12 },
    );
  });
});

describe('a start at the solution is kept, where a cold start needs more steps', () => {
  it.each(OCCA_SOLVERS)("occa by '%s'", (solver) => {
    const scatters = scattersOf(viewsOf([6, 4], 3));
    const best = occa(...scatters, { nComponents: 2, tolerance: 1e-9 });
    const firstStep = (options) => occa(...scatters, { solver, maxIter: 1, ...options }).objective;
    expect(firstStep({ start: [best.xWeights, best.yWeights] })).toBeCloseTo(best.objective, 9);
    expect(firstStep({ nComponents: 2 })).toBeLessThan(best.objective - 1e-8);
  });

  it.each([
    ['a singular view and a view with no partner', (X) => matrixFrom(40, 6, (i, j) => X.get(i, j % 5))],
    ['a column of extreme scale', (X) => X.mulColumn(0, 1e15)],
  ])('rcomcca with %s', (_, alter) => {
    const [lone, first, second] = viewsOf([3, 5, 4], 3);
    const table = tableOf([lone, alter(first), second]);
    const pairWeights = matrixFrom(3, 3, (i, j) => i * j).to2DArray();
    const best = rcomcca(table, { pairWeights, nComponents: 2 });
    const warm = rcomcca(table, { pairWeights, maxIter: 1, start: best.weights });
    expect(warm.objective).toBeCloseTo(best.objective, 7);
    warm.weights.forEach((weights) => expectOrthonormal(weights, 1e-9));
    expect(rcomcca(table, { pairWeights, maxIter: 1, nComponents: 2 }).objective).toBeLessThan(
      best.objective - 1e-7,
    );
  });
});

it('a start keeps the tiny weights of a column of extreme scale', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1000 }), fc.nat(4), (seed, column) => {
      const [first, second] = viewsOf([5, 4], seed);
      const scatters = scattersOf([first.mulColumn(column, 1e15), second]);
      const best = occa(...scatters, { nComponents: 2 });
      const warm = occa(...scatters, { maxIter: 1, start: [best.xWeights, best.yWeights] });
      expect(warm.objective).toBeCloseTo(best.objective, 9);
    }),
    { seed: 1, numRuns: 20 },
  );
});

it("'auto' tries no start but the one given", () => {
  // Each view has two unrelated columns, and the second pair of them is a point that no single view can improve.
  const [I, C, second] = [identity(2), Matrix.diag([0.9, 0.5]), [[0], [1]]];
  expect(occa(I, I, C, { nComponents: 1 }).objective).toBeCloseTo(0.9, 9);
  expect(occa(I, I, C, { start: [second, second] }).objective).toBeCloseTo(0.5, 9);
});

describe('the solvers check their input', () => {
  const [I, flat, zero, first, second] = [
    identity(2),
    Matrix.diag([1, 0]),
    Matrix.zeros(2, 2),
    [[1], [0]],
    [[0], [1]],
  ];
  const C = Matrix.diag([0.5, 0.1]);

  // prettier-ignore
  it.each([
    ['data for a scatter matrix', () => scf([[1, 2]], [[1]]), 'SHAPE_MISMATCH', /A must be a square/],
    ['an indefinite matrix', () => occa(I, [[1, 2], [2, 1]], C), 'INVALID_INPUT', /B must be positive semi/],
    ['NaN', () => scf(I, [[NaN], [1]]), 'NOT_FINITE', /D .* row 0, column 0/],
    ['a wide D', () => scf([[1]], [[1, 2]]), 'SHAPE_MISMATCH', /no more columns than rows/],
    ['an unbounded η', () => scf(flat, second), 'RANK_TOO_LOW', /rank above 1/],
    ['a transposed C', () => occa(I, [[1]], [[1, 0]]), 'SHAPE_MISMATCH', /C must be 2 × 1/],
    ['a constant view', () => occa(zero, I, zero, { solver: 'scf', nComponents: 1 }), 'RANK_TOO_LOW', /A is zero/],
    ['components past the rank', () => occa(flat, I, C, { nComponents: 2 }), 'RANK_TOO_LOW', /rank of A/],
    ['components past the size', () => occa(I, I, C, { nComponents: 3, solver: 'scf' }), 'RANK_TOO_LOW', /size of B/],
    ['too few starts', () => occa(I, I, C, { start: [I] }), 'SHAPE_MISMATCH', /list of 2 matrices/],
    ['starts of two widths', () => occa(I, I, C, { start: [I, first] }), 'SHAPE_MISMATCH', /start\[1\] must be 2 × 2/],
    ['a start against nComponents', () => occa(I, I, C, { start: [I, I], nComponents: 1 }), 'SHAPE_MISMATCH', /2 × 1/],
    ['a dependent start', () => scf(I, C, { start: Matrix.ones(2, 2) }), 'RANK_TOO_LOW', /2 independent columns/],
    ['a start outside the range', () => occa(flat, I, C, { start: [second, first] }), 'RANK_TOO_LOW', /within the range/],
    ['a list for a table', () => rcomcca([I, I]), 'INVALID_INPUT', /views × views table/],
    ['a missing product', () => rcomcca([[I, null], [C, I]]), 'INVALID_INPUT', /scatters\[0\]\[1\] must be a matrix/],
    ['products that disagree', () => rcomcca([[I, C], [I, I]]), 'INVALID_INPUT', /transpose of scatters\[0\]\[1\]/],
    ['a misspelt option', () => occa(I, I, C, { ncomponents: 1 }), 'UNKNOWN_OPTION', /'nComponents'/],
  ])('and refuse %s', (_, solve, code, message) => {
    expect(solve).toThrow(errorWith(code, message));
  });

  it('and leave it as it was', () => {
    const make = () => [
      ...scattersOf(viewsOf([3, 2], 1)),
      randomMatrix(3, 2),
      fromRows([
        [1, 2],
        [3, 4],
      ]),
    ];
    const given = make();
    const [A, B, cross01, ...start] = given;
    scf(A, cross01, { start: start[0] });
    for (const solver of OCCA_SOLVERS) occa(A, B, cross01, { solver, start, ridge: 1 });
    rcomcca(
      [
        [A, cross01],
        [null, B],
      ],
      { start, ridge: 1 },
    );
    expect(given).toEqual(make());
  });
});
