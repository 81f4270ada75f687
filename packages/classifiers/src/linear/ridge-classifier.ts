import {
  type Data,
  type Input,
  type OptionSpec,
  type Output,
  SNAPSHOT,
  type Snapshot,
  boolean,
  either,
  isVector,
  oneOf,
  positive,
  requireMatrix,
  warn,
} from '@ortholearn/core';
import {
  type DenseMatrix,
  type Matrix,
  OrtholearnError,
  addScaled,
  columnMeans,
  dot,
  inRowBlocks,
  mapStored,
  rowRange,
  squaredDeviations,
  sum,
  takeColumns,
  takeRows,
  toDense,
  totalWeight,
} from '@ortholearn/linalg';
import {
  type RidgeFit,
  type RidgeProblem,
  type RidgeTargets,
  linearScores,
  probabilitiesOf,
  weighRows,
} from '@ortholearn/solvers';
import {
  type Kernel,
  type KernelOptions,
  isValidKernel,
  kernelOptions,
  kernelValues,
} from '@ortholearn/transformers';
import { type MemberScores, SCORE_KIND, type ScoreKind, type Training } from '../member.ts';
import type { Outputs } from '../outputs.ts';
import {
  CALIBRATION_TERMS,
  type Calibration,
  PLAIN_CALIBRATION,
  calibratedLogits,
  fitCalibration,
} from './calibration.ts';
import { checkSquares } from './check-squares.ts';
import { type ColumnWeights, columnWeightsOf } from './column-weights.ts';
import { descend } from './descend.ts';
import { inHeldOutOrder } from './held-out-order.ts';
import { ridgeProblemFor } from './ridge-problems.ts';
import { ScoringClassifier, isValidLinearFit } from './scoring-classifier.ts';

/** The options of `RidgeClassifier`. */
export interface RidgeClassifierOptions extends KernelOptions {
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

const options = (): OptionSpec<RidgeClassifierOptions> => ({
  ridge: { ...either(oneOf('auto'), positive), default: 'auto' },
  ...kernelOptions('linear'),
  dual: { ...boolean, default: false },
});

/** Below the least start, the walk may go on for this many powers of ten, and above 1 for as many. */
const REACH = 4;
const BLOCK_ROWS = 1024;

interface Model extends ColumnWeights {
  /** Absent if the weights are over the columns themselves. A linear one comes with `dual`, or from an older file. */
  kernel: Kernel | undefined;
  ridge: number;
  calibration: Calibration;
}

/** A linear kernel's landmarks are training rows, and weights over the columns do as well. */
function withoutLinearKernel<M extends Omit<Model, 'calibration'>>(model: M): M {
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

/**
 * Ridge regression on the labels or classes, linear or with a kernel. By default it is linear, and tunes its
 * penalty by exact leave-one-out error, which needs no folds. The same scores calibrate `predictProba`. X is one
 * matrix, dense or sparse.
 *
 * A kernel is exact up to 4,000 rows and uses 3,000 landmarks beyond, or fewer with thousands of labels.
 * `predict` gives the class with the best decision, or the labels whose decision is positive. `predictProba`
 * keeps each row's order, but 0.5 is not its threshold. A linear fit of over 4,000 rows and columns is
 * iterative, and is tuned on a held-out quarter.
 *
 * `sampleWeight` weighs the rows in the fit, the tuning and the calibration. With `groups`, a row's held-out
 * score comes from a fit without its whole group.
 *
 * A linear model keeps weights and no training rows, unless it is `dual`. The other kernels keep their landmarks, which are such rows.
 *
 * @example
 * const model = new RidgeClassifier({ kernel: 'rbf' }).fit(
 *   [[-3], [-2], [-0.5], [0], [0.5], [2], [3]],
 *   ['out', 'out', 'in', 'in', 'in', 'out', 'out'],
 * );
 * model.predict([[0.2]]); // ['in']
 */
export class RidgeClassifier extends ScoringClassifier<RidgeClassifierOptions, Model> {
  static readonly builtInName: string = 'RidgeClassifier';

  constructor(given?: Partial<RidgeClassifierOptions>) {
    super(options(), given);
  }

  override get takesGroups(): boolean {
    return true;
  }

  /** The penalty that the fit used. */
  get chosenRidge(): number {
    return this.model.ridge;
  }

  /**
   * The regression's estimate of a target that is 1 where a row has a label or class, and −1 where not, as rows
   * × labels or classes. A pipeline does not pass it on.
   */
  decisionFunction<I extends Input>(X: I): Output<I> {
    return this.apply('predictProba', X, (data) =>
      mapStored(this.scoresOf(data), (score) => 2 * score - 1),
    ) as never;
  }

  override get [SCORE_KIND](): ScoreKind {
    return 'regression';
  }

  protected override learn(X: Data, given: Outputs): Model {
    const outputs = this.#withUsableGroups(given);
    const matrix = requireMatrix(this.title, X);
    const { order, targets } = inHeldOutOrder(matrix, outputs, this.options.seed);
    const { model, heldOut } = this.#solve(takeRows(matrix, order), targets);
    const judged = { ...targets, isClasses: outputs.isClasses, groups: outputs.groups && targets.groups };
    return { ...model, calibration: fitCalibration(judged, heldOut) };
  }

  /** The stack calibrates the scores itself. */
  protected override learnHeldOut(X: Data, training: Training): { model: Model; heldOut: MemberScores } {
    const { model, heldOut } = this.#solve(requireMatrix(this.title, X), training, training.folds);
    return {
      model: { ...model, calibration: Float64Array.from(PLAIN_CALIBRATION) },
      heldOut: [() => heldOut],
    };
  }

  /** A linear model from an older file predicts by its rows, to the last bit as it did, but is saved without them. */
  override [SNAPSHOT](): Snapshot {
    const snapshot = super[SNAPSHOT]();
    if (!this.fitted || this.options.dual) return snapshot;
    const state = { ...this.state, model: withoutLinearKernel(this.model) };
    return { ...snapshot, fitted: { ...this.fitted, state } };
  }

  #solve(
    X: Matrix,
    targets: RidgeTargets,
    folds?: Training['folds'],
  ): { model: Omit<Model, 'calibration'>; heldOut: DenseMatrix } {
    const { ridge: wanted, kernel: name, dual } = this.options;
    if (name === 'linear') checkSquares(this.title, X, wanted === 'auto');
    const { problem, kernel } = ridgeProblemFor(X, targets, this.options, folds);
    let { ridge, fit } =
      wanted === 'auto'
        ? tune(problem, targets, name === 'linear' ? linearStarts(X, targets.weights) : [-0.5])
        : { ridge: wanted, fit: problem.solve(wanted) };
    // Rounding, above all float32's on tensors, can swamp a small penalty, and one member must not fail its stack.
    if (!fit && folds) fit = problem.solve((ridge = Math.max(problem.scale, 10 * ridge)));
    if (!fit?.heldOut.data.every(Number.isFinite)) {
      throw new OrtholearnError(
        'NUMERICAL_FAILURE',
        `${this.title}: a ridge of ${ridge} is too small to solve for at the scale of this data. Raise it, or scale the features.`,
      );
    }
    const model = { weights: fit.weights, intercepts: fit.intercepts, kernel, ridge };
    return { model: dual ? model : withoutLinearKernel(model), heldOut: fit.heldOut };
  }

  /** One group leaves no rows to fit on when it is held out. */
  #withUsableGroups(outputs: Outputs): Outputs {
    if (!outputs.groups || outputs.groups.includes(1)) return outputs;
    warn(
      'ORTHOLEARN_GROUPS_IGNORED',
      `${this.title}: all rows are of one group, so they are held out one by one.`,
    );
    return { ...outputs, groups: undefined };
  }

  protected override score(X: Data): DenseMatrix {
    const [matrix, { kernel, columns }] = [X as Matrix, this.model];
    return inRowBlocks(matrix.rows, BLOCK_ROWS, (start, end) => {
      const rows = rowRange(matrix, start, end);
      if (kernel) return linearScores(kernelValues(kernel, rows), this.model);
      return linearScores(columns ? takeColumns(rows, columns) : rows, this.model);
    });
  }

  protected override probabilitiesFrom(scores: DenseMatrix): DenseMatrix {
    return probabilitiesOf(
      calibratedLogits(this.model.calibration, scores),
      this.state.classes !== undefined,
    );
  }

  protected override isValidModel(model: Model, [width]: readonly number[], outputs: number): boolean {
    const { kernel, columns, calibration } = model;
    return (
      (!kernel || isValidKernel(kernel, width)) &&
      (!columns || columns.every((column) => Number.isInteger(column) && column >= 0 && column < width)) &&
      isValidLinearFit(model, kernel ? kernel.landmarks.rows : (columns?.length ?? width), outputs) &&
      isVector(calibration, CALIBRATION_TERMS)
    );
  }
}
