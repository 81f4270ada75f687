import {
  ACCEPTS_ITEMS,
  ARGUMENTS,
  type AnyData,
  type AnyInput,
  type Copies,
  FROM_OPTIONS,
  type OptionSpec,
  type StepList,
  type StepsByName,
  type Work,
  activeSteps,
  checkOptions,
  declareSteps,
  stepAcceptsMissing,
} from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { type CrossValidation, crossValidation } from '@ortholearn/model-selection';
import { requireClassifiers } from './fit-member.ts';
import { Preparations } from './preparations.ts';
import { type Stack, fitStack } from './stack.ts';
import {
  type FittedStack,
  type GivenOutputs,
  type StackOptions,
  StackedClassifier,
  stackOptions,
} from './stacked-classifier.ts';
import { inFolds, shuffleRows } from './training.ts';

/** The options of `StackingClassifier`. */
export interface StackingClassifierOptions extends StackOptions {
  /**
   * The number of folds for the members that have no shortcut to held-out scores. A splitter, or a list of folds,
   * holds for all members, and must test each row once.
   * @default 5
   */
  cv: CrossValidation;
}

const options = (): OptionSpec<StackingClassifierOptions> => ({
  cv: { ...crossValidation, default: 5 },
  ...stackOptions(),
});

/**
 * Weighs a list of `[name, classifier]` by their scores on training rows that they were not fitted on, and gives
 * calibrated probabilities. A member may be any classifier or pipeline, your own too, and takes its parameters as
 * `name__param`. X and Y are whatever all the members take.
 *
 * `RidgeClassifier`, `LinearSVC` and the two classifiers of trees get their held-out scores on the way to their fit,
 * also after a scaler or an imputer. Any other member is fitted on each fold, and once more on all rows. A member that adds nothing is not
 * kept.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * const stack = new StackingClassifier([
 *   ['ridge', new RidgeClassifier()],
 *   ['trees', new ExtraTreesClassifier()],
 * ]).setParams({ trees__nTrees: 20 });
 * stack.fit(X, Y).members.map(({ name }) => name); // ['ridge', 'trees']
 */
export class StackingClassifier<const S extends StepList = StepList> extends StackedClassifier<
  StepsByName<S> & StackingClassifierOptions,
  { stack: Stack },
  AnyInput
> {
  static readonly builtInName: string = 'StackingClassifier';

  constructor(members: S, given?: Partial<StackingClassifierOptions>) {
    const own = options();
    const spec = declareSteps('StackingClassifier', members, {
      parts: ['name', 'classifier'],
      optionNames: Object.keys(own),
    });
    super({ ...spec, ...own } as never, {
      ...Object.fromEntries(members),
      ...checkOptions('StackingClassifier', own, given),
    });
    this.checkTogether(this.children);
  }

  static override [FROM_OPTIONS]({
    cv,
    tuneFor,
    seed,
    threshold,
    ...members
  }: Record<string, unknown>): unknown {
    return new this(
      Object.entries(members) as unknown as StepList,
      { cv, tuneFor, seed, threshold } as never,
    );
  }

  override get acceptsMissing(): boolean {
    return activeSteps(this.children).every(([, each]) => stepAcceptsMissing(each));
  }

  override get [ACCEPTS_ITEMS](): boolean {
    return true;
  }

  override [ARGUMENTS](): unknown[] {
    const [chosen = {}] = super[ARGUMENTS]() as Record<string, unknown>[];
    const own = Object.entries(chosen).filter(([name]) => !(name in this.children));
    return [Object.entries(this.children), ...(own.length > 0 ? [Object.fromEntries(own)] : [])];
  }

  protected override checkTogether(settings: object): void {
    const members = activeSteps(settings).filter(([name]) => name !== 'cv');
    if (members.length === 0)
      throw new OrtholearnError('INVALID_OPTION', `${this.title} needs a member that is not 'passthrough'.`);
    requireClassifiers(this.title, members);
  }

  protected override *fitMembers(
    given: AnyData,
    outputs: GivenOutputs,
    known: Copies | undefined,
  ): Work<FittedStack<{ stack: Stack }>> {
    const { seed, cv }: StackingClassifierOptions = this.options;
    const settings = { seed, cv: typeof cv === 'number' ? undefined : cv, copies: 'group', known } as const;
    const { X, shuffled, places } = shuffleRows(this.title, given, outputs, settings);
    const training = inFolds(shuffled, typeof cv === 'number' ? cv : new Set(shuffled.groups).size, seed);
    const members = activeSteps(this.children).map(([name, classifier]) => ({ name, classifier }));
    const { stack, heldOut } = yield* fitStack(members, new Preparations(X), training);
    return { model: { stack }, training, heldOut, places };
  }
}
