import { $ as setBackend, F as ParamsOf, I as Step, J as Target, N as checkEstimator, R as AnyInput, U as Label, V as Input, W as MatrixInput, X as ViewsInput, Y as TargetInput, _ as ColumnTransformer, at as DenseMatrix, d as Pipeline, et as BackendOptions, g as FeatureUnionOptions, h as FeatureUnion, i as register, it as OrtholearnError, l as defineTransformer, m as FunctionTransformerOptions, nt as SparseMatrix, p as FunctionTransformer, q as TagLists, r as modelToBytes, rt as ErrorCode, t as LoadedModel, tt as Matrix, u as defineClassifier, v as ColumnTransformerOptions, z as Data } from "./index-BpV7pG2D.cjs";
import { A as ScoreFunction, B as scoresByLabel, D as precisionAtK, E as logLoss, F as rankingLoss, I as accuracy, L as confusionMatrix, M as averagePrecision, N as coverage, O as rocAuc, P as oneError, R as f1Score, T as Splitter, _ as CrossValidateResult, a as KFold, c as RandomSearchOptions, g as CrossValidateOptions, h as Grid, i as GroupKFold, j as Scorer, k as MetricName, l as GridSearch, m as SearchResult, n as trainTestSplit, o as StratifiedKFold, r as MultilabelStratifiedKFold, s as RandomSearch, t as ShuffleSplit, u as GridSearchOptions, v as crossValidate, w as Fold, y as Progress, z as hammingLoss } from "./index-YFBE2uvW.cjs";
import { n as saveModel, t as loadModel } from "./index-BnLAgHBs.cjs";
import { A as MljsClassifier, C as TfjsClassifier, D as toMljs, E as NearestNeighborsOptions, M as KNeighborsClassifier, N as NeighbourOptions, O as MLkNN, S as LogisticRegressionOptions, T as NearestNeighbors, _ as AutoClassifier, a as Ids, b as RidgeClassifierOptions, c as makeTwoViews, d as InputSchema, f as ColumnChoice, g as AutoSearchOptions, h as AutoSearch, i as RecordEncoderOptions, j as MljsClassifierOptions, k as MLkNNOptions, l as makeMultilabel, m as modelFromBytes, n as TfidfVectorizerOptions, o as savedSchema, p as EncodeOptions, r as RecordEncoder, s as makeViews, t as TfidfVectorizer, u as encodeRecords, v as AutoClassifierOptions, w as TfjsClassifierOptions, x as LogisticRegression, y as RidgeClassifier } from "./portable-DlgQlyc3.cjs";
import { C as RCOMCCA, D as GreedyOMCCA, E as OCCAOptions, O as MCCA, S as LSCCA, T as OCCA, _ as Normalizer, a as KernelOCCA, b as CCAOptions, c as NystroemOptions, g as PCA, h as SimpleImputer, i as QuantileTransformerOptions, j as Convergence, k as Augmenter, m as StandardScaler, n as TfidfTransformerOptions, o as KernelOCCAOptions, r as QuantileTransformer, s as Nystroem, t as TfidfTransformer, v as Concatenator, w as RCOMCCAOptions, x as GreedyOCCA, y as CCA } from "./index-Cewt9KmV.cjs";
//#region packages/datasets/src/options.d.ts
/** The options of `loadDataset` and `loadViews`. */
interface LoadOptions extends EncodeOptions {
  /**
   * The labels: one column of tags, or 0/1 columns. It may also be a Mulan XML file, a count as in MEKA (6 for
   * the first six after the id, -6 for the last six), or false for none. By default an ARFF file says, or the
   * XML file beside it.
   */
  labels?: ColumnChoice | number | false;
  /** The column of classes: a name, or 'last'. */
  target?: string;
  /**
   * The column that names the rows, or false for none. By default it is the one called `id`, or pandas' unnamed
   * index.
   */
  id?: string | false;
  /** The only columns to use as features. */
  columns?: ColumnChoice;
  /** The columns to leave out. */
  ignore?: ColumnChoice;
  /** Columns whose values are categories exactly as typed, even numbers, dates and `NA`. */
  categories?: ColumnChoice;
  /** Columns of free text, to encode by TF-IDF of words and characters. The schema keeps their terms. */
  text?: ColumnChoice;
  /**
   * With false, every term of `text` has the same weight, for a `TfidfTransformer` that is fitted on each fold.
   * @default true
   */
  idf?: boolean;
  /** Feature columns whose cells are lists of items, where the cells do not show it. */
  lists?: ColumnChoice;
  /** A file that holds the labels of the same rows. `labels` and `target` then name its columns. */
  labelsFile?: string;
  /**
   * Leaves out the rows whose label or class is missing, or whose cell of tags is empty, with a note of how
   * many. `[]` is a row with no tags, and stays.
   * @default false
   */
  skipMissingLabels?: boolean;
  /**
   * The sheet of a workbook: its name, or its number from 1. By default it is the first that has the named
   * columns.
   */
  sheet?: string | number;
  /** Whether the first row holds names. By default that is detected. */
  header?: boolean;
  /** Lines to pass over at the top of a CSV file. */
  skipLines?: number;
  /** What separates the cells: one character, or 'tab'. By default it is detected. */
  delimiter?: string;
  /** The decimal mark. By default it is detected. */
  decimal?: '.' | ',';
  /** Any name that iconv-lite knows. A byte-order mark overrules it. */
  encoding?: string;
  /**
   * What separates the tags in a cell, and the items of `lists`: any text, or 'space'. By default it is
   * detected.
   */
  tagSeparator?: string;
  /** The schema of an earlier load, which reads this file into the same features, for prediction. */
  schema?: InputSchema;
  /**
   * With a schema, a new category is 0 in all its column's features, with a note, or else an error.
   * @default 'zeros'
   */
  unseen?: EncodeOptions['unseen'];
}
//#endregion
//#region packages/datasets/src/load.d.ts
/** One file, or several whose rows are joined. */
type Paths = string | URL | readonly (string | URL)[];
/** What `loadDataset` gives. */
interface Dataset<Y = Matrix> {
  /** The features. They are sparse for a sparse format or with `text`, and otherwise dense. */
  X: Matrix;
  /**
   * A 0/1 matrix of rows × labels, which is sparse for a sparse format or with over 16 million cells. With
   * `target`, a list of classes.
   */
  Y: Y;
  /** The names of X's columns. */
  featureNames: string[];
  /** The columns of Y or, with a target, its classes as text. */
  labelNames: string[];
  /**
   * The columns and their encodings, as plain JSON. Give it back as an option to read another file into the same
   * features.
   */
  schema: InputSchema;
  /** The `name` and the `values` of the id column, as typed. It is never a feature. */
  ids?: Ids;
  /** How many cells are NaN in X, under `missing: 'keep'`. */
  missingCells: number;
  /** What was guessed, skipped or left out. Show these to the user. */
  notes: string[];
}
/** What `loadViews` gives. */
interface ViewsDataset<Y = Matrix, View extends string = string> extends Omit<Dataset<Y>, 'X' | 'featureNames'> {
  /** The features of each view. */
  X: Record<View, Matrix>;
  /** The names of each view's columns. Any string may index it, as when looping over the entries of X. */
  featureNames: Record<View, string[]> & Record<string, string[]>;
}
type WithLabels = LoadOptions & {
  labels?: Exclude<LoadOptions['labels'], false>;
  target?: undefined;
  schema?: undefined;
};
type WithTarget = LoadOptions & {
  target: string;
  schema?: undefined;
};
type AnyTarget = Matrix | Label[] | undefined;
/**
 * Reads a file of features and labels: CSV, xlsx, Parquet, JSON, ARFF, LIBSVM, .npy or .npz, gzipped or not. A
 * list of paths joins the files' rows, and the path `-` is standard input. Words become 0/1 columns, and
 * whatever is unclear is refused with its line and the option that settles it.
 *
 * Options name columns by a list, a comma-separated string, patterns such as `tag_*`, or a RegExp, whatever
 * their letter case and spacing.
 *
 * @example
 * const { X, Y, labelNames } = await loadDataset('tickets.csv', { labels: 'tags', text: 'body' });
 * labelNames; // ['billing', 'bug', 'login', 'urgent']
 */
declare function loadDataset(paths: Paths, options?: WithLabels): Promise<Dataset>;
declare function loadDataset(paths: Paths, options: WithTarget): Promise<Dataset<Label[]>>;
declare function loadDataset(paths: Paths, options?: LoadOptions): Promise<Dataset<AnyTarget>>;
/**
 * Reads a file for each view of the same rows, with the options of `loadDataset`. The labels and the ids may
 * stand in any of the files.
 *
 * @example
 * const { X, Y } = await loadViews({ image: 'image.csv', text: 'text.csv' }, { target: 'animal' });
 */
declare function loadViews<View extends string>(views: Readonly<Record<View, Paths>>, options?: WithLabels): Promise<ViewsDataset<Matrix, View>>;
declare function loadViews<View extends string>(views: Readonly<Record<View, Paths>>, options: WithTarget): Promise<ViewsDataset<Label[], View>>;
declare function loadViews<View extends string>(views: Readonly<Record<View, Paths>>, options?: LoadOptions): Promise<ViewsDataset<AnyTarget, View>>;
//#endregion
//#region packages/datasets/src/download/catalogue.d.ts
/** ARFF files whose rows are joined in this order, and the XML file that names their labels. */
declare const MULTILABEL_SETS: {
  emotions: {
    folder: string;
    files: {
      name: string;
      bytes: number;
      sha256: string;
    }[];
  };
  yeast: {
    folder: string;
    files: {
      name: string;
      bytes: number;
      sha256: string;
    }[];
  };
  scene: {
    folder: string;
    files: {
      name: string;
      bytes: number;
      sha256: string;
    }[];
  };
  birds: {
    folder: string;
    files: {
      name: string;
      bytes: number;
      sha256: string;
    }[];
  };
  corel5k: {
    folder: string;
    files: {
      name: string;
      bytes: number;
      sha256: string;
    }[];
  };
  bibtex: {
    folder: string;
    files: {
      name: string;
      bytes: number;
      sha256: string;
    }[];
  };
  delicious: {
    folder: string;
    files: {
      name: string;
      bytes: number;
      sha256: string;
    }[];
  };
};
//#endregion
//#region packages/datasets/src/download/fetch-dataset.d.ts
interface FetchOptions {
  /**
   * Where the files are kept. By default it is ORTHOLEARN_CACHE, or `ortholearn` in XDG_CACHE_HOME or
   * `~/.cache`.
   */
  cacheDir?: string;
  /** A server with the same paths as https://raw.githubusercontent.com. By default it is ORTHOLEARN_MIRROR. */
  mirror?: string;
  /** Stops the download. */
  signal?: AbortSignal;
}
/**
 * Loads one of the paper's public data sets, which is downloaded once, checked by its hash and then read from
 * the cache. They are emotions, yeast, scene, birds, corel5k, bibtex and delicious, and the views of mfeat.
 *
 * @example
 * const { X, Y } = await fetchDataset('emotions');
 */
declare function fetchDataset(name: 'mfeat', options?: FetchOptions): Promise<ViewsDataset<Label[]>>;
declare function fetchDataset(name: keyof typeof MULTILABEL_SETS | 'Corel5k', options?: FetchOptions): Promise<Dataset>;
declare function fetchDataset(name: string, options?: FetchOptions): Promise<Dataset | ViewsDataset<Label[]>>;
//#endregion
//#region packages/report/src/drawing/figure.d.ts
interface PlotOptions {
  /** The heading, which is also the SVG's accessible name. */
  readonly title?: string;
  /**
   * The width in pixels, from 280 to 4000. The height follows from the content.
   * @default 720
   */
  readonly width?: number;
}
//#endregion
//#region packages/report/src/metrics.d.ts
interface MetricSummary {
  readonly mean: number;
  readonly std: number;
}
type MetricSummaries = Readonly<Record<string, MetricSummary>>;
interface MetricOptions {
  /** The metric to draw. The default is the first in the results. */
  readonly metric?: string;
  /** The direction of a metric of your own. The built-in ones know theirs. */
  readonly higherIsBetter?: boolean;
}
//#endregion
//#region packages/report/src/plots/comparison.d.ts
interface MethodResult {
  readonly method: string;
  readonly metrics: MetricSummaries;
}
interface ComparisonPlotOptions extends PlotOptions, MetricOptions {}
/**
 * Draws each method's mean and deviation on one metric, best first, and gives the SVG. A metric with no known
 * direction keeps the given order.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * const { metrics } = await crossValidate(new MLkNN(), X, Y);
 * const svg = plotComparison([{ method: 'ML-kNN', metrics }]);
 */
declare function plotComparison(results: readonly MethodResult[], options?: ComparisonPlotOptions): string;
//#endregion
//#region packages/report/src/plots/convergence.d.ts
interface ConvergenceRecord {
  /** The objective at each step. */
  readonly history: readonly number[];
  readonly converged: boolean;
  readonly reason: string;
  readonly iterations: number;
  readonly gradientNorm: number;
}
/**
 * Draws the objective at each step of a fit, says why the solver stopped, and gives the SVG.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * const svg = plotConvergence(new OCCA().fit(X, Y).convergence);
 */
declare function plotConvergence(convergence: ConvergenceRecord, options?: PlotOptions): string;
//#endregion
//#region packages/report/src/plots/label-results.d.ts
interface LabelResult {
  /** Its name. Without one, it is taken from `labelNames`, or numbered. */
  readonly label?: string;
  /** The number of rows that truly have the label. */
  readonly support: number;
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
}
interface LabelResultsPlotOptions extends PlotOptions {
  /** Names the rows that have no name, as those of a 0/1 matrix do not. */
  readonly labelNames?: readonly string[];
  /**
   * How many labels to draw.
   * @default 20
   */
  readonly top?: number;
}
/**
 * Draws the precision, recall and F1 of the most frequent labels, and gives the SVG. It takes what
 * `scoresByLabel` gives.
 *
 * @example
 * const svg = plotLabelResults(scoresByLabel(['cat', 'cat', 'dog'], ['cat', 'dog', 'dog']));
 */
declare function plotLabelResults(rows: readonly LabelResult[], options?: LabelResultsPlotOptions): string;
//#endregion
//#region packages/report/src/plots/scores/scores.d.ts
interface CandidateScores {
  readonly params: Readonly<Record<string, unknown>>;
  readonly metrics: MetricSummaries;
  /** Set if the candidate failed. */
  readonly error?: unknown;
}
interface ScoresPlotOptions extends PlotOptions, MetricOptions {
  /** The parameter along the x axis. */
  readonly x: string;
  /** The parameter that gets a line for each of its values. */
  readonly series?: string;
}
/**
 * Draws a search's mean scores against one parameter, and gives the SVG. Each point is the best over the
 * parameters that are not drawn, and failed candidates are left out.
 *
 * Positive numbers that span a factor of 50 get a logarithmic axis. Candidates without `x` are a dashed level
 * line, and those without `series` the line "not set". Of more than 10 lines, the 10 with the best peaks are
 * drawn. An estimator goes by the name of its class.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * const search = await new GridSearch({ estimator: new MLkNN(), grid: { k: [5, 10, 20], rule: ['bayes', 'vote'] } }).fit(X, Y);
 * const svg = plotScores(search.results, { x: 'k', series: 'rule' });
 */
declare function plotScores(results: readonly CandidateScores[], options: ScoresPlotOptions): string;
//#endregion
//#region packages/report/src/plots/embedding/embedding.d.ts
interface EmbeddingPlotOptions extends PlotOptions {
  /** Colours the rows by class, or by set of labels. The 10 most frequent get colours, and the rest are grey. */
  readonly Y?: TargetInput;
  /** Names the columns of a 0/1 matrix Y. */
  readonly labelNames?: readonly string[];
  /**
   * The embedding of each row's labels, as from `transformY`, which needs `Y`. It is scaled to the rows, and the
   * 50 most frequent sets each get a square.
   */
  readonly targets?: MatrixInput;
  /**
   * More rows than this are sampled. Colours and squares still come from all.
   * @default 2000
   */
  readonly maxPoints?: number;
  /**
   * Seeds that sample.
   * @default 0
   */
  readonly seed?: number;
}
/**
 * Draws rows in an embedding of 2 or 3 columns, with the embedding of their labels, and gives the SVG. Each axis
 * has its own scale.
 *
 * @example
 * const { X, Y, labelNames } = makeMultilabel();
 * const occa = new OCCA({ nComponents: 2 }).fit(X, Y);
 * const svg = plotEmbedding(occa.transform(X), { Y, labelNames, targets: occa.transformY(Y) });
 */
declare function plotEmbedding(inputs: MatrixInput, options?: EmbeddingPlotOptions): string;
//#endregion
//#region packages/report/src/plots/feature-weights.d.ts
interface FeatureWeightsPlotOptions extends PlotOptions {
  /** Names the rows of the weights. */
  readonly featureNames?: readonly string[];
  /**
   * How many features to draw.
   * @default 15
   */
  readonly top?: number;
}
/**
 * Draws the features whose rows of `weights`, which is features × components, have the largest norms, and gives
 * the SVG.
 *
 * @example
 * const { X, Y, featureNames } = makeMultilabel();
 * const svg = plotFeatureWeights(new OCCA().fit(X, Y).xWeights, { featureNames });
 */
declare function plotFeatureWeights(weights: MatrixInput, options?: FeatureWeightsPlotOptions): string;
//#endregion
//#region packages/report/src/plots/view-weights.d.ts
interface ViewWeightsPlotOptions extends PlotOptions {
  /** Names the views. */
  readonly viewNames?: readonly string[];
}
/**
 * Draws the graph of views, with edges as thick as their weights, and gives the SVG. `pairWeights` is a
 * symmetric views × views matrix with no negative entry, whose diagonal is ignored.
 *
 * @example
 * const { pairWeights, viewNames } = new RCOMCCA({ nComponents: 2, ridge: 1 }).fit(makeViews().X);
 * const svg = plotViewWeights(pairWeights, { viewNames });
 */
declare function plotViewWeights(pairWeights: MatrixInput, options?: ViewWeightsPlotOptions): string;
//#endregion
//#region packages/report/src/write-report.d.ts
/** What `writeReport` describes. Give either `search` or `model`. */
interface ReportOptions {
  /** A fitted search. The page shows its best estimator, and how the candidates did. */
  search?: Step;
  /** A fitted classifier, or a fitted pipeline that ends in one. */
  model?: Step;
  /** The rows to judge it on, in any form that it predicts from. Rows that it was fitted on would flatter it. */
  X: AnyInput;
  /** The true classes, tags or 0/1 labels of those rows. */
  Y: TargetInput;
  /** Names the columns of a 0/1 matrix. Classes and tags name themselves. */
  labelNames?: readonly string[];
  /** Names each row in the list of mistakes. By default a row goes by its place in X, from 0. */
  ids?: ArrayLike<string | number>;
  /**
   * The heading of the page.
   * @default 'ortholearn report'
   */
  title?: string;
}
/**
 * Writes the page that the command line's `--report` gives, for a fitted model or search: its score in plain
 * words, the results by label, the rows that it got most wrong, its calibration and its tuning. The page is one
 * HTML file that works offline. It quotes the worst rows, so share it as you would the data.
 *
 * @example
 * const { X, Y, labelNames } = makeMultilabel({ rows: 200 });
 * const { XTrain, XTest, YTrain, YTest } = trainTestSplit(X, Y);
 * const model = new AutoClassifier().fit(XTrain, YTrain);
 * await writeReport('report.html', { model, X: XTest, Y: YTest, labelNames });
 */
declare function writeReport(path: string | URL, given: ReportOptions): Promise<void>;
//#endregion
export { AnyInput, Augmenter, AutoClassifier, AutoClassifierOptions, AutoSearch, AutoSearchOptions, BackendOptions, CCA, CCAOptions, ColumnTransformer, ColumnTransformerOptions, Concatenator, Convergence, CrossValidateOptions, CrossValidateResult, Data, type Dataset, DenseMatrix, ErrorCode, FeatureUnion, FeatureUnionOptions, Fold, FunctionTransformer, FunctionTransformerOptions, GreedyOCCA, GreedyOMCCA, Grid, GridSearch, GridSearchOptions, GroupKFold, Input, InputSchema, KFold, KNeighborsClassifier, KernelOCCA, KernelOCCAOptions, LSCCA, Label, type LoadOptions, LoadedModel, LogisticRegression, LogisticRegressionOptions, MCCA, MLkNN, MLkNNOptions, Matrix, MatrixInput, MetricName, MljsClassifier, MljsClassifierOptions, MultilabelStratifiedKFold, NearestNeighbors, NearestNeighborsOptions, NeighbourOptions, Normalizer, Nystroem, NystroemOptions, OCCA, OCCAOptions, OrtholearnError, PCA, ParamsOf, Pipeline, Progress, QuantileTransformer, QuantileTransformerOptions, RCOMCCA, RCOMCCAOptions, RandomSearch, RandomSearchOptions, RecordEncoder, RecordEncoderOptions, type ReportOptions, RidgeClassifier, RidgeClassifierOptions, ScoreFunction, Scorer, SearchResult, ShuffleSplit, SimpleImputer, SparseMatrix, Splitter, StandardScaler, Step, StratifiedKFold, TagLists, Target, TargetInput, TfidfTransformer, TfidfTransformerOptions, TfidfVectorizer, TfidfVectorizerOptions, TfjsClassifier, TfjsClassifierOptions, type ViewsDataset, ViewsInput, accuracy, averagePrecision, checkEstimator, confusionMatrix, coverage, crossValidate, defineClassifier, defineTransformer, encodeRecords, f1Score, fetchDataset, hammingLoss, loadDataset, loadModel, loadViews, logLoss, makeMultilabel, makeTwoViews, makeViews, modelFromBytes, modelToBytes, oneError, plotComparison, plotConvergence, plotEmbedding, plotFeatureWeights, plotLabelResults, plotScores, plotViewWeights, precisionAtK, rankingLoss, register, rocAuc, saveModel, savedSchema, scoresByLabel, setBackend, toMljs, trainTestSplit, writeReport };