// Chooses how a ridge regression is solved, from the shape of the data.
import { warnIfSlow } from '@ortholearn/core';
import {
  type DenseMatrix,
  type Matrix,
  indexRange,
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
import { type HeldOutFold, joinFolds } from '../member.ts';
import { MAX_FACTOR_ORDER, landmarksFor } from './ridge-sizes.ts';

/** The factorisation holds about this many square matrices at once. */
const FACTOR_COPIES = 5;
const ITERATIONS = { tolerance: 1e-7, maxIter: 1000 };
/** A stack judges a member by its held-out scores as they are, so the last digits gain it nothing. */
const ITERATIONS_IN_STACK = { tolerance: 1e-3, maxIter: 50 };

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

/** The first rows, and those that are not of their groups. */
function firstFold({ labels, heldOutRows, groups }: RidgeTargets): HeldOutFold {
  const all = indexRange(0, labels.rows);
  const groupOf = groups ?? Int32Array.from(all);
  const tested = testedRows(groupOf, heldOutRows);
  const held = new Set(groupOf.subarray(0, tested));
  const others = all.filter((row) => !held.has(groupOf[row]));
  return { train: others.length > 0 ? others : all, test: all.slice(0, tested) };
}

/** Leverages are out of reach here, so the held-out scores come from fits on folds: a stack's, or else one. */
function iterativeProblem(X: Matrix, targets: RidgeTargets, ofStack?: readonly HeldOutFold[]): RidgeProblem {
  const { labels, weights } = targets;
  const [folds, iterations] = ofStack ? [ofStack, ITERATIONS_IN_STACK] : [[firstFold(targets)], ITERATIONS];
  return {
    scale: totalVariance(X, weights) || 1,
    solve(penalty) {
      const parts: DenseMatrix[] = [];
      for (const { train, test } of folds) {
        const own = { ...iterations, weights: weights && Float64Array.from(train, (row) => weights[row]) };
        const fit = iterativeRidge(takeRows(X, train), takeRows(labels, train), penalty, own);
        if (!fit.converged && !ofStack) return undefined;
        parts.push(linearScores(takeRows(X, test), fit));
      }
      const whole = iterativeRidge(X, labels, penalty, { ...iterations, weights });
      return { weights: whole.weights, intercepts: whole.intercepts, heldOut: joinFolds(folds, parts) };
    },
  };
}

/** With a kernel, the problem's weights are over its landmarks. */
export function ridgeProblemFor(
  X: Matrix,
  targets: RidgeTargets,
  options: KernelOptions & { dual?: boolean },
  folds?: readonly HeldOutFold[],
): { problem: RidgeProblem; kernel?: Kernel } {
  const isPrimal = options.kernel === 'linear' && !options.dual;
  if (isPrimal && Math.min(X.rows, X.columns) > MAX_FACTOR_ORDER)
    return { problem: iterativeProblem(X, targets, folds) };
  if (isPrimal && X.columns <= X.rows) return { problem: featureRidge(X, targets) };

  const landmarks = Math.min(
    X.rows,
    isPrimal ? X.rows : (options.landmarks ?? landmarksFor(X.rows, targets.labels.columns)),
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
