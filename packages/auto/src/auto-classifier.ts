import { type Outputs, ScoringClassifier, copiesAmong } from '@ortholearn/classifiers';
import {
  type Data,
  type FitOptions,
  type Input,
  type OptionSpec,
  type Output,
  type Target,
  type TargetInput,
  isVector,
  likeliestLabels,
  matricesOf,
  oneOf,
  probability,
  rowCount,
  seed,
  warnIfSlow,
  withWorkCache,
} from '@ortholearn/core';
import {
  type DenseMatrix,
  Random,
  inRowBlocks,
  mapStored,
  requireMemory,
  rowRange,
  scaleColumns,
  storedValues,
  sum,
  takeRows,
} from '@ortholearn/linalg';
import { probabilitiesOf } from '@ortholearn/solvers';
import { BlockRows } from './classifier/block-rows.ts';
import { blocksOf } from './classifier/blocks.ts';
import {
  TUNING_GOALS,
  type TuningGoal,
  tuneClassFactors,
  tuneThreshold,
} from './classifier/decision-rule.ts';
import {
  type Ensemble,
  type Member,
  OPTIONAL_MEMBERS,
  type OptionalMember,
  ensembleLogits,
  fitEnsemble,
  isValidEnsemble,
} from './classifier/ensemble.ts';
import { embed } from './classifier/occa-embedding.ts';
import { planFor } from './classifier/plan.ts';
import type { Training } from './classifier/training.ts';

/** The options of `AutoClassifier`. */
export interface AutoClassifierOptions {
  /**
   * What `predict` is tuned to be best at. 'f1Macro' finds more of the rare labels and classes. It does not
   * change `predictProba`.
   * @default 'f1Micro'
   */
  tuneFor: TuningGoal;
  /**
   * Seeds the order of the rows, and so the landmarks, the folds and the trees.
   * @default 0
   */
  seed: number;
  /** Members to leave out, for a smaller model or a quicker fit: any of `'forest'`, `'occa'` and `'score-vote'`. */
  exclude: readonly OptionalMember[] | undefined;
}

function options(): OptionSpec<AutoClassifierOptions> {
  const member = oneOf(...Object.keys(OPTIONAL_MEMBERS));
  return {
    tuneFor: { ...oneOf(...TUNING_GOALS), default: 'f1Micro' },
    seed: { ...seed, default: 0 },
    exclude: {
      expected: `a list of names, each ${member.expected}`,
      accepts: (value) => Array.isArray(value) && Array.from(value).every(member.accepts),
    },
  };
}

interface Model {
  ensemble: Ensemble;
  /** The threshold for labels. Classes have none. */
  threshold: number | undefined;
  /** For classes: what each probability is multiplied by before the greatest is taken. */
  classFactors: Float64Array | undefined;
}

/** New rows go through the members this many at a time, which bounds the memory. */
const BLOCK_ROWS = 1024;

/**
 * The classifier to start with. It needs no tuning and no scaling, and takes a table, sparse data or views, with
 * classes, tag lists or a 0/1 matrix. It blends ridge regression in several spaces, two votes of neighbours and
 * a forest. The weights, the calibrated probabilities and the threshold all come from held-out scores of the
 * training rows.
 *
 * Gaps need a `SimpleImputer` before it, and records or texts a `RecordEncoder`. Beyond 4,000 rows its time
 * grows at most linearly. A row that is a copy of another counts once.
 *
 * @example
 * const tagger = new Pipeline([
 *   ['encode', new RecordEncoder({ text: ['body'] })],
 *   ['auto', new AutoClassifier()],
 * ]).fit([{ body: 'charged twice' }, { body: 'cannot log in' }], [['billing'], ['login']]);
 * tagger.predict([{ body: 'I was charged twice' }]); // [['billing']]
 */
export class AutoClassifier extends ScoringClassifier<AutoClassifierOptions, Model> {
  static readonly builtInName: string = 'AutoClassifier';

  constructor(given?: Partial<AutoClassifierOptions>) {
    super(options(), given);
  }

  /**
   * Each model that was tried: its `name`, its `weight` in the prediction, and its `score` on training rows that
   * it was not fitted on. That score is average precision for labels, accuracy for classes, or ROC AUC if no row
   * has labels to rank.
   */
  get members(): Member[] {
    return structuredClone(this.model.ensemble.members);
  }

  /** A label with this probability or more is predicted, so a row may get none. Classes have no threshold. */
  get threshold(): number | undefined {
    return this.model.threshold;
  }

  /** An OCCA embedding of the rows: as many columns as X and Y have independent directions, and at most 50. */
  transform<I extends Input>(X: I): Output<I> {
    return this.apply('transform', X, (data) =>
      this.#inBlocks(data, (rows) => embed(this.model.ensemble.embedding, rows)),
    ) as never;
  }

  /** Fits, and gives the features of the training rows. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput, options?: FitOptions): Output<I> {
    return this.fit(X, Y, options).transform(X);
  }

  protected override learn(X: Data, outputs: Outputs): Model {
    const { tuneFor } = this.options;
    const training = this.#trainingOf(X, outputs);
    // One row leaves no other to vote or to grow a tree on.
    const exclude =
      training.rows.count > 1
        ? (this.options.exclude ?? [])
        : (Object.keys(OPTIONAL_MEMBERS) as OptionalMember[]);
    // No other candidate of a search could use the members' work.
    const { ensemble, heldOut } = withWorkCache(undefined, () => fitEnsemble(training, exclude));
    const probabilities = probabilitiesOf(heldOut, outputs.isClasses);
    return {
      ensemble,
      threshold: outputs.isClasses ? undefined : tuneThreshold(probabilities, training.labels, tuneFor),
      classFactors: outputs.isClasses ? tuneClassFactors(probabilities, training, tuneFor) : undefined,
    };
  }

  protected override score(X: Data): DenseMatrix {
    const isClasses = this.state.classes !== undefined;
    return this.#inBlocks(X, (rows) => probabilitiesOf(ensembleLogits(this.model.ensemble, rows), isClasses));
  }

  protected override probabilitiesFrom(probabilities: DenseMatrix): DenseMatrix {
    return probabilities;
  }

  protected override decide(probabilities: DenseMatrix): Target {
    const { threshold = 0.5, classFactors } = this.model;
    if (classFactors) return likeliestLabels(scaleColumns(probabilities, classFactors), this.state.classes);
    return mapStored(probabilities, (value) => Number(value >= threshold));
  }

  protected override isValidModel(
    model: Model,
    widths: readonly number[],
    outputs: number,
    isClasses: boolean,
  ): boolean {
    return (
      (isClasses
        ? isVector(model.classFactors, outputs)
        : probability.accepts(model.threshold) && !model.classFactors) &&
      isValidEnsemble(model.ensemble, widths, outputs)
    );
  }

  #trainingOf(X: Data, { labels, isClasses }: Outputs): Training {
    const given = matricesOf(X);
    const repeats = new Set(copiesAmong(given, labels).flatMap((rows) => rows.slice(1)));
    const random = new Random(this.options.seed);
    const order = random.shuffled([...Array(labels.rows).keys()].filter((row) => !repeats.has(row)));
    const [rows, columns] = [order.length, sum(given.map((view) => view.columns))];
    const values = sum(
      given.map((view) => storedValues(view).reduce((count, value) => count + Number(value !== 0), 0)),
    );
    const plan = planFor({ rows, columns, values, outputs: labels.columns });
    const job = `${this.title} on ${rows} × ${columns} with ${labels.columns} ${isClasses ? 'classes' : 'labels'}`;
    requireMemory(plan.bytes, job);
    warnIfSlow(
      plan.operations,
      job,
      'A sample of the rows, or a linear model such as LogisticRegression, is quicker.',
    );
    const views = given.map((view) => takeRows(view, order));
    return {
      rows: BlockRows.of(blocksOf(views), views),
      labels: takeRows(labels, order),
      isClasses,
      plan,
      random,
    };
  }

  #inBlocks(X: Data, compute: (rows: BlockRows) => DenseMatrix): DenseMatrix {
    return inRowBlocks(rowCount(X), BLOCK_ROWS, (start, end) =>
      compute(
        BlockRows.of(
          this.model.ensemble.blocks,
          matricesOf(X).map((view) => rowRange(view, start, end)),
        ),
      ),
    );
  }
}
