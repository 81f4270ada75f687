// What RidgeClassifier and RidgeRegressor share: their options, the tuned fit, and its scores.
import { type OptionSpec, boolean, either, oneOf, positive } from '@ortholearn/core';
import {
  type DenseMatrix,
  type Matrix,
  OrtholearnError,
  addScaled,
  columnMeans,
  dot,
  inRowBlocks,
  rowRange,
  squaredDeviations,
  sum,
  takeColumns,
  toDense,
  totalWeight,
} from '@ortholearn/linalg';
import {
  type RidgeFit,
  type RidgeProblem,
  type RidgeTargets,
  linearScores,
  weighRows,
} from '@ortholearn/solvers';
import {
  type Kernel,
  type KernelOptions,
  isValidKernel,
  kernelOptions,
  kernelValues,
} from '@ortholearn/transformers';
import type { HeldOutFold } from '../member.ts';
import { checkSquares } from './check-squares.ts';
import { type ColumnWeights, columnWeightsOf } from './column-weights.ts';
import { descend } from './descend.ts';
import { ridgeProblemFor } from './ridge-problems.ts';
import { isValidLinearFit } from './scoring-classifier.ts';

export interface RidgeOptions extends KernelOptions {
  /**
   * The penalty on the squared weights, scikit-learn's `alpha`. 'auto' walks through penalties half a decade
   * apart for as long as the leave-one-out error falls.
   * @default 'auto'
   */
  ridge: number | 'auto';
  /**
   * 'linear' fits the columns themselves. 'rbf' decays with the squared Euclidean distance, and 'laplacian' with
   * the L1 distance.
   * @default 'linear'
   */
  kernel: KernelOptions['kernel'];
  /**
   * Fits a linear model as the other kernels are fitted, so that it keeps its landmarks, which are training rows.
   * With many terms and many labels, those take less room than a weight for each term and label.
   * @default false
   */
  dual?: boolean;
}

export const ridgeOptions = (): OptionSpec<RidgeOptions> => ({
  ridge: { ...either(oneOf('auto'), positive), default: 'auto' },
  ...kernelOptions('linear'),
  dual: { ...boolean, default: false },
});

/** Below the least start, the walk may go on for this many powers of ten, and above 1 for as many. */
const REACH = 4;
const BLOCK_ROWS = 1024;

export interface RidgeModel extends ColumnWeights {
  /** Absent if the weights are over the columns themselves. A linear one comes with `dual`, or from an older file. */
  kernel: Kernel | undefined;
  ridge: number;
}

/** A linear kernel's landmarks are training rows, and weights over the columns do as well. */
export function withoutLinearKernel<M extends RidgeModel>(model: M): M {
  const { kernel } = model;
  return kernel?.name === 'linear'
    ? { ...model, ...columnWeightsOf(kernel, model), kernel: undefined }
    : model;
}

/**
 * Where the walk may start, as powers of ten times the problem's scale. A column begins to count once the
 * penalty falls to its variance, so the error has a dip near each scale that the columns have.
 */
function linearStarts(X: Matrix, weights: Float64Array | undefined): number[] {
  const squares = squaredDeviations(X, columnMeans(X, weights), weights);
  const total = sum(squares);
  const exponents = squares
    .filter((each) => each > 0)
    .map((each) => 2 * Math.round((Math.log10(each) - Math.log10(total)) / 2));
  return [...new Set([0, -2, ...exponents])];
}

/** The penalty with the least squared error of the held-out scores, and its fit. */
function tune(
  problem: RidgeProblem,
  { labels, weights }: RidgeTargets,
  starts: readonly number[],
): { ridge: number; fit: RidgeFit | undefined } {
  // The penalty grows with the weights. Whole powers of ten keep the steps those of rows that are given repeatedly.
  const unit = problem.scale * 10 ** Math.trunc(Math.log10(totalWeight(labels.rows, weights) / labels.rows));
  const errors = new Map<number, number>();
  let best = { ridge: unit, fit: undefined as RidgeFit | undefined, error: Infinity };
  const errorAt = (exponent: number): number => {
    if (!errors.has(exponent)) {
      const ridge = unit * 10 ** exponent;
      const fit = problem.solve(ridge);
      const residuals = fit && addScaled(fit.heldOut, -1, toDense(rowRange(labels, 0, fit.heldOut.rows)));
      const error = residuals ? dot(residuals, weighRows(residuals, weights)) : Infinity;
      errors.set(exponent, error);
      if (error < best.error) best = { ridge, fit, error };
    }
    return errors.get(exponent) as number;
  };
  const least = Math.min(...starts) - REACH;
  descend(
    Array.from({ length: 2 * (REACH - least) + 1 }, (_, i) => least + i / 2),
    starts.reduce((a, b) => (errorAt(b) < errorAt(a) ? b : a)),
    errorAt,
    0,
  );
  return best;
}

/** The model, and the held-out scores of the first rows. `folds` are those of a stack that it is a member of. */
export function fitRidge(
  owner: string,
  X: Matrix,
  targets: RidgeTargets,
  options: RidgeOptions,
  folds?: readonly HeldOutFold[],
): { model: RidgeModel; heldOut: DenseMatrix } {
  const { ridge: wanted, kernel: name, dual } = options;
  if (name === 'linear') checkSquares(owner, X, wanted === 'auto');
  const { problem, kernel } = ridgeProblemFor(X, targets, options, folds);
  let { ridge, fit } =
    wanted === 'auto'
      ? tune(problem, targets, name === 'linear' ? linearStarts(X, targets.weights) : [-0.5])
      : { ridge: wanted, fit: problem.solve(wanted) };
  // Rounding, above all float32's on tensors, can swamp a small penalty, and one member must not fail its stack.
  if (!fit && folds) fit = problem.solve((ridge = Math.max(problem.scale, 10 * ridge)));
  if (!fit?.heldOut.data.every(Number.isFinite)) {
    throw new OrtholearnError(
      'NUMERICAL_FAILURE',
      `${owner}: a ridge of ${ridge} is too small to solve for at the scale of this data. Raise it, or scale the features.`,
    );
  }
  const model = { weights: fit.weights, intercepts: fit.intercepts, kernel, ridge };
  return { model: dual ? model : withoutLinearKernel(model), heldOut: fit.heldOut };
}

export function ridgeScores(model: RidgeModel, X: Matrix): DenseMatrix {
  const { kernel, columns } = model;
  return inRowBlocks(X.rows, BLOCK_ROWS, (start, end) => {
    const rows = rowRange(X, start, end);
    if (kernel) return linearScores(kernelValues(kernel, rows), model);
    return linearScores(columns ? takeColumns(rows, columns) : rows, model);
  });
}

export function isValidRidgeModel(model: RidgeModel, width: number, outputs: number): boolean {
  const { kernel, columns } = model;
  return (
    (!kernel || isValidKernel(kernel, width)) &&
    (!columns || columns.every((column) => Number.isInteger(column) && column >= 0 && column < width)) &&
    isValidLinearFit(model, kernel ? kernel.landmarks.rows : (columns?.length ?? width), outputs)
  );
}
