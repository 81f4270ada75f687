import { PointSet, Random, decay, rowRange, takeRows, toSparse } from '@ortholearn/linalg';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { expectClose, matrixFrom, randomMatrix } from '../../../../test/support/matrices.ts';
import { linearScores } from './design.ts';
import { featureRidge, iterativeRidge, kernelRidge, landmarkRidge } from './ridge.ts';

const PENALTY = 0.4;
/** Rows 0 to 2 are copies, and so are 3 and 4. */
const ORIGINS = [0, 0, 0, 1, 1, ...Array.from({ length: 14 }, (_, i) => i + 2)];
const rbf = (rows, points) => decay(new PointSet(points).squaredDistances(rows), 0.2);

/** The normal equations of [Φ 1] with the penalty wᵀ P w, by ml-matrix's LU. */
function refitScores(features, labels, norm, train, query, weights?) {
  const design = (rows) => new Matrix(rows.map((row) => [...features.getRow(row), 1]));
  const weighted = design(train)
    .transpose()
    .mulRowVector(train.map((row) => weights?.[row] ?? 1));
  const system = weighted.mmul(design(train));
  for (let i = 0; i < norm.rows; i++)
    for (let j = 0; j < norm.rows; j++) system.set(i, j, system.get(i, j) + PENALTY * norm.get(i, j));
  const targets = new Matrix(train.map((row) => labels.getRow(row)));
  return design(query)
    .mmul(solve(system, weighted.mmul(targets)))
    .to2DArray();
}

describe.each([0, 1, 2])('on seeded data %i', (seed) => {
  const distinct = randomMatrix(16, 4, seed);
  const X = takeRows(distinct, ORIGINS);
  const labels = toSparse(matrixFrom(X.rows, 3, (i, j) => Number(X.get(i, j) > X.get(i, 3))));
  const targets = { labels, heldOutRows: 12, groups: Int32Array.from(ORIGINS) };
  const landmarks = rowRange(distinct, 0, 7);
  const all = [...ORIGINS.keys()];

  // By the representer theorem, kernel ridge is ridge on the kernel values with the kernel as the norm.
  it.each([
    ['the features', () => featureRidge(X, targets), X, X, Matrix.eye(4), 1e-10],
    ['sparse features', () => featureRidge(toSparse(X), targets), X, X, Matrix.eye(4), 1e-10],
    [
      'a kernel',
      () => kernelRidge(rbf(X, X), targets),
      rbf(X, X),
      rbf(X, distinct),
      rbf(distinct, distinct),
      1e-8,
    ],
    [
      'landmarks',
      () =>
        landmarkRidge(
          (start, end) => rbf(rowRange(X, start, end), landmarks),
          rbf(landmarks, landmarks),
          targets,
        ),
      rbf(X, landmarks),
      rbf(X, landmarks),
      rbf(landmarks, landmarks),
      1e-6,
    ],
  ])(
    'leave-one-out scores over %s are those of real refits without the row and its copies',
    (_, pose, own, features, norm, tolerance) => {
      const fit = pose().solve(PENALTY);
      expectClose(linearScores(own, fit), refitScores(features, labels, norm, all, all), tolerance);
      const refits = all.slice(0, 12).flatMap((row) =>
        refitScores(
          features,
          labels,
          norm,
          all.filter((other) => ORIGINS[other] !== ORIGINS[row]),
          [row],
        ),
      );
      expectClose(fit.heldOut, refits, tolerance);
    },
  );

  it('conjugate gradients reach the same fit', () => {
    const fit = iterativeRidge(toSparse(X), labels, PENALTY, { tolerance: 1e-12, maxIter: 50 });
    expect(fit.converged).toBe(true);
    expectClose(linearScores(X, fit), refitScores(X, labels, Matrix.eye(4), all, all), 1e-10);
  });
});

// Scattered groups of 1 to 5 rows and one of 80, some of which lie partly or wholly beyond the held-out rows.
describe.each([0, 1, 2])('with scattered groups, on seeded data %i', (seed) => {
  const random = new Random(seed);
  const X = matrixFrom(120, 4, (_, j) => (j > 1 && random.uniform() < 0.7 ? 0 : 3 * random.uniform() + j));
  const labels = toSparse(matrixFrom(120, 2, (i, j) => Number(X.get(i, j) + random.uniform() > 2 + j)));
  const all = [...Array(120).keys()];
  const groups = Int32Array.from(random.shuffled(all), (place) =>
    place < 80 ? 99 : Math.floor((place - 80) ** 2 / 80),
  );
  const uneven = Float64Array.from(all, (row) => (row % 11 === 0 ? 0 : 4 * random.uniform()));
  const points = rowRange(X, 0, 9);
  const toPoints = (start, end) => rbf(rowRange(X, start, end), points);

  it.each([
    ['the features', (targets) => featureRidge(X, targets), X, Matrix.eye(4), 1e-10],
    ['sparse features', (targets) => featureRidge(toSparse(X), targets), X, Matrix.eye(4), 1e-10],
    ['a kernel', (targets) => kernelRidge(new PointSet(X).products(X), targets), X, Matrix.eye(4), 1e-10],
    [
      'landmarks',
      (targets) => landmarkRidge(toPoints, rbf(points, points), targets),
      rbf(X, points),
      rbf(points, points),
      1e-5,
    ],
  ])(
    "held-out scores over %s are those of real refits without the row's group",
    (_, pose, features, norm, tolerance) => {
      for (const weights of [undefined, uneven]) {
        const refits = all.slice(0, 30).flatMap((row) => {
          const others = all.filter((other) => groups[other] !== groups[row]);
          return refitScores(features, labels, norm, others, [row], weights);
        });
        expectClose(
          pose({ labels, heldOutRows: 30, weights, groups }).solve(PENALTY).heldOut,
          refits,
          tolerance,
        );
      }
    },
  );

  it('conjugate gradients reach the weighted fit', () => {
    const fit = iterativeRidge(toSparse(X), labels, PENALTY, {
      tolerance: 1e-12,
      maxIter: 50,
      weights: uneven,
    });
    expectClose(linearScores(X, fit), refitScores(X, labels, Matrix.eye(4), all, all, uneven), 1e-10);
  });
});

it('two groups of 50,000 rows are held out with no matrix of rows × rows', () => {
  const X = randomMatrix(100_000, 2);
  const labels = toSparse(matrixFrom(X.rows, 1, (i) => Number(X.get(i, 0) > 0)));
  const groups = Int32Array.from({ length: X.rows }, (_, row) => Number(row >= 50_000));
  const { heldOut } = featureRidge(X, { labels, heldOutRows: 1500, groups }).solve(PENALTY);
  const rest = [...groups.keys()].slice(50_000);
  expectClose(heldOut, refitScores(X, labels, Matrix.eye(2), rest, [...Array(1500).keys()]), 1e-10);
});

it('sums over several blocks of rows give the fit of all rows at once', () => {
  const X = randomMatrix(4500, 3);
  // A drift, so that the blocks' means differ.
  for (let row = 0; row < X.rows; row++) X.set(row, 0, X.get(row, 0) + row / 1000);
  const labels = toSparse(matrixFrom(X.rows, 2, (i, j) => Number(X.get(i, j) > 1)));
  for (const weights of [undefined, Float64Array.from(X.getColumn(1), Math.exp)]) {
    const targets = { labels, heldOutRows: 1500, weights };
    const inBlocks = landmarkRidge(
      (start, end) => rowRange(X, start, end),
      matrixFrom(3, 3, (i, j) => Number(i === j)),
      targets,
    );
    expectClose(inBlocks.solve(PENALTY).heldOut, featureRidge(X, targets).solve(PENALTY).heldOut, 1e-7);
  }
});
