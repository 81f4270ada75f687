import {
  type Data,
  Estimator,
  type FitContext,
  type FitOptions,
  type FittedOn,
  type Input,
  type KeptLabels,
  type Label,
  type MatrixInput,
  type Output,
  type Target,
  type TargetInput,
  isDense,
  isVector,
  likeliestLabels,
  requireTarget,
  shared,
} from '@ortholearn/core';
import type { DenseMatrix } from '@ortholearn/linalg';
import type { LinearFit } from '@ortholearn/solvers';
import {
  FIT_HELD_OUT,
  MEMBER_SCORES,
  type MemberScores,
  SCORE_KIND,
  type ScoreKind,
  type Training,
} from '../member.ts';
import { type Outputs, outputsOf, rowsThatCount } from '../outputs.ts';

interface State<M> {
  /** The classes, or nothing if Y was labels. */
  classes: Label[] | undefined;
  outputs: number;
  model: M;
}

type PredictsClasses<L> = { predict(X: Input): L[]; readonly classes: L[] };
type PredictsLabels = { predict<I extends Input>(X: I): Output<I> };

export const isValidLinearFit = (
  { weights, intercepts }: LinearFit,
  features: number,
  outputs: number,
): boolean => isDense(weights, features, outputs) && isVector(intercepts, outputs);

/** A classifier for labels and for classes alike, which gives each a score. `M` is what it learns, from weighted rows. */
export abstract class ScoringClassifier<O extends object, M> extends Estimator<O, State<M>> {
  /** Tells the compiler that the form of Y decides what `predict` gives. It does not exist at run time. */
  declare readonly takesLabelsOrClasses: true;

  override get takesWeights(): boolean {
    return true;
  }

  /** The classes or the tags, sorted as `predictProba`'s columns are. A 0/1 matrix has neither. */
  get classes(): Label[] | undefined {
    return (this.state.classes ?? this.fitted?.tags)?.slice() ?? this.schemaTags;
  }

  /**
   * Learns from X and Y, and gives this estimator. Y is a class for each row, a list of tags for each row, or a
   * 0/1 matrix of rows × labels.
   */
  fit<T extends KeptLabels>(X: Input, Y: T, options?: FitOptions): FittedOn<this, T>;
  fit(X: Input, Y: ArrayLike<Label>, options?: FitOptions): PredictsClasses<Label> & this;
  fit(X: Input, Y: MatrixInput, options?: FitOptions): PredictsLabels & this;
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this;
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data, target, context) => this.#learnState(data, target, context), options);
  }

  /** Gives classes, tag lists or a 0/1 matrix, as Y was. */
  predict<I extends Input>(X: I): Output<I> | Label[] {
    return this.apply('predict', X, (data) => this.decide(this.scoresOf(data))) as never;
  }

  /** The probabilities, as rows × labels, or as rows × classes with each row summing to 1. */
  predictProba<I extends Input>(X: I): Output<I> {
    return this.apply('predictProba', X, (data) => this.probabilitiesFrom(this.scoresOf(data))) as never;
  }

  get [SCORE_KIND](): ScoreKind {
    return 'shares';
  }

  [FIT_HELD_OUT](X: Data, training: Training): MemberScores | undefined {
    const { model, heldOut } = this.learnHeldOut?.(X, training) ?? {};
    if (model)
      this.keepFit(X, undefined, { classes: training.classes, outputs: training.labels.columns, model });
    return heldOut;
  }

  [MEMBER_SCORES](X: Data): MemberScores {
    return this.memberScores(X);
  }

  protected get model(): M {
    return this.state.model;
  }

  protected abstract learn(X: Data, outputs: Outputs): M;
  protected abstract score(X: Data): DenseMatrix;
  protected abstract isValidModel(
    model: M,
    widths: readonly number[],
    outputs: number,
    isClasses: boolean,
  ): boolean;

  /** A shortcut to a stack's held-out scores, which is quicker than a fit on each fold. */
  protected learnHeldOut?(X: Data, training: Training): { model: M; heldOut: MemberScores } | undefined;

  /** By default the scores are probabilities already. Neither this nor `decide` may change them. */
  protected probabilitiesFrom(scores: DenseMatrix): DenseMatrix {
    return scores;
  }

  protected decide(scores: DenseMatrix): Target {
    const shares = this[SCORE_KIND] === 'regression' ? scores : this.probabilitiesFrom(scores);
    return likeliestLabels(shares, this.state.classes);
  }

  protected memberScores(X: Data): MemberScores {
    const scores = this.score(X);
    const given = this[SCORE_KIND] === 'regression' ? scores : this.probabilitiesFrom(scores);
    return [() => given];
  }

  protected scoresOf(X: Data): DenseMatrix {
    return shared(['scores', this.state, X], () => this.score(X));
  }

  protected override isValidState({ classes, outputs, model }: State<M>, widths: readonly number[]): boolean {
    return (
      (classes === undefined || (Array.isArray(classes) && classes.length === outputs)) &&
      this.isValidModel(model, widths, outputs, classes !== undefined)
    );
  }

  #learnState(X: Data, Y: Target | undefined, context: FitContext): State<M> {
    const kept = rowsThatCount(X, requireTarget(this.title, Y), context);
    const { classes, ...outputs } = outputsOf(this.title, kept.Y, kept.context);
    return { classes, outputs: outputs.labels.columns, model: this.learn(kept.X, outputs) };
  }
}
