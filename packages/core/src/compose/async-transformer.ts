import type { Matrix } from '@ortholearn/linalg';
import { Estimator, type Learn } from '../estimator.ts';
import { stepTakesGroups } from '../fit-context.ts';
import type { AnyData } from '../input/data.ts';
import type { FitContext, FitOptions } from '../input/fit-options.ts';
import type { AnyInput, Input, MaybeSparse, Output, SameForm, Target, TargetInput } from '../input/types.ts';
import { captureScope } from '../runtime/scope.ts';
import { type Work, resultOf } from '../runtime/work.ts';
import { overridesOnlySync } from '../step.ts';
import { ACCEPTS_ITEMS, HAS_ASYNC_METHODS } from '../symbols.ts';
import { activeSteps } from './step-list.ts';

/** What a fit found, and what it made of the training rows if that was asked for or came for free. */
export interface Learned<S> {
  state: S;
  output?: AnyData | undefined;
}

/** The type of a transformer's result for the input `I`, by the form that the transformer declares. */
export type Transformed<E, I> = E extends { outputForm: infer Form }
  ? Form extends 'dense'
    ? Output<I>
    : Form extends 'matrix'
      ? MaybeSparse<I>
      : Form extends { views: infer Name extends string }
        ? Record<Name, MaybeSparse<I>>
        : Form extends { steps: infer Steps; last: infer Last }
          ? Transformation<Steps, I, Last>
          : never
  : never;

/** What `transform` gives after the steps `E`: views stay views only if every one keeps them so. */
export type Transformation<E, I, Last = E> = [Last] extends [{ outputForm: 'matrix' | { views: string } }]
  ? Transformed<Last, I>
  : [I] extends [Input]
    ? [E] extends [{ keepsViews: true } | 'passthrough']
      ? SameForm<I>
      : Output<I>
    : Matrix;

/** A transformer that runs other steps or a user's functions, any of which may be asynchronous. */
export abstract class AsyncTransformer<O extends object, S, Form> extends Estimator<O, S, AnyData> {
  /** Tells the compiler what form the output has. It does not exist at run time. */
  declare readonly outputForm: Form;

  get [HAS_ASYNC_METHODS](): true {
    return true;
  }

  /** Whether any of its steps takes `groups`. */
  override get takesGroups(): boolean {
    return activeSteps(this.children).some(([, each]) => stepTakesGroups(each));
  }

  override get [ACCEPTS_ITEMS](): boolean {
    return true;
  }

  /**
   * Fits clones of the steps, and gives this estimator. It throws `CONTRACT_VIOLATION` if a step is
   * asynchronous.
   */
  fit(X: AnyInput, Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, this.#learner(), options);
  }

  /** `fit`, waiting for any step that is asynchronous. */
  fitAsync(X: AnyInput, Y?: TargetInput, options?: FitOptions): Promise<this> {
    return this.trainAsync(X, Y, this.#learner(), options);
  }

  /** Gives the features of new rows. A pipeline stops before a final classifier. */
  transform<I extends AnyInput>(X: I): Transformed<{ outputForm: Form }, I> {
    return this.apply('transform', X, (data) => this.map(data)) as never;
  }

  /** `transform`, waiting for any step that is asynchronous. */
  transformAsync<I extends AnyInput>(X: I): Promise<Transformed<{ outputForm: Form }, I>> {
    return this.applyAsync('transform', X, (data) => this.map(data)) as never;
  }

  /** Fits, and gives the training rows' features: through a step's own `fitTransform`, where it has one. */
  fitTransform<I extends AnyInput>(
    X: I,
    Y?: TargetInput,
    options?: FitOptions,
  ): Transformed<{ outputForm: Form }, I> {
    if (overridesOnlySync(this, 'fit') || overridesOnlySync(this, 'transform'))
      return this.fit(X, Y, options).transform(X);
    const kept: { output?: AnyData } = {};
    this.train(X, Y, this.#learner(kept), options, 'fitTransformAsync');
    return (kept.output ? this.deliver('transform', X, kept.output) : this.transform(X)) as never;
  }

  /** `fitTransform`, waiting for any step that is asynchronous. */
  async fitTransformAsync<I extends AnyInput>(
    X: I,
    Y?: TargetInput,
    options?: FitOptions,
  ): Promise<Transformed<{ outputForm: Form }, I>> {
    const kept: { output?: AnyData } = {};
    const asCalled = captureScope();
    await this.trainAsync(X, Y, this.#learner(kept), options);
    return asCalled(() =>
      kept.output ? this.deliver('transform', X, kept.output) : this.transformAsync(X),
    ) as never;
  }

  protected abstract learn(
    X: AnyData,
    Y: Target | undefined,
    isOutputWanted: boolean,
    context: FitContext,
  ): Learned<S> | Work<Learned<S>>;
  protected abstract map(X: AnyData): Work<AnyData>;

  /** With `kept`, the fit is asked for its output on the training rows too, and leaves it there. */
  #learner(kept?: { output?: AnyData | undefined }): Learn<AnyData, S> {
    const learn = this.learn.bind(this);
    return function* (X, Y, context) {
      const { state, output } = yield* resultOf(learn(X, Y, kept !== undefined, context));
      if (kept) kept.output = output;
      return state;
    };
  }
}
