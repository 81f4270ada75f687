import { B as FittedOn, C as Work, D as FITTED_COPY, E as ACCEPTS_ITEMS, F as ParamsOf, G as Output, H as KeptLabels, I as Step, J as Target, K as SameForm, L as AnyData, O as HAS_ASYNC_METHODS, Q as BackendChoice, R as AnyInput, S as Estimator, U as Label, V as Input, W as MatrixInput, Y as TargetInput, a as Warning, c as ShareListener, f as Prediction, k as PRECOMPUTE, o as Workers, q as TagLists, rt as ErrorCode, s as RowResults, w as Configurable, x as Transformation, z as Data } from "./index-BpV7pG2D.cjs";

//#region packages/metrics/src/classification.d.ts
/**
 * The share of row–label pairs that are wrong, or for classes the share of rows. Lower is better. Y and
 * `predicted` are both 0/1 matrices, tag lists or lists of classes.
 *
 * @example
 * hammingLoss([[1, 0], [0, 1]], [[1, 1], [0, 1]]); // 0.25
 */
declare function hammingLoss(Y: TargetInput, predicted: TargetInput): number;
/**
 * The share of rows that are wholly right. Y and `predicted` are both 0/1 matrices, tag lists or lists of
 * classes.
 *
 * @example
 * accuracy(['cat', 'dog', 'dog', 'owl'], ['cat', 'dog', 'owl', 'owl']); // 0.75
 */
declare function accuracy(Y: TargetInput, predicted: TargetInput): number;
interface F1Options {
  /**
   * Over all row–label pairs ('micro'), the mean over labels ('macro'), that mean weighted by their rows
   * ('weighted'), the mean over rows ('samples'), or for the positive one of two classes ('binary').
   * @default 'micro'
   */
  average: 'micro' | 'macro' | 'weighted' | 'samples' | 'binary';
  /** The class that 'binary' scores. By default it is 1 or true, or else the later of the two. */
  positive: Label | boolean | undefined;
}
/**
 * The harmonic mean of precision and recall, by default over all row–label pairs. A label or a row with nothing
 * true and nothing predicted scores 0. Y and `predicted` are both 0/1 matrices, tag lists or lists of classes.
 *
 * @example
 * f1Score([['billing', 'urgent'], ['login']], [['billing'], ['login']]); // 0.8
 */
declare function f1Score(Y: TargetInput, predicted: TargetInput, options?: Partial<F1Options>): number;
type ClassList = ArrayLike<Label> | ArrayLike<boolean>;
/**
 * For classes, how many rows of each true class (down) were given each class (across), over the classes of
 * both lists, ascending. For labels or tags, [[true negatives, false positives], [false negatives, true
 * positives]] for each.
 *
 * @example
 * confusionMatrix(['cat', 'cat', 'dog'], ['cat', 'dog', 'dog']); // [[1, 1], [0, 1]]
 */
declare function confusionMatrix(Y: ClassList, predicted: ClassList): number[][];
declare function confusionMatrix(Y: MatrixInput | TagLists, predicted: TargetInput): number[][][];
declare function confusionMatrix(Y: TargetInput, predicted: TargetInput): number[][] | number[][][];
/** How well one label or class was predicted. */
interface LabelScore {
  /** The class or the tag, as text. A 0/1 matrix has no names. It is not enumerable, so spreading leaves it out. */
  readonly label?: string;
  /** How many rows have the label. */
  support: number;
  /** The share of the rows given the label that have it. */
  precision: number;
  /** The share of the rows with the label that were given it. */
  recall: number;
  /** The harmonic mean of precision and recall. */
  f1: number;
}
/**
 * The `support`, `precision`, `recall` and `f1` of each column of Y, or of each class or tag that either side
 * holds, in ascending order. A class or a tag also has its name as `label`, which is not enumerable.
 * `plotLabelResults` takes the result as it is.
 *
 * @example
 * const [cats] = scoresByLabel(['cat', 'cat', 'dog'], ['cat', 'dog', 'dog']);
 * cats.recall; // 0.5
 */
declare function scoresByLabel(Y: TargetInput, predicted: TargetInput): LabelScore[];
//#endregion
//#region packages/metrics/src/ranking.d.ts
interface RankingOptions {
  /** For tag lists, the tags that the scores' columns stand for. A model's own `predictProba` needs none. */
  classes: readonly Label[] | undefined;
}
/**
 * The share of a row's pairs of a true and a false label that are in the wrong order or tied, averaged over the
 * rows. Lower is better. Y is a 0/1 matrix or tag lists, and `scores` is rows × labels.
 *
 * @example
 * rankingLoss([[1, 0, 1]], [[0.9, 0.5, 0.1]]); // 0.5
 */
declare const rankingLoss: (Y: TargetInput, scores: MatrixInput, options?: Partial<RankingOptions>) => number;
/**
 * The share of rows in which a false label has the top score. Lower is better. Y is a 0/1 matrix or tag lists,
 * and `scores` is rows × labels.
 *
 * @example
 * oneError([[1, 0, 1]], [[0.9, 0.5, 0.1]]); // 0
 */
declare const oneError: (Y: TargetInput, scores: MatrixInput, options?: Partial<RankingOptions>) => number;
/**
 * How far down a row's ranking its last true label lies, counted from 0 and averaged over the rows. Lower is
 * better. Y is a 0/1 matrix or tag lists, and `scores` is rows × labels.
 *
 * @example
 * coverage([[1, 0, 1]], [[0.9, 0.5, 0.1]]); // 2
 */
declare const coverage: (Y: TargetInput, scores: MatrixInput, options?: Partial<RankingOptions>) => number;
/**
 * How well the scores rank each row's true labels above its others, where 1 is perfect. For each true label it
 * takes the share of true ones among those ranked at least as high. A true tag that the model never met ranks
 * last. Y is a 0/1 matrix or tag lists, and `scores` is rows × labels.
 *
 * @example
 * averagePrecision([[1, 0, 1]], [[0.9, 0.5, 0.1]]); // 0.833
 */
declare const averagePrecision: (Y: TargetInput, scores: MatrixInput, options?: Partial<RankingOptions>) => number;
//#endregion
//#region packages/metrics/src/scorers.d.ts
/** Scores a fitted estimator on held-out rows. Losses are reported as they are, never negated. */
interface Scorer<E = never> {
  /** The name under which its scores are reported. */
  readonly name: string;
  /** Whether a search looks for the greatest score, or the least. */
  readonly greaterIsBetter: boolean;
  /** Gives the score of a fitted estimator on the test rows. */
  score(estimator: E, X: Data, Y: Target): number;
}
/**
 * A scorer as a function, for which greater is better. X and Y come in the form in which the search was given
 * them, so they can be passed to the estimator and to the metrics. It may be asynchronous.
 */
type ScoreFunction<E = never> = AsyncScorer<E>['score'];
/** A scorer whose `score` may be asynchronous. */
interface AsyncScorer<E = never> extends Omit<Scorer, 'score'> {
  score(estimator: E, X: Data, Y: Target): number | PromiseLike<number>;
}
type ScorerChoice<E = never> = MetricName | AsyncScorer<E> | ScoreFunction<E>;
interface Rule {
  greaterIsBetter: boolean;
  score(estimator: Step, X: AnyData, Y: Target): Work<number>;
}
/** Refuses a metric that has no value for a target of this kind, so that a caller can find out before any fit. */
declare const RULES: {
  hammingLoss: Rule;
  rankingLoss: Rule;
  oneError: Rule;
  coverage: Rule;
  averagePrecision: Rule;
  accuracy: Rule;
  f1Micro: Rule;
  f1Macro: Rule;
  f1Samples: Rule;
  f1Weighted: Rule;
  f1Binary: Rule;
  rocAuc: Rule;
  logLoss: Rule;
  precisionAt1: Rule;
  precisionAt3: Rule;
  precisionAt5: Rule;
};
/**
 * The metrics that `scoring` takes by name. 'f1Binary' needs one label, or classes that are 0 and 1 or booleans.
 */
type MetricName = keyof typeof RULES;
//#endregion
//#region packages/metrics/src/scored-labels.d.ts
/** A matrix with a column for each label or class, or one score for each row, that of the second of two classes. */
type ScoresInput = MatrixInput | ArrayLike<number>;
interface ScoreColumnOptions {
  /** The classes or tags that the scores' columns stand for. A model's own `predictProba` needs none. */
  classes: readonly (Label | boolean)[] | undefined;
}
//#endregion
//#region packages/metrics/src/probabilistic.d.ts
interface RocAucOptions extends ScoreColumnOptions {
  /**
   * The mean over labels, that mean weighted by their rows, or one curve for all row–label pairs.
   * @default 'macro'
   */
  average: 'macro' | 'weighted' | 'micro';
}
/**
 * The area under the ROC curve, of each label or class against the rest. A label that every row has, or none,
 * has no curve and is left out of the mean. `scores` is rows × labels or classes; two classes may have one score
 * for each row, that of the second.
 *
 * @example
 * rocAuc([0, 0, 1, 1], [0.1, 0.4, 0.35, 0.8]); // 0.75
 */
declare function rocAuc(Y: TargetInput, scores: ScoresInput, options?: Partial<RocAucOptions>): number;
/**
 * The mean of −ln(the probability given to the truth): over rows for classes, and over row–label pairs for
 * labels. A row of classes is rescaled to sum to 1.
 * Probabilities are kept 2.2e-16 away from 0 and 1, so a sure mistake costs about 36.
 *
 * @example
 * logLoss(['cat', 'dog'], [[0.9, 0.1], [0.2, 0.8]]); // 0.164
 */
declare function logLoss(Y: TargetInput, probabilities: ScoresInput, options?: Partial<ScoreColumnOptions>): number;
interface PrecisionAtKOptions extends ScoreColumnOptions {
  /**
   * How many of each row's best-scored labels count.
   * @default 1
   */
  k: number;
}
/**
 * The share of each row's k best-scored labels that are its own, averaged over all rows. Among tied labels
 * the row's own come last, so the order of the labels never matters. The third argument is k, or options.
 *
 * @example
 * precisionAtK([[1, 0, 1]], [[0.9, 0.5, 0.1]], 2); // 0.5
 */
declare function precisionAtK(Y: TargetInput, scores: ScoresInput, options?: number | Partial<PrecisionAtKOptions>): number;
//#endregion
//#region packages/model-selection/src/splitters/splitter.d.ts
/** One split of the rows. */
interface Fold {
  /** The numbers of the rows to fit on, from 0. */
  train: number[];
  /** The numbers of the rows to score on. */
  test: number[];
}
/** What `cv` takes to cut the rows into folds. */
interface Splitter {
  /** Yields a `{ train, test }` of row numbers for each fold. */
  split(X: Input, Y?: TargetInput, groups?: ArrayLike<Label>): Iterable<Fold>;
}
interface Samples {
  rows: number;
  Y: Target | undefined;
  groups: readonly Label[] | undefined;
}
declare abstract class BaseSplitter<O extends object> extends Configurable<O> implements Splitter {
  /** Yields a `{ train, test }` of row numbers for each fold. */
  split(X: AnyInput, Y?: TargetInput, groups?: ArrayLike<Label>): IterableIterator<Fold>;
  protected abstract folds(samples: Samples): Fold[];
}
interface KFoldOptions {
  /**
   * How many folds there are.
   * @default 5
   */
  nSplits: number;
  /**
   * Whether the rows are dealt in random order.
   * @default false
   */
  shuffle: boolean;
  /**
   * Seeds the shuffling.
   * @default 0
   */
  seed: number;
}
/** A splitter that tests each row exactly once. Both sides of a fold are ascending. */
declare abstract class Partitioner extends BaseSplitter<KFoldOptions> {
  constructor(options?: Partial<KFoldOptions>);
  /** The fold that tests each row. `arrange` shuffles a list if the options say so. */
  protected abstract assign(samples: Samples, arrange: <T>(items: T[]) => T[]): ArrayLike<number>;
  protected folds(samples: Samples): Fold[];
  protected requireEnough(count: number, things: string): void;
}
//#endregion
//#region packages/model-selection/src/splitters/cv.d.ts
/** A number of shuffled folds (by group if there are groups, else stratified for class labels), a splitter, or the folds themselves. */
type CrossValidation = number | Splitter | readonly Fold[];
/** Row numbers in a form that threads share. */
interface PackedFold {
  train: Int32Array;
  test: Int32Array;
}
//#endregion
//#region packages/model-selection/src/execution/job.d.ts
type Candidate = Readonly<Record<string, unknown>>;
interface JobData {
  X: AnyData;
  /** Absent only where every scorer is a user's. */
  Y: Target | undefined;
  groups: readonly Label[] | undefined;
}
interface Plan {
  estimator: Step;
  candidates: readonly Candidate[];
  folds: readonly PackedFold[];
  scoring: readonly ScorerChoice[];
  backend: BackendChoice;
}
/** Every candidate is to be fitted and scored on every fold. */
interface Job {
  data: JobData;
  plan: Plan;
  /** What row-wise functions have given so far, in this job or in the search around it. */
  rowResults: RowResults;
}
/** One fold, with candidates that share their first steps. */
interface Task {
  id: number;
  fold: number;
  candidates: number[];
}
/** An error as plain data, so that it is the same from any executor and can be saved. */
interface Failure {
  name: string;
  code: ErrorCode | undefined;
  message: string;
}
/** One candidate on one fold. */
interface Outcome {
  /** One for each scorer, or none after an error. With nothing to rank it is NaN, which comes back from JSON as null. */
  scores: number[];
  seconds: number;
  /** What shared work that earlier candidates did would have added. Older checkpoints lack it. */
  sparedSeconds?: number;
  error?: Failure;
  /** What a nested search chose, with steps by their class names. */
  bestParams?: Record<string, unknown>;
}
interface TaskResult {
  outcomes: Outcome[];
  warnings: Warning[];
}
/** An executor's hold on one job. */
interface OpenJob {
  /** Calls `onResult` exactly once for each task, in any order. Until then it may tell `onShare` how far the task is. */
  run(tasks: readonly Task[], onResult: (task: Task, result: TaskResult) => void, onShare?: (task: Task, share: number) => void): Promise<void>;
  /** Fits a candidate on all rows, away from the calling thread. Gives nothing if the fit cannot be sent back. */
  refit?(candidate: number, onShare?: ShareListener): Promise<{
    model: Step;
    warnings: Warning[];
  } | undefined>;
  close(): Promise<void>;
}
/** Where tasks run: inline, on threads or on other machines. */
interface Executor {
  /** Once `signal` is aborted, the open job's promises reject promptly. */
  open(job: Job, signal: AbortSignal): Promise<OpenJob>;
}
//#endregion
//#region packages/model-selection/src/execution/task-runner.d.ts
/** How a search is fitted within another: on the outer one's backend, under its signal, into its warnings. */
declare const FIT_WITHIN: unique symbol;
interface SearchContext {
  backend: Job['plan']['backend'];
  signal: AbortSignal | undefined;
  warnings: Warning[];
  rowResults: RowResults;
  /** Hears how far the search, or the fit, is. */
  onShare?: ShareListener | undefined;
}
//#endregion
//#region packages/model-selection/src/execution/run-job.d.ts
/** How far a search is, counted in fits: one for each candidate on each fold. */
interface Progress {
  /** The fits that are done. */
  completed: number;
  /** All the fits. */
  total: number;
  /** Those of the completed fits that came from the checkpoint. */
  resumed: number;
}
/** How a search runs. None of these changes its results. */
interface RunOptions {
  /**
   * How many worker threads to use, or 'all' for one on each core. With 1, the search runs in the calling
   * thread.
   * @default 1
   */
  workers: Workers;
  /** Runs the fits elsewhere, in place of `workers`, as a `RedisExecutor` does. */
  executor: Executor | undefined;
  /** A file that keeps finished tasks, so that a rerun does only the rest. */
  checkpoint: string | URL | undefined;
  /** Called with the counts of fits after each task, and at the start if some were resumed. */
  onProgress: ((progress: Progress) => void) | undefined;
  /**
   * Called with an estimate of the share of this run's work that is done, from 0 to 1, for a progress bar. It
   * also counts the refit, and moves within a nested search or an `AutoClassifier`, where `onProgress` stands still.
   */
  onShareDone: ((share: number) => void) | undefined;
  /** Stops the search, which then rejects with the code `ABORTED`. */
  signal: AbortSignal | undefined;
}
//#endregion
//#region packages/model-selection/src/search/evaluation.d.ts
type Scoring<E = never> = ScorerChoice<E> | readonly ScorerChoice<E>[];
interface EvaluationOptions<E = never> extends RunOptions {
  /**
   * A metric's name, a function or a scorer, or a list of those, of which the first decides. By default it is
   * accuracy for classes and average precision for labels, or Hamming loss if they have nothing to rank.
   */
  scoring: Scoring<E> | undefined;
  /**
   * A splitter, a list of folds, or a number of shuffled folds, by default 5. Those are by group if there are
   * `groups`, and else stratified for classes.
   */
  cv: CrossValidation | undefined;
}
interface Summary {
  /** The mean over the folds. */
  mean: number;
  /** The standard deviation, with the number of folds as the divisor. */
  std: number;
  /** One for each fold. A fold with nothing to rank has NaN, and is left out of `mean` and `std`. */
  scores: number[];
}
//#endregion
//#region packages/model-selection/src/search/cross-validate.d.ts
/** The options of `crossValidate`. */
interface CrossValidateOptions<E = never> extends EvaluationOptions<E> {
  /** A label for each row, for GroupKFold. */
  groups: ArrayLike<Label> | undefined;
}
/** What `crossValidate` gives. */
interface CrossValidateResult {
  /** For each metric, its `mean`, its `std` and its `scores` on the folds. */
  metrics: Record<string, Summary>;
  /** The time of the fits and the scoring, summed over the folds. */
  seconds: number;
  /** If the estimator is a search: what it chose on each fold, with steps by their class names. */
  bestParams?: Record<string, unknown>[];
}
/**
 * Estimates how well an estimator does on new rows. It fits a clone on each fold's training rows, by default of
 * 5 folds, and scores it on the rest. A search is tuned afresh on each fold, so its score is not optimistic.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * const { metrics } = await crossValidate(new MLkNN(), X, Y, { scoring: ['averagePrecision', 'f1Micro'] });
 * metrics.f1Micro.scores.length; // 5
 */
declare function crossValidate<E extends Step>(estimator: E, X: AnyInput, Y: TargetInput | undefined, options?: Partial<CrossValidateOptions<E>>): Promise<CrossValidateResult>;
//#endregion
//#region packages/model-selection/src/search/grid.d.ts
/** The values to try for each parameter. A whole step is a parameter too. */
type Grid<E> = { readonly [K in keyof ParamsOf<E>]?: readonly ParamsOf<E>[K][] };
//#endregion
//#region packages/model-selection/src/search/results.d.ts
/** How one candidate of a search did. `console.table(search.results)` shows them all. */
interface SearchResult<P = Candidate> {
  /** The values that the candidate took from the grid. */
  params: P;
  /** The scores by each metric. It is empty for a candidate that failed. */
  metrics: Record<string, Summary>;
  /** The mean of the deciding metric. */
  score: number | undefined;
  /** The best has rank 1, and equal scores share a rank. */
  rank: number | undefined;
  /** The first error, if the candidate failed on any fold. It then has no score and no rank. */
  error: Failure | undefined;
  /** Its share of the time on all folds. Time for shared work is divided in step with what each would take alone. */
  seconds: number;
}
//#endregion
//#region packages/model-selection/src/search/search.d.ts
interface SearchOptions<E = never> extends EvaluationOptions<E> {
  /**
   * Whether to fit the best candidate on all rows. A metric's name also makes that metric decide, not the first.
   * @default true
   */
  refit: boolean | string;
}
interface FitOptions {
  /** A label for each row, for GroupKFold. */
  groups?: ArrayLike<Label>;
}
interface State<E> {
  results: SearchResult[];
  bestIndex: number;
  bestEstimator: E | undefined;
}
/** What to search on some data. */
interface SearchSpace {
  estimator: Step;
  candidates: Candidate[];
  /** The folds to use when the options give none. */
  cv?: CrossValidation;
  scoring?: Scoring;
}
/** Scores candidates by cross-validation and keeps the best. The first of equal candidates wins. */
declare abstract class Search<O extends SearchOptions, E extends Step> extends Estimator<O, State<E>, AnyData> {
  protected abstract spaceFor(data: JobData): SearchSpace;
  /**
   * A result for each candidate, in the grid's order. A candidate that fails on any fold has an `error` and no
   * rank.
   */
  get results(): SearchResult<Partial<ParamsOf<E>>>[];
  /** The values that the best candidate took from the grid. The first of equal candidates wins. */
  get bestParams(): Partial<ParamsOf<E>>;
  /** The best candidate's mean score. It chose that candidate, so it is a little optimistic. */
  get bestScore(): number;
  /** The best candidate, fitted on all rows. */
  get bestEstimator(): E;
  /** The classes or the tags, in the order of `predictProba`'s columns. */
  get classes(): Label[] | undefined;
  get [HAS_ASYNC_METHODS](): true;
  get [ACCEPTS_ITEMS](): boolean;
  /**
   * Scores every candidate, and fits the best on all rows. It waits for asynchronous steps. The third argument
   * may give `groups`, a label for each row. Y may be left out if every scorer is your own. If all candidates
   * fail, it throws the first cause.
   */
  fit<T extends KeptLabels>(X: AnyInput, Y: T, options?: FitOptions): Promise<FittedOn<this, T>>;
  fit(X: AnyInput, Y?: TargetInput, options?: FitOptions): Promise<this>;
  /** Gives classes, tag lists or a 0/1 matrix, as Y was. */
  predict<I extends AnyInput>(X: I): Prediction<E, I>;
  /** `predict`, waiting for any step that is asynchronous. */
  predictAsync<I extends AnyInput>(X: I): Promise<Prediction<E, I>>;
  /** The probabilities, as rows × labels or rows × classes, in the order of `classes`. */
  predictProba<I extends AnyInput>(X: I): Output<I>;
  /** `predictProba`, waiting for any step that is asynchronous. */
  predictProbaAsync<I extends AnyInput>(X: I): Promise<Output<I>>;
  /** Gives the best estimator's features of new rows. */
  transform<I extends AnyInput>(X: I): Transformation<E, I>;
  /** `transform`, waiting for any step that is asynchronous. */
  transformAsync<I extends AnyInput>(X: I): Promise<Transformation<E, I>>;
  protected isValidState({
    results,
    bestIndex,
    bestEstimator
  }: State<E>): boolean;
  [FITTED_COPY](onExposure: () => void): this;
  [FIT_WITHIN](data: JobData, context: SearchContext): Promise<void>;
}
//#endregion
//#region packages/model-selection/src/search/grid-search.d.ts
interface Options$1<E extends Step> extends SearchOptions {
  estimator: E;
  grid: object;
}
/** The options of `GridSearch`. */
interface GridSearchOptions<E extends Step> extends Partial<SearchOptions<NoInfer<E>>> {
  /** The estimator or pipeline to tune. It is cloned, and never fitted itself. */
  estimator: E;
  /**
   * The values to try for each parameter. Every combination is a candidate, and a list of grids gives each
   * grid's in turn.
   */
  grid: NoInfer<Grid<E> | readonly Grid<E>[]>;
}
/**
 * Tries every combination of some values by cross-validation, and fits the best on all rows. The search then
 * predicts as that estimator does. Work that candidates have in common is done once, so several values of k cost
 * about as much as one. In TypeScript, a wrong key in the grid does not compile.
 *
 * @example
 * const { X, Y } = makeMultilabel({ rows: 200 });
 * const search = new GridSearch({
 *   estimator: new Pipeline([['occa', new OCCA()], ['knn', new MLkNN()]]),
 *   grid: { occa__ridge: [0.3, 3], knn__k: [9, 25] },
 * });
 * await search.fit(X, Y);
 * console.table(search.results);
 */
declare class GridSearch<E extends Step = Step> extends Search<Options$1<E>, E> {
  static readonly builtInName: string;
  constructor(options: GridSearchOptions<E>);
  get acceptsMissing(): boolean;
  protected checkTogether({
    estimator,
    grid
  }: Options$1<E>): void;
  [PRECOMPUTE](X: AnyData): Work<undefined>;
  protected spaceFor(): SearchSpace;
}
//#endregion
//#region packages/model-selection/src/search/random-search.d.ts
/** Numbers from `min` to `max`: uniform, or with `log` uniform in the logarithm. */
interface Range {
  min: number;
  max: number;
  log?: boolean;
  integer?: boolean;
}
type RandomGrid<E> = { readonly [K in keyof ParamsOf<E>]?: readonly ParamsOf<E>[K][] | (number extends ParamsOf<E>[K] ? Range : never) };
interface Sampling {
  /**
   * How many distinct candidates to try, or all if there are fewer.
   * @default 10
   */
  nIter: number;
  /**
   * Seeds the drawing of the candidates.
   * @default 0
   */
  seed: number;
}
interface Options<E extends Step> extends SearchOptions, Sampling {
  estimator: E;
  grid: object;
}
/** The options of `RandomSearch`. */
interface RandomSearchOptions<E extends Step> extends Partial<SearchOptions<NoInfer<E>> & Sampling> {
  /** The estimator or pipeline to tune. It is cloned, and never fitted itself. */
  estimator: E;
  /**
   * A list, or a range `{ min, max, log, integer }`, for each parameter. With a list of grids, each candidate
   * comes from one of them at random.
   */
  grid: NoInfer<RandomGrid<E> | readonly RandomGrid<E>[]>;
}
/**
 * Like `GridSearch`, but it tries only a seeded sample of the given lists and ranges, by default 10 candidates.
 *
 * @example
 * const { X, Y } = makeMultilabel({ rows: 200 });
 * const search = new RandomSearch({ estimator: new MLkNN(), grid: { k: { min: 3, max: 50, log: true, integer: true } }, nIter: 4 });
 * (await search.fit(X, Y)).results.length; // 4
 */
declare class RandomSearch<E extends Step = Step> extends Search<Options<E>, E> {
  static readonly builtInName: string;
  constructor(options: RandomSearchOptions<E>);
  get acceptsMissing(): boolean;
  protected checkTogether({
    estimator,
    grid
  }: Options<E>): void;
  [PRECOMPUTE](X: AnyData): Work<undefined>;
  protected spaceFor(): SearchSpace;
}
//#endregion
//#region packages/model-selection/src/splitters/k-folds.d.ts
type Arrange = <T>(items: T[]) => T[];
/** How many of `count` rows each fold gets when they are dealt in turn, after `dealt` others. */
/**
 * Cuts the rows into runs, by default 5 and in order, and tests each once. The first runs are a row longer where
 * the rows do not divide.
 *
 * @example
 * const X = [[0], [1], [2], [3]];
 * [...new KFold({ nSplits: 2 }).split(X)].map(({ test }) => test); // [[0, 1], [2, 3]]
 */
declare class KFold extends Partitioner {
  static readonly builtInName: string;
  protected assign({
    rows
  }: Samples, arrange: Arrange): Int32Array;
}
/**
 * Folds that keep the share of each class. Y has a class for each row.
 *
 * @example
 * const X = [[0], [1], [2], [3]];
 * [...new StratifiedKFold({ nSplits: 2 }).split(X, ['a', 'a', 'b', 'b'])].map(({ test }) => test); // [[0, 2], [1, 3]]
 */
declare class StratifiedKFold extends Partitioner {
  static readonly builtInName: string;
  protected assign({
    rows,
    Y
  }: Samples, arrange: Arrange): Int32Array;
}
/**
 * Folds that never part a group, such as the rows of one customer. The largest groups go first, each to the fold
 * with the fewest rows.
 *
 * @example
 * const X = [[0], [1], [2], [3]];
 * [...new GroupKFold({ nSplits: 2 }).split(X, undefined, [7, 7, 7, 9])].map(({ test }) => test); // [[0, 1, 2], [3]]
 */
declare class GroupKFold extends Partitioner {
  static readonly builtInName: string;
  protected assign({
    rows,
    groups
  }: Samples, arrange: Arrange): Int32Array;
}
//#endregion
//#region packages/model-selection/src/splitters/multilabel-stratified-k-fold.d.ts
/**
 * Folds of `KFold`'s sizes that keep the share of each label, by iterative stratification. Y is a 0/1 matrix or
 * tag lists.
 *
 * @example
 * const { X, Y } = makeMultilabel({ rows: 100 });
 * [...new MultilabelStratifiedKFold().split(X, Y)][0].test.length; // 20
 */
declare class MultilabelStratifiedKFold extends Partitioner {
  static readonly builtInName: string;
  protected assign({
    rows,
    Y
  }: Samples, arrange: <T>(items: T[]) => T[]): Int32Array;
}
//#endregion
//#region packages/model-selection/src/splitters/shuffle-split.d.ts
interface SizeOptions {
  /** The rows to train on: a share, rounded down, or a count. By default all that are not tested. */
  trainSize: number | undefined;
  /** The rows to test: a share, rounded up, or a count. By default all that are not trained on. */
  testSize: number | undefined;
  /**
   * Seeds the shuffling.
   * @default 0
   */
  seed: number;
}
interface ShuffleSplitOptions extends SizeOptions {
  /**
   * How many splits there are.
   * @default 10
   */
  nSplits: number;
  /**
   * Its splits are always shuffled; this is here so that splitters can share their options.
   * @default true
   */
  shuffle: true;
}
/**
 * Independent random splits, by default 10 that each test a tenth of the rows.
 *
 * @example
 * const X = [[0], [1], [2], [3]];
 * [...new ShuffleSplit({ nSplits: 3, testSize: 0.25 }).split(X)].map(({ test }) => test.length); // [1, 1, 1]
 */
declare class ShuffleSplit extends BaseSplitter<ShuffleSplitOptions> {
  static readonly builtInName: string;
  constructor(options?: Partial<ShuffleSplitOptions>);
  protected folds({
    rows
  }: Samples): Fold[];
}
interface TrainTestOptions extends SizeOptions {
  /**
   * Whether the rows are drawn at random. Without it, the last rows are tested.
   * @default true
   */
  shuffle: boolean;
  /**
   * Keeps the share of each class, or of each label, on both sides.
   * @default false
   */
  stratify: boolean;
}
type DataPart<I> = [I] extends [Input] ? SameForm<I> : I extends readonly (infer Item)[] ? Item[] : never;
type TargetPart<T> = T extends readonly (infer L extends Label | boolean)[] ? L[] : T extends TagLists ? string[][] : T extends {
  rankType: infer R;
} ? R extends 'R1' ? Label[] : SameForm<T> : T extends MatrixInput ? SameForm<T> : number[];
interface TrainTest<I, T> extends Fold {
  XTrain: DataPart<I>;
  XTest: DataPart<I>;
  YTrain: TargetPart<T>;
  YTest: TargetPart<T>;
}
/**
 * Sets some rows aside for testing, by default a random quarter. It gives `XTrain`, `XTest`, `YTrain` and
 * `YTest`, and the row numbers as `train` and `test`. Records, texts and tag lists keep their form.
 *
 * @example
 * const { XTrain, XTest, YTrain, YTest } = trainTestSplit(['hi', 'bye', 'hello', 'farewell'], [1, 0, 1, 0]);
 * XTest.length; // 1
 */
declare function trainTestSplit<I extends AnyInput, T extends TargetInput>(X: I, Y: T, options?: Partial<TrainTestOptions>): TrainTest<I, T>;
//#endregion
export { ScoreFunction as A, scoresByLabel as B, OpenJob as C, precisionAtK as D, logLoss as E, rankingLoss as F, accuracy as I, confusionMatrix as L, averagePrecision as M, coverage as N, rocAuc as O, oneError as P, f1Score as R, JobData as S, Splitter as T, CrossValidateResult as _, KFold as a, Executor as b, RandomSearchOptions as c, Search as d, SearchOptions as f, CrossValidateOptions as g, Grid as h, GroupKFold as i, Scorer as j, MetricName as k, GridSearch as l, SearchResult as m, trainTestSplit as n, StratifiedKFold as o, SearchSpace as p, MultilabelStratifiedKFold as r, RandomSearch as s, ShuffleSplit as t, GridSearchOptions as u, crossValidate as v, Fold as w, Job as x, Progress as y, hammingLoss as z };