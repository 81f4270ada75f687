import {
  type Data,
  type Input,
  type OptionSpec,
  type Output,
  integer,
  positive,
  requireMatrix,
  warn,
} from '@ortholearn/core';
import { type DenseMatrix, type Matrix, copyMatrix, requireMemory } from '@ortholearn/linalg';
import { type LinearFit, linearScores, logisticRegression } from '@ortholearn/solvers';
import { checkSquares } from './check-squares.ts';
import { probabilitiesOfOdds, scoreCount, scoredLabels } from '../two-classes.ts';
import { SCORE_KIND, type ScoreKind } from '../member.ts';
import type { Outputs } from '../outputs.ts';
import { ScoringClassifier, isValidLinearFit } from './scoring-classifier.ts';

/** The options of `LogisticRegression`. */
export interface LogisticRegressionOptions {
  /**
   * The weight of the data against the penalty ‖weights‖² / 2. Smaller is smoother.
   * @default 1
   */
  C: number;
  /**
   * The most steps of Newton's method.
   * @default 100
   */
  maxIter: number;
  /**
   * The fit ends when the gradient, scaled so that the columns' units do not matter, is below this.
   * @default 1e-7
   */
  tolerance: number;
}

const OPTIONS: OptionSpec<LogisticRegressionOptions> = {
  C: { ...positive, default: 1 },
  maxIter: { ...integer(1), default: 100 },
  tolerance: { ...positive, default: 1e-7 },
};

/** The solver holds about this many matrices with a column for each output, over the rows and over the features. */
const WORKING_COPIES = 10;

/**
 * Logistic regression with an L2 penalty, as scikit-learn defines it: one against the rest for labels, and
 * multinomial for three or more classes. X is one matrix, dense or sparse. The penalty weighs all columns
 * alike, so put a StandardScaler first if their scales differ.
 *
 * `sampleWeight` weighs each row's loss. It holds no rows out, so `groups` do not change its fit.
 *
 * @example
 * const model = new LogisticRegression({ C: 10 }).fit([[0], [1], [4], [5]], ['low', 'low', 'high', 'high']);
 * model.predict([[4.5]]); // ['high']
 */
export class LogisticRegression extends ScoringClassifier<LogisticRegressionOptions, LinearFit> {
  static readonly builtInName: string = 'LogisticRegression';

  constructor(options?: Partial<LogisticRegressionOptions>) {
    super(OPTIONS, options);
  }

  override get takesGroups(): boolean {
    return true;
  }

  /** The weights, as features × labels or classes. Two classes have one column, for the second. */
  get weights(): DenseMatrix {
    return copyMatrix(this.model.weights);
  }

  /** An intercept for each column of `weights`. */
  get intercepts(): number[] {
    return Array.from(this.model.intercepts);
  }

  /** X × weights + intercepts: the log odds of each label, or of the second of two classes. */
  decisionFunction<I extends Input>(X: I): Output<I> {
    return this.apply('predictProba', X, (data) => this.score(data)) as never;
  }

  override get [SCORE_KIND](): ScoreKind {
    return 'odds';
  }

  protected override learn(X: Data, { labels, isClasses, weights: rowWeights }: Outputs): LinearFit {
    const matrix = requireMatrix(this.title, X);
    requireMemory(
      WORKING_COPIES * 8 * (matrix.rows + matrix.columns) * labels.columns,
      `${this.title} on ${matrix.rows} × ${matrix.columns} with ${labels.columns} outputs`,
    );
    checkSquares(this.title, matrix, false);
    const scored = scoredLabels({ labels, isClasses });
    const { weights, intercepts, converged, iterations } = logisticRegression(matrix, scored, {
      ...this.options,
      isMultinomial: isClasses && scored.columns === labels.columns,
      weights: rowWeights,
    });
    if (!converged) {
      warn(
        'ORTHOLEARN_NOT_CONVERGED',
        `${this.title} had not converged after ${iterations} iterations.`,
        'Scale the features, lower C, or raise maxIter.',
      );
    }
    return { weights: copyMatrix(weights), intercepts };
  }

  protected override score(X: Data): DenseMatrix {
    return linearScores(X as Matrix, this.model);
  }

  protected override probabilitiesFrom(logits: DenseMatrix): DenseMatrix {
    return probabilitiesOfOdds(logits, this.state.outputs, this.state.classes !== undefined);
  }

  protected override isValidModel(
    model: LinearFit,
    [width]: readonly number[],
    outputs: number,
    isClasses: boolean,
  ): boolean {
    return isValidLinearFit(model, width, scoreCount(outputs, isClasses));
  }
}
