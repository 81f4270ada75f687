import { OrtholearnError } from '@ortholearn/linalg';
import { dequal } from 'dequal';
import type { Snapshot } from '../configurable.ts';
import { stepTakesWeights } from '../fit-context.ts';
import type { AnyData } from '../input/data.ts';
import type { FitContext, FitOptions } from '../input/fit-options.ts';
import { requireQuantities } from '../input/target.ts';
import type {
  AnyInput,
  DeclaredPrediction,
  FittedOn,
  FittedOnEither,
  KeptLabels,
  Label,
  Output,
  Prediction,
  Target,
  TargetInput,
} from '../input/types.ts';
import { type LinearMap, linearMapOfSteps } from '../linear-map.ts';
import type { OptionSpec } from '../options.ts';
import { show } from '../platform.ts';
import { type Predicted, predictedBy } from '../predicts.ts';
import {
  classesKnownTo,
  fitStep,
  fitTransformStep,
  precomputeWith,
  predictProbaWith,
  predictWith,
  stepAcceptsMissing,
  transformWith,
} from '../run-step.ts';
import { inStep } from '../runtime/context.ts';
import { warn } from '../runtime/warnings.ts';
import type { Work } from '../runtime/work.ts';
import { type Step, isBuiltIn, isStep, paramsOf, stepsWithin } from '../step.ts';
import {
  ARGUMENTS,
  DEFINITION,
  FITTED_COPY,
  FROM_OPTIONS,
  IS_FITTED,
  PRECOMPUTE,
  PREDICTS,
  RESTORE,
  WEIGHTED_STEP,
} from '../symbols.ts';
import { hasMethod, isPlainObject } from '../values.ts';
import { AsyncTransformer, type Learned } from './async-transformer.ts';
import { type StepList, type StepsByName, activeSteps, declareSteps } from './step-list.ts';

type LastStep<S extends StepList> = S extends readonly [...unknown[], readonly [string, infer E]]
  ? E
  : S[number][1];

/** The parameters that the contract lets a fitted classifier change. */
const PREDICTION_PARAMS = ['threshold', 'minLabels'];

/** Functions and instances are left out, since `getParams` may build those anew each time. */
function plainSettingsOf(value: unknown, depth = 0): unknown {
  if (Object(value) !== value) return value;
  const isPlain = Array.isArray(value) || (isPlainObject(value) && !isStep(value));
  return isPlain && depth < 4
    ? Object.entries(value).map(([key, part]) => [key, plainSettingsOf(part, depth + 1)])
    : undefined;
}

/** A pipeline's `transform` stops before a final classifier, so one that is used for its features never asks it. */
export function warnIfClassifierIgnored(name: string, feeder: Step): void {
  if (!(feeder instanceof Pipeline)) return;
  const [lastName, last] = activeSteps(feeder.steps).at(-1) ?? [];
  if (last === undefined) return;
  if (hasMethod(last, 'transform')) return warnIfClassifierIgnored(`${name}__${lastName}`, last);
  warn(
    'ORTHOLEARN_CLASSIFIER_IGNORED',
    `The step ${show(name)} is a pipeline that ends in the classifier ${show(lastName)}, whose predictions go nowhere: only the steps before it give features. Leave it out, or make it the last step.`,
  );
}

/**
 * Steps in a row, as a list of `[name, step]`: each is fitted on, and applied to, what those before it give. The
 * first step decides what X may be, and the last what is predicted. A step may be 'passthrough', or another
 * pipeline.
 *
 * It fits its own clones, which are in `steps`, and takes their parameters as `name__param`. With a step that is
 * asynchronous, use the methods that end in `Async`.
 *
 * @example
 * const tagger = new Pipeline([
 *   ['words', new TfidfVectorizer()],
 *   ['knn', new MLkNN({ k: 1, rule: 'vote' })],
 * ]).fit(['charged twice', 'cannot log in'], [['billing'], ['login']]);
 * tagger.predict(['I cannot log in']); // [['login']]
 */
export class Pipeline<const S extends StepList = StepList> extends AsyncTransformer<
  StepsByName<S>,
  null,
  { steps: S[number][1]; last: LastStep<S> }
> {
  static readonly builtInName: string = 'Pipeline';

  /** Tells the compiler whether views come out as views. It does not exist at run time. */
  declare readonly keepsViews: [S[number][1]] extends [{ keepsViews: true } | 'passthrough'] ? true : boolean;

  /** The parameters that users' steps had at the fit. Such a step keeps its fit through a change, which only these show. */
  #fittedSettings = new Map<string, unknown>();

  constructor(steps: S) {
    super(
      declareSteps('Pipeline', steps, { parts: ['name', 'step'] }) as OptionSpec<StepsByName<S>>,
      Object.fromEntries(steps),
    );
    this.checkTogether(this.children);
  }

  static override [FROM_OPTIONS](options: Record<string, unknown>): unknown {
    return new this(Object.entries(options) as unknown as StepList);
  }

  /** The pipeline's own clones of the steps, fitted after `fit`. */
  get steps(): Readonly<StepsByName<S>> {
    return this.exposedChildren() as StepsByName<S>;
  }

  /** The tags, or the last step's class labels, in the order of `predictProba`'s columns, if there are any. */
  get classes(): Label[] | undefined {
    const last = activeSteps(this.children).at(-1)?.[1];
    return this.fitted?.tags?.slice() ?? classesKnownTo(last ?? {}) ?? this.schemaTags;
  }

  override get acceptsMissing(): boolean {
    const first = activeSteps(this.children).at(0);
    return first !== undefined && stepAcceptsMissing(first[1]);
  }

  /** Whether the last step takes `sampleWeight`. */
  override get takesWeights(): boolean {
    const last = this[WEIGHTED_STEP];
    return last !== undefined && stepTakesWeights(last[1]);
  }

  get [PREDICTS](): Predicted | undefined {
    return predictedBy(activeSteps(this.children).at(-1)?.[1]);
  }

  get [WEIGHTED_STEP](): [string, Step] | undefined {
    return activeSteps(this.children).at(-1);
  }

  /**
   * Fits clones of the steps, and gives this pipeline. `sampleWeight` goes to the last step, and `groups` to every
   * step that takes them. It throws `CONTRACT_VIOLATION` if a step is asynchronous.
   */
  override fit<T extends KeptLabels>(X: AnyInput, Y: T, options?: FitOptions): FittedOn<this, T>;
  override fit<T extends TargetInput>(
    X: AnyInput,
    Y: T,
    options?: FitOptions,
  ): FittedOnEither<this, LastStep<S>, T>;
  override fit(X: AnyInput, Y?: TargetInput, options?: FitOptions): this;
  override fit(X: AnyInput, Y?: TargetInput, options?: FitOptions): this {
    return super.fit(X, Y, options);
  }

  /** `fit`, waiting for any step that is asynchronous. */
  override fitAsync<T extends KeptLabels>(
    X: AnyInput,
    Y: T,
    options?: FitOptions,
  ): Promise<FittedOn<this, T>>;
  override fitAsync<T extends TargetInput>(
    X: AnyInput,
    Y: T,
    options?: FitOptions,
  ): Promise<FittedOnEither<this, LastStep<S>, T>>;
  override fitAsync(X: AnyInput, Y?: TargetInput, options?: FitOptions): Promise<this>;
  override fitAsync(X: AnyInput, Y?: TargetInput, options?: FitOptions): Promise<this> {
    return super.fitAsync(X, Y, options);
  }

  /** Gives classes, tag lists, a 0/1 matrix or a regressor's numbers, as Y was. */
  predict<I extends AnyInput, R = unknown>(X: I): DeclaredPrediction<LastStep<S>, I, R>;
  predict<I extends AnyInput>(X: I): Prediction<LastStep<S>, I>;
  predict(X: AnyInput): unknown {
    return this.apply('predict', X, (data) => this.#askLast('predict', predictWith, data));
  }

  /** `predict`, waiting for any step that is asynchronous. */
  predictAsync<I extends AnyInput, R = unknown>(X: I): Promise<DeclaredPrediction<LastStep<S>, I, R>>;
  predictAsync<I extends AnyInput>(X: I): Promise<Prediction<LastStep<S>, I>>;
  predictAsync(X: AnyInput): Promise<unknown> {
    return this.applyAsync('predict', X, (data) => this.#askLast('predict', predictWith, data));
  }

  /** The probabilities, as rows × labels or rows × classes, in the order of `classes`. */
  predictProba<I extends AnyInput>(X: I): Output<I> {
    return this.apply('predictProba', X, (data) =>
      this.#askLast('predictProba', predictProbaWith, data),
    ) as never;
  }

  /** `predictProba`, waiting for any step that is asynchronous. */
  predictProbaAsync<I extends AnyInput>(X: I): Promise<Output<I>> {
    return this.applyAsync('predictProba', X, (data) =>
      this.#askLast('predictProba', predictProbaWith, data),
    ) as never;
  }

  /**
   * `transform` as one `{ weights, offset }`, if every step before a final classifier is a `StandardScaler` or has
   * a `toLinearMap` of its own. Any other throws `NOT_SUPPORTED`. Views count as one row, side by side in the
   * training order.
   */
  toLinearMap(): LinearMap {
    this.requireFit();
    return linearMapOfSteps(this.#transformers);
  }

  protected override checkTogether(steps: object): void {
    const blocker = activeSteps(steps)
      .slice(0, -1)
      .find(([, each]) => !hasMethod(each, 'transform'));
    if (blocker === undefined) return;
    throw new OrtholearnError(
      'INVALID_OPTION',
      `Every step but the last must have a transform method, but ${show(blocker[0])} has none.`,
    );
  }

  protected override *learn(
    X: AnyData,
    Y: Target | undefined,
    isOutputWanted: boolean,
    context: FitContext,
  ): Work<Learned<null>> {
    const steps = activeSteps(this.children);
    const fittedSteps = new Map<string, Step>();
    // The steps before a regressor would read a list as classes.
    const forFeatures =
      this[PREDICTS] === 'numbers' ? requireQuantities('A pipeline that ends in a regressor', Y) : Y;
    let data = X;
    for (const [i, [name, template]] of steps.entries()) {
      const isLast = i === steps.length - 1;
      const own = isLast ? context : { ...context, sampleWeight: undefined };
      if (isLast && !(isOutputWanted && hasMethod(template, 'transform'))) {
        fittedSteps.set(name, yield* inStep(name, fitStep(template, data, Y, own)));
        break;
      }
      if (!isLast) warnIfClassifierIgnored(name, template);
      const { fitted, output } = yield* inStep(
        name,
        fitTransformStep(template, data, isLast ? Y : forFeatures, own),
      );
      fittedSteps.set(name, fitted);
      data = output;
    }
    this.adopt(fittedSteps);
    this.#noteFittedSettings();
    return { state: null, output: data };
  }

  protected override map(X: AnyData): Work<AnyData> {
    return this.#through(this.#transformers, X);
  }

  protected override survivesChange(name: string, keys: readonly string[]): boolean {
    const changed = this.children[name] as Step;
    if (!this.fitted || isBuiltIn(changed)) return (changed as Partial<Pipeline>)[IS_FITTED] === true;
    if (activeSteps(this.children).at(-1)?.[0] !== name || !hasMethod(changed, 'predict')) return false;
    if (DEFINITION in changed.constructor) return false;
    // Nothing depends on a final classifier, and only its author knows which parameters its fit read.
    const doubtful = keys.find((key) => !PREDICTION_PARAMS.includes(key));
    if (doubtful !== undefined) {
      warn(
        'ORTHOLEARN_STALE_FIT',
        `The step ${show(name)} keeps the fit it had before ${show(doubtful)} changed. Call fit again or, if that is read only when predicting, set it on steps.${name} itself.`,
      );
    }
    return true;
  }

  protected override isValidState(state: null): boolean {
    return state === null;
  }

  *[PRECOMPUTE](X: AnyData): Work<AnyData | undefined> {
    let data: AnyData | undefined = X;
    for (const each of Object.values(this.children)) if (data) data = yield* precomputeWith(each, data);
    return data;
  }

  override [ARGUMENTS](): unknown[] {
    return [Object.entries(this.children)];
  }

  override [RESTORE](snapshot: Snapshot): void {
    super[RESTORE](snapshot);
    this.#noteFittedSettings();
  }

  override [FITTED_COPY](onSharedStep: () => void): this {
    const copy = super[FITTED_COPY](onSharedStep);
    copy.#fittedSettings = this.#fittedSettings;
    return copy;
  }

  get #transformers(): [string, Step][] {
    return activeSteps(this.children).filter(([, each]) => hasMethod(each, 'transform'));
  }

  #noteFittedSettings(): void {
    const feeders = activeSteps(this.children)
      .slice(0, -1)
      .filter(([, each]) => !stepsWithin(each).every(isBuiltIn));
    this.#fittedSettings = new Map(feeders.map(([name, each]) => [name, plainSettingsOf(paramsOf(each))]));
  }

  *#through(steps: readonly [string, Step][], X: AnyData): Work<AnyData> {
    const noted = this.#fittedSettings;
    let data = X;
    for (const [name, each] of steps) {
      if (noted.has(name) && !dequal(noted.get(name), plainSettingsOf(paramsOf(each)))) {
        throw new OrtholearnError(
          'NOT_FITTED',
          `The parameters of step ${show(name)} have changed since the later steps were fitted. Call fit again.`,
        );
      }
      data = yield* inStep(name, transformWith(each, data));
    }
    return data;
  }

  *#askLast(method: string, ask: (step: Step, X: AnyData) => Work<Target>, X: AnyData): Work<Target> {
    const steps = activeSteps(this.children);
    const [name, last] = steps.pop() ?? [];
    if (!name || !last)
      throw new OrtholearnError(
        'NOT_SUPPORTED',
        `A pipeline of 'passthrough' steps alone has no ${method} method.`,
      );
    return yield* inStep(name, ask(last, yield* this.#through(steps, X)));
  }
}
