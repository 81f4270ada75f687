import { PointSet, decay, rowRange, takeRows, toSparse } from '@ortholearn/linalg';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { expectClose, matrixFrom, randomMatrix } from '../../../../test/support/matrices.ts';
import { linearScores } from './design.ts';
import { featureRidge, iterativeRidge, kernelRidge, landmarkRidge } from './ridge.ts';

const PENALTY = 0.4;
/** Rows 0 to 2 are copies, and so are 3 and 4. */
const ORIGINS = [0, 0, 0, 1, 1, ...Array.from({ length: 14 }, (_, i) => i + 2)];
const copies = Int32Array.from(ORIGINS, (origin) => ORIGINS.filter((other) => other === origin).length);
const rbf = (rows, points) => decay(new PointSet(points).squaredDistances(rows), 0.2);

/** The normal equations of [Φ 1] with the penalty wᵀ P w, by ml-matrix's LU. */
function refitScores(features, labels, norm, train, query) {
  const design = (rows) => new Matrix(rows.map((row) => [...features.getRow(row), 1]));
  const system = design(train).transpose().mmul(design(train));
  for (let i = 0; i < norm.rows; i++)
    for (let j = 0; j < norm.rows; j++) system.set(i, j, system.get(i, j) + PENALTY * norm.get(i, j));
  const targets = new Matrix(train.map((row) => labels.getRow(row)));
  return design(query)
    .mmul(solve(system, design(train).transpose().mmul(targets)))
    .to2DArray();
}

describe.each([0, 1, 2])('on seeded data %i', (seed) => {
  const distinct = randomMatrix(16, 4, seed);
  const X = takeRows(distinct, ORIGINS);
  const labels = toSparse(matrixFrom(X.rows, 3, (i, j) => Number(X.get(i, j) > X.get(i, 3))));
  const targets = { labels, heldOutRows: 12, copies };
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

it('sums over several blocks of rows give the fit of all rows at once', () => {
  const X = randomMatrix(4500, 3);
  // A drift, so that the blocks' means differ.
  for (let row = 0; row < X.rows; row++) X.set(row, 0, X.get(row, 0) + row / 1000);
  const labels = toSparse(matrixFrom(X.rows, 2, (i, j) => Number(X.get(i, j) > 1)));
  const targets = { labels, heldOutRows: 1500 };
  const inBlocks = landmarkRidge(
    (start, end) => rowRange(X, start, end),
    matrixFrom(3, 3, (i, j) => Number(i === j)),
    targets,
  );
  expectClose(inBlocks.solve(PENALTY).heldOut, featureRidge(X, targets).solve(PENALTY).heldOut, 1e-7);
});
