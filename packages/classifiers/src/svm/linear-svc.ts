import {
  type Data,
  type Input,
  type OptionSpec,
  type Output,
  either,
  integer,
  isVector,
  oneOf,
  positive,
  requireMatrix,
  seed,
  warn,
} from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  joinRows,
  magnitudeOf,
  storedValues,
  sum,
} from '@ortholearn/linalg';
import { probabilitiesOf } from '@ortholearn/solvers';
import {
  CALIBRATION_TERMS,
  type Calibration,
  PLAIN_CALIBRATION,
  calibratedLogits,
  fitCalibration,
} from '../linear/calibration.ts';
import { groupsToHoldOut } from '../copies/copies.ts';
import { ScoringClassifier } from '../linear/scoring-classifier.ts';
import {
  type HeldOutFold,
  type MemberScores,
  SCORE_KIND,
  type ScoreKind,
  type Training,
  joinFolds,
} from '../member.ts';
import { type Outputs, takeOutputRows, usableGroups } from '../outputs.ts';
import { dealFolds } from '../deal-folds.ts';
import { forEveryOutput, scoreCount, scoredLabels } from '../two-classes.ts';
import { fitSvm, scoresOfDecisions } from './fit-svm.ts';
import { type PackedWeights, areValidWeights, writeDecisions } from './packed-weights.ts';

/** The options of `LinearSVC`. */
export interface LinearSVCOptions {
  /**
   * The weight of the data against the penalty ‖weights‖² / 2. Smaller is smoother. 'auto' walks through values
   * half a decade apart for as long as the loss of held-out rows falls.
   * @default 1
   */
  C: number | 'auto';
  /**
   * The fit ends when a pass over the rows corrects their margins by less than this, in the root mean square.
   * @default 0.005
   */
  tolerance: number;
  /**
   * The most passes over the rows.
   * @default 1000
   */
  maxIter: number;
  /**
   * Keeps at most this many weights, the greatest, and rounds them to 16 bits: about three bytes each. That suits
   * columns of one scale, such as terms. By default all are kept, in float32.
   */
  maxWeights: number | undefined;
  /**
   * Seeds the order of the rows, and which are held out.
   * @default 0
   */
  seed: number;
}

const OPTIONS: OptionSpec<LinearSVCOptions> = {
  C: { ...either(positive, oneOf('auto')), default: 1 },
  tolerance: { ...positive, default: 0.005 },
  maxIter: { ...integer(1), default: 1000 },
  maxWeights: integer(1),
  seed: { ...seed, default: 0 },
};

interface Model {
  blocks: PackedWeights[];
  C: number;
  calibration: Calibration;
}

/** The rows are held out a fifth at a time. Of many rows, one fifth is enough to calibrate on. */
const [PARTS, ROWS_FOR_ONE_FOLD] = [5, 5000];
/** The squares of greater values, and their sums, would leave float32's range. */
const MOST_MAGNITUDE = 1e15;

const scoresFrom = (decisions: DenseMatrix, outputs: number): DenseMatrix =>
  scoresOfDecisions(forEveryOutput(decisions, outputs));

/**
 * A linear support vector machine with the squared hinge loss, as scikit-learn defines it: one for each label, or
 * each class against the rest. It is the quick choice for texts. X is one matrix, dense or sparse. The penalty
 * weighs all columns alike, so put a StandardScaler first if they are measurements.
 *
 * `predict` gives the class with the best decision, or the labels whose decision is positive. `predictProba` is
 * calibrated on held-out rows and keeps each row's order, but 0.5 is not its threshold. `sampleWeight` weighs each
 * row's loss, and the rows of one of the `groups` are held out together. The model keeps no training row.
 *
 * @example
 * const tagger = new Pipeline([
 *   ['terms', new TfidfVectorizer()],
 *   ['svm', new LinearSVC()],
 * ]).fit(['charged twice', 'cannot log in', 'wrong amount charged'], ['billing', 'login', 'billing']);
 * tagger.predict(['I cannot log in']); // ['login']
 */
export class LinearSVC extends ScoringClassifier<LinearSVCOptions, Model> {
  static readonly builtInName: string = 'LinearSVC';

  constructor(options?: Partial<LinearSVCOptions>) {
    super(OPTIONS, options);
  }

  override get takesGroups(): boolean {
    return true;
  }

  /** The C that the fit used. */
  get chosenC(): number {
    return this.model.C;
  }

  /**
   * X × weights + intercepts, as rows × labels or classes. Two classes have one column, for the second. A pipeline
   * does not pass it on.
   */
  decisionFunction<I extends Input>(X: I): Output<I> {
    return this.apply('predictProba', X, (data) => this.#decisions(data as Matrix)) as never;
  }

  /** Within the margins, the squared hinge is least squares. */
  override get [SCORE_KIND](): ScoreKind {
    return 'regression';
  }

  protected override learn(X: Data, outputs: Outputs): Model {
    const matrix = requireMatrix(this.title, X);
    const groups = groupsToHoldOut(matrix, { ...outputs, groups: usableGroups(this.title, outputs.groups) });
    const count = (groups ? new Set(groups).size : matrix.rows) > ROWS_FOR_ONE_FOLD ? 1 : PARTS;
    const folds = dealFolds({ ...outputs, groups }, { parts: PARTS, count, seed: this.options.seed });
    const usesSigns = !outputs.isClasses || outputs.labels.columns === 2;
    const { heldOut, ...model } = this.#solve(matrix, outputs, folds, usesSigns);
    const tested = takeOutputRows(
      outputs,
      folds.flatMap(({ test }) => test),
    );
    return { ...model, calibration: fitCalibration(tested, joinRows(heldOut) as DenseMatrix) };
  }

  /** The stack calibrates the scores itself. */
  protected override learnHeldOut(X: Data, training: Training): { model: Model; heldOut: MemberScores } {
    const { heldOut, ...model } = this.#solve(requireMatrix(this.title, X), training, training.folds, false);
    const joined = joinFolds(training.folds, heldOut);
    return {
      model: { ...model, calibration: Float64Array.from(PLAIN_CALIBRATION) },
      heldOut: [() => joined],
    };
  }

  protected override score(X: Data): DenseMatrix {
    return scoresFrom(this.#decisions(X as Matrix), this.state.outputs);
  }

  protected override probabilitiesFrom(scores: DenseMatrix): DenseMatrix {
    return probabilitiesOf(
      calibratedLogits(this.model.calibration, scores),
      this.state.classes !== undefined,
    );
  }

  protected override isValidModel(
    { blocks, calibration }: Model,
    [width]: readonly number[],
    outputs: number,
    isClasses: boolean,
  ): boolean {
    return (
      blocks.every((block) => areValidWeights(block, width)) &&
      sum(blocks.map(({ intercepts }) => intercepts.length)) === scoreCount(outputs, isClasses) &&
      isVector(calibration, CALIBRATION_TERMS)
    );
  }

  #solve(
    X: Matrix,
    outputs: Outputs,
    folds: readonly HeldOutFold[],
    usesSigns: boolean,
  ): Omit<Model, 'calibration'> & { heldOut: DenseMatrix[] } {
    if (magnitudeOf({ data: storedValues(X) }) > MOST_MAGNITUDE) {
      throw new OrtholearnError(
        'NUMERICAL_FAILURE',
        `${this.title} works in float32, and X has values beyond ${MOST_MAGNITUDE.toExponential()}. Put a StandardScaler first.`,
      );
    }
    const { converged, heldOut, ...model } = fitSvm(X, { ...outputs, labels: scoredLabels(outputs) }, folds, {
      ...this.options,
      usesSigns,
    });
    if (!converged) {
      warn(
        'ORTHOLEARN_NOT_CONVERGED',
        `${this.title} had not converged after ${this.options.maxIter} passes.`,
        'Scale the features, lower C, or raise maxIter.',
      );
    }
    return { ...model, heldOut: heldOut.map((decisions) => scoresFrom(decisions, outputs.labels.columns)) };
  }

  #decisions(X: Matrix): DenseMatrix {
    const widths = this.model.blocks.map(({ intercepts }) => intercepts.length);
    const decisions = new DenseMatrix(X.rows, sum(widths));
    this.model.blocks.forEach((block, i) => writeDecisions(block, X, decisions, sum(widths.slice(0, i))));
    return decisions;
  }
}
