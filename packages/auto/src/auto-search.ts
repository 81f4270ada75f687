// The recommended recipe, one for all data: standardise, set any views side by side at equal variance,
// embed by OCCA against the labels, and let the nearest neighbours vote. Cross-validation settles the rest.
import { KNeighborsClassifier, MLkNN } from '@ortholearn/classifiers';
import {
  type Data,
  type OptionSpec,
  Pipeline,
  type StepList,
  boolean,
  matricesOf,
  requireLabelSets,
  requireNumbers,
  requireTarget,
  rowCount,
  seed,
} from '@ortholearn/core';
import { type Matrix, SparseMatrix, isMatrix, storedValues, sum } from '@ortholearn/linalg';
import {
  type Axes,
  GroupKFold,
  type JobData,
  MultilabelStratifiedKFold,
  SEARCH_OPTIONS,
  Search,
  type SearchOptions,
  type SearchSpace,
  StratifiedKFold,
  candidatesOf,
} from '@ortholearn/model-selection';
import { Augmenter, Concatenator, OCCA, SimpleImputer, StandardScaler } from '@ortholearn/transformers';

export interface AutoSearchOptions extends SearchOptions {
  /** Whether a SimpleImputer comes first, so that NaN stands for a missing value. */
  impute: boolean;
  /** Seeds the shuffling of the folds. */
  seed: number;
}

const OPTIONS: OptionSpec<AutoSearchOptions> = {
  ...SEARCH_OPTIONS,
  impute: { ...boolean, default: false },
  seed: { ...seed, default: 0 },
};

const RIDGES = [0.3, 1, 3];
/** Neighbours do not notice the weights' last digits. */
const TOLERANCE = 1e-3;
/** Ranking many labels takes more votes than naming one class. */
const LABEL_NEIGHBOURS = [5, 10, 20, 40, 80, 160];
const CLASS_NEIGHBOURS = [5, 10, 20, 40, 1];
/** From here, one held-out third of the rows is enough to choose by. */
const ONE_FOLD_ROWS = 2500;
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
  const scale = matricesOf(X).every(isMostlyZero)
    ? { scale: [new StandardScaler(), 'passthrough'] }
    : undefined;
  return [augmented, embedded, plain].map((axes) => ({ ...scale, ...axes }));
}

function isMostlyZero(matrix: Matrix): boolean {
  return (
    storedValues(matrix).reduce((count, value) => count + Number(value !== 0), 0) <
    (matrix.rows * matrix.columns) / 2
  );
}

/** A search that needs no grid: it builds and tunes a pipeline to suit the form of X and Y. */
export class AutoSearch extends Search<AutoSearchOptions, Pipeline> {
  static readonly builtInName: string = 'AutoSearch';

  constructor(options?: Partial<AutoSearchOptions>) {
    super(OPTIONS, options);
  }

  override get acceptsMissing(): boolean {
    return this.options.impute;
  }

  protected override spaceFor(data: JobData): SearchSpace {
    const [X, Y, { groups }] = [requireNumbers(this.title, data.X), requireTarget(this.title, data.Y), data];
    const rows = rowCount(X);
    // Few rows make noisy scores, and cheap fits.
    const folds = {
      nSplits: Math.max(2, Math.min(rows < 1000 ? 5 : 3, groups ? new Set(groups).size : rows)),
      shuffle: true,
      seed: this.options.seed,
    };
    const labels = isMatrix(Y) ? requireLabelSets(this.title, Y) : undefined;
    const counts = labels
      ? Array.from({ length: rows }, (_, row) => labels.rowStarts[row + 1] - labels.rowStarts[row])
      : [];
    const rankableRows = sum(counts.map((count) => Number(count > 0 && count !== labels?.columns)));

    const classifier = labels
      ? new MLkNN({ weights: 'distance', rule: 'vote', minLabels: counts.includes(0) ? 0 : 1 })
      : new KNeighborsClassifier({ weights: 'distance' });
    const steps: StepList = [
      ...(this.options.impute ? [['impute', new SimpleImputer()] as const] : []),
      ['scale', new StandardScaler()],
      ...(isMatrix(X) ? [] : [['concat', new Concatenator({ balance: true })] as const]),
      ['features', 'passthrough'],
      ['knn', classifier],
    ];
    const splitter = new (groups ? GroupKFold : labels ? MultilabelStratifiedKFold : StratifiedKFold)(folds);
    const neighbours = (labels ? LABEL_NEIGHBOURS : CLASS_NEIGHBOURS).filter((k) => k <= rows / 3);
    const knn = { knn__metric: ['euclidean', 'cosine'], knn__k: neighbours.length > 0 ? neighbours : [1] };
    return {
      estimator: new Pipeline(steps),
      candidates: featureAxes(X).flatMap((axes) => candidatesOf({ ...axes, ...knn })),
      cv: Array.from(splitter.split(X, Y, groups)).slice(0, rows < ONE_FOLD_ROWS ? undefined : 1),
      // Average precision needs rows with something to rank in every fold, which a lone label never has.
      scoring: labels ? (rankableRows >= 4 * folds.nSplits ? 'averagePrecision' : 'hammingLoss') : 'accuracy',
    };
  }
}
