// A recipe for all data: standardise, set any views side by side at equal variance,
// embed by OCCA against the labels, and let the nearest neighbours vote. Cross-validation settles the rest.
import {
  type Data,
  type OptionSpec,
  Pipeline,
  type Step,
  type StepList,
  boolean,
  matricesOf,
  requireNumbers,
  requireTarget,
  rowCount,
  seed,
  withMethods,
} from '@ortholearn/core';
import { type Matrix, SparseMatrix, isMatrix, SPARSE_BY_MAJORITY, isMostlyZero } from '@ortholearn/linalg';
import {
  type Axes,
  type JobData,
  SEARCH_OPTIONS,
  Search,
  type SearchOptions,
  type SearchSpace,
  candidatesOf,
} from '@ortholearn/model-selection';
import { Augmenter, Concatenator, OCCA, SimpleImputer, StandardScaler } from '@ortholearn/transformers';
import { neighbourVote } from './neighbour-vote.ts';
import { validationFor } from './validation.ts';

/** The options of `AutoSearch`. */
export interface AutoSearchOptions extends SearchOptions {
  /**
   * Whether a SimpleImputer comes first, so that NaN stands for a missing value.
   * @default false
   */
  impute: boolean;
  /** A transformer that comes before the recipe's own steps, after any imputer. */
  preprocess: Step | undefined;
  /**
   * Seeds the shuffling of the folds.
   * @default 0
   */
  seed: number;
}

const OPTIONS: OptionSpec<AutoSearchOptions> = {
  ...SEARCH_OPTIONS,
  impute: { ...boolean, default: false },
  seed: { ...seed, default: 0 },
  preprocess: withMethods('a transformer', 'fit', 'transform'),
};

const RIDGES = [0.3, 1, 3];
/** Neighbours do not notice the weights' last digits. */
const TOLERANCE = 1e-3;
/** Sparse data with more cells than this is never made dense. */
const MAX_DENSE_CELLS = 2 ** 25;

function featureAxes(X: Data): Axes[] {
  const occa = new OCCA({ tolerance: TOLERANCE });
  const embedded = { features: [occa], features__ridge: RIDGES };
  const augmented = {
    features: [new Augmenter({ transformer: occa })],
    features__transformer__ridge: RIDGES,
  };
  const plain = { features: ['passthrough'] };
  if (X instanceof SparseMatrix && X.rows * X.columns > MAX_DENSE_CELLS)
    return [embedded, plain].map((axes) => ({ scale: ['passthrough'], ...axes }));
  // Standardising inflates the rare columns of counts and indicators, which may do better as they are.
  const scale = matricesOf(X).every(hasFewerThanHalf)
    ? { scale: [new StandardScaler(), 'passthrough'] }
    : undefined;
  return [augmented, embedded, plain].map((axes) => ({ ...scale, ...axes }));
}

/** Exactly half does not count, as it never has for this recipe. */
const hasFewerThanHalf = (matrix: Matrix): boolean =>
  isMostlyZero(matrix, SPARSE_BY_MAJORITY - Number.EPSILON);

/**
 * A search that needs no grid. It tunes a pipeline of scaling, OCCA and a vote of the neighbours to suit X, a
 * matrix or views, and Y, classes or labels. `AutoClassifier` is more accurate, and this gives the simpler
 * model. By default it scores on 5 stratified folds under 1,000 rows, on 3 under 2,500, and from there on one
 * held-out third.
 *
 * @example
 * const { X, Y } = makeMultilabel({ rows: 100, features: 10 });
 * const search = await new AutoSearch().fit(X, Y);
 * console.log(search.bestParams, search.bestScore);
 */
export class AutoSearch extends Search<AutoSearchOptions, Pipeline> {
  static readonly builtInName: string = 'AutoSearch';

  constructor(options?: Partial<AutoSearchOptions>) {
    super(OPTIONS, options);
  }

  override get acceptsMissing(): boolean {
    return this.options.impute;
  }

  /** Every candidate ends in a vote of neighbours, which cannot weigh rows. */
  override get takesWeights(): boolean {
    return false;
  }

  protected override spaceFor(data: JobData): SearchSpace {
    const [X, Y] = [requireNumbers(this.title, data.X), requireTarget(this.title, data.Y)];
    const { classifier, axes: ofVote } = neighbourVote(this.title, Y, rowCount(X));
    const steps: StepList = [
      ...(this.options.impute ? [['impute', new SimpleImputer()] as const] : []),
      ...(this.options.preprocess ? [['preprocess', this.options.preprocess] as const] : []),
      ['scale', new StandardScaler()],
      ...(isMatrix(X) ? [] : [['concat', new Concatenator({ balance: true })] as const]),
      ['features', 'passthrough'],
      ['knn', classifier],
    ];
    return {
      estimator: new Pipeline(steps),
      candidates: featureAxes(X).flatMap((axes) => candidatesOf({ ...axes, ...ofVote })),
      ...validationFor(this.title, data, this.options.seed),
    };
  }
}
