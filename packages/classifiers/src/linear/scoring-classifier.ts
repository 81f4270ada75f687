import {
  type AnyData,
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
  classesOf,
  isDense,
  isVector,
  oneHot,
  requireLabelSets,
  requireTarget,
  shared,
  takeContextRows,
  takeDataRows,
  takeTargetRows,
} from '@ortholearn/core';
import { type DenseMatrix, type SparseMatrix, isMatrix, toSparse } from '@ortholearn/linalg';
import type { LinearFit } from '@ortholearn/solvers';
import { checkNotQuantity } from '@ortholearn/transformers';

/** Y as a 0/1 matrix, with a column for each label or class. */
export interface Outputs {
  labels: SparseMatrix;
  /** Whether every row has exactly one of them. */
  isClasses: boolean;
  /** How much each row counts. */
  weights?: Float64Array | undefined;
  /** Each row's group, numbered from 0 in order of first appearance. */
  groups?: Int32Array | undefined;
}

/** The data without its rows of weight 0, which must shape no class, scale or landmark. `rows` lists those kept, if any went. */
export function rowsThatCount<D extends AnyData>(
  X: D,
  Y: Target,
  context: FitContext,
): { X: D; Y: Target; context: FitContext; rows?: number[] } {
  const { sampleWeight } = context;
  if (!sampleWeight?.includes(0)) return { X, Y, context };
  const rows = [...sampleWeight.keys()].filter((row) => sampleWeight[row] > 0);
  return {
    X: takeDataRows(X, rows) as D,
    Y: takeTargetRows(Y, rows),
    context: takeContextRows(context, rows),
    rows,
  };
}

/** It keeps every row, so call `rowsThatCount` first. */
export function outputsOf(
  title: string,
  target: Target,
  { sampleWeight, groups }: FitContext,
): Outputs & { classes: Label[] | undefined } {
  const classes = isMatrix(target) ? undefined : classesOf(target);
  const labels = isMatrix(target) ? requireLabelSets(title, target) : toSparse(oneHot(target, classes ?? []));
  if (classes) checkNotQuantity(title, classes, labels.rows, { cure: 'Give a quantity as a few ranges' });
  const numbers = new Map([...new Set(groups)].map((group, i) => [group, i]));
  return {
    classes,
    labels,
    isClasses: classes !== undefined,
    weights: sampleWeight,
    groups: groups && Int32Array.from(groups, (group) => numbers.get(group) as number),
  };
}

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

/** A classifier for labels and for classes alike, which gives each a score. `M` is what it learns. */
export abstract class ScoringClassifier<O extends object, M> extends Estimator<O, State<M>> {
  /** Tells the compiler that the form of Y decides what `predict` gives. It does not exist at run time. */
  declare readonly takesLabelsOrClasses: true;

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

  protected get model(): M {
    return this.state.model;
  }

  protected abstract learn(X: Data, outputs: Outputs): M;
  protected abstract score(X: Data): DenseMatrix;
  /** Neither of these two may change the scores. */
  protected abstract probabilitiesFrom(scores: DenseMatrix): DenseMatrix;
  protected abstract decide(scores: DenseMatrix): Target;
  protected abstract isValidModel(
    model: M,
    widths: readonly number[],
    outputs: number,
    isClasses: boolean,
  ): boolean;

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
