import {
  type AnyData,
  type Copies,
  type Data,
  type FitOptions,
  type Input,
  type OptionSpec,
  type Output,
  REVISION,
  SNAPSHOT,
  type Snapshot,
  type Step,
  type TargetInput,
  type Work,
  boolean,
  cloneStep,
  declareSteps,
  isStep,
  oneOf,
} from '@ortholearn/core';
import type { DenseMatrix } from '@ortholearn/linalg';
import { warnOfCounter } from './recipe/counters.ts';
import { type AutoModel, fitRecipe } from './recipe/fit-recipe.ts';
import { OPTIONAL_MEMBERS } from './recipe/members.ts';
import { planOf, shapeOf } from './recipe/plan.ts';
import { requireClassifiers } from './stacking/fit-member.ts';
import { Preparations, transformThrough } from './stacking/preparations.ts';
import { stackBlend } from './stacking/stack.ts';
import {
  type FittedStack,
  type GivenOutputs,
  type StackOptions,
  StackedClassifier,
  stackOptions,
} from './stacking/stacked-classifier.ts';
import { inFolds, shuffleRows, withMeanWeightOne } from './stacking/training.ts';

/** The options of `AutoClassifier`. */
export interface AutoClassifierOptions extends StackOptions {
  /**
   * Seeds the order of the rows, and so the landmarks, the folds and the trees.
   * @default 0
   */
  seed: number;
  /** Members to leave out, for a smaller model or a quicker fit: any of `'forest'`, `'occa'` and `'score-vote'`. */
  exclude: readonly (typeof OPTIONAL_MEMBERS)[number][] | undefined;
  /**
   * More members, as a list of `[name, classifier]`. Each gets X as it was given, on each fold and then whole, and
   * is kept if it adds something. It takes the place of any member of its name.
   */
  include?: readonly (readonly [name: string, classifier: Step])[] | undefined;
  /**
   * Leaves out the members that keep something of each training row: the kernels, the votes and the forest. The
   * model is then small, and quick on one row. Those of `include` stay.
   * @default false
   */
  compact?: boolean;
}

function options(): OptionSpec<AutoClassifierOptions> {
  const { threshold, ...others } = stackOptions();
  const member = oneOf(...OPTIONAL_MEMBERS);
  return {
    ...others,
    exclude: {
      expected: `a list of names, each ${member.expected}`,
      accepts: (value) => Array.isArray(value) && Array.from(value).every(member.accepts),
    },
    include: { expected: 'a list of [name, classifier] pairs', accepts: Array.isArray },
    threshold,
    compact: { ...boolean, default: false },
  };
}

/**
 * The classifier to start with. It needs no tuning and no scaling, and takes a table, sparse data or views, with
 * classes, tag lists or a 0/1 matrix. It stacks the models that suit the data, as `StackingClassifier` does: a
 * linear SVM for thousands of texts, boosted trees for tables, and kernels, votes of neighbours and extra trees where
 * they add something. `include` adds your own members. The weights, the calibrated probabilities and the threshold
 * all come from held-out scores of the training rows.
 *
 * Gaps need a `SimpleImputer` before it, and records or texts a `RecordEncoder`. Beyond a few thousand rows its time
 * grows about linearly. A row that is a copy of another counts once, so give a `sampleWeight` to make one count
 * for more. Near copies, and the rows of one of the `groups`, are held out together.
 *
 * @example
 * const tagger = new Pipeline([
 *   ['encode', new RecordEncoder({ text: ['body'] })],
 *   ['auto', new AutoClassifier()],
 * ]).fit([{ body: 'charged twice' }, { body: 'cannot log in' }], [['billing'], ['login']]);
 * tagger.predict([{ body: 'I was charged twice' }]); // [['billing']]
 */
export class AutoClassifier extends StackedClassifier<AutoClassifierOptions, AutoModel, Input> {
  static readonly builtInName: string = 'AutoClassifier';

  constructor(given?: Partial<AutoClassifierOptions>) {
    super(options(), given);
    this.checkTogether(this.options);
  }

  /** An OCCA embedding of the rows: as many columns as X and Y have independent directions, and at most 50. */
  transform<I extends Input>(X: I): Output<I> {
    return this.apply('transform', X, (data) => this.inBlocks(data, (rows) => this.embed(rows))) as never;
  }

  /** Fits, and gives the features of the training rows. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput, fitOptions?: FitOptions): Output<I> {
    return this.fit(X, Y, fitOptions).transform(X);
  }

  [REVISION](): number {
    return 3;
  }

  /** A classifier that came fitted would take its own training rows into the file. */
  override [SNAPSHOT](): Snapshot {
    const snapshot = super[SNAPSHOT]();
    const include = this.options.include?.map(([name, classifier]) => [name, cloneStep(classifier)]);
    return { ...snapshot, options: { ...snapshot.options, include } };
  }

  protected override checkTogether({ include = [] }: Readonly<AutoClassifierOptions>): void {
    if (include.length === 0) return;
    declareSteps(`${this.title}'s include`, include, {
      parts: ['name', 'classifier'],
      optionNames: [],
    });
    requireClassifiers(this.title, include);
  }

  protected override *fitMembers(
    given: AnyData,
    outputs: GivenOutputs,
    known: Copies | undefined,
  ): Work<FittedStack<AutoModel>> {
    const { seed, exclude = [], include = [], compact = false } = this.options;
    warnOfCounter(this.title, given as Data);
    const { X, shuffled, places } = shuffleRows(this.title, given, withMeanWeightOne(outputs), {
      seed,
      copies: 'drop',
      known,
    });
    const plan = planOf(this.title, shapeOf(X as Data, shuffled), compact);
    const training = inFolds(shuffled, plan.folds, seed);
    const { model, heldOut } = yield* fitRecipe({ preparations: new Preparations(X), training }, plan, {
      seed,
      exclude,
      include: include.map(([name, classifier]) => ({ name, classifier })),
    });
    return { model, training, heldOut, places };
  }

  protected *embed(X: AnyData): Work<DenseMatrix> {
    const { stack, embedding, embedsBlend } = this.state.model;
    const input = embedsBlend ? yield* stackBlend(stack, X, this.state) : X;
    return (yield* transformThrough(embedding, input)) as DenseMatrix;
  }

  protected override isValidModel(model: AutoModel, widths: readonly number[], outputs: number): boolean {
    return super.isValidModel(model, widths, outputs) && model.embedding.every(isStep);
  }
}
