import { type Outputs, type Training, outputsOf, rowsThatCount } from '@ortholearn/classifiers';
import {
  type AnyData,
  type AnyInput,
  type Copies,
  Estimator,
  type FitContext,
  type FitOptions,
  type FittedOn,
  HAS_ASYNC_METHODS,
  type KeptLabels,
  type Label,
  type MatrixInput,
  type OptionSpec,
  type Output,
  type Target,
  type TargetInput,
  type Work,
  either,
  isVector,
  likeliestLabels,
  oneOf,
  probability,
  requireTarget,
  rowCount,
  seed,
  sharedWork,
  takeDataRows,
  unshared,
} from '@ortholearn/core';
import {
  DenseMatrix,
  OrtholearnError,
  joinRows,
  mapStored,
  rowRanges,
  scaleColumns,
  storedRow,
} from '@ortholearn/linalg';
import { probabilitiesOf } from '@ortholearn/solvers';
import { TUNING_GOALS, type TuningGoal, tuneClassFactors, tuneThreshold } from './decision-rule.ts';
import { type MemberResult, type Stack, isValidStack, stackLogits } from './stack.ts';

export interface StackOptions {
  /**
   * What `predict` is tuned to be best at. 'f1Macro' finds more of the rare labels and classes. It does not
   * change `predictProba`.
   * @default 'f1Micro'
   */
  tuneFor: TuningGoal;
  /**
   * Seeds the order of the rows, and so the folds.
   * @default 0
   */
  seed: number;
  /**
   * A label with this probability or more is predicted, and so is the second of two classes. 'auto' tunes it for
   * `tuneFor`. It can be changed after the fit.
   * @default 'auto'
   */
  threshold?: number | 'auto';
}

export const stackOptions = (): OptionSpec<StackOptions> => ({
  tuneFor: { ...oneOf(...TUNING_GOALS), default: 'f1Micro' },
  seed: { ...seed, default: 0 },
  threshold: { ...either(oneOf('auto'), probability), default: 'auto', afterFit: true },
});

export interface StackState<M> {
  /** The classes, or nothing if Y was labels. */
  classes: Label[] | undefined;
  outputs: number;
  model: M & {
    /** The tuned threshold for labels. Classes have none. */
    threshold: number | undefined;
    /** For classes: what each probability is multiplied by before the greatest is taken. */
    classFactors: Float64Array | undefined;
  };
}

export type GivenOutputs = Outputs & Pick<Training, 'classes'>;

export interface FittedStack<M> {
  model: M;
  training: Training;
  /** The logits of the held-out training rows. */
  heldOut: DenseMatrix;
  /** Where each given row is among the training rows. */
  places: Int32Array;
}

type PredictsClasses<In> = { predict(X: In): Label[]; readonly classes: Label[] };
type PredictsLabels<In> = { predict<I extends In>(X: I): Output<I> };

/** New rows go through the members this many at a time, which bounds the memory. */
const BLOCK_ROWS = 1024;

/** Kept beside a fit and not in it, so that they are not saved. */
const heldOutByState = new WeakMap<object, { probabilities: DenseMatrix; places: Int32Array }>();

/** What a stack says of the training rows that it held out. */
export interface HeldOutAnswers {
  /** The given row that each answer is for. A row and its copies have one answer, and some rows may have none. */
  rows: number[];
  probabilities: DenseMatrix;
  /** By the rule that `predict` follows. */
  predicted: Target;
}

const HELD_OUT_ANSWERS: unique symbol = Symbol('heldOutAnswers');

/** Undefined wherever `heldOut` is. Unlike that, it takes no room for the rows that have no answer. */
export const heldOutAnswers = (model: {
  [HELD_OUT_ANSWERS](): HeldOutAnswers | undefined;
}): HeldOutAnswers | undefined => model[HELD_OUT_ANSWERS]();

/** A stack's probabilities, and the rule that turns them into predictions. `In` is what it takes as X. */
export abstract class StackedClassifier<
  O extends StackOptions,
  M extends { stack: Stack },
  In extends AnyInput,
> extends Estimator<O, StackState<M>, AnyData> {
  /** Tells the compiler that the form of Y decides what `predict` gives. It does not exist at run time. */
  declare readonly takesLabelsOrClasses: true;

  /** The classes or the tags, sorted as `predictProba`'s columns are. A 0/1 matrix has neither. */
  get classes(): Label[] | undefined {
    return (this.state.classes ?? this.fitted?.tags)?.slice();
  }

  /**
   * Each model that was tried: its `name`, its `weight` in the prediction, and its `score` on training rows that
   * it was not fitted on. That score is average precision for labels, accuracy for classes, or ROC AUC if no row
   * has labels to rank.
   */
  get members(): MemberResult[] {
    return structuredClone(this.state.model.stack.results);
  }

  /**
   * A label with this probability or more is predicted, so a row may get none. Classes have none, unless you set
   * one for two. Setting it is `setParams({ threshold })`, which keeps the fit.
   */
  get threshold(): number | undefined {
    const { model } = this.state;
    return typeof this.options.threshold === 'number' ? this.options.threshold : model.threshold;
  }

  set threshold(threshold: number | 'auto' | undefined) {
    this.setParams({ threshold } as never);
  }

  /**
   * The training rows' probabilities from fits that did not see them, in the rows' given order. A row of weight 0
   * has NaN. So do the rows beyond a random sample, where rows × labels passes seven million. It is not saved, so
   * it is undefined in a model that was loaded, or that a search refitted on a worker.
   */
  get heldOut(): DenseMatrix | undefined {
    const kept = heldOutByState.get(this.state);
    if (!kept) return undefined;
    const { probabilities, places } = kept;
    const all = new DenseMatrix(places.length, probabilities.columns);
    places.forEach((place, row) =>
      place >= 0 && place < probabilities.rows
        ? storedRow(all, row).set(storedRow(probabilities, place))
        : storedRow(all, row).fill(NaN),
    );
    return all;
  }

  [HELD_OUT_ANSWERS](): HeldOutAnswers | undefined {
    const kept = heldOutByState.get(this.state);
    if (!kept) return undefined;
    const { probabilities, places } = kept;
    const rows = Array<number>(probabilities.rows);
    places.forEach((place, row) => {
      if (place >= 0 && place < rows.length) rows[place] ??= row;
    });
    return { rows, probabilities, predicted: this.#byRule(probabilities) };
  }

  override get takesWeights(): boolean {
    return true;
  }

  override get takesGroups(): boolean {
    return true;
  }

  get [HAS_ASYNC_METHODS](): true {
    return true;
  }

  /**
   * Learns from X and Y, and gives this estimator. Y is a class for each row, a list of tags for each row, or a
   * 0/1 matrix of rows × labels. The rows of one of the `groups` are held out together.
   */
  fit<T extends KeptLabels>(X: In, Y: T, options?: FitOptions): FittedOn<this, T>;
  fit(X: In, Y: ArrayLike<Label>, options?: FitOptions): PredictsClasses<In> & this;
  fit(X: In, Y: MatrixInput, options?: FitOptions): PredictsLabels<In> & this;
  fit(X: In, Y?: TargetInput, options?: FitOptions): this;
  fit(X: In, Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data, target, context) => this.#learn(data, target, context), options);
  }

  /** `fit`, waiting for any member that is asynchronous. */
  fitAsync<T extends KeptLabels>(X: In, Y: T, options?: FitOptions): Promise<FittedOn<this, T>>;
  fitAsync(X: In, Y?: TargetInput, options?: FitOptions): Promise<this>;
  fitAsync(X: In, Y?: TargetInput, options?: FitOptions): Promise<this> {
    return this.trainAsync(X, Y, (data, target, context) => this.#learn(data, target, context), options);
  }

  /** Gives classes, tag lists or a 0/1 matrix, as Y was. */
  predict<I extends In>(X: I): Output<I> | Label[] {
    return this.apply('predict', X, (data) => this.#decide(data)) as never;
  }

  /** `predict`, waiting for any member that is asynchronous. */
  predictAsync<I extends In>(X: I): Promise<Output<I> | Label[]> {
    return this.applyAsync('predict', X, (data) => this.#decide(data)) as never;
  }

  /** The probabilities, as rows × labels, or as rows × classes with each row summing to 1. */
  predictProba<I extends In>(X: I): Output<I> {
    return this.apply('predictProba', X, (data) => this.#probabilities(data)) as never;
  }

  /** `predictProba`, waiting for any member that is asynchronous. */
  predictProbaAsync<I extends In>(X: I): Promise<Output<I>> {
    return this.applyAsync('predictProba', X, (data) => this.#probabilities(data)) as never;
  }

  protected abstract fitMembers(
    X: AnyData,
    outputs: GivenOutputs,
    known: Copies | undefined,
  ): Work<FittedStack<M>>;

  protected logitsOf(X: AnyData): DenseMatrix | Work<DenseMatrix> {
    return stackLogits(this.state.model.stack, X, this.state);
  }

  /** The members' work is not shared, since no other candidate of a search could use it. */
  protected *inBlocks(
    X: AnyData,
    compute: (rows: AnyData) => DenseMatrix | Work<DenseMatrix>,
  ): Work<DenseMatrix> {
    const parts: DenseMatrix[] = [];
    for (const [start, end] of rowRanges(rowCount(X), BLOCK_ROWS)) {
      const rows = Array.from({ length: end - start }, (_, i) => start + i);
      parts.push(yield* unshared(() => compute(rows.length === rowCount(X) ? X : takeDataRows(X, rows))));
    }
    return parts.length === 1 ? parts[0] : (joinRows(parts) as DenseMatrix);
  }

  protected isValidModel(model: M, _widths: readonly number[], outputs: number): boolean {
    return isValidStack(model.stack, outputs);
  }

  protected override isValidState(
    { classes, outputs, model }: StackState<M>,
    widths: readonly number[],
  ): boolean {
    const hasRule = classes
      ? classes.length === outputs && isVector(model.classFactors, outputs)
      : probability.accepts(model.threshold) && !model.classFactors;
    return hasRule && this.isValidModel(model, widths, outputs);
  }

  *#learn(X: AnyData, Y: Target | undefined, context: FitContext): Work<StackState<M>> {
    const kept = rowsThatCount(X, requireTarget(this.title, Y), context);
    const outputs = outputsOf(this.title, kept.Y, kept.context);
    const { classes, isClasses } = outputs;
    this.#requireThresholdFits(classes);
    const { model, training, heldOut, places } = yield* unshared(() =>
      this.fitMembers(kept.X, outputs, kept.context.copies),
    );
    const probabilities = probabilitiesOf(heldOut, isClasses);
    const rule = {
      threshold: isClasses ? undefined : tuneThreshold(probabilities, training, this.options.tuneFor),
      classFactors: isClasses ? tuneClassFactors(probabilities, training, this.options.tuneFor) : undefined,
    };
    const state = { classes, outputs: heldOut.columns, model: { ...model, ...rule } };
    const ofAll = new Int32Array(rowCount(X)).fill(-1);
    places.forEach((place, row) => (ofAll[kept.rows?.[row] ?? row] = place));
    heldOutByState.set(state, { probabilities, places: ofAll });
    return state;
  }

  *#probabilities(X: AnyData): Work<DenseMatrix> {
    const { state } = this;
    const logits = yield* sharedWork(
      () => ['logits', state, X],
      () => this.inBlocks(X, (rows) => this.logitsOf(rows)),
    );
    return probabilitiesOf(logits, state.classes !== undefined);
  }

  *#decide(X: AnyData): Work<Target> {
    this.#requireThresholdFits(this.state.classes);
    return this.#byRule(yield* this.#probabilities(X));
  }

  #byRule(probabilities: DenseMatrix): Target {
    const [{ classes, model }, { threshold }] = [this.state, this];
    if (threshold === undefined)
      return likeliestLabels(scaleColumns(probabilities, model.classFactors as Float64Array), classes);
    if (classes) return probabilities.getColumn(1).map((value) => classes[Number(value >= threshold)]);
    return mapStored(probabilities, (value) => Number(value >= threshold));
  }

  #requireThresholdFits(classes: readonly Label[] | undefined): void {
    if (typeof this.options.threshold !== 'number' || !classes || classes.length === 2) return;
    throw new OrtholearnError(
      'INVALID_OPTION',
      `${this.title}: a threshold is for labels or for two classes, but Y has ${classes.length} classes. Set it to 'auto'.`,
    );
  }
}
