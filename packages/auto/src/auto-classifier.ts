import {
  type AnyData,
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
  cloneStep,
  declareSteps,
  isStep,
  oneOf,
} from '@ortholearn/core';
import type { DenseMatrix } from '@ortholearn/linalg';
import { MEMBER_NAMES, OPTIONAL_MEMBERS, recipeFor } from './recipe/members.ts';
import { planOf } from './recipe/plan.ts';
import { SHARE_OF_TUNING } from './recipe/ridge-tuning.ts';
import { fitSteps, requireClassifiers } from './stacking/fit-member.ts';
import { Preparations, transformThrough } from './stacking/preparations.ts';
import { type Stack, fitStack } from './stacking/stack.ts';
import {
  type FittedStack,
  type GivenOutputs,
  type StackOptions,
  StackedClassifier,
  stackOptions,
} from './stacking/stacked-classifier.ts';
import { trainingOf, withMeanWeightOne } from './stacking/training.ts';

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
   * More members, as a list of `[name, classifier]`. Each gets X as it was given, on three folds and then whole,
   * and is kept if it adds something.
   */
  include?: readonly (readonly [name: string, classifier: Step])[] | undefined;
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
  };
}

export interface AutoModel {
  stack: Stack;
  /** The fitted steps that give `transform`. */
  embedding: Step[];
}

const FOLDS = 3;

/**
 * The classifier to start with. It needs no tuning and no scaling, and takes a table, sparse data or views, with
 * classes, tag lists or a 0/1 matrix. It stacks ridge regression in several spaces, two votes of neighbours and
 * extra trees, as `StackingClassifier` does, and `include` adds your own members. The weights, the calibrated
 * probabilities and the threshold all come from held-out scores of the training rows.
 *
 * Gaps need a `SimpleImputer` before it, and records or texts a `RecordEncoder`. Beyond 4,000 rows its time
 * grows about linearly. A row that is a copy of another counts once, so give a `sampleWeight` to make one count
 * for more.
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
    return 1;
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
      optionNames: MEMBER_NAMES,
    });
    requireClassifiers(this.title, include);
  }

  protected override *fitMembers(given: AnyData, outputs: GivenOutputs): Work<FittedStack<AutoModel>> {
    const { seed, exclude = [], include = [] } = this.options;
    const { X, training, places } = trainingOf(this.title, given, withMeanWeightOne(outputs), {
      seed,
      cv: FOLDS,
      copies: 'drop',
    });
    const preparations = new Preparations(X);
    const recipe = recipeFor(training, planOf(this.title, X as Data, training), preparations, seed);
    // One row leaves no other to vote or to grow a tree on.
    const excluded: readonly string[] = training.labels.rows > 1 ? exclude : OPTIONAL_MEMBERS;
    const members = [
      ...recipe.members.filter(({ name }) => !excluded.includes(name)),
      ...include.map(([name, classifier]) => ({ name, classifier })),
    ];
    const { stack, heldOut, tried } = yield* fitStack(members, preparations, training, SHARE_OF_TUNING);
    const occa = tried.find(({ name }) => name === 'occa');
    const embedding = occa
      ? [...occa.preparation, occa.steps[0]]
      : (yield* fitSteps(recipe.embedding, X, training)).steps;
    return { model: { stack, embedding }, training, heldOut, places };
  }

  protected embed(X: AnyData): DenseMatrix | Work<DenseMatrix> {
    return transformThrough(this.state.model.embedding, X) as Work<DenseMatrix>;
  }

  protected override isValidModel(model: AutoModel, widths: readonly number[], outputs: number): boolean {
    return super.isValidModel(model, widths, outputs) && model.embedding.every(isStep);
  }
}
