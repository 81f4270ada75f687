// Chooses how RidgeClassifier's regression is solved, from the shape of the data.
import { warnIfSlow } from '@ortholearn/core';
import { type Matrix, requireMemory, rowRange, storedValues, totalVariance } from '@ortholearn/linalg';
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

/** Leverages are out of reach here, so the held-out scores come from one fit without those rows. */
function iterativeProblem(X: Matrix, { labels, heldOutRows }: RidgeTargets): RidgeProblem {
  const tested = Math.min(heldOutRows, Math.floor(X.rows / 4));
  const [rest, restLabels] = [X, labels].map((matrix) => rowRange(matrix, tested, X.rows));
  return {
    scale: totalVariance(X) || 1,
    solve(penalty) {
      const partial = iterativeRidge(rest, restLabels, penalty, ITERATIONS);
      if (!partial.converged) return undefined;
      const { weights, intercepts } = iterativeRidge(X, labels, penalty, ITERATIONS);
      return { weights, intercepts, heldOut: linearScores(rowRange(X, 0, tested), partial) };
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
  const kernel = fitKernel(X, { ...options, landmarks, isCentred: true });
  const among = kernelAmongLandmarks(kernel);
  if (landmarks === X.rows) return { kernel, problem: kernelRidge(among, targets) };
  return {
    kernel,
    problem: landmarkRidge((start, end) => kernelValues(kernel, rowRange(X, start, end)), among, targets),
  };
}
