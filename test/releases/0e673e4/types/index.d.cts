import { $ as RESTORE, A as rankingLoss, B as saveModel, C as Fold, D as averagePrecision, E as Scorer, F as checkEstimator, G as Input, H as Estimator, J as Output, K as Label, L as register, M as f1Score, N as hammingLoss, O as coverage, P as scoresByLabel, Q as Snapshot, R as LoadedModel, T as MetricName, V as Pipeline, W as Data, X as TargetInput, Y as Target, Z as ViewsInput, _ as crossValidate, a as MultilabelStratifiedKFold, at as setBackend, b as Progress, c as StratifiedKFold, ct as ErrorCode, d as GridSearch, et as SNAPSHOT, f as GridSearchOptions, g as CrossValidateResult, h as CrossValidateOptions, i as trainTestSplit, j as accuracy, k as oneError, l as RandomSearch, lt as OrtholearnError, m as Grid, n as AutoSearchOptions, nt as ParamsOf, o as GroupKFold, ot as Matrix, p as SearchResult, q as MatrixInput, r as ShuffleSplit, rt as Step, s as KFold, st as SparseMatrix, t as AutoSearch, tt as Params, u as RandomSearchOptions, ut as DenseMatrix, w as Splitter, z as loadModel } from "./index-Bi9M2lRY.cjs";
import { _ as Augmenter, a as Concatenator, c as GreedyOCCA, d as RCOMCCAOptions, g as MCCA, h as GreedyOMCCA, i as Normalizer, l as LSCCA, m as OCCAOptions, n as SimpleImputer, o as CCA, p as OCCA, r as PCA, s as CCAOptions, t as StandardScaler, u as RCOMCCA, v as Convergence } from "./index-DrkN_LCV.cjs";
//#region packages/classifiers/src/neighbours/metric.d.ts
type Metric = 'euclidean' | 'cosine';
//#endregion
//#region packages/classifiers/src/neighbours/shortlists.d.ts
/** Row i holds query i's nearest points, nearest first; equal distances go to the lower row number. */
interface Neighbours {
  /** The length of a row, which can be more than was asked for. */
  width: number;
  indices: Int32Array;
  distances: Float64Array;
}
//#endregion
//#region packages/classifiers/src/neighbours/neighbour-index.d.ts
/** Exact nearest neighbours among fixed points. A fast screen rules most out; the rest are measured in float64. */
declare class NeighbourIndex {
  #private;
  readonly points: Matrix;
  constructor(points: Matrix, metric: Metric);
  /** At least the k nearest points of each query. In a search, one query serves every smaller k. */
  nearest(queries: Matrix, k: number): Neighbours;
  /** The same for each point among the others. A point is left out by its row number, so its duplicates stay. */
  nearestOthers(k: number): Neighbours;
  search(queries: Matrix, k: number, screenName?: "sparse" | "tree" | "tensor" | "simd"): Neighbours;
}
//#endregion
//#region packages/classifiers/src/neighbour-classifier.d.ts
interface NeighbourOptions {
  /** The number of neighbours. */
  k: number;
  metric: Metric;
  /** Whether nearer neighbours count for more. */
  weights: 'uniform' | 'distance';
}
/** A classifier that keeps its training rows and asks their nearest. */
declare abstract class NeighbourClassifier<O extends NeighbourOptions, S extends {
  points: Matrix;
}> extends Estimator<O, S> {
  #private;
  /** Rows × labels, or rows × classes. */
  predictProba<I extends Input>(X: I): Output<I>;
  protected abstract score(neighbours: Neighbours, rows: number): DenseMatrix;
  /** Indexes a copy of X, of whose rows `spare` cannot be neighbours. */
  protected indexRows(X: Data, spare: number): NeighbourIndex;
  protected isSound({
    points
  }: S, [width]: readonly number[]): boolean;
  protected neighboursOf(X: Data): Neighbours;
  protected scoresOf(X: Data): DenseMatrix;
}
//#endregion
//#region packages/classifiers/src/k-neighbors-classifier.d.ts
interface State$2 {
  points: Matrix;
  classes: Label[];
  /** Each point's place in `classes`. */
  targets: Int32Array;
}
/** The class with the most votes among the k nearest rows. A tie goes to the tied class with the nearest neighbour. */
declare class KNeighborsClassifier extends NeighbourClassifier<NeighbourOptions, State$2> {
  constructor(options?: Partial<NeighbourOptions>);
  /** Ascending, as `predictProba`'s columns are. */
  get classes(): Label[];
  predict(X: Input): Label[];
  protected learn(X: Data, Y: Target | undefined): State$2;
  protected isSound(state: State$2, widths: readonly number[]): boolean;
  protected score({
    width,
    indices,
    distances
  }: Neighbours, rows: number): DenseMatrix;
}
//#endregion
//#region packages/classifiers/src/mljs-classifier.d.ts
interface MljsModel {
  predict(rows: number[][]): unknown;
}
/** An mljs class of either style: `new C(rows, labels, options)`, or `new C(options)` and then `train(rows, labels)`. */
type MljsClass = new (...parameters: never[]) => {
  predict(rows: never): unknown;
};
interface MljsClassifierOptions {
  classifier: MljsClass;
  /** The class's own options. Search over one as `options__name`. */
  options: Readonly<Record<string, unknown>>;
}
type MljsParams = Params<MljsClassifierOptions> & Record<`options__${string}`, unknown>;
interface State$1 {
  classes: Label[];
  /** A file holds its JSON. */
  model: MljsModel;
}
/** An mljs classifier, such as ml-knn, as a step. It is trained on class numbers, which every mljs class takes. */
declare class MljsClassifier extends Estimator<MljsClassifierOptions, State$1> {
  constructor(options: {
    classifier: MljsClass;
    options?: MljsClassifierOptions['options'];
  });
  get classes(): Label[];
  getParams(): MljsParams;
  setParams(params: Partial<MljsParams>): this;
  predict(X: Input): Label[];
  protected learn(X: Data, Y: Target | undefined): State$1;
  protected isSound({
    classes,
    model
  }: State$1): boolean;
  [SNAPSHOT](): Snapshot;
  [RESTORE](snapshot: Snapshot): void;
}
//#endregion
//#region packages/classifiers/src/mlknn.d.ts
interface MLkNNOptions extends NeighbourOptions {
  smoothing: number;
  /** 'bayes' is ML-kNN's own. 'vote' is the label's share of the neighbours, with `smoothing` more at its prior. */
  rule: 'bayes' | 'vote';
  /** A posterior of this or more is a predicted label. */
  threshold: number;
  /** A row is given at least this many labels, its most probable. */
  minLabels: number;
}
interface State {
  points: Matrix;
  labels: SparseMatrix;
  /** Labels × (k + 1): the posterior at each count. A weighted count is read between its neighbours here. */
  posteriors: DenseMatrix;
}
/** Multi-label classification from the labels of the k nearest rows. */
declare class MLkNN extends NeighbourClassifier<MLkNNOptions, State> {
  #private;
  constructor(options?: Partial<MLkNNOptions>);
  /** A 0/1 matrix of rows × labels. */
  predict<I extends Input>(X: I): Output<I>;
  protected learn(X: Data, Y: Target | undefined): State;
  protected score(neighbours: Neighbours, rows: number): DenseMatrix;
  protected isSound(state: State, widths: readonly number[]): boolean;
}
//#endregion
//#region packages/classifiers/src/to-mljs.d.ts
interface MljsTrainable {
  train(rows: readonly ArrayLike<number>[], labels: ArrayLike<Label>): void;
  predict(rows: readonly ArrayLike<number>[]): Label[];
}
/** A classifier as an mljs class, for ml-cross-validation. The class's options are the estimator's parameters. */
declare function toMljs(estimator: Step): new (params?: object) => MljsTrainable;
//#endregion
//#region packages/datasets/src/encode/ids.d.ts
/** The column that names the rows, with its cells as typed. */
interface Ids {
  name: string;
  values: string[];
}
//#endregion
//#region packages/datasets/src/schema/schema.d.ts
declare const SCHEMA_VERSION = 1;
/** A column of the file. A number gives one feature, and a one-hot column one for each category. */
type FeatureColumn = {
  name: string;
  encoding: 'number';
} | {
  name: string;
  encoding: 'one-hot';
  categories: string[];
};
/** How a file's columns became X and Y. Plain data, which survives JSON. */
interface InputSchema {
  version: typeof SCHEMA_VERSION;
  /** The feature columns of one table. Exactly one of `columns` and `views` is present. */
  columns?: FeatureColumn[];
  views?: Record<string, {
    columns: FeatureColumn[];
  }>;
  /** The columns of X. With views, those of each view in turn, as `view:feature`. */
  featureNames: string[];
  /** The columns of Y or, with a target, its classes as text. */
  labelNames: string[];
  /** The column of class labels. */
  target?: {
    name: string;
    type: 'number' | 'string';
  };
  /** The one column that lists each row's labels. */
  tags?: {
    name: string;
    separator: string;
  };
  id?: string;
}
//#endregion
//#region packages/datasets/src/options.d.ts
/** Names or glob patterns, as a list or in one comma-separated string, or a regular expression. */
type ColumnChoice = string | readonly string[] | RegExp;
interface EncodeOptions {
  /** 'keep' puts NaN in X for a missing cell, for an imputer to fill. */
  missing?: 'error' | 'keep';
  /** What becomes of a category that the schema does not hold. */
  unseen?: 'error' | 'zeros';
}
interface LoadOptions extends EncodeOptions {
  /** Columns, a Mulan XML file, a count as in MEKA (6 the first six, -6 the last six), or false for none. */
  labels?: ColumnChoice | number | false;
  /** The column of class labels: a name, or 'last'. */
  target?: string;
  /** The column that names the rows. By default the one called `id`; false for none. */
  id?: string | false;
  /** The only columns to use as features. */
  columns?: ColumnChoice;
  ignore?: ColumnChoice;
  /** Columns whose values are categories exactly as typed, even where they look like numbers. */
  categories?: ColumnChoice;
  header?: boolean;
  /** Lines to pass over at the top of a CSV file. */
  skipLines?: number;
  delimiter?: string;
  decimal?: '.' | ',';
  encoding?: string;
  tagSeparator?: string;
  /** From an earlier load: reads the file into the same features, for prediction. */
  schema?: InputSchema;
}
//#endregion
//#region packages/datasets/src/load.d.ts
/** One file, or several whose rows are joined. */
type Paths = string | URL | readonly (string | URL)[];
interface Dataset<Y = Matrix> {
  X: Matrix;
  Y: Y;
  featureNames: string[];
  /** The columns of Y or, with a target, its classes as text. */
  labelNames: string[];
  /** Give it back as an option to read another file into the same features. */
  schema: InputSchema;
  ids?: Ids;
  /** The cells that are NaN in X, under `missing: 'keep'`. */
  missingCells: number;
  /** What was guessed, skipped or left out, for the user to read. */
  notes: string[];
}
interface ViewsDataset<Y = Matrix> extends Omit<Dataset<Y>, 'X' | 'featureNames'> {
  X: Record<string, Matrix>;
  featureNames: Record<string, string[]>;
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
/** Reads ARFF, CSV, TSV, JSON Lines or .npy, gzipped or not. */
declare function loadDataset(paths: Paths, options?: WithLabels): Promise<Dataset>;
declare function loadDataset(paths: Paths, options: WithTarget): Promise<Dataset<Label[]>>;
declare function loadDataset(paths: Paths, options?: LoadOptions): Promise<Dataset<AnyTarget>>;
/** Reads a file for each view of the same samples. Labels and ids may stand in any of them. */
declare function loadViews(views: Readonly<Record<string, Paths>>, options?: WithLabels): Promise<ViewsDataset>;
declare function loadViews(views: Readonly<Record<string, Paths>>, options: WithTarget): Promise<ViewsDataset<Label[]>>;
declare function loadViews(views: Readonly<Record<string, Paths>>, options?: LoadOptions): Promise<ViewsDataset<AnyTarget>>;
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
  /** By default ORTHOLEARN_CACHE, or `ortholearn` in the user's cache folder. */
  cacheDir?: string;
  /** Stands in for https://raw.githubusercontent.com. By default ORTHOLEARN_MIRROR. */
  mirror?: string;
  signal?: AbortSignal;
}
/** Loads a public data set, which is downloaded once and then read from the cache. */
declare function fetchDataset(name: 'mfeat', options?: FetchOptions): Promise<ViewsDataset<Label[]>>;
declare function fetchDataset(name: keyof typeof MULTILABEL_SETS | 'Corel5k', options?: FetchOptions): Promise<Dataset>;
declare function fetchDataset(name: string, options?: FetchOptions): Promise<Dataset | ViewsDataset<Label[]>>;
//#endregion
//#region packages/datasets/src/encode-records.d.ts
/** X for a model from plain objects, such as a request's JSON. It is a record of views if the schema has views. */
declare function encodeRecords(records: readonly unknown[], schema: InputSchema, options?: EncodeOptions): Matrix | Record<string, Matrix>;
//#endregion
//#region packages/datasets/src/generators/multilabel.d.ts
interface MultilabelOptions {
  rows?: number;
  features?: number;
  labels?: number;
  /** The standard deviation of the noise in each feature, where the signal's is 1. */
  noise?: number;
  /** The standard deviation of the part of each feature that the labels do not depend on. */
  nuisance?: number;
  seed?: number;
}
interface MultilabelData {
  X: DenseMatrix;
  Y: DenseMatrix;
  featureNames: string[];
  labelNames: string[];
}
/** Correlated labels from a few hidden factors, which the features carry under larger, unrelated ones. */
declare function makeMultilabel(options?: MultilabelOptions): MultilabelData;
//#endregion
//#region packages/datasets/src/generators/two-views.d.ts
interface TwoViewsOptions {
  rows?: number;
  xFeatures?: number;
  yFeatures?: number;
  /** The paper's λ. */
  noise?: number;
  seed?: number;
}
/** The paper's synthetic data: each view is P Z + Q W + λ E, with Z and W shared and all entries normal. */
declare function makeTwoViews(options?: TwoViewsOptions): {
  X: DenseMatrix;
  Y: DenseMatrix;
};
//#endregion
//#region packages/datasets/src/generators/views.d.ts
interface ViewsOptions {
  rows?: number;
  /** The width of each view. A list names them view1, view2, … */
  features?: readonly number[] | Readonly<Record<string, number>>;
  classes?: number;
  /** The standard deviation of the noise in each feature, where the signal's is about 1. */
  noise?: number;
  seed?: number;
}
/** Views that share their classes' positions, each with factors of its own. Classes are of equal size. */
declare function makeViews(options?: ViewsOptions): {
  X: Record<string, DenseMatrix>;
  Y: number[];
};
//#endregion
//#region packages/datasets/src/saved-schema.d.ts
/** The schema that a model from `loadModel` was saved with. The readers check it when they are given it. */
declare function savedSchema(model: object): InputSchema;
//#endregion
//#region packages/report/src/drawing/figure.d.ts
interface PlotOptions {
  /** The heading, which is also the SVG's accessible name. */
  readonly title?: string;
  /** In pixels, 720 by default. The height follows from the content. */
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
  /** The direction of a metric of your own. */
  readonly higherIsBetter?: boolean;
}
//#endregion
//#region packages/report/src/plots/comparison.d.ts
interface MethodResult {
  readonly method: string;
  readonly metrics: MetricSummaries;
}
interface ComparisonPlotOptions extends PlotOptions, MetricOptions {}
/** Each method's mean and deviation on one metric, best first, as SVG. */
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
/** The objective at each step of a fit, and why the solver stopped, as SVG. */
declare function plotConvergence(convergence: ConvergenceRecord, options?: PlotOptions): string;
//#endregion
//#region packages/report/src/plots/label-results.d.ts
interface LabelResult {
  readonly label: string;
  /** The number of rows that truly have the label. */
  readonly support: number;
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
}
interface LabelResultsPlotOptions extends PlotOptions {
  /** How many labels to draw, 20 by default. */
  readonly top?: number;
}
/** Precision, recall and F1 of the most frequent labels, as SVG. */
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
/** A search's mean scores against one parameter, taking the best over those not drawn, as SVG. */
declare function plotScores(results: readonly CandidateScores[], options: ScoresPlotOptions): string;
//#endregion
//#region packages/report/src/plots/embedding/embedding.d.ts
interface EmbeddingPlotOptions extends PlotOptions {
  /** Colours the rows: by label set if it is a 0/1 matrix, by class if it is a list. */
  readonly Y?: TargetInput;
  readonly labelNames?: readonly string[];
  /** The embedding of each row's labels, as from `transformY`. It needs `Y`. */
  readonly targets?: MatrixInput;
  /** More rows than this, 2,000 by default, are sampled. */
  readonly maxPoints?: number;
  /** The seed of that sample, 0 by default. */
  readonly seed?: number;
}
/** Rows in an embedding of 2 or 3 columns, with the embedding of their labels, as SVG. */
declare function plotEmbedding(inputs: MatrixInput, options?: EmbeddingPlotOptions): string;
//#endregion
//#region packages/report/src/plots/feature-weights.d.ts
interface FeatureWeightsPlotOptions extends PlotOptions {
  readonly featureNames?: readonly string[];
  /** How many features to draw, 15 by default. */
  readonly top?: number;
}
/** The features whose rows of `weights` (features × components) have the largest norms, as SVG. */
declare function plotFeatureWeights(weights: MatrixInput, options?: FeatureWeightsPlotOptions): string;
//#endregion
//#region packages/report/src/plots/view-weights.d.ts
interface ViewWeightsPlotOptions extends PlotOptions {
  readonly viewNames?: readonly string[];
}
/** The graph of views, from a symmetric views × views matrix, with edges as thick as their weights, as SVG. */
declare function plotViewWeights(pairWeights: MatrixInput, options?: ViewWeightsPlotOptions): string;
//#endregion
export { Augmenter, AutoSearch, type AutoSearchOptions, CCA, type CCAOptions, Concatenator, type Convergence, type CrossValidateOptions, type CrossValidateResult, type Dataset, DenseMatrix, type ErrorCode, type Fold, GreedyOCCA, GreedyOMCCA, type Grid, GridSearch, type GridSearchOptions, GroupKFold, type Input, type InputSchema, KFold, KNeighborsClassifier, LSCCA, type Label, type LoadOptions, type LoadedModel, MCCA, MLkNN, type MLkNNOptions, type Matrix, type MatrixInput, type MetricName, MljsClassifier, type MljsClassifierOptions, MultilabelStratifiedKFold, type NeighbourOptions, Normalizer, OCCA, type OCCAOptions, OrtholearnError, PCA, type ParamsOf, Pipeline, type Progress, RCOMCCA, type RCOMCCAOptions, RandomSearch, type RandomSearchOptions, type Scorer, type SearchResult, ShuffleSplit, SimpleImputer, SparseMatrix, type Splitter, StandardScaler, type Step, StratifiedKFold, type TargetInput, type ViewsDataset, type ViewsInput, accuracy, averagePrecision, checkEstimator, coverage, crossValidate, encodeRecords, f1Score, fetchDataset, hammingLoss, loadDataset, loadModel, loadViews, makeMultilabel, makeTwoViews, makeViews, oneError, plotComparison, plotConvergence, plotEmbedding, plotFeatureWeights, plotLabelResults, plotScores, plotViewWeights, rankingLoss, register, saveModel, savedSchema, scoresByLabel, setBackend, toMljs, trainTestSplit };