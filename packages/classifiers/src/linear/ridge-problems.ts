// Chooses how RidgeClassifier's regression is solved, from the shape of the data.
import { warnIfSlow } from '@ortholearn/core';
import {
  type Matrix,
  requireMemory,
  rowRange,
  storedValues,
  takeRows,
  totalVariance,
} from '@ortholearn/linalg';
import {
  type RidgeProblem,
  type RidgeTargets,
  featureRidge,
  iterativeRidge,
  kernelRidge,
  landmarkRidge,
  linearScores,
} from '@ortholearn/solvers';
import {
  type Kernel,
  type KernelOptions,
  fitKernel,
  kernelAmongLandmarks,
  kernelValues,
} from '@ortholearn/transformers';
import { MAX_FACTOR_ORDER, landmarksFor } from './ridge-sizes.ts';

/** The factorisation holds about this many square matrices at once. */
const FACTOR_COPIES = 5;
const ITERATIONS = { tolerance: 1e-7, maxIter: 1000 };

/** How many of the first rows can be held out while their groups are at most a quarter of all, or are one group. */
function testedRows(groupOf: Int32Array, heldOutRows: number): number {
  const sizes = new Map<number, number>();
  for (const group of groupOf) sizes.set(group, (sizes.get(group) ?? 0) + 1);
  for (let row = 0, lost = 0; row < heldOutRows; row++) {
    const size = sizes.get(groupOf[row]) ?? 0;
    lost += size;
    if (row > 0 && size > 0 && lost > groupOf.length / 4) return row;
    sizes.delete(groupOf[row]);
  }
  return heldOutRows;
}

/** Leverages are out of reach here, so the held-out scores come from one fit without those rows' groups. */
function iterativeProblem(X: Matrix, { labels, heldOutRows, weights, groups }: RidgeTargets): RidgeProblem {
  const all = [...Array(X.rows).keys()];
  const groupOf = groups ?? Int32Array.from(all);
  const tested = testedRows(groupOf, heldOutRows);
  const held = new Set(groupOf.subarray(0, tested));
  const others = all.filter((row) => !held.has(groupOf[row]));
  const kept = others.length > 0 ? others : all;
  const [rest, restLabels] = [X, labels].map((matrix) => takeRows(matrix, kept));
  const restWeights = weights && Float64Array.from(kept, (row) => weights[row]);
  return {
    scale: totalVariance(X, weights) || 1,
    solve(penalty) {
      const partial = iterativeRidge(rest, restLabels, penalty, { ...ITERATIONS, weights: restWeights });
      if (!partial.converged) return undefined;
      const whole = iterativeRidge(X, labels, penalty, { ...ITERATIONS, weights });
      return {
        weights: whole.weights,
        intercepts: whole.intercepts,
        heldOut: linearScores(rowRange(X, 0, tested), partial),
      };
    },
  };
}

/** With a kernel, the problem's weights are over its landmarks. */
export function ridgeProblemFor(
  X: Matrix,
  targets: RidgeTargets,
  options: KernelOptions,
): { problem: RidgeProblem; kernel?: Kernel } {
  const isLinear = options.kernel === 'linear';
  if (isLinear && Math.min(X.rows, X.columns) > MAX_FACTOR_ORDER)
    return { problem: iterativeProblem(X, targets) };
  if (isLinear && X.columns <= X.rows) return { problem: featureRidge(X, targets) };

  const landmarks = Math.min(
    X.rows,
    isLinear ? X.rows : (options.landmarks ?? landmarksFor(X.rows, targets.labels.columns)),
  );
  requireMemory(FACTOR_COPIES * 8 * landmarks ** 2, `A kernel between ${landmarks} landmarks`);
  warnIfSlow(
    landmarks * (X.rows * landmarks + 2 * landmarks ** 2 + 2 * storedValues(X).length),
    `Ridge regression on ${X.rows} rows with ${landmarks} landmarks`,
    'Set landmarks lower.',
  );
  const kernel = fitKernel(X, { ...options, landmarks, isCentred: true, weights: targets.weights });
  const among = kernelAmongLandmarks(kernel);
  if (landmarks === X.rows) return { kernel, problem: kernelRidge(among, targets) };
  return {
    kernel,
    problem: landmarkRidge((start, end) => kernelValues(kernel, rowRange(X, start, end)), among, targets),
  };
}
