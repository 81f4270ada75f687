import { A as RESTORE, B as FittedOn, E as ACCEPTS_ITEMS, G as Output, H as KeptLabels, I as Step, J as Target, L as AnyData, M as SNAPSHOT, O as HAS_ASYNC_METHODS, P as Params, S as Estimator, T as Snapshot, U as Label, V as Input, W as MatrixInput, Y as TargetInput, at as DenseMatrix, d as Pipeline, j as REVISION, nt as SparseMatrix, t as LoadedModel, tt as Matrix$1, z as Data } from "./index-BpV7pG2D.cjs";
import { S as JobData, d as Search, f as SearchOptions, p as SearchSpace } from "./index-YFBE2uvW.cjs";
import { A as LinearFit, l as Kernel, u as KernelOptions } from "./index-Cewt9KmV.cjs";
import { Matrix } from "ml-matrix";
import { Tensor } from "@tensorflow/tfjs-core";

//#region packages/classifiers/src/neighbours/metric.d.ts
type Metric = 'euclidean' | 'cosine';
/** Rows made ready for a metric. */
interface Rows {
  /** What exact distances are taken from. */
  exact: Matrix$1;
  squaredLengths: Float64Array;
  /** Rows whose squared Euclidean distances are the metric's keys, up to rounding. */
  screened: Matrix$1;
}
/** Points by row number, each with a key. */
interface Candidates {
  points: Int32Array;
  keys: Float64Array;
}
/**
 * Gives pairs their keys, which sort as their distances do. For the cosine, a key is 2 (1 − cos), which is
 * |q − p|² for unit rows. The queries and the points are both dense or both sparse.
 */
declare class Measure {
  #private;
  /** A key is at least the screened rows' squared distance minus this, and at most that plus this and the rows' excess. */
  readonly slack: number;
  constructor(queries: Rows, points: Rows, metric: Metric);
  /** A row of zeros counts as orthogonal to all, though it lies nearer. */
  queryExcess(query: number): number;
  pointExcess(point: number): number;
  distanceOf(key: number): number;
  /** Sets the keys of the candidates from `start` up to `end`. */
  setKeys(query: number, candidates: Candidates, start: number, end: number): void;
}
//#endregion
//#region packages/classifiers/src/neighbours/shortlists.d.ts
/** Row i holds query i's nearest points, nearest first; equal distances go to the lower row number. */
interface Neighbours {
  /** The length of a row, which can be more than was asked for. */
  width: number;
  indices: Int32Array;
  distances: Float64Array;
}
/** Offers each of a block of queries every point that it cannot rule out. */
type Screen = (lists: Shortlists) => void;
/**
 * The points that may be among the k nearest, for a block of queries. A screen offers points with bounds
 * on their squared distance. The k smallest upper bounds set a limit, and only the points whose lower
 * bound is within the last limit get their exact distance computed.
 */
declare class Shortlists {
  #private;
  /** The block's first query, and its size. A query's slot is its place in the block. */
  start: number;
  count: number;
  /** For each slot, the squared distance beyond which a point is of no interest. */
  readonly limits: Float64Array;
  readonly k: number;
  constructor(slots: number, k: number, measure: Measure);
  open(start: number, count: number): void;
  offer(slot: number, point: number, lower: number, upper: number): void;
  /** Takes a screen's word that k points, none with an excess, lie within this squared distance. */
  limitTo(slot: number, upper: number): void;
  /** Writes the block's rows of the result. */
  close({
    indices,
    distances
  }: Neighbours): void;
}
//#endregion
//#region packages/classifiers/src/neighbours/product-screens.d.ts
/** Distance blocks on the active backend, as tensor operations. Centring first keeps the lengths, and so the error, small. */
declare function tensorScreen(matrix: DenseMatrix): (queries: DenseMatrix) => Screen;
/** Through the list of points that have each column, so only shared columns cost anything. */
declare function sparseScreen(matrix: SparseMatrix): (queries: SparseMatrix) => Screen;
//#endregion
//#region packages/classifiers/src/neighbours/simd-screen.d.ts
declare function simdScreen(matrix: DenseMatrix): (queries: DenseMatrix) => Screen;
//#endregion
//#region packages/classifiers/src/neighbours/tree-screen.d.ts
declare function treeScreen(matrix: DenseMatrix): (queries: DenseMatrix) => Screen;
//#endregion
//#region packages/classifiers/src/neighbours/neighbour-index.d.ts
declare const SCREENS: {
  sparse: typeof sparseScreen;
  tree: typeof treeScreen;
  tensor: typeof tensorScreen;
  simd: typeof simdScreen;
};
type ScreenName = keyof typeof SCREENS;
/** Exact nearest neighbours among fixed points. A fast screen rules most out; the rest are measured in float64. */
declare class NeighbourIndex {
  #private;
  readonly points: Matrix$1;
  constructor(points: Matrix$1, metric: Metric);
  /** At least the k nearest points of each query. In a search, one query serves every smaller k. */
  nearest(queries: Matrix$1, k: number): Neighbours;
  /** The same for each point among the others. A point is left out by its row number, so its duplicates stay. */
  nearestOthers(k: number): Neighbours;
  search(queries: Matrix$1, k: number, screenName?: "sparse" | "tree" | "tensor" | "simd"): Neighbours;
  /** Gives a function that fills in the result for one block of the queries. */
  blockSearcher(queries: Matrix$1, screenName: ScreenName, result: Neighbours): (block: number) => void;
}
//#endregion
//#region packages/classifiers/src/neighbour-classifier.d.ts
/** The options of `KNeighborsClassifier`. */
interface NeighbourOptions {
  /**
   * How many neighbours vote.
   * @default 1
   */
  k: number;
  /**
   * How distance is measured. The cosine distance is 1 minus the cosine of the angle between two rows.
   * @default 'euclidean'
   */
  metric: Metric;
  /**
   * With 'distance', a neighbour's vote counts as 1 / its distance.
   * @default 'uniform'
   */
  weights: 'uniform' | 'distance';
}
/** A classifier that keeps its training rows and asks their nearest. */
declare abstract class NeighbourClassifier<O extends NeighbourOptions, S extends {
  points: Matrix$1;
}> extends Estimator<O, S> {
  #private;
  /** Keeps a copy of the training rows, and gives this estimator. */
  fit<T extends KeptLabels>(X: Input, Y: T): FittedOn<this, T>;
  fit(X: Input, Y?: TargetInput): this;
  /** The probability of each label or class, as rows × labels or rows × classes. */
  predictProba<I extends Input>(X: I): Output<I>;
  protected abstract learn(X: Data, Y: Target | undefined): S;
  protected abstract score(neighbours: Neighbours, rows: number): DenseMatrix;
  /** Indexes a copy of X, of whose rows `spare` cannot be neighbours. */
  protected indexRows(X: Data, spare: number): NeighbourIndex;
  protected isValidState({
    points
  }: S, [width]: readonly number[]): boolean;
  protected neighboursOf(X: Data): Neighbours;
  protected scoresOf(X: Data, neighbours?: Neighbours): DenseMatrix;
}
//#endregion
//#region packages/classifiers/src/k-neighbors-classifier.d.ts
interface State$4 {
  points: Matrix$1;
  classes: Label[];
  /** Each point's place in `classes`. */
  targets: Int32Array;
}
/**
 * Gives the class with the most votes among the k nearest training rows, and by default the nearest row's. A tie
 * goes to the tied class with the nearest neighbour. X is rows × features, and Y has a class for each row.
 *
 * @example
 * new KNeighborsClassifier().fit([[0], [10]], ['low', 'high']).predict([[8]]); // ['high']
 */
declare class KNeighborsClassifier extends NeighbourClassifier<NeighbourOptions, State$4> {
  static readonly builtInName: string;
  constructor(options?: Partial<NeighbourOptions>);
  /** The classes in ascending order, as `predictProba`'s columns are. */
  get classes(): Label[];
  /** A class for each row. */
  predict(X: Input): Label[];
  protected learn(X: Data, Y: Target | undefined): State$4;
  protected isValidState(state: State$4, widths: readonly number[]): boolean;
  protected score({
    width,
    indices,
    distances
  }: Neighbours, rows: number): DenseMatrix;
}
//#endregion
//#region packages/classifiers/src/mljs-calls.d.ts
/** An mljs class of either style: `new C(rows, labels, options)`, or `new C(options)` and then `train(rows, labels)`. */
type MljsClass = new (...parameters: never[]) => {
  predict(rows: never): unknown;
};
interface MljsModel {
  predict(rows: number[][] | Matrix): unknown;
}
interface Trained {
  readonly model: MljsModel;
  /** Whether it takes ml-matrix objects in place of lists, as ml-logistic-regression does. */
  readonly takesMatrices: boolean;
}
//#endregion
//#region packages/classifiers/src/mljs-fit.d.ts
interface MljsFit {
  /** One model, or one for each class against the rest. */
  readonly models: readonly Trained[];
  /** Whether they were trained on -1 and 1. A lone model's 1 is then the second class. */
  readonly usesSigns: boolean;
}
//#endregion
//#region packages/classifiers/src/mljs-classifier.d.ts
/** The options of `MljsClassifier`. */
interface MljsClassifierOptions {
  /** The mljs class itself, not an instance. Pass it to `register` to save the step or run it on workers. */
  classifier: MljsClass;
  /**
   * The class's own options. Search over one as `options__name`.
   *
   * @default {}
   */
  options: Readonly<Record<string, unknown>>;
}
type MljsParams = Params<MljsClassifierOptions> & Record<`options__${string}`, unknown>;
interface State$3 {
  classes: Label[];
  fit: MljsFit;
  /** A few training rows, on which a saved copy is tried. They are not saved themselves. */
  sample: number[][];
}
/**
 * An mljs classifier as a step: ml-knn, ml-cart, ml-random-forest, ml-fnn, ml-naivebayes,
 * ml-logistic-regression, ml-svm, or a class like one of them. It takes a matrix and a list of classes, and
 * predicts a list of classes. A class that learns only -1 and 1, such as ml-svm, sets each of three or more
 * classes against the rest. Any other class that learns only two is refused. ml-naivebayes 4.0.0's `GaussianNB`
 * uses only the first two features.
 *
 * @example
 * import KNN from 'ml-knn';
 *
 * const knn = new MljsClassifier({ classifier: KNN, options: { k: 1 } });
 * knn.fit([[0, 1], [1, 0], [4, 5], [5, 4]], ['low', 'low', 'high', 'high']).predict([[5, 5]]); // ['high']
 */
declare class MljsClassifier extends Estimator<MljsClassifierOptions, State$3> {
  #private;
  static readonly builtInName: string;
  constructor(options: Pick<MljsClassifierOptions, 'classifier'> & Partial<MljsClassifierOptions>);
  /** The classes, in ascending order. */
  get classes(): Label[];
  getParams(): MljsParams;
  setParams(params: Partial<MljsParams>): this;
  /** Trains the mljs model on a class for each row, and gives this estimator. */
  fit<T extends KeptLabels>(X: Input, Y: T): FittedOn<this, T>;
  fit(X: Input, Y?: TargetInput): this;
  /** A class for each row. */
  predict(X: Input): Label[];
  /** At revision 0 a class that learns -1 and 1 was given class numbers. */
  [REVISION](): number;
  protected isValidState({
    classes,
    fit: {
      models,
      usesSigns
    }
  }: State$3): boolean;
  [SNAPSHOT](): Snapshot;
  [RESTORE](snapshot: Snapshot): void;
}
//#endregion
//#region packages/classifiers/src/mlknn.d.ts
/** The options of `MLkNN`. */
interface MLkNNOptions extends NeighbourOptions {
  /**
   * How many neighbours are counted.
   * @default 10
   */
  k: number;
  /**
   * With 'distance', a neighbour's weight falls in step with its squared distance, to nearly 0 at the k-th.
   * @default 'uniform'
   */
  weights: 'uniform' | 'distance';
  /**
   * Added to every count, so that no probability is 0 or 1.
   * @default 1
   */
  smoothing: number;
  /**
   * 'bayes' is Zhang and Zhou's posterior. 'vote' is the label's share of the neighbours, with `smoothing` more
   * of them at its prior.
   * @default 'bayes'
   */
  rule: 'bayes' | 'vote';
  /**
   * A label with this probability or more is predicted. A change keeps the fit.
   * @default 0.5
   */
  threshold: number;
  /**
   * A row is given at least this many labels, its most probable. A change keeps the fit.
   * @default 0
   */
  minLabels: number;
}
interface State$2 {
  points: Matrix$1;
  labels: SparseMatrix;
  /** Labels × (k + 1): the posterior at each count. A weighted count is read between its neighbours here. */
  posteriors: DenseMatrix;
}
/**
 * ML-kNN gives each row any number of labels, from how many of its k nearest training rows have each: by default
 * 10 rows, by Euclidean distance. X is rows × features, dense or sparse, and Y is tag lists or a 0/1 matrix of
 * rows × labels.
 *
 * @example
 * const knn = new MLkNN({ k: 2, rule: 'vote' }).fit([[0], [1], [9], [10]], [['cold'], ['cold'], ['hot', 'dry'], ['hot', 'dry']]);
 * knn.predict([[8]]); // [['dry', 'hot']]
 */
declare class MLkNN extends NeighbourClassifier<MLkNNOptions, State$2> {
  #private;
  static readonly builtInName: string;
  constructor(options?: Partial<MLkNNOptions>);
  /** The tags, sorted as `predictProba`'s columns are, if it was fitted on tag lists. */
  get classes(): string[] | undefined;
  /** A 0/1 matrix of rows × labels, or tag lists if it was fitted on those. */
  predict<I extends Input>(X: I): Output<I>;
  protected learn(X: Data, Y: Target | undefined): State$2;
  protected score(neighbours: Neighbours, rows: number): DenseMatrix;
  protected isValidState(state: State$2, widths: readonly number[]): boolean;
}
//#endregion
//#region packages/classifiers/src/to-mljs.d.ts
interface MljsTrainable {
  train(rows: readonly ArrayLike<number>[], labels: ArrayLike<Label>): void;
  predict(rows: readonly ArrayLike<number>[]): Label[];
}
/**
 * Makes an mljs class of one of our classifiers, for ml-cross-validation. The class's options are the
 * estimator's parameters, and it trains on lists of rows.
 *
 * @example
 * const Knn = toMljs(new KNeighborsClassifier());
 * const knn = new Knn({ k: 1 });
 * knn.train([[0], [10]], ['low', 'high']);
 * knn.predict([[2]]); // ['low']
 */
declare function toMljs(estimator: Step): new (params?: object) => MljsTrainable;
//#endregion
//#region packages/classifiers/src/nearest-neighbors.d.ts
/** The options of `NearestNeighbors`. */
interface NearestNeighborsOptions {
  /**
   * How many neighbours `kneighbors` gives unless it is told. A change keeps the fit.
   * @default 5
   */
  k: number;
  /**
   * The cosine distance is 1 minus the cosine of the angle between two rows.
   * @default 'euclidean'
   */
  metric: Metric;
}
/** A list for each row asked about, nearest first. */
interface NeighbourLists {
  /** Row numbers in the training data. */
  indices: number[][];
  distances: number[][];
}
/**
 * Exact search for the training rows that lie nearest to a row: by default the 5 nearest, by Euclidean distance.
 * X is rows × features, dense, sparse or a tensor. Equal distances go to the lower row number.
 * As a pipeline's last step, ask it with `pipeline.steps.name.kneighbors(pipeline.transform(X))`.
 *
 * @example
 * const index = new NearestNeighbors({ k: 2 }).fit([[0], [10], [4]]);
 * index.kneighbors([[3]]); // { indices: [[2, 0]], distances: [[1, 3]] }
 */
declare class NearestNeighbors extends Estimator<NearestNeighborsOptions, {
  points: Matrix$1;
}> {
  #private;
  static readonly builtInName: string;
  constructor(options?: Partial<NearestNeighborsOptions>);
  /** Keeps a copy of the rows. Y is not used. */
  fit(X: Input, Y?: TargetInput): this;
  /**
   * The `k` nearest training rows of each row of X, as plain lists of rows × k, nearest first.
   * Without X, those of each training row but itself; its duplicates still count.
   *
   * @example
   * new NearestNeighbors().fit([[0], [10], [4]]).kneighbors(undefined, 1).indices; // [[2], [2], [0]]
   */
  kneighbors(X?: Input, k?: number): NeighbourLists;
  protected isValidState({
    points
  }: {
    points: Matrix$1;
  }, widths: readonly number[]): boolean;
}
//#endregion
//#region packages/classifiers/src/tfjs/network.d.ts
/** What is used of a tfjs-layers `Sequential` or `LayersModel`, so that its types need not be installed. */
interface TfjsModel {
  readonly inputs: readonly {
    readonly shape: readonly (number | null)[];
  }[];
  readonly outputs: readonly {
    readonly shape: readonly (number | null)[];
  }[];
  readonly optimizer: unknown;
  readonly loss: unknown;
  readonly metricsTensors: unknown[];
  getWeights(trainableOnly?: boolean): Tensor[];
  trainOnBatch(x: Tensor, y: Tensor): Promise<number | number[]>;
  predictOnBatch(x: Tensor): Tensor | Tensor[];
}
interface Weight {
  shape: number[];
  values: Float32Array;
}
//#endregion
//#region packages/classifiers/src/tfjs/tfjs-classifier.d.ts
/** The options of `TfjsClassifier`. */
interface TfjsClassifierOptions {
  /**
   * Makes and compiles a new model from `inputs` features to `outputs` probabilities: a softmax over the classes
   * (two outputs for two classes), or a sigmoid for each label. Every tensor that it makes is disposed of after use.
   */
  build: (inputs: number, outputs: number) => TfjsModel;
  /**
   * How many times training passes over the rows.
   * @default 20
   */
  epochs: number;
  /**
   * How many rows each step of the optimiser sees.
   * @default 32
   */
  batchSize: number;
  /**
   * Seeds the shuffling of the rows. For a fit that repeats exactly, also seed the layers in `build`.
   * @default 0
   */
  seed: number;
}
interface State$1 {
  weights: Weight[];
  outputs: number;
  /** Absent where Y was a label matrix or tag lists. */
  classes: Label[] | undefined;
}
/**
 * A tfjs-layers model as an asynchronous last step: await its `fit`, or a pipeline's `fitAsync`. By default it
 * trains for 20 epochs in shuffled batches of 32. X is rows × features, and Y is classes, a 0/1 matrix or tag lists.
 * The fit is kept as plain arrays and the model is built again to predict, so there is nothing to dispose of.
 * To save it or run it on workers, pass `build` to `register`.
 *
 * @example
 * import { layers, sequential } from '@tensorflow/tfjs-layers';
 * import '@tensorflow/tfjs-backend-cpu';
 *
 * const head = new TfjsClassifier({
 *   build(inputs, outputs) {
 *     const model = sequential();
 *     model.add(layers.dense({ inputShape: [inputs], units: outputs, activation: 'softmax' }));
 *     model.compile({ optimizer: 'adam', loss: 'categoricalCrossentropy' });
 *     return model;
 *   },
 * });
 * await head.fit([[-1], [1]], ['low', 'high']);
 * head.predictProba([[2]]);
 */
declare class TfjsClassifier extends Estimator<TfjsClassifierOptions, State$1> {
  #private;
  static readonly builtInName: string;
  constructor(options: Pick<TfjsClassifierOptions, 'build'> & Partial<TfjsClassifierOptions>);
  get [HAS_ASYNC_METHODS](): true;
  /** The classes or the tags, ascending, as `predictProba`'s columns are. A label matrix has none. */
  get classes(): Label[] | undefined;
  /** Trains a new model. It is declared `async` so that a synchronous pipeline can refuse it without starting it. */
  fit<T extends KeptLabels>(X: Input, Y: T): Promise<FittedOn<this, T>>;
  fit(X: Input, Y: TargetInput): Promise<this>;
  /** The likeliest class of each row, or the labels whose probability is 0.5 or more, in the form that Y had. */
  predict<I extends Input>(X: I): Output<I> | Label[];
  /** `predict`, without blocking while a GPU works. */
  predictAsync<I extends Input>(X: I): Promise<Output<I> | Label[]>;
  /** The probabilities, as rows × classes or rows × labels. */
  predictProba<I extends Input>(X: I): Output<I>;
  /** `predictProba`, without blocking while a GPU works. */
  predictProbaAsync<I extends Input>(X: I): Promise<Output<I>>;
  protected isValidState({
    weights,
    outputs,
    classes
  }: State$1, widths: readonly number[]): boolean;
}
//#endregion
//#region packages/classifiers/src/linear/scoring-classifier.d.ts
/** Y as a 0/1 matrix, with a column for each label or class. */
interface Outputs {
  labels: SparseMatrix;
  /** Whether every row has exactly one of them. */
  isClasses: boolean;
}
interface State<M> {
  /** The classes, or nothing if Y was labels. */
  classes: Label[] | undefined;
  outputs: number;
  model: M;
}
type PredictsClasses<L> = {
  predict(X: Input): L[];
  readonly classes: L[];
};
type PredictsLabels = {
  predict<I extends Input>(X: I): Output<I>;
};
/** A classifier for labels and for classes alike, which gives each a score. `M` is what it learns. */
declare abstract class ScoringClassifier<O extends object, M> extends Estimator<O, State<M>> {
  /** Tells the compiler that the form of Y decides what `predict` gives. It does not exist at run time. */
  readonly takesLabelsOrClasses: true;
  /** The classes or the tags, sorted as `predictProba`'s columns are. A 0/1 matrix has neither. */
  get classes(): Label[] | undefined;
  /**
   * Learns from X and Y, and gives this estimator. Y is a class for each row, a list of tags for each row, or a
   * 0/1 matrix of rows × labels.
   */
  fit<T extends KeptLabels>(X: Input, Y: T): FittedOn<this, T>;
  fit(X: Input, Y: ArrayLike<Label>): PredictsClasses<Label> & this;
  fit(X: Input, Y: MatrixInput): PredictsLabels & this;
  fit(X: Input, Y?: TargetInput): this;
  /** Gives classes, tag lists or a 0/1 matrix, as Y was. */
  predict<I extends Input>(X: I): Output<I> | Label[];
  /** The probabilities, as rows × labels, or as rows × classes with each row summing to 1. */
  predictProba<I extends Input>(X: I): Output<I>;
  protected get model(): M;
  protected abstract learn(X: Data, outputs: Outputs): M;
  protected abstract score(X: Data): DenseMatrix;
  /** Neither of these two may change the scores. */
  protected abstract probabilitiesFrom(scores: DenseMatrix): DenseMatrix;
  protected abstract decide(scores: DenseMatrix): Target;
  protected abstract isValidModel(model: M, widths: readonly number[], outputs: number, isClasses: boolean): boolean;
  protected scoresOf(X: Data): DenseMatrix;
  protected isValidState({
    classes,
    outputs,
    model
  }: State<M>, widths: readonly number[]): boolean;
}
//#endregion
//#region packages/classifiers/src/linear/calibration.d.ts
/** The weights of the score, of its logarithm, of the row's best score, and of 1. */
type Calibration = Float64Array;
//#endregion
//#region packages/classifiers/src/linear/logistic-regression.d.ts
/** The options of `LogisticRegression`. */
interface LogisticRegressionOptions {
  /**
   * The weight of the data against the penalty ‖weights‖² / 2. Smaller is smoother.
   * @default 1
   */
  C: number;
  /**
   * The most steps of Newton's method.
   * @default 100
   */
  maxIter: number;
  /**
   * The fit ends when the gradient, scaled so that the columns' units do not matter, is below this.
   * @default 1e-7
   */
  tolerance: number;
}
/**
 * Logistic regression with an L2 penalty, as scikit-learn defines it: one against the rest for labels, and
 * multinomial for three or more classes. X is one matrix, dense or sparse. The penalty weighs all columns
 * alike, so put a StandardScaler first if their scales differ.
 *
 * @example
 * const model = new LogisticRegression({ C: 10 }).fit([[0], [1], [4], [5]], ['low', 'low', 'high', 'high']);
 * model.predict([[4.5]]); // ['high']
 */
declare class LogisticRegression extends ScoringClassifier<LogisticRegressionOptions, LinearFit> {
  static readonly builtInName: string;
  constructor(options?: Partial<LogisticRegressionOptions>);
  /** The weights, as features × labels or classes. Two classes have one column, for the second. */
  get weights(): DenseMatrix;
  /** An intercept for each column of `weights`. */
  get intercepts(): number[];
  /** X × weights + intercepts: the log odds of each label, or of the second of two classes. */
  decisionFunction<I extends Input>(X: I): Output<I>;
  protected learn(X: Data, {
    labels,
    isClasses
  }: Outputs): LinearFit;
  protected score(X: Data): DenseMatrix;
  protected probabilitiesFrom(logits: DenseMatrix): DenseMatrix;
  protected decide(logits: DenseMatrix): Target;
  protected isValidModel(model: LinearFit, [width]: readonly number[], outputs: number, isClasses: boolean): boolean;
}
//#endregion
//#region packages/classifiers/src/linear/ridge-classifier.d.ts
/** The options of `RidgeClassifier`. */
interface RidgeClassifierOptions extends KernelOptions {
  /**
   * The penalty on the squared weights, scikit-learn's `alpha`. 'auto' walks through penalties half a decade
   * apart for as long as the leave-one-out error falls.
   * @default 'auto'
   */
  ridge: number | 'auto';
  /**
   * 'linear' fits the columns themselves. 'rbf' decays with the squared Euclidean distance, and 'laplacian' with
   * the L1 distance.
   * @default 'linear'
   */
  kernel: KernelOptions['kernel'];
}
interface Model$1 extends LinearFit {
  /** Absent if the weights are over the columns themselves. */
  kernel: Kernel | undefined;
  ridge: number;
  calibration: Calibration;
}
/**
 * Ridge regression on the labels or classes, linear or with a kernel. By default it is linear, and tunes its
 * penalty by exact leave-one-out error, which needs no folds. The same scores calibrate `predictProba`. X is one
 * matrix, dense or sparse.
 *
 * A kernel is exact up to 4,000 rows and uses 3,000 landmarks beyond, or fewer with thousands of labels.
 * `predict` gives the class with the best decision, or the labels whose decision is positive. `predictProba`
 * keeps each row's order, but 0.5 is not its threshold. A linear fit of over 4,000 rows and columns is
 * iterative, and is tuned on a held-out quarter.
 *
 * @example
 * const model = new RidgeClassifier({ kernel: 'rbf' }).fit(
 *   [[-3], [-2], [-0.5], [0], [0.5], [2], [3]],
 *   ['out', 'out', 'in', 'in', 'in', 'out', 'out'],
 * );
 * model.predict([[0.2]]); // ['in']
 */
declare class RidgeClassifier extends ScoringClassifier<RidgeClassifierOptions, Model$1> {
  #private;
  static readonly builtInName: string;
  constructor(given?: Partial<RidgeClassifierOptions>);
  /** The penalty that the fit used. */
  get chosenRidge(): number;
  /**
   * The regression's estimate of a target that is 1 where a row has a label or class, and −1 where not, as rows
   * × labels or classes. A pipeline does not pass it on.
   */
  decisionFunction<I extends Input>(X: I): Output<I>;
  protected learn(X: Data, {
    labels: given,
    isClasses
  }: Outputs): Model$1;
  protected score(X: Data): DenseMatrix;
  protected probabilitiesFrom(scores: DenseMatrix): DenseMatrix;
  protected decide(scores: DenseMatrix): Target;
  protected isValidModel(model: Model$1, [width]: readonly number[], outputs: number): boolean;
}
//#endregion
//#region packages/auto/src/classifier/decision-rule.d.ts
declare const TUNING_GOALS: readonly ["f1Micro", "f1Macro", "hammingLoss"];
type TuningGoal = (typeof TUNING_GOALS)[number];
//#endregion
//#region packages/auto/src/classifier/blocks.d.ts
interface Place {
  view: number;
  /** This is absent if the block is a whole view. */
  columns: number[] | undefined;
  /** Near the largest value, or the largest distance from a mean, so that dividing by it keeps squares in range. */
  unit: number;
}
interface Measurements extends Place {
  kind: 'measurements';
  means: Float64Array;
  /** Infinite for a constant column, which then counts for nothing. */
  deviations: Float64Array;
  quantiles: DenseMatrix;
}
interface Terms extends Place {
  kind: 'terms';
  /** Whether values count by their logarithm, so that one large count does not drown its row. */
  isDamped: boolean;
  /** Inverse document frequencies, or ones if the values are weights already. */
  rarities: Float64Array;
}
type Block = Measurements | Terms;
//#endregion
//#region packages/auto/src/classifier/block-rows.d.ts
/** How two rows are compared within a block. Terms have no ranks, and are compared as 'scaled' there. */
type Comparison = 'products' | 'scaled' | 'given' | 'ranks';
//#endregion
//#region packages/auto/src/classifier/forest-growth.d.ts
/** A leaf lists its training rows, which takes less room than their labels' means. */
interface Tree {
  /** For each split, its column, its threshold, and its two children: a split's number, or ~ a leaf's. */
  columns: Int32Array;
  thresholds: Float64Array;
  children: Int32Array;
  /** Leaf i holds `rows` from `leafStarts[i]` up to `leafStarts[i + 1]`. */
  leafStarts: Int32Array;
  rows: Int32Array;
}
//#endregion
//#region packages/auto/src/classifier/forest.d.ts
/** All the trees in the arrays of one, which keeps a model file's index short. */
interface Forest extends Tree {
  /** Each tree's first node, in the numbering of `children`. */
  roots: Int32Array;
  labels: SparseMatrix;
}
//#endregion
//#region packages/auto/src/classifier/occa-embedding.d.ts
interface Embedding extends LinearFit {
  blockWeights: number[];
  /** Of very many columns, those that vary most. */
  columns: number[] | undefined;
}
//#endregion
//#region packages/auto/src/classifier/ridge-tuning.d.ts
interface KernelSettings {
  comparison: Comparison;
  /** What each block's products or distances are multiplied by before they are added. */
  blockWeights: number[];
  gamma: number;
  /** As a multiple of the ridge problem's scale. */
  penalty: number;
}
//#endregion
//#region packages/auto/src/classifier/ridge-blend.d.ts
declare const RIDGE_MEMBERS: {
  readonly linear: "products";
  readonly 'rbf-unscaled': "given";
  readonly rbf: "scaled";
  readonly laplacian: "ranks";
};
type RidgeName = keyof typeof RIDGE_MEMBERS;
interface RidgeMember extends LinearFit, KernelSettings {
  /** Whether the weights are over the scaled columns, and not over the landmarks. */
  isOverColumns: boolean;
  /** Its part in the blend. */
  weight: number;
}
interface RidgeBlend {
  /** The landmarks' columns, block by block. */
  landmarks: Matrix$1[];
  members: RidgeMember[];
}
//#endregion
//#region packages/auto/src/classifier/vote.d.ts
interface Voters {
  points: DenseMatrix;
  labels: SparseMatrix;
}
//#endregion
//#region packages/auto/src/classifier/score-vote.d.ts
interface ScoreVoters extends Voters {
  /** The labels' shares, which scores are compared around. */
  centre: Float64Array;
  /** With many labels, the directions in which their scores vary most. */
  directions: DenseMatrix | undefined;
}
//#endregion
//#region packages/auto/src/classifier/ensemble.d.ts
/** The members beside the ridge blend, with their parts in the stack unless the data says otherwise. */
declare const OPTIONAL_MEMBERS: {
  'score-vote': number;
  occa: number;
  forest: number;
};
type OptionalMember = keyof typeof OPTIONAL_MEMBERS;
interface Member {
  name: RidgeName | OptionalMember;
  /** Its part in the prediction. The weights sum to 1, and a member of weight 0 is not kept. */
  weight: number;
  /** On training rows that it was not fitted on: accuracy for classes, average precision for labels, or ROC AUC if no row has labels to rank. */
  score: number;
}
/** A member's scores in the stack. A vote has one for each size k of neighbourhood. */
interface Term {
  member: OptionalMember;
  k: number;
  /** Whether the scores count by their logarithm. */
  isLog: boolean;
  weight: number;
}
interface Ensemble {
  blocks: readonly Block[];
  blend: RidgeBlend;
  embedding: Embedding;
  calibration: Calibration;
  offsets: Float64Array;
  terms: Term[];
  /** Each of these is absent unless a term needs it. */
  scoreVoters: ScoreVoters | undefined;
  occaVoters: Voters | undefined;
  forest: Forest | undefined;
  members: Member[];
}
//#endregion
//#region packages/auto/src/auto-classifier.d.ts
/** The options of `AutoClassifier`. */
interface AutoClassifierOptions {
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
interface Model {
  ensemble: Ensemble;
  /** The threshold for labels. Classes have none. */
  threshold: number | undefined;
  /** For classes: what each probability is multiplied by before the greatest is taken. */
  classFactors: Float64Array | undefined;
}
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
declare class AutoClassifier extends ScoringClassifier<AutoClassifierOptions, Model> {
  #private;
  static readonly builtInName: string;
  constructor(given?: Partial<AutoClassifierOptions>);
  /**
   * Each model that was tried: its `name`, its `weight` in the prediction, and its `score` on training rows that
   * it was not fitted on. That score is average precision for labels, accuracy for classes, or ROC AUC if no row
   * has labels to rank.
   */
  get members(): Member[];
  /** A label with this probability or more is predicted, so a row may get none. Classes have no threshold. */
  get threshold(): number | undefined;
  /** An OCCA embedding of the rows: as many columns as X and Y have independent directions, and at most 50. */
  transform<I extends Input>(X: I): Output<I>;
  /** Fits, and gives the features of the training rows. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput): Output<I>;
  protected learn(X: Data, outputs: Outputs): Model;
  protected score(X: Data): DenseMatrix;
  protected probabilitiesFrom(probabilities: DenseMatrix): DenseMatrix;
  protected decide(probabilities: DenseMatrix): Target;
  protected isValidModel(model: Model, widths: readonly number[], outputs: number, isClasses: boolean): boolean;
}
//#endregion
//#region packages/auto/src/auto-search.d.ts
/** The options of `AutoSearch`. */
interface AutoSearchOptions extends SearchOptions {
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
declare class AutoSearch extends Search<AutoSearchOptions, Pipeline> {
  static readonly builtInName: string;
  constructor(options?: Partial<AutoSearchOptions>);
  get acceptsMissing(): boolean;
  protected spaceFor(data: JobData): SearchSpace;
}
//#endregion
//#region packages/auto/src/model-from-bytes.d.ts
/**
 * Reads a model that `modelToBytes`, `saveModel` or `ortholearn fit` wrote, as in a page that has fetched it. It
 * runs no code from the bytes.
 *
 * @example
 * const response = await fetch('tagger.model');
 * const model = await modelFromBytes(await response.arrayBuffer());
 */
declare function modelFromBytes<M extends Step = LoadedModel>(bytes: Uint8Array | ArrayBuffer): Promise<M>;
//#endregion
//#region packages/tables/src/options.d.ts
/** Names or glob patterns, as a list or in one comma-separated string, or a regular expression. */
type ColumnChoice = string | readonly string[] | RegExp;
interface EncodeOptions {
  /**
   * What a missing cell is: an error, or with 'keep' a NaN in X, for an imputer to fill.
   * @default 'error'
   */
  missing?: 'error' | 'keep';
  /**
   * What a category that the schema does not hold is: an error, or 0 in all its column's features.
   * @default 'error'
   */
  unseen?: 'error' | 'zeros';
}
//#endregion
//#region packages/tables/src/text/tfidf.d.ts
/** Saved as it stands. */
interface Vocabulary {
  terms: string[];
  /** A plain list in a schema, which must survive JSON. */
  idf: Float64Array | number[];
}
//#endregion
//#region packages/tables/src/text/text-features.d.ts
declare const ANALYZERS: readonly ["word", "char"];
type Analyzer = (typeof ANALYZERS)[number];
type Vocabularies = Record<Analyzer, Vocabulary>;
//#endregion
//#region packages/tables/src/schema/schema.d.ts
declare const SCHEMA_VERSION = 1;
/** A column of the file. A number gives one feature, and a one-hot column one for each category. */
type FeatureColumn = {
  name: string;
  encoding: 'number';
} | {
  name: string;
  encoding: 'one-hot';
  categories: string[]; /** Present if a cell is a list, with a 1 for each of its items: what parts them where they are not quoted. */
  listSeparator?: string;
};
/** A column of free text, with its terms and their inverse document frequencies. Its features come last. */
interface TextColumn {
  name: string;
  /** Its place among the file's feature columns, from 0. */
  position: number;
  word: {
    terms: string[];
    idf: number[];
  };
  char: {
    terms: string[];
    idf: number[];
  };
}
/** The features of one table. */
interface Features {
  columns: FeatureColumn[];
  texts?: TextColumn[];
}
/** How a file's columns became X and Y. Plain data, which survives JSON. */
interface InputSchema {
  /** The version of the schema's own format. */
  version: typeof SCHEMA_VERSION;
  /** The feature columns of one table. Exactly one of `columns` and `views` is present. */
  columns?: FeatureColumn[];
  /** The columns of free text, with their terms. */
  texts?: TextColumn[];
  /** The columns of each view. */
  views?: Record<string, Features>;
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
  /** The column that names the rows. */
  id?: string;
}
//#endregion
//#region packages/tables/src/encode-records.d.ts
/**
 * Makes X from plain objects, such as a request's JSON, for a model that was fitted on a file. Each record has
 * the file's column names as keys, and gives one row. With views, the result is a record of views. It works in a
 * browser.
 *
 * @example
 * const model = await loadModel('tickets.model');
 * const X = encodeRecords([{ body: 'I was charged twice' }], savedSchema(model));
 * X.rows; // 1
 */
declare function encodeRecords(records: readonly unknown[], schema: InputSchema, options?: EncodeOptions): Matrix$1 | Record<string, Matrix$1>;
//#endregion
//#region packages/tables/src/generators/multilabel.d.ts
interface MultilabelOptions {
  /**
   * The number of rows.
   * @default 600
   */
  rows?: number;
  /**
   * The columns of X.
   * @default 40
   */
  features?: number;
  /**
   * The columns of Y.
   * @default 6
   */
  labels?: number;
  /**
   * The standard deviation of the noise in each feature, where the signal's is 1.
   * @default 1
   */
  noise?: number;
  /**
   * The standard deviation of the part of each feature that the labels do not depend on.
   * @default 3
   */
  nuisance?: number;
  /**
   * The same seed gives the same data.
   * @default 0
   */
  seed?: number;
}
interface MultilabelData {
  X: DenseMatrix;
  Y: DenseMatrix;
  featureNames: string[];
  labelNames: string[];
}
/**
 * Generates data to try things on: `X`, a 0/1 matrix `Y`, `featureNames` and `labelNames`. The labels are
 * correlated and come from a few hidden factors, which the features carry under larger, unrelated ones.
 *
 * @example
 * makeMultilabel({ rows: 100 }).Y.columns; // 6
 */
declare function makeMultilabel(options?: MultilabelOptions): MultilabelData;
//#endregion
//#region packages/tables/src/generators/two-views.d.ts
interface TwoViewsOptions {
  /**
   * The number of rows. The paper has 10,000.
   * @default 1000
   */
  rows?: number;
  /**
   * The columns of X. The paper has 1,000.
   * @default 100
   */
  xFeatures?: number;
  /**
   * The columns of Y. The paper has 1,000.
   * @default 100
   */
  yFeatures?: number;
  /**
   * The scale of the noise, which is the paper's λ.
   * @default 2e-4
   */
  noise?: number;
  /**
   * The same seed gives the same data.
   * @default 0
   */
  seed?: number;
}
/**
 * Generates the paper's synthetic data, `X` and `Y`. Each is P Z + Q W + λ E, with Z and W shared and all
 * entries normal.
 *
 * @example
 * makeTwoViews({ rows: 200, xFeatures: 10, yFeatures: 8 }).Y.columns; // 8
 */
declare function makeTwoViews(options?: TwoViewsOptions): {
  X: DenseMatrix;
  Y: DenseMatrix;
};
//#endregion
//#region packages/tables/src/generators/views.d.ts
interface ViewsOptions {
  /**
   * The number of rows.
   * @default 300
   */
  rows?: number;
  /**
   * The width of each view. A list names them view1, view2, …
   * @default [30, 20, 10]
   */
  features?: readonly number[] | Readonly<Record<string, number>>;
  /**
   * The number of classes, which are of equal size.
   * @default 4
   */
  classes?: number;
  /**
   * The standard deviation of the noise in each feature, where the signal's is about 1.
   * @default 1
   */
  noise?: number;
  /**
   * The same seed gives the same data.
   * @default 0
   */
  seed?: number;
}
/**
 * Generates a record of views `X`, and a class for each row as `Y`. The views share their classes' positions,
 * and each has factors of its own.
 *
 * @example
 * Object.keys(makeViews({ features: { image: 30, text: 20 } }).X); // ['image', 'text']
 */
declare function makeViews(options?: ViewsOptions): {
  X: Record<string, DenseMatrix>;
  Y: number[];
};
//#endregion
//#region packages/tables/src/saved-schema.d.ts
/**
 * The schema that a loaded model was saved with, for `encodeRecords` or `loadDataset`. It throws if there is
 * none.
 *
 * @example
 * savedSchema(await loadModel('tickets.model')).labelNames; // ['billing', 'bug', 'login', 'urgent']
 */
declare function savedSchema(model: object): InputSchema;
//#endregion
//#region packages/tables/src/encode/ids.d.ts
/** The column that names the rows, with its cells as typed. */
interface Ids {
  name: string;
  values: string[];
}
//#endregion
//#region packages/tables/src/records/field-forms.d.ts
/** One value, an object, or the length of a list. */
type Form = 'value' | 'object' | number;
//#endregion
//#region packages/tables/src/records/record-encoding.d.ts
/** Saved as it stands. */
interface RecordEncoding {
  columns: FeatureColumn[];
  /** The training mean of each of their features, which fills its gaps. */
  means: Float64Array;
  texts: ({
    name: string;
  } & Vocabularies)[];
  /** The records' own keys that are in use, those that had no values among them. */
  fields: string[];
  /** Those of them that every training record had. */
  usualFields: string[];
  forms: [string, Form][];
  /** It was fitted on a fold of a search, which cannot show all that the data may hold. */
  isOfFold: boolean;
}
//#endregion
//#region packages/tables/src/records/record-encoder.d.ts
/** The options of `RecordEncoder`. */
interface RecordEncoderOptions {
  /** The only fields to encode, beside those of `text`. By default all but `id`. */
  columns: ColumnChoice | undefined;
  /** The fields to leave out. They may hold anything. */
  ignore: ColumnChoice | undefined;
  /** Fields whose values are categories exactly as typed, even where they look like numbers or dates. */
  categories: ColumnChoice | undefined;
  /** Fields of free text, to encode by sublinear TF-IDF of 1 to 2 words and of 2 to 5 characters. */
  text: ColumnChoice | undefined;
  /**
   * Whether a category that training never met is 0 in all its field's features, or an error.
   * @default 'zeros'
   */
  unseen: 'zeros' | 'error';
}
/** The key under which a fitted encoder lists the fields that it reads. */
declare const USED_FIELDS: unique symbol;
/**
 * Turns n records into an n × `featureNames.length` matrix, as `loadDataset` reads JSON Lines: numbers as they
 * are, words and booleans one-hot, and a feature for each part of a nested object or a list of numbers, and for
 * each item of other lists. By default it encodes every field but `id`. A gap gets its feature's training mean,
 * and extra fields are ignored. The result is dense, or sparse with `text`. Options name fields by a list, a
 * comma-separated string, patterns such as `tag_*`, or a RegExp.
 *
 * @example
 * const encoder = new RecordEncoder({ text: ['body'] }).fit([
 *   { body: 'charged twice', plan: 'pro', seats: 12 },
 *   { body: 'cannot log in', plan: 'free', seats: null },
 * ]);
 * encoder.transform([{ body: 'I was charged', plan: 'pro', seats: 3 }]);
 */
declare class RecordEncoder extends Estimator<RecordEncoderOptions, RecordEncoding, AnyData> {
  #private;
  static readonly builtInName: string;
  constructor(options?: Partial<RecordEncoderOptions>);
  /** The columns' names, such as `seats` and `plan=pro`, and after those `body:word=charged` and `body:char=ch`. */
  get featureNames(): string[];
  get [ACCEPTS_ITEMS](): boolean;
  get [USED_FIELDS](): readonly string[] | undefined;
  /** Learns the fields, their categories and their terms, and gives this encoder. */
  fit(X: readonly object[], Y?: TargetInput): this;
  /** Gives a row of features for each of the records. */
  transform(X: readonly object[]): Matrix$1;
  /** Fits, and gives the features of the training rows. */
  fitTransform(X: readonly object[], Y?: TargetInput): Matrix$1;
  [SNAPSHOT](): Snapshot;
  [RESTORE](snapshot: Snapshot): void;
  protected isValidState(state: RecordEncoding, widths: readonly number[]): boolean;
}
//#endregion
//#region packages/tables/src/text/tfidf-vectorizer.d.ts
/** The options of `TfidfVectorizer`. */
interface TfidfVectorizerOptions {
  /**
   * Whether terms are made of words or of characters.
   * @default 'word'
   */
  analyzer: 'word' | 'char';
  /**
   * The fewest and the most words or characters in a term, as `[min, max]`.
   * @default [1, 1]
   */
  ngramRange: readonly number[];
  /**
   * Keeps only the terms that this many training texts have.
   * @default 1
   */
  minCount: number;
  /** Keeps only this many terms, those that come most often. By default all. */
  maxFeatures: number | undefined;
  /**
   * Counts a term that a text has n times as 1 + ln n.
   * @default false
   */
  sublinear: boolean;
}
type Texts = readonly (string | null)[];
/**
 * Turns n strings into a sparse n × `vocabulary.length` matrix of TF-IDF weights, with rows of length 1.
 * `null` is an empty text. By default the terms are single words, whatever their case, and all are kept.
 * In a script without spaces, each pair of characters counts as a word.
 *
 * @example
 * const words = new TfidfVectorizer({ ngramRange: [1, 2] }).fit(['charged twice', 'cannot log in']);
 * words.transform(['I was charged']).columns; // 8
 */
declare class TfidfVectorizer extends Estimator<TfidfVectorizerOptions, Vocabulary, AnyData> {
  #private;
  static readonly builtInName: string;
  constructor(options?: Partial<TfidfVectorizerOptions>);
  /** The terms, in the order of the columns. */
  get vocabulary(): string[];
  get [ACCEPTS_ITEMS](): boolean;
  /** Learns the terms and their weights, and gives this vectorizer. */
  fit(X: Texts, Y?: TargetInput): this;
  /** Gives a row of features for each of the texts. */
  transform(X: Texts): SparseMatrix;
  /** Fits, and gives the features of the training rows. */
  fitTransform(X: Texts, Y?: TargetInput): SparseMatrix;
  protected isValidState(state: Vocabulary, widths: readonly number[]): boolean;
}
//#endregion
export { MljsClassifier as A, TfjsClassifier as C, toMljs as D, NearestNeighborsOptions as E, KNeighborsClassifier as M, NeighbourOptions as N, MLkNN as O, LogisticRegressionOptions as S, NearestNeighbors as T, AutoClassifier as _, Ids as a, RidgeClassifierOptions as b, makeTwoViews as c, InputSchema as d, ColumnChoice as f, AutoSearchOptions as g, AutoSearch as h, RecordEncoderOptions as i, MljsClassifierOptions as j, MLkNNOptions as k, makeMultilabel as l, modelFromBytes as m, TfidfVectorizerOptions as n, savedSchema as o, EncodeOptions as p, RecordEncoder as r, makeViews as s, TfidfVectorizer as t, encodeRecords as u, AutoClassifierOptions as v, TfjsClassifierOptions as w, LogisticRegression as x, RidgeClassifier as y };