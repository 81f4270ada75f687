import { AbstractMatrix } from "ml-matrix";
import { Tensor, Tensor2D } from "@tensorflow/tfjs-core";
//#region packages/linalg/src/dense-matrix.d.ts
/** An ml-matrix over one row-major `Float64Array`, which kernels, threads and files can take whole. */
declare class DenseMatrix extends AbstractMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
  /** Wraps `data` without copying it, or makes a matrix of zeros. */
  constructor(rows: number, columns: number, data?: Float64Array);
  get(row: number, column: number): number;
  set(row: number, column: number, value: number): this;
}
//#endregion
//#region packages/linalg/src/backend.d.ts
type BackendName = 'simd' | 'tfjs' | 'blas';
//#endregion
//#region packages/linalg/src/errors.d.ts
/** Stable identifiers of what went wrong. Messages may be reworded; codes are not. */
type ErrorCode = 'INVALID_OPTION' | 'UNKNOWN_OPTION' | 'INVALID_INPUT' | 'NOT_FINITE' | 'SHAPE_MISMATCH' | 'INVALID_LABELS' | 'TOO_FEW_SAMPLES' | 'RANK_TOO_LOW' | 'NOT_FITTED' | 'NOT_SUPPORTED' | 'NUMERICAL_FAILURE' | 'CONTRACT_VIOLATION' | 'BACKEND_UNAVAILABLE' | 'LIMIT_EXCEEDED' | 'FILE_ACCESS' | 'INVALID_FILE' | 'AMBIGUOUS_FILE' | 'INVALID_MODEL' | 'NEWER_FORMAT' | 'UNKNOWN_STEP' | 'DOWNLOAD_FAILED' | 'SEARCH_FAILED' | 'ABORTED' | 'NOT_TRANSFERABLE' | 'INVALID_CHECKPOINT' | 'EXECUTOR_FAILED';
/** Every error that ortholearn raises on purpose. It lives in the first package so that all can throw it. */
declare class OrtholearnError extends Error {
  readonly name: string;
  readonly code: ErrorCode;
  constructor(code: ErrorCode, message: string, options?: ErrorOptions);
}
//#endregion
//#region packages/linalg/src/sparse-matrix.d.ts
/** Compressed sparse rows: row i holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
interface CompressedRows {
  readonly rowStarts: Int32Array;
  /** Strictly ascending within a row. */
  readonly columnIndices: Int32Array;
  readonly nonZeros: Float64Array;
}
/** A read-only ml-matrix that stores only the entries that are not zero. */
declare class SparseMatrix extends AbstractMatrix implements CompressedRows {
  readonly rows: number;
  readonly columns: number;
  readonly rowStarts: Int32Array;
  readonly columnIndices: Int32Array;
  readonly nonZeros: Float64Array;
  /** Wraps the three arrays without copying them. */
  constructor(rows: number, columns: number, entries: CompressedRows);
  get(row: number, column: number): number;
  set(): never;
  toDense(): DenseMatrix;
}
//#endregion
//#region packages/linalg/src/reshape.d.ts
type Matrix = DenseMatrix | SparseMatrix;
//#endregion
//#region packages/linalg/src/active-backend.d.ts
/** A backend and, for tfjs, which of its own backends it runs on, as in 'tfjs:wasm'. */
type BackendChoice = 'simd' | 'blas' | `tfjs:${string}`;
/** Chooses the backend for input that is not tensors, and says which was chosen. */
declare function setBackend(name: BackendName | BackendChoice): Promise<BackendChoice>;
//#endregion
//#region packages/core/src/options.d.ts
interface Constraint {
  /** Completes "… must be". */
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}
interface Option<T> extends Constraint {
  readonly default?: T;
  readonly required?: true;
  /** Read only when predicting, so a change keeps the fit. */
  readonly afterFit?: true;
  /** Belongs to one run, so it is not saved. */
  readonly transient?: true;
}
type OptionSpec<O> = { readonly [K in keyof O]-?: Option<O[K]> };
//#endregion
//#region packages/core/src/step.d.ts
/**
 * What Pipeline and the searches ask of a step, beside `transform` or `predict`. They hand it ml-matrix
 * matrices, or views of them; the parameters are `never` so that a step may declare the form it expects.
 */
interface Step {
  fit(X: never, Y: never): unknown;
  getParams(): object;
  setParams(params: never): unknown;
  clone(): Step;
}
/** A step, or the word that leaves its place in a pipeline empty. */
type StepOrPassthrough = Step | 'passthrough';
/** The parameters of an estimator, nested ones as `step__param`. */
type ParamsOf<E> = E extends {
  getParams(): infer P;
} ? object extends P ? Record<string, unknown> : P : object;
type Intersection<U> = (U extends unknown ? (member: U) => void : never) extends ((all: infer I) => void) ? I : never;
type Prefixed<Name extends string, P> = { [K in keyof P & string as `${Name}__${K}`]: P[K] };
type Nested<O> = { [K in keyof O & string]: O[K] extends Step ? Prefixed<K, ParamsOf<O[K]>> : object }[keyof O & string];
type Own<O> = { [K in keyof O]: O[K] extends StepOrPassthrough ? StepOrPassthrough : O[K] };
type Flattened<T> = { -readonly [K in keyof T]: T[K] };
type Params<O> = string extends keyof O ? Record<string, unknown> : Flattened<Own<O> & Intersection<Nested<O>>>;
//#endregion
//#region packages/core/src/symbols.d.ts
declare const SNAPSHOT: unique symbol;
declare const RESTORE: unique symbol;
declare const FROM_OPTIONS: unique symbol;
//#endregion
//#region packages/core/src/configurable.d.ts
type Values = Record<string, unknown>;
/** All that there is to save of an object. */
interface Snapshot {
  options: Values;
  fitted?: unknown;
  /** The options that are at their defaults. */
  defaulted?: readonly string[];
}
/** Checked options, with scikit-learn's `getParams`, `setParams` and `clone`. */
declare abstract class Configurable<O extends object> {
  #private;
  /** The class's name, for messages. */
  protected readonly title: string;
  protected options: Readonly<O>;
  protected constructor(spec: OptionSpec<O>, options: unknown);
  static [FROM_OPTIONS](options: Values): unknown;
  /** Every option, those of nested steps as `step__param`. */
  getParams(): Params<O>;
  /** Sets all of the parameters or, after an error, none. A change to what was learned from discards the fit. */
  setParams(params: Partial<Params<O>>): this;
  /** An unfitted copy with the same parameters. */
  clone(): this;
  [SNAPSHOT](): Snapshot;
  /** Puts back the saved steps themselves, fitted as they were, where the constructor took clones. */
  [RESTORE]({
    options
  }: Snapshot): void;
  /** For rules that span several options. A constructor calls it too. */
  protected checkTogether?(options: Readonly<O>): void;
  protected discardFit?(): void;
}
//#endregion
//#region packages/core/src/input/types.d.ts
type Rows = readonly ArrayLike<number>[];
/** Rows are samples. */
type MatrixInput = Rows | AbstractMatrix | Tensor;
/** Several feature sets for the same samples, by name or by position. */
type ViewsInput = Readonly<Record<string, MatrixInput>> | readonly MatrixInput[];
type Input = MatrixInput | ViewsInput;
type Label = string | number;
/** A 0/1 matrix, a real matrix, or one class label for each row. */
type TargetInput = MatrixInput | ArrayLike<Label>;
/** What estimators work on once the input is checked. */
type Views = Readonly<Record<string, Matrix>> | readonly Matrix[];
type Data = Matrix | Views;
type Target = Matrix | readonly Label[];
type ViewOf<I> = I extends readonly unknown[] ? I[number] : I[keyof I];
/** One matrix computed from `I`: a tensor if `I` is or holds one. */
type Output<I> = I extends Tensor ? Tensor2D : I extends Rows | AbstractMatrix ? DenseMatrix : [Extract<ViewOf<I>, Tensor>] extends [never] ? DenseMatrix : Tensor2D;
/** The result of a step that maps views to views, and may keep a sparse matrix sparse. */
type SameForm<I> = I extends SparseMatrix ? Matrix : I extends MatrixInput ? Output<I> : { -readonly [K in keyof I]: Output<I> extends Tensor ? Tensor2D : SameForm<I[K]> };
//#endregion
//#region packages/core/src/input/shape.d.ts
/** The columns of the training matrix, or of each training view. */
type InputShape = number | readonly number[] | Readonly<Record<string, number>>;
//#endregion
//#region packages/core/src/model.d.ts
/** What a fit leaves. `state` is saved as it stands, so its field names are part of the model format. */
interface Fitted<S> {
  shape: InputShape;
  state: S;
}
/** Something that holds a fit, and applies it to new rows. */
declare abstract class Model<O extends object, S> extends Configurable<O> {
  #private;
  protected fitted: Fitted<S> | undefined;
  /** Whether NaN in X stands for a missing value, instead of being an error. */
  get acceptsMissing(): boolean;
  protected get state(): S;
  protected get shape(): InputShape;
  /** The edge for fitted methods: X is checked and converted once, and the result goes back in X's form. */
  protected apply(X: unknown, compute: (data: Data) => Data | readonly Label[], allowsSubset?: boolean): unknown;
  /** Computes on the backend that `input` calls for, and gives tensors for tensors. */
  protected deliver(input: unknown, compute: () => Data | readonly Label[]): unknown;
  /** Whether a state from a file is one that a fit on views of these widths could leave. It may throw for false. */
  protected abstract isSound(state: S, widths: readonly number[]): boolean;
  protected discardFit(): void;
  [SNAPSHOT](): Snapshot;
  [RESTORE](snapshot: Snapshot): void;
}
//#endregion
//#region packages/core/src/estimator.d.ts
type Learn<S> = (X: Data, Y: Target | undefined, previous: S | undefined) => S;
/** A model that is fitted synchronously. A fit that throws leaves the earlier one in place. */
declare abstract class Estimator<O extends object, S> extends Model<O, S> {
  #private;
  fit(X: Input, Y?: TargetInput): this;
  /** X and Y are checked, and may be the caller's own: keep copies, not them. */
  protected abstract learn(X: Data, Y: Target | undefined): S;
  /** The edge for `partialFit`. */
  protected continueFit(X: Input, Y: TargetInput | undefined, learn: Learn<S>): this;
}
/** `KeepsViews` says whether views come out as views, or fused into one matrix. */
declare abstract class Transformer<O extends object, S, KeepsViews extends boolean = false> extends Estimator<O, S> {
  transform<I extends Input>(X: I): KeepsViews extends true ? SameForm<I> : Output<I>;
  fitTransform<I extends Input>(X: I, Y?: TargetInput): KeepsViews extends true ? SameForm<I> : Output<I>;
  /** X has the training shape, and its views are in the training order. */
  protected abstract map(X: Data): Data;
}
//#endregion
//#region packages/core/src/pipeline.d.ts
type StepList = readonly (readonly [name: string, step: StepOrPassthrough])[];
type StepsByName<S extends StepList> = { [Entry in S[number] as Entry[0]]: Entry[1] };
type LastStep<S extends StepList> = S extends readonly [...unknown[], readonly [string, infer E]] ? E : S[number][1];
/** What `predict` of the estimator `E` gives for the input `I`. */
type Prediction<E, I> = E extends {
  predict(X: never): infer R;
} ? R extends readonly Label[] ? R : Output<I> : Output<I> | Label[];
/** What `transform` gives: views stay views only if every step in `E` keeps them so. */
type Transformation<E, I> = [E] extends [{
  keepsViews: true;
} | 'passthrough'] ? SameForm<I> : Output<I>;
/** Steps in a row: each is fitted on, and applied to, what those before it give. */
declare class Pipeline<const S extends StepList = StepList> extends Estimator<StepsByName<S>, null> {
  #private;
  /** For the types alone. */
  readonly keepsViews: [S[number][1]] extends [{
    keepsViews: true;
  } | 'passthrough'] ? true : boolean;
  constructor(steps: S);
  static [FROM_OPTIONS](options: Record<string, unknown>): unknown;
  /** The pipeline's own clones of the steps, fitted after `fit`. */
  get steps(): Readonly<StepsByName<S>>;
  /** The last step's class labels, in the order of `predictProba`'s columns, if it has any. */
  get classes(): Label[] | undefined;
  get acceptsMissing(): boolean;
  /** Applies every step, or every step before a final classifier. */
  transform<I extends Input>(X: I): Transformation<S[number][1], I>;
  fitTransform<I extends Input>(X: I, Y?: TargetInput): Transformation<S[number][1], I>;
  predict<I extends Input>(X: I): Prediction<LastStep<S>, I>;
  predictProba<I extends Input>(X: I): Output<I>;
  protected checkTogether(steps: object): void;
  protected learn(X: Data, Y: Target | undefined): null;
  protected isSound(state: null): boolean;
}
//#endregion
//#region packages/core/src/warnings.d.ts
type WarningCode = 'ORTHOLEARN_NOT_CONVERGED' | 'ORTHOLEARN_FEW_SAMPLES' | 'ORTHOLEARN_CANDIDATE_FAILED' | 'ORTHOLEARN_CLUSTER_WAITING';
interface Warning {
  code: WarningCode;
  message: string;
  /** Apart from the message, since it names options that a command line may not offer. */
  advice?: string | undefined;
}
//#endregion
//#region packages/core/src/storage/model-file.d.ts
interface SaveOptions {
  /** The input's column names and encodings: a data set's `schema`. By default the one that the model was loaded with. */
  schema: object | undefined;
}
/** What a model from a file may offer. Name its type, as in `loadModel<OCCA>(path)`, for more. */
interface LoadedModel extends Step {
  fit(X: Input, Y?: TargetInput): unknown;
  transform<I extends Input>(X: I): Output<I>;
  predict<I extends Input>(X: I): Output<I> | Label[];
  predictProba<I extends Input>(X: I): Output<I>;
  readonly classes?: Label[] | undefined;
}
declare function saveModel(model: Step, path: string | URL, options?: Partial<SaveOptions>): Promise<void>;
declare function loadModel<M extends Step = LoadedModel>(path: string | URL): Promise<M>;
//#endregion
//#region packages/core/src/storage/registry.d.ts
interface RegisterOptions {
  /** The name in model files. By default the class's or the scorer's own. */
  name: string | undefined;
  /** The file that makes this call, such as `import.meta.url`. Workers import it. */
  module: string | URL | undefined;
}
/** Lets a user's own step class, splitter class, mljs class or scorer be saved in models and run on workers. */
declare function register(value: {
  readonly name: string;
}, options?: Partial<RegisterOptions>): void;
//#endregion
//#region packages/core/src/threads.d.ts
/** A number of threads, or 'all' for one on each core. */
type Workers = number | 'all';
//#endregion
//#region packages/core/src/check-estimator.d.ts
/** Holds an estimator to the contract, on generated data. Throws with every rule that it breaks. */
declare function checkEstimator(estimator: Step): void;
//#endregion
//#region packages/metrics/src/classification.d.ts
/** The share of row–label pairs that are wrong; for class labels, of rows. */
declare function hammingLoss(Y: TargetInput, predicted: TargetInput): number;
/** The share of rows that are wholly right. */
declare function accuracy(Y: TargetInput, predicted: TargetInput): number;
interface F1Options {
  /** Over all row–label pairs, the mean over labels, or the mean over rows. */
  average: 'micro' | 'macro' | 'samples';
}
/** A label or a row with nothing true and nothing predicted scores 0, as in scikit-learn. */
declare function f1Score(Y: TargetInput, predicted: TargetInput, options?: Partial<F1Options>): number;
interface LabelScore {
  /** The rows that have the label. */
  support: number;
  precision: number;
  recall: number;
  f1: number;
}
/** For each column of Y, or for each class that either list holds, ascending. */
declare function scoresByLabel(Y: TargetInput, predicted: TargetInput): LabelScore[];
//#endregion
//#region packages/metrics/src/ranking.d.ts
/** The share of a row's (own, other) label pairs that are in the wrong order or tied. */
declare const rankingLoss: (Y: MatrixInput, scores: MatrixInput) => number;
/** The share of rows in which a label that is not their own has the top score. */
declare const oneError: (Y: MatrixInput, scores: MatrixInput) => number;
/** The rank of a row's lowest own label, minus 1; 0 for a row with no label. */
declare const coverage: (Y: MatrixInput, scores: MatrixInput) => number;
/** For each own label, the share of own labels among those ranked at least as high. */
declare const averagePrecision: (Y: MatrixInput, scores: MatrixInput) => number;
//#endregion
//#region packages/metrics/src/scorers.d.ts
/** Scores a fitted estimator on held-out rows. Losses are reported as they are, never negated. */
interface Scorer<E = never> {
  readonly name: string;
  readonly greaterIsBetter: boolean;
  score(estimator: E, X: Data, Y: Target): number;
}
type Rule = Omit<Scorer<Step>, 'name'>;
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
};
type MetricName = keyof typeof RULES;
//#endregion
//#region packages/model-selection/src/splitters/splitter.d.ts
/** Row numbers. */
interface Fold {
  train: number[];
  test: number[];
}
interface Splitter {
  split(X: Input, Y?: TargetInput, groups?: ArrayLike<Label>): Iterable<Fold>;
}
interface Samples {
  rows: number;
  Y: Target | undefined;
  groups: readonly Label[] | undefined;
}
declare abstract class BaseSplitter<O extends object> extends Configurable<O> implements Splitter {
  split(X: Input, Y?: TargetInput, groups?: ArrayLike<Label>): IterableIterator<Fold>;
  protected abstract folds(samples: Samples): Fold[];
}
interface KFoldOptions {
  nSplits: number;
  shuffle: boolean;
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
  X: Data;
  Y: Target;
  groups: readonly Label[] | undefined;
}
interface Plan {
  estimator: Step;
  candidates: readonly Candidate[];
  folds: readonly PackedFold[];
  scoring: readonly (MetricName | Scorer)[];
  backend: BackendChoice;
}
/** Every candidate is to be fitted and scored on every fold. */
interface Job {
  data: JobData;
  plan: Plan;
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
  /** One for each scorer; none after an error. */
  scores: number[];
  seconds: number;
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
  /** Calls `onResult` exactly once for each task, in any order. */
  run(tasks: readonly Task[], onResult: (task: Task, result: TaskResult) => void): Promise<void>;
  /** Fits a candidate on all rows, away from the calling thread. Gives nothing if the fit cannot be sent back. */
  refit?(candidate: number): Promise<{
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
//#region packages/model-selection/src/cluster/redis-executor.d.ts
interface RedisExecutorOptions {
  /** redis://[user:password@]host[:port][/database], or rediss:// for TLS. */
  url: string;
  /** Options for Node's `tls.connect`, such as `ca`. */
  tls?: object | undefined;
  /** Searches and workers meet only under the same name. */
  queue?: string;
  /** Seconds for which a running search waits for Redis, or for a worker, to come back. */
  timeout?: number;
}
/** Runs a search's tasks on the machines that run `ortholearn worker`. */
declare class RedisExecutor implements Executor {
  #private;
  constructor(options: RedisExecutorOptions);
  open(job: Job, signal: AbortSignal): Promise<OpenJob>;
}
//#endregion
//#region packages/model-selection/src/execution/task-runner.d.ts
/** How a search is fitted within another: on the outer one's backend, under its signal, into its warnings. */
declare const FIT_WITHIN: unique symbol;
interface Surroundings {
  backend: Job['plan']['backend'];
  signal: AbortSignal | undefined;
  warnings: Warning[];
}
//#endregion
//#region packages/model-selection/src/execution/run-job.d.ts
/** Counts of fits: candidates × folds. */
interface Progress {
  completed: number;
  total: number;
  /** Those of the completed that came from the checkpoint. */
  resumed: number;
}
/** How a search runs. None of these changes its results. */
interface RunOptions {
  /** Worker threads, or 'all' for one on each core. With 1, the search runs in the calling thread. */
  workers: Workers;
  /** Takes the place of `workers`. */
  executor: Executor | undefined;
  /** A file that keeps finished tasks, so that a rerun does only the rest. */
  checkpoint: string | URL | undefined;
  /** Called after each task, and at the start if some were resumed. */
  onProgress: ((progress: Progress) => void) | undefined;
  signal: AbortSignal | undefined;
}
//#endregion
//#region packages/model-selection/src/execution/thread-side.d.ts
/** A job as a thread gets it with each task. The bytes lie in shared memory, so only their addresses travel. */
interface Shipment {
  key: string;
  data: Uint8Array;
  plan: Uint8Array;
  modules: readonly string[];
}
/** Errors lose their class and code between threads, so they travel as values. */
type Reply<T> = {
  value: T;
} | {
  failure: Failure;
};
declare function runTask([shipment, task]: [Shipment, Task]): Promise<Reply<TaskResult>>;
interface Refitted {
  /** Absent if a user's step has no way to hand over its state. */
  bytes: Uint8Array | undefined;
  warnings: Warning[];
}
declare function refit([shipment, candidate]: [Shipment, number]): Promise<Reply<Refitted>>;
//#endregion
//#region packages/model-selection/src/search/evaluation.d.ts
type Scoring<E = never> = MetricName | Scorer<E> | readonly (MetricName | Scorer<E>)[];
interface EvaluationOptions<E = never> extends RunOptions {
  /** One metric or several. By default average precision for a label matrix, and accuracy for class labels. */
  scoring: Scoring<E> | undefined;
  /** By default 5 shuffled folds. */
  cv: CrossValidation | undefined;
}
interface Summary {
  mean: number;
  /** With the number of folds as the divisor. */
  std: number;
  /** One for each fold. */
  scores: number[];
}
//#endregion
//#region packages/model-selection/src/search/cross-validate.d.ts
interface CrossValidateOptions<E = never> extends EvaluationOptions<E> {
  /** A label for each row, for GroupKFold. */
  groups: ArrayLike<Label> | undefined;
}
interface CrossValidateResult {
  metrics: Record<string, Summary>;
  /** Summed over the folds. */
  seconds: number;
  /** If the estimator is a search: what it chose on each fold, with steps by their class names. */
  bestParams?: Record<string, unknown>[];
}
/** Fits a clone on each fold's training rows and scores it on the rest. A search is tuned afresh on each. */
declare function crossValidate<E extends Step>(estimator: E, X: Input, Y: TargetInput, options?: Partial<CrossValidateOptions<E>>): Promise<CrossValidateResult>;
//#endregion
//#region packages/model-selection/src/search/grid.d.ts
/** The values to try for each parameter. A whole step is a parameter too. */
type Grid<E> = { readonly [K in keyof ParamsOf<E>]?: readonly ParamsOf<E>[K][] };
//#endregion
//#region packages/model-selection/src/search/search.d.ts
interface SearchOptions<E = never> extends EvaluationOptions<E> {
  /** Whether to fit the best candidate on all rows. A metric's name also makes that metric decide, not the first. */
  refit: boolean | string;
}
interface SearchResult<P = Candidate> {
  params: P;
  /** Empty for a candidate that failed. */
  metrics: Record<string, Summary>;
  /** The mean of the deciding metric. */
  score: number | undefined;
  /** 1 for the best; equal scores share a rank. */
  rank: number | undefined;
  error: Failure | undefined;
  /** Summed over the folds. Shared work counts for the candidate that came first. */
  seconds: number;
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
  /** For where the options give none. */
  cv?: CrossValidation;
  scoring?: Scoring;
}
/** Scores candidates by cross-validation and keeps the best. The first of equal candidates wins. */
declare abstract class Search<O extends SearchOptions, E extends Step> extends Model<O, State<E>> {
  protected abstract spaceFor(data: JobData): SearchSpace;
  /** One for each candidate, in the grid's order. */
  get results(): SearchResult<Partial<ParamsOf<E>>>[];
  get bestParams(): Partial<ParamsOf<E>>;
  get bestScore(): number;
  /** The best candidate, fitted on all rows. */
  get bestEstimator(): E;
  get classes(): Label[] | undefined;
  fit(X: Input, Y: TargetInput, options?: {
    groups?: ArrayLike<Label>;
  }): Promise<this>;
  predict<I extends Input>(X: I): Prediction<E, I>;
  predictProba<I extends Input>(X: I): Output<I>;
  transform<I extends Input>(X: I): Transformation<E, I>;
  protected isSound({
    results,
    bestIndex,
    bestEstimator
  }: State<E>): boolean;
  [FIT_WITHIN](data: JobData, surroundings: Surroundings): Promise<void>;
}
//#endregion
//#region packages/model-selection/src/search/grid-search.d.ts
interface Options$1<E extends Step> extends SearchOptions {
  estimator: E;
  grid: object;
}
interface GridSearchOptions<E extends Step> extends Partial<SearchOptions<NoInfer<E>>> {
  estimator: E;
  /** Every combination of a grid's values is a candidate. A list of grids gives each grid's in turn. */
  grid: NoInfer<Grid<E> | readonly Grid<E>[]>;
}
/** Tries every combination of the given values. */
declare class GridSearch<E extends Step = Step> extends Search<Options$1<E>, E> {
  constructor(options: GridSearchOptions<E>);
  get acceptsMissing(): boolean;
  protected checkTogether({
    estimator,
    grid
  }: Options$1<E>): void;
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
  /** How many distinct candidates to try, or all if there are fewer. */
  nIter: number;
  seed: number;
}
interface Options<E extends Step> extends SearchOptions, Sampling {
  estimator: E;
  grid: object;
}
interface RandomSearchOptions<E extends Step> extends Partial<SearchOptions<NoInfer<E>> & Sampling> {
  estimator: E;
  /** A list or a range for each parameter. With a list of grids, each candidate comes from one of them at random. */
  grid: NoInfer<RandomGrid<E> | readonly RandomGrid<E>[]>;
}
/** Tries a seeded sample of the given lists and ranges. */
declare class RandomSearch<E extends Step = Step> extends Search<Options<E>, E> {
  constructor(options: RandomSearchOptions<E>);
  get acceptsMissing(): boolean;
  protected checkTogether({
    estimator,
    grid
  }: Options<E>): void;
  protected spaceFor(): SearchSpace;
}
//#endregion
//#region packages/model-selection/src/splitters/k-folds.d.ts
type Arrange = <T>(items: T[]) => T[];
/** How many of `count` rows each fold gets when they are dealt in turn, after `dealt` others. */
/** Consecutive runs of rows, the first ones a row longer where the rows do not divide. */
declare class KFold extends Partitioner {
  protected assign({
    rows
  }: Samples, arrange: Arrange): Int32Array;
}
/** Folds that keep the share of each class. */
declare class StratifiedKFold extends Partitioner {
  protected assign({
    rows,
    Y
  }: Samples, arrange: Arrange): Int32Array;
}
/** Folds that never part a group: the largest groups first, each to the fold with the fewest rows. */
declare class GroupKFold extends Partitioner {
  protected assign({
    rows,
    groups
  }: Samples, arrange: Arrange): Int32Array;
}
//#endregion
//#region packages/model-selection/src/splitters/multilabel-stratified-k-fold.d.ts
/**
 * Folds of KFold's sizes that keep the share of each label, by the iterative stratification of Sechidis,
 * Tsoumakas and Vlahavas (2011): the rarest label's rows first, each to the fold that lacks it most.
 */
declare class MultilabelStratifiedKFold extends Partitioner {
  protected assign({
    rows,
    Y
  }: Samples, arrange: <T>(items: T[]) => T[]): Int32Array;
}
//#endregion
//#region packages/model-selection/src/splitters/shuffle-split.d.ts
interface SizeOptions {
  /** A share of the rows, rounded down, or a count. By default all that is not for testing. */
  trainSize: number | undefined;
  /** A share of the rows, rounded up, or a count. By default all that is not for training. */
  testSize: number | undefined;
  seed: number;
}
interface ShuffleSplitOptions extends SizeOptions {
  nSplits: number;
  /** Its splits are always shuffled; this is here so that splitters can share their options. */
  shuffle: true;
}
/** Independent random splits, which test a tenth of the rows unless told otherwise. */
declare class ShuffleSplit extends BaseSplitter<ShuffleSplitOptions> {
  constructor(options?: Partial<ShuffleSplitOptions>);
  protected folds({
    rows
  }: Samples): Fold[];
}
interface TrainTestOptions extends SizeOptions {
  shuffle: boolean;
  /** Keeps the share of each class on both sides. */
  stratify: boolean;
}
type TargetPart<T> = T extends readonly (infer L extends Label)[] ? L[] : T extends {
  rankType: infer R;
} ? R extends 'R1' ? Label[] : SameForm<T> : T extends MatrixInput ? SameForm<T> : number[];
interface TrainTest<I, T> extends Fold {
  XTrain: SameForm<I>;
  XTest: SameForm<I>;
  YTrain: TargetPart<T>;
  YTest: TargetPart<T>;
}
/** One split, which tests a quarter of the rows unless told otherwise. */
declare function trainTestSplit<I extends Input, T extends TargetInput>(X: I, Y: T, options?: Partial<TrainTestOptions>): TrainTest<I, T>;
//#endregion
//#region packages/model-selection/src/search/auto-search.d.ts
interface AutoSearchOptions extends SearchOptions {
  /** Whether a SimpleImputer comes first, so that NaN stands for a missing value. */
  impute: boolean;
  /** Of the folds. */
  seed: number;
}
/** A search that needs no grid: it builds and tunes a pipeline to suit the form of X and Y. */
declare class AutoSearch extends Search<AutoSearchOptions, Pipeline> {
  constructor(options?: Partial<AutoSearchOptions>);
  get acceptsMissing(): boolean;
  protected spaceFor({
    X,
    Y,
    groups
  }: JobData): SearchSpace;
}
//#endregion
export { RESTORE as $, rankingLoss as A, saveModel as B, Fold as C, averagePrecision as D, Scorer as E, checkEstimator as F, Input as G, Estimator as H, Workers as I, Output as J, Label as K, register as L, f1Score as M, hammingLoss as N, coverage as O, scoresByLabel as P, Snapshot as Q, LoadedModel as R, RedisExecutorOptions as S, MetricName as T, Transformer as U, Pipeline as V, Data as W, TargetInput as X, Target as Y, ViewsInput as Z, crossValidate as _, MultilabelStratifiedKFold as a, setBackend as at, Progress as b, StratifiedKFold as c, ErrorCode as ct, GridSearch as d, SNAPSHOT as et, GridSearchOptions as f, CrossValidateResult as g, CrossValidateOptions as h, trainTestSplit as i, BackendChoice as it, accuracy as j, oneError as k, RandomSearch as l, OrtholearnError as lt, Grid as m, AutoSearchOptions as n, ParamsOf as nt, GroupKFold as o, Matrix as ot, SearchResult as p, MatrixInput as q, ShuffleSplit as r, Step as rt, KFold as s, SparseMatrix as st, AutoSearch as t, Params as tt, RandomSearchOptions as u, DenseMatrix as ut, refit as v, Splitter as w, RedisExecutor as x, runTask as y, loadModel as z };