import { OrtholearnError, isMatrix, withTensorBackend } from '@ortholearn/linalg';
import { activeSteps } from './compose/step-list.ts';
import { Configurable, type Snapshot } from './configurable.ts';
import { contextOfFit } from './fit-context.ts';
import { fittedCopy, handOutOnUse } from './fitted-copy.ts';
import {
  type AnyData,
  holdsTensor,
  isListOfLoneRows,
  isLoneRecord,
  mapViews,
  readAnyData,
  readData,
  requireNumbers,
  rowCount,
  writeData,
} from './input/data.ts';
import type { FitContext, FitOptions } from './input/fit-options.ts';
import { ItemList, isItemsInput, readItems, refuseLoneItem } from './input/items.ts';
import { keepColumnInfo } from './input/kept-columns.ts';
import { readMatrix } from './input/matrix.ts';
import { recordReaders } from './input/record-reader.ts';
import { type InputShape, matchShape, shapeOf } from './input/shape.ts';
import { tagsOf, withTags } from './input/tags.ts';
import { readTarget, readTargetFor, targetRows, withClasses, writeTarget } from './input/target.ts';
import type { Data, Label, Target } from './input/types.ts';
import { runLater, runNow } from './runtime/run-work.ts';
import { type Work, resultOf } from './runtime/work.ts';
import { type StepMethod, type StepOrPassthrough, isBuiltIn } from './step.ts';
import { invalidModel } from './storage/safetensors.ts';
import { ACCEPTS_ITEMS, FITTED_COPY, IS_FITTED, RESTORE, SNAPSHOT } from './symbols.ts';

/** What a fit leaves. It is saved as it stands, so its field names, and its state's, are part of the model format. */
export interface Fitted<S> {
  shape: InputShape;
  state: S;
  /** The tags that Y's columns stand for, if Y was tag lists. */
  tags?: readonly string[];
}

/** A method's result, or work that gives it where there may be something to wait for. */
type Computed<T> = T | Work<T>;
export type Learn<D, S> = (
  X: D,
  Y: Target | undefined,
  context: FitContext,
  previous: S | undefined,
) => Computed<S>;

function isLabelList(result: AnyData | Target): result is readonly Label[] {
  return Array.isArray(result) && !isMatrix(result[0]);
}

/**
 * The base of everything that is fitted. It checks and converts input once, holds the fit, and gives results
 * back in the caller's form. A fit that throws leaves the earlier one in place. `D` is the data that it works on.
 */
export abstract class Estimator<O extends object, S, D extends AnyData = Data> extends Configurable<O> {
  protected fitted: Fitted<S> | undefined;

  /** Whether NaN in X stands for a missing value, instead of being an error. */
  get acceptsMissing(): boolean {
    return false;
  }

  /** Whether `fit` uses `sampleWeight`. If not, weights are an error. */
  get takesWeights(): boolean {
    return false;
  }

  /** Whether `fit` takes `groups`. If not, they get a warning. */
  get takesGroups(): boolean {
    return false;
  }

  get [ACCEPTS_ITEMS](): boolean {
    return false;
  }

  protected get state(): S {
    return this.requireFit().state;
  }

  protected get shape(): InputShape {
    return this.requireFit().shape;
  }

  /** The labels that the schema names, in a loaded model that was fitted on a bare 0/1 matrix. */
  protected get schemaTags(): string[] | undefined {
    return recordReaders.get(this)?.tags?.slice();
  }

  /** Whether a state from a file is one that a fit on views of these widths could leave. It may throw for false. */
  protected abstract isValidState(state: S, widths: readonly number[]): boolean;

  /** Whether a list of lone rows, with no Y to count them by, is the views of one sample. */
  protected takesViewsOfOneRow(_isBatch: boolean): boolean {
    return false;
  }

  /** Whether a missing value may go through to the result, for a later step to fill. */
  protected get passesMissing(): boolean {
    return false;
  }

  /** Whether an output as wide as the input has the same columns. */
  protected get keepsColumns(): boolean {
    return false;
  }

  /** Fits by `learn`. Its arguments are checked, and may be the caller's own: it must keep copies, not them. */
  protected train(
    X: unknown,
    Y: unknown,
    learn: Learn<D, S>,
    options?: FitOptions,
    asyncMethod = 'fitAsync',
  ): this {
    return withTensorBackend(holdsTensor(X), () =>
      runNow(this.#training(X, Y, learn, options, false), asyncMethod),
    );
  }

  protected trainAsync(X: unknown, Y: unknown, learn: Learn<D, S>, options?: FitOptions): Promise<this> {
    return withTensorBackend(holdsTensor(X), () => runLater(this.#training(X, Y, learn, options, false)));
  }

  /** The same for `partialFit`: the batch must match the earlier ones, and `learn` gets the state so far. */
  protected trainOnBatch(X: unknown, Y: unknown, learn: Learn<D, S>, options?: FitOptions): this {
    return withTensorBackend(holdsTensor(X), () =>
      runNow(this.#training(X, Y, learn, options, true), 'fitAsync'),
    );
  }

  /** Applies the fit by `compute`, whose X has the training shape, with its views in the training order. */
  protected apply(
    purpose: StepMethod,
    X: unknown,
    compute: (X: D) => Computed<AnyData | Target>,
    allowsSubset = false,
  ): unknown {
    return withTensorBackend(holdsTensor(X), () =>
      runNow(this.#applying(purpose, X, compute, allowsSubset), `${purpose}Async`),
    );
  }

  protected applyAsync(
    purpose: StepMethod,
    X: unknown,
    compute: (X: D) => Computed<AnyData | Target>,
  ): Promise<unknown> {
    return withTensorBackend(holdsTensor(X), () => runLater(this.#applying(purpose, X, compute, false)));
  }

  /** Checks a result, and gives it as tensors if the input held one, or as tag lists if Y was. */
  protected deliver(
    purpose: StepMethod,
    input: unknown,
    result: AnyData | Target,
    tags = this.fitted?.tags,
  ): unknown {
    if (isLabelList(result)) return result;
    if (result instanceof ItemList) return writeData(result, false);
    if (purpose === 'predict' && isMatrix(result)) {
      const labels = writeTarget(result, tagsOf(result) ?? tags);
      if (labels !== result) return labels;
    }
    mapViews(result, (matrix) => readMatrix(matrix, `The result of ${this.title}`, this.passesMissing));
    const output = writeData(result, holdsTensor(input)) as object;
    if (purpose !== 'predictProba') return output;
    if (tags) return withTags(output, tags);
    // A schema's labels are no classes, although `classes` lists them.
    return recordReaders.get(this)?.tags
      ? output
      : withClasses(output, (this as { classes?: unknown }).classes);
  }

  protected keepFit(X: AnyData, Y: Target | undefined, state: S): void {
    // Only what predicts labels, or embeds them, needs their names.
    const tags = 'predict' in this || 'transformY' in this ? tagsOf(Y) : undefined;
    this.fitted = { shape: shapeOf(X), state, ...(tags && { tags }) };
  }

  protected override discardFit(): void {
    this.fitted = undefined;
  }

  override get [IS_FITTED](): boolean {
    return this.fitted !== undefined;
  }

  /** A composite's steps, to hand to a user. */
  protected exposedChildren(): Record<string, StepOrPassthrough> {
    return handOutOnUse(this, this.children);
  }

  /** A copy that keeps the fit. See fitted-copy.ts. */
  [FITTED_COPY](onSharedStep: () => void): this {
    const copy = this.clone();
    for (const [name, step] of activeSteps(this.children))
      copy.adopt([[name, isBuiltIn(step) ? fittedCopy(step, onSharedStep) : step]]);
    copy.fitted = this.fitted;
    return copy;
  }

  override [SNAPSHOT](): Snapshot {
    return { ...super[SNAPSHOT](), fitted: this.fitted };
  }

  override [RESTORE](snapshot: Snapshot): void {
    super[RESTORE](snapshot);
    const fitted = snapshot.fitted as Fitted<S> | undefined;
    if (fitted !== undefined && !this.#isValid(fitted))
      throw invalidModel(`the parts of its ${this.title} do not fit together`);
    this.fitted = fitted;
  }

  #isValid({ shape, state, tags = [] }: Fitted<S>): boolean {
    if (!tags.every((tag) => typeof tag === 'string')) return false;
    if (shape === 'items') return this[ACCEPTS_ITEMS] && this.isValidState(state, []);
    const widths = typeof shape === 'number' ? [shape] : Object.values<number>(shape as number[]);
    return (
      widths.length > 0 &&
      widths.every((width) => Number.isInteger(width) && width > 0) &&
      this.isValidState(state, widths)
    );
  }

  #read(X: unknown, expectsViews: boolean): AnyData {
    const options = { acceptsMissing: this.acceptsMissing, expectsViews };
    const data = readAnyData(X, options);
    return data instanceof ItemList && !this[ACCEPTS_ITEMS]
      ? readData(requireNumbers(this.title, data), options)
      : data;
  }

  /** Matrices of one row each may be the rows of one matrix. The earlier batches say which they are, or else Y does. */
  #areViewsOfOneRow(X: unknown[], Y: unknown, previous: Fitted<S> | undefined, isBatch: boolean): boolean {
    if (previous) return typeof previous.shape === 'object';
    return Y === undefined
      ? this.takesViewsOfOneRow(isBatch)
      : X.length > 1 && targetRows(readTarget(Y)) === 1;
  }

  *#training(X: unknown, Y: unknown, learn: Learn<D, S>, options: unknown, isBatch: boolean): Work<this> {
    const previous = isBatch ? this.fitted : undefined;
    const given = this.#read(X, isListOfLoneRows(X) && this.#areViewsOfOneRow(X, Y, previous, isBatch));
    const data = previous ? matchShape(this.title, given, previous.shape) : given;
    const target = readTargetFor(rowCount(data), Y, previous?.tags);
    const context = contextOfFit(this, rowCount(data), options);
    const state = yield* resultOf(learn(data as D, target, context, previous?.state));
    if (previous) this.fitted = { ...previous, state };
    else this.keepFit(data, target, state);
    return this;
  }

  *#applying(
    purpose: StepMethod,
    X: unknown,
    compute: (X: D) => Computed<AnyData | Target>,
    allowsSubset: boolean,
  ): Work<unknown> {
    const { shape } = this;
    const reader = shape === 'items' ? undefined : recordReaders.get(this);
    if (shape === 'items' || (reader && isLoneRecord(X))) refuseLoneItem(this.title, X);
    const encoded =
      reader && isItemsInput(X)
        ? reader.encode(readItems(X, 'X'), this.title, this.acceptsMissing)
        : undefined;
    // A list that holds only gaps does not show what it is a list of.
    const isAllGaps =
      shape === 'items' && Array.isArray(X) && X.length > 0 && X.every((item) => item === null);
    const given = isAllGaps ? new ItemList(X) : this.#read(encoded ?? X, typeof shape === 'object');
    const data = matchShape(this.title, given, shape, allowsSubset);
    const result = yield* resultOf(compute(data as D));
    if (this.keepsColumns) keepColumnInfo(data, result as AnyData);
    return this.deliver(purpose, encoded ?? X, result, this.fitted?.tags ?? (encoded && reader?.tags));
  }

  protected requireFit(): Fitted<S> {
    if (this.fitted !== undefined) return this.fitted;
    throw new OrtholearnError(
      'NOT_FITTED',
      `${this.title} is not fitted. Call fit first (a search's must be awaited), and again after changing its parameters.`,
    );
  }
}

/** Whether a model was fitted on a list of records or strings. */
export const isFittedOnItems = (model: object): boolean =>
  model instanceof Estimator && (model[SNAPSHOT]().fitted as Fitted<unknown> | undefined)?.shape === 'items';
