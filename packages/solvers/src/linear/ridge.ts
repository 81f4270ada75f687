// Ridge regression with a free intercept and weighted rows. One inverse Cholesky factor gives the fit, and all
// that the exact held-out scores need.
import {
  DenseMatrix,
  type Matrix,
  addOuterProduct,
  addScaled,
  blendInto,
  centredCrossProduct,
  columnMeans,
  concatColumns,
  copyMatrix,
  crossProduct,
  inverseCholesky,
  multiply,
  multiplyLower,
  multiplySparse,
  rowRange,
  rowRanges,
  scale,
  subtractFromRows,
  sum,
  takeColumns,
  takeRows,
  toDense,
  totalWeight,
  trace,
  transpose,
} from '@ortholearn/linalg';
import { conjugateGradients } from './conjugate-gradients.ts';
import { CentredDesign, type LinearFit, addToRows, columnSums, uncentred, weighRows } from './design.ts';
import {
  type HeldOutResiduals,
  type RidgeTargets,
  heldOutOverFeatures,
  heldOutScores,
  solveDefinite,
} from './held-out.ts';

export interface RidgeFit extends LinearFit {
  /** The scores of the first rows, each from a fit without its group. */
  heldOut: DenseMatrix;
}

export interface RidgeProblem {
  /** The rows' mean squared distance from their centre, in the kernel's space. Good penalties lie near it. */
  scale: number;
  /** Undefined if the penalty is too small to make the system definite in floating point. */
  solve(penalty: number): RidgeFit | undefined;
}

/** Rows `start` up to `end` of a matrix that may be too large to hold. */
export type RowSource = (start: number, end: number) => Matrix;

const BLOCK_ROWS = 2048;

/** A row of weight 0 gets this, so that the penalty over it is finite. */
const LEAST_WEIGHT = 1e-100;

/** The mean of the centred kernel's diagonal. Rows that are all equal get 1. */
function scaleOfKernel(kernel: DenseMatrix, weights?: Float64Array): number {
  if (!weights) return Math.max(0, trace(kernel) / kernel.rows - sum(kernel.data) / kernel.data.length) || 1;
  const [means, total] = [columnMeans(kernel, weights), sum(weights)];
  return Math.max(0, sum(means.map((mean, i) => (weights[i] / total) * (kernel.get(i, i) - mean)))) || 1;
}

/** A factor of the inverse of the kernel plus, on its diagonal, the penalty over each row's weight. */
function kernelFactor(kernel: DenseMatrix, penalty: number, weights?: Float64Array): DenseMatrix | undefined {
  if (!weights) return inverseCholesky(kernel, penalty);
  const system = copyMatrix(kernel);
  weights.forEach(
    (weight, i) => (system.data[i * kernel.rows + i] += penalty / Math.max(weight, LEAST_WEIGHT)),
  );
  return inverseCholesky(system);
}

/** From the kernel between all rows. The weights are over the rows: a new row's kernel values are its features. */
export function kernelRidge(kernel: DenseMatrix, targets: RidgeTargets): RidgeProblem {
  const { rows: n, columns: outputs } = targets.labels;
  const rightSides = concatColumns([
    toDense(targets.labels),
    new DenseMatrix(n, 1, new Float64Array(n).fill(1)),
  ]);
  return {
    scale: scaleOfKernel(kernel, targets.weights),
    solve(penalty) {
      const factor = kernelFactor(kernel, penalty, targets.weights);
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
      // The weights are P Y, where P is G less its part along G 1. A group's residuals solve its block of P.
      const residualsOf = (rows: readonly number[]): HeldOutResiduals => {
        const own = takeRows(weights, rows);
        if (rows.length === 1) return [rows, scale(scale(own, penalty), 1 / (penalty * diagonal[rows[0]]))];
        const columns = takeColumns(factor, rows);
        const ofOnes = Float64Array.from(rows, (row) => solved.get(row, outputs));
        const block = addOuterProduct(crossProduct(columns, columns), -1 / sums[outputs], ofOnes, ofOnes);
        return [rows, solveDefinite(block, own)];
      };
      return { weights, intercepts, heldOut: heldOutScores(targets, (groups) => groups.map(residualsOf)) };
    },
  };
}

interface Moments {
  means: Float64Array;
  /** ΦᵀΦ and ΦᵀY, for the centred features Φ. */
  scatter: DenseMatrix;
  cross: DenseMatrix;
}

/** Those rows, read a run of consecutive ones at a time. */
function gather(source: RowSource, rows: readonly number[], width: number): DenseMatrix {
  const result = new DenseMatrix(rows.length, width);
  for (let start = 0, end = 1; start < rows.length; end++) {
    if (rows[end] === rows[end - 1] + 1) continue;
    result.data.set(toDense(source(rows[start], rows[end - 1] + 1)).data, start * width);
    start = end;
  }
  return result;
}

function solveOverFeatures(
  features: RowSource,
  { means, cross }: Moments,
  factor: DenseMatrix | undefined,
  targets: RidgeTargets,
): RidgeFit | undefined {
  if (!factor) return undefined;
  const { labels } = targets;
  const weights = multiplyLower(factor, multiplyLower(factor, cross), true);
  const intercepts = columnMeans(labels, targets.weights);
  const heldOut = heldOutOverFeatures(targets, means.length, (rows) => {
    const centred = subtractFromRows(gather(features, rows, means.length), means);
    const fitted = addToRows(multiply(centred, weights), intercepts);
    return {
      whitened: transpose(multiplyLower(factor, transpose(centred))),
      residuals: blendInto(fitted, -1, 1, toDense(takeRows(labels, rows))),
    };
  });
  return { ...uncentred({ weights, intercepts }, means), heldOut };
}

/** From the features' scatter matrix, for fewer features than rows. */
export function featureRidge(X: Matrix, targets: RidgeTargets): RidgeProblem {
  const { weights } = targets;
  const [features, labels] = [X, targets.labels].map((matrix) => ({
    matrix,
    means: columnMeans(matrix, weights),
  }));
  const moments = {
    means: features.means,
    scatter: centredCrossProduct(features, features, weights),
    cross: centredCrossProduct(features, labels, weights),
  };
  const source: RowSource = (start, end) => rowRange(X, start, end);
  return {
    scale: trace(moments.scatter) / totalWeight(X.rows, weights) || 1,
    solve: (penalty) =>
      solveOverFeatures(source, moments, inverseCholesky(moments.scatter, penalty), targets),
  };
}

/** Sums around the first block's means, which lie near enough to the true ones that no digits cancel. */
function momentsInBlocks(features: RowSource, { labels, weights }: RidgeTargets): Moments {
  let totals: (Moments & { sums: Float64Array }) | undefined;
  for (const [start, end] of rowRanges(labels.rows, BLOCK_ROWS)) {
    const block = toDense(features(start, end));
    const means = totals?.means ?? columnMeans(block);
    const shifted = subtractFromRows(block, means);
    const weighted = weighRows(shifted, weights?.subarray(start, end));
    const scatter = crossProduct(shifted, weighted);
    const own = rowRange(labels, start, end);
    const cross =
      own instanceof DenseMatrix ? crossProduct(own, weighted) : multiplySparse(own, weighted, true);
    const sums = columnSums(weighted).map((total, j) => total + (totals?.sums[j] ?? 0));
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
  const total = totalWeight(labels.rows, weights);
  return {
    means: means.map((mean, j) => mean + sums[j] / total),
    scatter: addOuterProduct(scatter, -1 / total, sums, sums),
    cross: transpose(addOuterProduct(cross, -1, columnMeans(labels, weights), sums)),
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
  const moments = momentsInBlocks(toLandmarks, targets);
  const meanWeight = totalWeight(targets.labels.rows, targets.weights) / targets.labels.rows;
  // Landmarks that are nearly equal make both matrices singular, and this outweighs their rounding.
  const jitter =
    (1e-9 * (trace(moments.scatter) + meanWeight * trace(amongLandmarks))) / amongLandmarks.rows || 1;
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
  {
    tolerance,
    maxIter,
    weights: rowWeights,
  }: { tolerance: number; maxIter: number; weights?: Float64Array | undefined },
): LinearFit & { converged: boolean } {
  const design = new CentredDesign(X, rowWeights);
  const diagonal = new DenseMatrix(X.columns, targets.columns);
  design.squares.forEach((square, i) => rowRange(diagonal, i, i + 1).data.fill(square + penalty));
  const apply = (weights: DenseMatrix): DenseMatrix =>
    blendInto(design.transposeTimes(weighRows(design.times(weights), rowWeights)), 1, penalty, weights);
  const { solution: weights, converged } = conjugateGradients(
    { apply, diagonal, isCoupled: false },
    design.transposeTimes(weighRows(toDense(targets), rowWeights)),
    tolerance,
    maxIter,
  );
  return { ...uncentred({ weights, intercepts: columnMeans(targets, rowWeights) }, design.means), converged };
}
