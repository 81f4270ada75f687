import { OrtholearnError } from '@ortholearn/linalg';
import type { Snapshot } from './configurable.ts';
import { withContext } from './context.ts';
import { Estimator } from './estimator.ts';
import type { Data, Input, Label, Output, SameForm, Target, TargetInput } from './input/types.ts';
import { type OptionSpec, either, hasMethod, oneOf } from './options.ts';
import { show } from './platform.ts';
import {
  classesKnownTo,
  fitStep,
  fitTransformStep,
  hasOwnFitTransform,
  predictProbaWith,
  predictWith,
  stepAcceptsMissing,
  transformWith,
} from './run-step.ts';
import { type Step, type StepOrPassthrough, isBuiltIn, settingsKey, step, stepsWithin } from './step.ts';
import { FITTED_COPY, FROM_OPTIONS, IS_FITTED, RESTORE } from './symbols.ts';
import { warn } from './warnings.ts';

export type StepList = readonly (readonly [name: string, step: StepOrPassthrough])[];
type StepsByName<S extends StepList> = { [Entry in S[number] as Entry[0]]: Entry[1] };
type LastStep<S extends StepList> = S extends readonly [...unknown[], readonly [string, infer E]]
  ? E
  : S[number][1];

/** What `predict` of the estimator `E` gives for the input `I`. */
export type Prediction<E, I> = E extends { predict(X: never): infer R }
  ? R extends readonly Label[]
    ? R
    : Output<I>
  : Output<I> | Label[];

/** What `transform` gives: views stay views only if every step in `E` keeps them so. */
export type Transformation<E, I> = [E] extends [{ keepsViews: true } | 'passthrough']
  ? SameForm<I>
  : Output<I>;

function declareSteps(steps: unknown): OptionSpec<Record<string, StepOrPassthrough>> {
  const refuse = (fault: string): never => {
    throw new OrtholearnError('INVALID_OPTION', `Pipeline ${fault}.`);
  };
  if (!Array.isArray(steps) || steps.length === 0)
    return refuse(`takes a list of [name, step] pairs, but got ${show(steps)}`);
  const names = Array.from(steps, (entry: unknown, i) => {
    if (!Array.isArray(entry) || entry.length !== 2)
      return refuse(`takes [name, step] pairs, but item ${i} is ${show(entry)}`);
    const name: unknown = entry[0];
    // Objects list whole-number keys first, which would reorder the steps.
    if (typeof name === 'string' && !/^\d*$|__|_$/.test(name)) return name;
    return refuse(
      `needs step names that are not numbers, hold no '__' and do not end in '_', but got ${show(name)}`,
    );
  });
  const repeated = names.find((name, i) => names.indexOf(name) !== i);
  if (repeated !== undefined) refuse(`needs distinct step names, but ${show(repeated)} stands twice`);
  return Object.fromEntries(
    names.map((name) => [name, { ...either(step, oneOf('passthrough')), required: true }]),
  );
}

function activeSteps(steps: object): [string, Step][] {
  return Object.entries(steps).filter((entry): entry is [string, Step] => entry[1] !== 'passthrough');
}

/** The parameters that the contract lets a fitted classifier change. */
const PREDICTION_PARAMS = ['threshold', 'minLabels'];

/** The parameters that are not objects, since `getParams` may build those anew each time. */
function plainSettingsOf(step: Step): string {
  return settingsKey(Object.entries(step.getParams()).filter(([, value]) => Object(value) !== value));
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

/** Steps in a row: each is fitted on, and applied to, what those before it give. */
export class Pipeline<const S extends StepList = StepList> extends Estimator<StepsByName<S>, null> {
  static readonly builtInName: string = 'Pipeline';

  /** For the types alone. */
  declare readonly keepsViews: [S[number][1]] extends [{ keepsViews: true } | 'passthrough'] ? true : boolean;

  /** The settings with which users' steps fed later ones. Unlike ours, they keep their fit through a change. */
  #fittedSettings = new Map<string, string>();

  constructor(steps: S) {
    super(declareSteps(steps) as OptionSpec<StepsByName<S>>, Object.fromEntries(steps));
    this.checkTogether(this.options);
  }

  static override [FROM_OPTIONS](options: Record<string, unknown>): unknown {
    return new this(Object.entries(options) as unknown as StepList);
  }

  /** The pipeline's own clones of the steps, fitted after `fit`. */
  get steps(): Readonly<StepsByName<S>> {
    return { ...this.options };
  }

  /** The last step's class labels, in the order of `predictProba`'s columns, if it has any. */
  get classes(): Label[] | undefined {
    return classesKnownTo(activeSteps(this.options).at(-1)?.[1] ?? {});
  }

  override get acceptsMissing(): boolean {
    const first = activeSteps(this.options).at(0);
    return first !== undefined && stepAcceptsMissing(first[1]);
  }

  /** Applies every step, or every step before a final classifier. */
  transform<I extends Input>(X: I): Transformation<S[number][1], I> {
    const finish = (last: Step, data: Data): Data =>
      hasMethod(last, 'transform') ? transformWith(last, data) : data;
    return this.#run(X, finish) as never;
  }

  fitTransform<I extends Input>(X: I, Y?: TargetInput): Transformation<S[number][1], I> {
    if (!activeSteps(this.options).some(([, each]) => hasOwnFitTransform(each)))
      return this.fit(X, Y).transform(X);
    return this.fitWithOutput(X, Y, (data, target) => [null, this.#fitSteps(data, target, true)]) as never;
  }

  predict<I extends Input>(X: I): Prediction<LastStep<S>, I> {
    this.#requireStep('predict');
    return this.#run(X, predictWith) as never;
  }

  predictProba<I extends Input>(X: I): Output<I> {
    this.#requireStep('predictProba');
    return this.#run(X, predictProbaWith) as never;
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

  protected override learn(X: Data, Y: Target | undefined): null {
    this.#fitSteps(X, Y, false);
    return null;
  }

  protected override survivesChange(name: string, keys: readonly string[]): boolean {
    const steps = activeSteps(this.options);
    const changed = new Map(steps).get(name) as Step;
    if (!this.fitted || isBuiltIn(changed)) return (changed as Partial<Pipeline>)[IS_FITTED] === true;
    if (steps.at(-1)?.[0] !== name || !hasMethod(changed, 'predict')) return false;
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

  /** Gives the features of the training rows: from the last step too if `isOutputWanted` and it has any. */
  #fitSteps(X: Data, Y: Target | undefined, isOutputWanted: boolean): Data {
    let data = X;
    const fittedSteps = activeSteps(this.options).map(([name, template], i, all) =>
      withContext(`step ${show(name)}`, () => {
        const isLast = i === all.length - 1;
        if (isLast && !(isOutputWanted && hasMethod(template, 'transform')))
          return [name, fitStep(template, data, Y)] as const;
        if (!isLast) warnIfClassifierIgnored(name, template);
        const { fitted, output } = fitTransformStep(template, data, Y);
        data = output;
        return [name, fitted] as const;
      }),
    );
    this.options = { ...this.options, ...Object.fromEntries(fittedSteps) };
    this.#noteFittedSettings();
    return data;
  }

  override [RESTORE](snapshot: Snapshot): void {
    super[RESTORE](snapshot);
    this.#noteFittedSettings();
  }

  override [FITTED_COPY](copyStep: <T extends Step>(step: T) => T): this {
    const copy = super[FITTED_COPY](copyStep);
    copy.#fittedSettings = this.#fittedSettings;
    return copy;
  }

  #noteFittedSettings(): void {
    const feeders = activeSteps(this.options)
      .slice(0, -1)
      .filter(([, each]) => !stepsWithin(each).every(isBuiltIn));
    this.#fittedSettings = new Map(feeders.map(([name, each]) => [name, plainSettingsOf(each)]));
  }

  #requireUnchanged(name: string, current: Step): void {
    if (!this.#fittedSettings.has(name) || this.#fittedSettings.get(name) === plainSettingsOf(current))
      return;
    throw new OrtholearnError(
      'NOT_FITTED',
      'Its parameters have changed since the later steps were fitted. Call fit again.',
    );
  }

  protected override isValidState(state: null): boolean {
    return state === null;
  }

  #requireStep(method: string): void {
    if (activeSteps(this.options).length > 0) return;
    throw new OrtholearnError(
      'NOT_SUPPORTED',
      `A pipeline of 'passthrough' steps alone has no ${method} method.`,
    );
  }

  #run(X: Input, finish: (last: Step, data: Data) => Data | Target): unknown {
    return this.apply(X, (input) =>
      activeSteps(this.options).reduce<Data | Target>(
        (data, [name, each], i, all) =>
          withContext(`step ${show(name)}`, () => {
            this.#requireUnchanged(name, each);
            return (i < all.length - 1 ? transformWith : finish)(each, data as Data);
          }),
        input,
      ),
    );
  }
}
