// Ridge regression with a free intercept, and its exact leave-one-out scores. A row with residual r and
// leverage h has the residual r / (1 − h) in a fit without it, or r / (1 − c h) if it has c copies in all and
// they are left out together. One inverse Cholesky factor gives the weights and every leverage.
import {
  DenseMatrix,
  type Matrix,
  type SparseMatrix,
  addOuterProduct,
  blendInto,
  centredCrossProduct,
  columnMeans,
  concatColumns,
  crossProduct,
  inRowBlocks,
  inverseCholesky,
  addScaled,
  multiply,
  multiplyLower,
  multiplySparse,
  rowRange,
  rowRanges,
  squaredLength,
  subtractFromRows,
  sum,
  toDense,
  trace,
  transpose,
} from '@ortholearn/linalg';
import { conjugateGradients } from './conjugate-gradients.ts';
import { CentredDesign, type LinearFit, addToRows, columnSums, uncentred } from './design.ts';

export interface RidgeFit extends LinearFit {
  /** The scores of the first rows, each from a fit without it. */
  heldOut: DenseMatrix;
}

export interface RidgeProblem {
  /** The rows' mean squared distance from their centre, in the kernel's space. Good penalties lie near it. */
  scale: number;
  /** Undefined if the penalty is too small to make the system definite in floating point. */
  solve(penalty: number): RidgeFit | undefined;
}

export interface RidgeTargets {
  labels: SparseMatrix;
  /** How many of the first rows need held-out scores. */
  heldOutRows: number;
  /** For each row, how many rows are left out with it, itself included. They must be equal in X and Y. */
  copies?: Int32Array | undefined;
}

/** Rows `start` up to `end` of a matrix that may be too large to hold. */
export type RowSource = (start: number, end: number) => Matrix;

const BLOCK_ROWS = 2048;

/** The mean of the centred kernel's diagonal. Rows that are all equal get 1. */
const scaleOfKernel = (kernel: DenseMatrix): number =>
  Math.max(0, trace(kernel) / kernel.rows - sum(kernel.data) / kernel.data.length) || 1;

/** y − residual / (1 − copies × leverage), for the rows from `start` on. It overwrites the residuals. */
function heldOutScores(
  { labels, copies }: RidgeTargets,
  start: number,
  residuals: DenseMatrix,
  oneLessLeverage: (row: number) => number,
): DenseMatrix {
  const { rows, columns, data } = residuals;
  for (let row = 0; row < rows; row++) {
    const count = copies?.[start + row] ?? 1;
    const factor = count < labels.rows ? -1 / (count * oneLessLeverage(row) - (count - 1)) : 0;
    for (let at = row * columns; at < (row + 1) * columns; at++) data[at] *= factor;
  }
  return blendInto(residuals, 1, 1, rowRange(labels, start, start + rows).toDense());
}

/** From the kernel between all rows. The weights are over the rows: a new row's kernel values are its features. */
export function kernelRidge(kernel: DenseMatrix, targets: RidgeTargets): RidgeProblem {
  const { rows: n, columns: outputs } = targets.labels;
  const rightSides = concatColumns([
    targets.labels.toDense(),
    new DenseMatrix(n, 1, new Float64Array(n).fill(1)),
  ]);
  return {
    scale: scaleOfKernel(kernel),
    solve(penalty) {
      const factor = inverseCholesky(kernel, penalty);
      if (!factor) return undefined;
      // With G the inverse: G Y, and in the last column G 1, along which the intercept is taken out.
      const solved = multiplyLower(factor, multiplyLower(factor, rightSides), true);
      const sums = columnSums(solved);
      const intercepts = sums.slice(0, outputs).map((total) => total / sums[outputs]);
      const weights = new DenseMatrix(n, outputs);
      const diagonal = new Float64Array(n);
      for (let i = 0; i < n; i++) {
        const ofOnes = solved.get(i, outputs);
        for (let j = 0; j < outputs; j++)
          weights.data[i * outputs + j] = solved.data[i * (outputs + 1) + j] - ofOnes * intercepts[j];
        for (let j = 0; j <= i; j++) diagonal[j] += factor.data[i * n + j] * factor.data[i * n + j];
        diagonal[i] -= (ofOnes * ofOnes) / sums[outputs];
      }
      const { data } = rowRange(weights, 0, targets.heldOutRows);
      const residuals = new DenseMatrix(
        targets.heldOutRows,
        outputs,
        data.map((weight) => penalty * weight),
      );
      return {
        weights,
        intercepts,
        heldOut: heldOutScores(targets, 0, residuals, (row) => penalty * diagonal[row]),
      };
    },
  };
}

interface Moments {
  means: Float64Array;
  /** ΦᵀΦ and ΦᵀY, for the centred features Φ. */
  scatter: DenseMatrix;
  cross: DenseMatrix;
}

function solveOverFeatures(
  features: RowSource,
  { means, cross }: Moments,
  factor: DenseMatrix | undefined,
  targets: RidgeTargets,
): RidgeFit | undefined {
  if (!factor) return undefined;
  const { labels, heldOutRows } = targets;
  const weights = multiplyLower(factor, multiplyLower(factor, cross), true);
  const intercepts = columnMeans(labels);
  const heldOut = inRowBlocks(heldOutRows, BLOCK_ROWS / 2, (start, end) => {
    const centred = subtractFromRows(toDense(features(start, end)), means);
    const whitened = transpose(multiplyLower(factor, transpose(centred)));
    const fitted = addToRows(multiply(centred, weights), intercepts);
    const residuals = blendInto(fitted, -1, 1, rowRange(labels, start, end).toDense());
    const oneLessLeverage = (row: number): number =>
      1 - 1 / labels.rows - squaredLength(rowRange(whitened, row, row + 1).data);
    return heldOutScores(targets, start, residuals, oneLessLeverage);
  });
  return { ...uncentred({ weights, intercepts }, means), heldOut };
}

/** From the features' scatter matrix, for fewer features than rows. */
export function featureRidge(X: Matrix, targets: RidgeTargets): RidgeProblem {
  const [features, labels] = [X, targets.labels].map((matrix) => ({ matrix, means: columnMeans(matrix) }));
  const moments = {
    means: features.means,
    scatter: centredCrossProduct(features, features),
    cross: centredCrossProduct(features, labels),
  };
  const source: RowSource = (start, end) => rowRange(X, start, end);
  return {
    scale: trace(moments.scatter) / X.rows || 1,
    solve: (penalty) =>
      solveOverFeatures(source, moments, inverseCholesky(moments.scatter, penalty), targets),
  };
}

/** Sums around the first block's means, which lie near enough to the true ones that no digits cancel. */
function momentsInBlocks(features: RowSource, labels: SparseMatrix): Moments {
  let totals: (Moments & { sums: Float64Array }) | undefined;
  for (const [start, end] of rowRanges(labels.rows, BLOCK_ROWS)) {
    const block = toDense(features(start, end));
    const means = totals?.means ?? columnMeans(block);
    const shifted = subtractFromRows(block, means);
    const scatter = crossProduct(shifted, shifted);
    const cross = multiplySparse(rowRange(labels, start, end), shifted, true);
    const sums = columnSums(shifted).map((total, j) => total + (totals?.sums[j] ?? 0));
    totals = totals
      ? {
          means,
          sums,
          scatter: blendInto(scatter, 1, 1, totals.scatter),
          cross: blendInto(cross, 1, 1, totals.cross),
        }
      : { means, sums, scatter, cross };
  }
  const { means, sums, scatter, cross } = totals as NonNullable<typeof totals>;
  return {
    means: means.map((mean, j) => mean + sums[j] / labels.rows),
    scatter: addOuterProduct(scatter, -1 / labels.rows, sums, sums),
    cross: transpose(addOuterProduct(cross, -1, columnMeans(labels), sums)),
  };
}

/**
 * Kernel ridge within the span of some landmarks (Nyström), in time linear in the rows. `toLandmarks` gives
 * the rows' kernel values, which the weights are over, and `amongLandmarks` measures the weights' norm.
 */
export function landmarkRidge(
  toLandmarks: RowSource,
  amongLandmarks: DenseMatrix,
  targets: RidgeTargets,
): RidgeProblem {
  const moments = momentsInBlocks(toLandmarks, targets.labels);
  // Landmarks that are nearly equal make both matrices singular, and this outweighs their rounding.
  const jitter = (1e-9 * (trace(moments.scatter) + trace(amongLandmarks))) / amongLandmarks.rows || 1;
  return {
    scale: scaleOfKernel(amongLandmarks),
    solve(penalty) {
      const factor = inverseCholesky(addScaled(moments.scatter, penalty, amongLandmarks), jitter);
      return solveOverFeatures(toLandmarks, moments, factor, targets);
    },
  };
}

/** By conjugate gradients, for data too long and too wide for a factor. It gives no held-out scores. */
export function iterativeRidge(
  X: Matrix,
  targets: Matrix,
  penalty: number,
  { tolerance, maxIter }: { tolerance: number; maxIter: number },
): LinearFit & { converged: boolean } {
  const design = new CentredDesign(X);
  const diagonal = new DenseMatrix(X.columns, targets.columns);
  design.squares.forEach((square, i) => rowRange(diagonal, i, i + 1).data.fill(square + penalty));
  const apply = (weights: DenseMatrix): DenseMatrix =>
    blendInto(design.transposeTimes(design.times(weights)), 1, penalty, weights);
  const { solution: weights, converged } = conjugateGradients(
    { apply, diagonal, isCoupled: false },
    design.transposeTimes(toDense(targets)),
    tolerance,
    maxIter,
  );
  return { ...uncentred({ weights, intercepts: columnMeans(targets) }, design.means), converged };
}
