import { AbstractMatrix } from "ml-matrix";
import { Tensor, Tensor2D } from "@tensorflow/tfjs-core";

//#region packages/linalg/src/dense-matrix.d.ts
/**
 * The matrix that results come as. It is an ml-matrix, so it has `get`, `getRow` and `to2DArray`, and it keeps
 * its numbers in one `Float64Array`. The constructor wraps `data` without copying it, or makes a matrix of
 * zeros.
 *
 * @example
 * new DenseMatrix(2, 2, Float64Array.of(1, 2, 3, 4)).getRow(1); // [3, 4]
 */
declare class DenseMatrix extends AbstractMatrix {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly columns: number;
  /** The entries, row after row. */
  readonly data: Float64Array;
  /** Wraps `data` without copying it, or makes a matrix of zeros. */
  constructor(rows: number, columns: number, data?: Float64Array);
  /** The entry at a row and a column, which count from 0. */
  get(row: number, column: number): number;
  /** Changes one entry. */
  set(row: number, column: number, value: number): this;
}
//#endregion
//#region packages/linalg/src/backend.d.ts
type BackendName = 'simd' | 'tfjs' | 'blas';
//#endregion
//#region packages/linalg/src/errors.d.ts
/** Stable identifiers of what went wrong. Messages may be reworded; codes are not. */
type ErrorCode = 'INVALID_OPTION' | 'UNKNOWN_OPTION' | 'INVALID_INPUT' | 'NOT_FINITE' | 'SHAPE_MISMATCH' | 'INVALID_LABELS' | 'TOO_FEW_SAMPLES' | 'RANK_TOO_LOW' | 'NOT_FITTED' | 'NOT_SUPPORTED' | 'NUMERICAL_FAILURE' | 'CONTRACT_VIOLATION' | 'BACKEND_UNAVAILABLE' | 'LIMIT_EXCEEDED' | 'FILE_ACCESS' | 'INVALID_FILE' | 'AMBIGUOUS_FILE' | 'INVALID_MODEL' | 'NEWER_FORMAT' | 'UNKNOWN_STEP' | 'DOWNLOAD_FAILED' | 'SEARCH_FAILED' | 'ABORTED' | 'NOT_TRANSFERABLE' | 'INVALID_CHECKPOINT' | 'EXECUTOR_FAILED';
/**
 * Every error that ortholearn raises on purpose. Its message names the cause and the place: rows and columns
 * count from 0, and the lines of a file from 1.
 *
 * @example
 * try {
 *   new PCA().fit([[1], [NaN]]);
 * } catch (error) {
 *   if (error instanceof OrtholearnError) console.log(error.code, error.message);
 * }
 */
declare class OrtholearnError extends Error {
  /** 'OrtholearnError', or 'AbortError' for a search that was stopped. */
  readonly name: string;
  /** What went wrong. It stays the same when a message is reworded. */
  readonly code: ErrorCode;
  constructor(code: ErrorCode, message: string, options?: ErrorOptions);
}
//#endregion
//#region packages/linalg/src/sparse-matrix.d.ts
/** A matrix in compressed sparse rows. */
interface CompressedRows {
  /** Row i holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
  readonly rowStarts: Int32Array;
  /** The column of each entry, strictly ascending within a row. */
  readonly columnIndices: Int32Array;
  /** The value of each entry. */
  readonly nonZeros: Float64Array;
}
/**
 * A read-only ml-matrix that stores only the entries that are not zero, in compressed rows, as SciPy's CSR does.
 * The constructor wraps the three arrays without copying them.
 *
 * @example
 * const entries = { rowStarts: Int32Array.of(0, 1, 1), columnIndices: Int32Array.of(2), nonZeros: Float64Array.of(7) };
 * new SparseMatrix(2, 3, entries).to2DArray(); // [[0, 0, 7], [0, 0, 0]]
 */
declare class SparseMatrix extends AbstractMatrix implements CompressedRows {
  /** The number of rows. */
  readonly rows: number;
  /** The number of columns. */
  readonly columns: number;
  /** Row i holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
  readonly rowStarts: Int32Array;
  /** The column of each entry, strictly ascending within a row. */
  readonly columnIndices: Int32Array;
  /** The value of each entry. */
  readonly nonZeros: Float64Array;
  /** Wraps the three arrays without copying them. */
  constructor(rows: number, columns: number, entries: CompressedRows);
  /** The entry at a row and a column, which count from 0. */
  get(row: number, column: number): number;
  /** Throws, since the matrix is read-only. */
  set(): never;
  /** A dense copy, which can be changed. */
  toDense(): DenseMatrix;
}
//#endregion
//#region packages/linalg/src/reshape.d.ts
/** A matrix of either kind. Both are ml-matrix matrices. */
type Matrix$1 = DenseMatrix | SparseMatrix;
//#endregion
//#region packages/linalg/src/threads.d.ts
/** The options of `setBackend`. */
interface BackendOptions {
  /**
   * How many threads one fit or prediction may use, or 'all' for one on each core. Results do not depend on it.
   * @default 1
   */
  threads?: number | 'all' | undefined;
}
//#endregion
//#region packages/linalg/src/active-backend.d.ts
/** A backend and, for tfjs, which of its own backends it runs on, as in 'tfjs:wasm'. */
type BackendChoice = 'simd' | 'blas' | `tfjs:${string}`;
/**
 * Chooses what does the arithmetic for input that is not tensors, and gives what was chosen, such as
 * 'tfjs:wasm'. 'simd' is the default and runs anywhere, 'tfjs' uses tensor operations in float32, and 'blas'
 * uses the system's library through koffi.
 *
 * @example
 * await setBackend('simd', { threads: 'all' }); // large fits and predictions now use every core
 */
declare function setBackend(name: BackendName | BackendChoice, options?: BackendOptions): Promise<BackendChoice>;
//#endregion
//#region packages/linalg/src/simd/householder.d.ts
/** Q = H₀ H₁ …, where reflector j starts at column j + `shift`. */
interface Reflectors {
  vectors: DenseMatrix;
  taus: Float64Array;
  shift: number;
}
//#endregion
//#region packages/core/src/input/items.d.ts
/** A checked list with an item for each sample. */
declare class ItemList {
  #private;
  readonly items: readonly unknown[];
  /** The field whose values these are, or the fields that these records were cut down to, if they were chosen by name. */
  readonly fields: string | readonly string[] | undefined;
  constructor(items: readonly unknown[], fields?: string | readonly string[]);
  /** The list that a fold's rows were taken from, or this one. It tells a rare field from a misspelt one. */
  get whole(): ItemList;
  take(rows: readonly number[]): ItemList;
}
//#endregion
//#region packages/core/src/input/types.d.ts
/** Booleans count as 0 and 1, and null as a missing value. */
type Rows = readonly ArrayLike<number | boolean | null>[];
/** A 2-D tensor as transformers.js and ONNX Runtime give it, with its values row by row. */
interface FlatTensor {
  readonly dims: readonly number[];
  readonly data: ArrayLike<unknown>;
}
/**
 * A matrix with a row for each sample: a list of rows, an ml-matrix, a 2-D tfjs tensor, or `{ dims, data }` as
 * transformers.js gives. Booleans are 0 and 1, and null or NaN is a missing value.
 */
type MatrixInput = Rows | AbstractMatrix | Tensor | FlatTensor;
/** Several feature sets for the same samples, by name or by position. */
type ViewsInput = Readonly<Record<string, MatrixInput>> | readonly MatrixInput[];
/** Features that are numbers already: one matrix, or views. */
type Input = MatrixInput | ViewsInput;
/** A record or a string for each sample, for a first step that takes those. */
type ItemsInput = readonly (string | null)[] | readonly object[];
/** All that a pipeline or a search takes as X. */
type AnyInput = Input | ItemsInput;
/** The name of a class. */
type Label = string | number;
/** The tags of each sample. */
type TagLists = readonly (readonly string[])[];
/** A 0/1 matrix, a real matrix, one class label for each row, or each row's tags. */
type TargetInput = MatrixInput | ArrayLike<Label> | ArrayLike<boolean> | TagLists;
/** What estimators work on once the input is checked. */
type Views = Readonly<Record<string, Matrix$1>> | readonly Matrix$1[];
/** X as a step gets it, once it is checked: a matrix, or views of matrices. */
type Data = Matrix$1 | Views;
/**
 * Y as a step gets it, once it is checked: a matrix, or a class for each row. Tag lists have become a 0/1
 * matrix.
 */
type Target = Matrix$1 | readonly Label[];
type ViewOf<I> = I extends readonly unknown[] ? I[number] : I[keyof I];
/** One matrix computed from `I`: a tensor if `I` is or holds one. */
type Output<I> = I extends Tensor ? Tensor2D : I extends Rows | AbstractMatrix | FlatTensor ? DenseMatrix : [Extract<ViewOf<I>, Tensor>] extends [never] ? DenseMatrix : Tensor2D;
/** The same, from a step whose result may be sparse. */
type MaybeSparse<I> = Output<I> extends Tensor ? Tensor2D : Matrix$1;
/** The result of a step that maps views to views, and may keep a sparse matrix sparse. */
type SameForm<I> = I extends SparseMatrix ? Matrix$1 : I extends MatrixInput ? Output<I> : { -readonly [K in keyof I]: Output<I> extends Tensor ? Tensor2D : SameForm<I[K]> };
/** Labels that a model predicts in the form in which it was given them. */
type KeptLabels = TagLists | readonly boolean[];
type Predicting<E, P, L> = {
  predict(X: E extends {
    predictAsync: unknown;
  } ? AnyInput : Input): P;
  readonly classes: L[];
} & (E extends {
  predictAsync: unknown;
} ? {
  predictAsync(X: AnyInput): Promise<P>;
} : unknown);
/** The estimator `E` once it is fitted on tag lists or on booleans, which it then predicts. */
type FittedOn<E, T> = unknown extends T ? E : T extends TagLists ? Predicting<E, string[][], string> & E : Predicting<E, boolean[], boolean> & E;
type PredictingMatrix<E> = {
  predict<I extends AnyInput>(X: I): Output<I>;
} & (E extends {
  predictAsync: unknown;
} ? {
  predictAsync<I extends AnyInput>(X: I): Promise<Output<I>>;
} : unknown);
/** The estimator `E` once it is fitted on classes or on a matrix, if its classifier `C` could take either. */
type FittedOnEither<E, C, T> = [C] extends [{
  takesLabelsOrClasses: true;
}] ? (T extends ArrayLike<Label> ? Predicting<E, Label[], Label> : PredictingMatrix<E>) & E : E;
//#endregion
//#region packages/core/src/input/data.d.ts
type AnyData = Data | ItemList;
//#endregion
//#region packages/core/src/check-samples.d.ts
/** Rows of one's own for `checkEstimator`, in any form that `fit` takes. */
interface OwnData {
  X: unknown;
  Y: unknown;
}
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
  /** A step that a composite fits, and so holds apart from its options. */
  readonly isChild?: true;
}
type OptionSpec<O> = { readonly [K in keyof O]-?: Option<O[K]> };
//#endregion
//#region packages/core/src/step.d.ts
/**
 * What a pipeline and a search ask of a step, beside `transform` or `predict`. They hand it ml-matrix matrices,
 * views of them, or a list of records or strings, and any method may return a promise. The parameters are
 * `never` so that a step may declare the form that it expects.
 */
interface Step {
  /** Learns from the rows, which it must not change, and gives the step. */
  fit(X: never, Y: never): unknown;
  /** Gives what the constructor takes. */
  getParams(): object;
  /** Changes some of those, and gives the step. */
  setParams(params: never): unknown;
  /** Gives a new, unfitted step with the same parameters. */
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
//#region packages/core/src/check-estimator.d.ts
/**
 * Holds a synchronous estimator to the contract that pipelines rely on, and throws with every rule that it
 * breaks. It uses generated data. For a step that reads particular fields, give `{ X, Y }` with at least 20 rows
 * of your own.
 *
 * @example
 * checkEstimator(new StandardScaler());
 */
declare function checkEstimator(estimator: Step, data: OwnData): void;
/** Holds a synchronous estimator to the contract, on generated data. Throws with every rule that it breaks. */
declare function checkEstimator(estimator: Step): void;
//#endregion
//#region packages/core/src/symbols.d.ts
declare const SNAPSHOT: unique symbol;
declare const RESTORE: unique symbol;
declare const FROM_OPTIONS: unique symbol;
declare const FITTED_COPY: unique symbol;
declare const IS_FITTED: unique symbol;
/** A step's method that counts the releases which corrected its results on some data. It enters checkpoint keys. */
declare const REVISION: unique symbol;
/** Whether a step takes lists of records or strings. Without it, a step is taken to. */
declare const ACCEPTS_ITEMS: unique symbol;
/** Marks a step whose `fitAsync`, `transformAsync` and so on take what its synchronous methods take. */
declare const HAS_ASYNC_METHODS: unique symbol;
/** A step's method that computes, before any fit, what its row-wise functions give for some rows. */
declare const PRECOMPUTE: unique symbol;
declare const ARGUMENTS: unique symbol;
/** The method by which Node's `console.log` shows an object. */
declare const INSPECT: unique symbol;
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
/**
 * Checked options, with scikit-learn's `getParams`, `setParams` and `clone`. An object owns clones of the
 * steps that it is given, so the caller's are never fitted or changed.
 */
declare abstract class Configurable<O extends object> {
  #private;
  /** The class's name, for messages. */
  protected readonly title: string;
  /** What the user set. Nothing that a fit finds is ever here. */
  protected options: Readonly<O>;
  protected constructor(spec: OptionSpec<O>, options: unknown);
  static [FROM_OPTIONS](options: Values): unknown;
  /** Every option, with those of nested steps as `step__param`. */
  getParams(): Params<O>;
  /**
   * Sets all of the given parameters or, after an error, none. A change to one that the fit depends on discards
   * the fit.
   */
  setParams(params: Partial<Params<O>>): this;
  /** An unfitted copy with the same parameters. */
  clone(): this;
  /** The class and the options that are not at their defaults, as in `OCCA({ ridge: 1 })`, and whether it is fitted. */
  toString(): string;
  [INSPECT](): string;
  /** What the constructor would be given to build this again, less what is at its default. */
  [ARGUMENTS](): unknown[];
  get [IS_FITTED](): boolean;
  /** A copy that keeps the fit. A user's step cannot be copied, so `onExposure` is called when one is handed out. */
  [FITTED_COPY](onExposure: () => void): this;
  [SNAPSHOT](): Snapshot;
  /** Puts back the saved steps themselves, fitted as they were, where the constructor took clones. */
  [RESTORE]({
    options
  }: Snapshot): void;
  /** For rules that span several options. A constructor calls it too. */
  protected checkTogether?(options: Readonly<O>): void;
  protected discardFit?(): void;
  /** Whether the fit still holds after these parameters of the step `name` have changed. By default it does not. */
  protected survivesChange?(name: string, keys: readonly string[]): boolean;
  /** A composite's steps, for its own use. */
  protected get children(): Readonly<Record<string, StepOrPassthrough>>;
  /** The same, to hand to a user. */
  protected exposedChildren(): Record<string, StepOrPassthrough>;
  /** Takes fitted clones in the place of the steps of those names. */
  protected adopt(fitted: Iterable<readonly [string, Step]>): void;
}
//#endregion
//#region packages/core/src/input/shape.d.ts
/** The columns of the training matrix, or of each training view, or a word for a list of records or strings. */
type InputShape = 'items' | number | readonly number[] | Readonly<Record<string, number>>;
//#endregion
//#region packages/core/src/runtime/work.d.ts
type Work<T> = Generator<PromiseLike<unknown>, T, unknown>;
//#endregion
//#region packages/core/src/estimator.d.ts
/** What a fit leaves. It is saved as it stands, so its field names, and its state's, are part of the model format. */
interface Fitted<S> {
  shape: InputShape;
  state: S;
  /** The tags that Y's columns stand for, if Y was tag lists. */
  tags?: readonly string[];
}
/** A method's result, or work that gives it where there may be something to wait for. */
type Computed<T> = T | Work<T>;
type Learn<D, S> = (X: D, Y: Target | undefined, previous: S | undefined) => Computed<S>;
/** Which public method a result is for. */
type Purpose = 'transform' | 'predict' | 'predictProba';
/**
 * The base of everything that is fitted. It checks and converts input once, holds the fit, and gives results
 * back in the caller's form. A fit that throws leaves the earlier one in place. `D` is the data that it works on.
 */
declare abstract class Estimator<O extends object, S, D extends AnyData = Data> extends Configurable<O> {
  #private;
  protected fitted: Fitted<S> | undefined;
  /** Whether NaN in X stands for a missing value, instead of being an error. */
  get acceptsMissing(): boolean;
  get [ACCEPTS_ITEMS](): boolean;
  protected get state(): S;
  protected get shape(): InputShape;
  /** Whether a state from a file is one that a fit on views of these widths could leave. It may throw for false. */
  protected abstract isValidState(state: S, widths: readonly number[]): boolean;
  /** Whether a list of lone rows, with no Y to count them by, is the views of one sample. */
  protected takesViewsOfOneRow(_isBatch: boolean): boolean;
  /** Whether a missing value may go through to the result, for a later step to fill. */
  protected get passesMissing(): boolean;
  /** Fits by `learn`. Its X and Y are checked, and may be the caller's own: it must keep copies, not them. */
  protected train(X: unknown, Y: unknown, learn: Learn<D, S>, asyncMethod?: string): this;
  protected trainAsync(X: unknown, Y: unknown, learn: Learn<D, S>): Promise<this>;
  /** The same for `partialFit`: the batch must match the earlier ones, and `learn` gets the state so far. */
  protected trainOnBatch(X: unknown, Y: unknown, learn: Learn<D, S>): this;
  /** Applies the fit by `compute`, whose X has the training shape, with its views in the training order. */
  protected apply(purpose: Purpose, X: unknown, compute: (X: D) => Computed<AnyData | Target>, allowsSubset?: boolean): unknown;
  protected applyAsync(purpose: Purpose, X: unknown, compute: (X: D) => Computed<AnyData | Target>): Promise<unknown>;
  /** Checks a result, and gives it as tensors if the input held one, or as tag lists if Y was. */
  protected deliver(purpose: Purpose, input: unknown, result: AnyData | Target): unknown;
  protected keepFit(X: AnyData, Y: Target | undefined, state: S): void;
  protected discardFit(): void;
  get [IS_FITTED](): boolean;
  [FITTED_COPY](onExposure: () => void): this;
  [SNAPSHOT](): Snapshot;
  [RESTORE](snapshot: Snapshot): void;
}
//#endregion
//#region packages/core/src/compose/async-transformer.d.ts
/** What a fit found, and what it made of the training rows if that was asked for or came for free. */
interface Learned<S> {
  state: S;
  output?: AnyData | undefined;
}
/** The type of a transformer's result for the input `I`, by the form that the transformer declares. */
type Transformed<E, I> = E extends {
  outputForm: infer Form;
} ? Form extends 'dense' ? Output<I> : Form extends 'matrix' ? MaybeSparse<I> : Form extends {
  views: infer Name extends string;
} ? Record<Name, MaybeSparse<I>> : Form extends {
  steps: infer Steps;
  last: infer Last;
} ? Transformation<Steps, I, Last> : never : never;
/** What `transform` gives after the steps `E`: views stay views only if every one keeps them so. */
type Transformation<E, I, Last = E> = [Last] extends [{
  outputForm: 'matrix' | {
    views: string;
  };
}] ? Transformed<Last, I> : [I] extends [Input] ? [E] extends [{
  keepsViews: true;
} | 'passthrough'] ? SameForm<I> : Output<I> : Matrix$1;
/** A transformer that runs other steps or a user's functions, any of which may be asynchronous. */
declare abstract class AsyncTransformer<O extends object, S, Form> extends Estimator<O, S, AnyData> {
  #private;
  /** Tells the compiler what form the output has. It does not exist at run time. */
  readonly outputForm: Form;
  get [HAS_ASYNC_METHODS](): true;
  get [ACCEPTS_ITEMS](): boolean;
  /**
   * Fits clones of the steps, and gives this estimator. It throws `CONTRACT_VIOLATION` if a step is
   * asynchronous.
   */
  fit(X: AnyInput, Y?: TargetInput): this;
  /** `fit`, waiting for any step that is asynchronous. */
  fitAsync(X: AnyInput, Y?: TargetInput): Promise<this>;
  /** Gives the features of new rows. A pipeline stops before a final classifier. */
  transform<I extends AnyInput>(X: I): Transformed<{
    outputForm: Form;
  }, I>;
  /** `transform`, waiting for any step that is asynchronous. */
  transformAsync<I extends AnyInput>(X: I): Promise<Transformed<{
    outputForm: Form;
  }, I>>;
  /** Fits, and gives the training rows' features: through a step's own `fitTransform`, where it has one. */
  fitTransform<I extends AnyInput>(X: I, Y?: TargetInput): Transformed<{
    outputForm: Form;
  }, I>;
  /** `fitTransform`, waiting for any step that is asynchronous. */
  fitTransformAsync<I extends AnyInput>(X: I, Y?: TargetInput): Promise<Transformed<{
    outputForm: Form;
  }, I>>;
  protected abstract learn(X: AnyData, Y: Target | undefined, isOutputWanted: boolean): Learned<S> | Work<Learned<S>>;
  protected abstract map(X: AnyData): Work<AnyData>;
}
//#endregion
//#region packages/core/src/compose/select-columns.d.ts
/** A list of column numbers, field names or view names. One name alone stands for that field's values, or that view. */
type Columns = string | number | readonly string[] | readonly number[];
//#endregion
//#region packages/core/src/compose/step-list.d.ts
type StepList = readonly (readonly [name: string, step: StepOrPassthrough])[];
type StepsByName<S extends readonly (readonly [string, unknown, ...unknown[]])[]> = { [Entry in S[number] as Entry[0]]: Entry[1] };
//#endregion
//#region packages/core/src/compose/column-transformer.d.ts
type ColumnStepList = readonly (readonly [name: string, step: StepOrPassthrough, columns: Columns])[];
type OutputChoice = 'matrix' | 'views';
/** The options of `ColumnTransformer`. */
interface ColumnTransformerOptions<V extends OutputChoice = OutputChoice> {
  /**
   * What becomes of the columns that no step names. Passed through, they come last, or as the view `remainder`.
   * @default 'drop'
   */
  remainder: 'drop' | 'passthrough';
  /**
   * The steps' outputs side by side, or each as a view under its step's name.
   * @default 'matrix'
   */
  output: V;
}
interface Settings extends ColumnTransformerOptions {
  /** Each step's columns, by its name. */
  columns: Readonly<Record<string, Columns>>;
}
interface State {
  /** The columns that are passed through. */
  remaining: string[] | number[];
  /** The chosen fields that every training record had. */
  usualFields: string[];
}
/**
 * Gives each step its own columns, from a list of `[name, step, columns]`, and by default sets the outputs side
 * by side. The result is sparse if any output is. `columns` is a list of column numbers, field names or view
 * names. One name, not in a list, hands over that field's values or that view.
 *
 * A step that takes only numbers gets its fields as a matrix, and any other gets records. A field that a record
 * lacks is `null`.
 *
 * @example
 * const features = new ColumnTransformer([
 *   ['words', new TfidfVectorizer(), 'body'],
 *   ['sizes', new StandardScaler(), ['seats', 'age']],
 * ]);
 * features.fitTransform([{ body: 'charged twice', seats: 12, age: 3 }, { body: 'cannot log in', seats: 1, age: 8 }]);
 */
declare class ColumnTransformer<const S extends ColumnStepList = ColumnStepList, V extends OutputChoice = 'matrix'> extends AsyncTransformer<StepsByName<S> & Settings, State, V extends 'views' ? {
  views: S[number][0];
} : 'matrix'> {
  #private;
  static readonly builtInName: string;
  constructor(steps: S, options?: Partial<ColumnTransformerOptions<V>>);
  static [FROM_OPTIONS]({
    remainder,
    output,
    columns,
    ...steps
  }: Record<string, unknown>): unknown;
  /** The transformer's own clones of the steps, fitted after `fit`. */
  get steps(): Readonly<StepsByName<S>>;
  /** A gap may lie in a column that is dropped, or that its step fills. Each step checks its own. */
  get acceptsMissing(): boolean;
  protected get passesMissing(): boolean;
  protected checkTogether(settings: Settings): void;
  protected learn(X: AnyData, Y: Target | undefined, isOutputWanted: boolean): Work<Learned<State>>;
  protected map(X: AnyData): Work<AnyData>;
  protected isValidState({
    remaining,
    usualFields
  }: State, [width]: readonly number[]): boolean;
  [PRECOMPUTE](X: AnyData): Work<undefined>;
  [ARGUMENTS](): unknown[];
}
//#endregion
//#region packages/core/src/compose/feature-union.d.ts
/** The options of `FeatureUnion`. */
interface FeatureUnionOptions {
  /**
   * Scales each step's output to a total training variance of 1, so that a wide one does not drown the others.
   * @default false
   */
  balance: boolean;
}
/**
 * Gives the same input to several steps, from a list of `[name, step]`, and sets their outputs side by side. The
 * result is sparse if any output is.
 *
 * @example
 * const texts = new FeatureUnion([
 *   ['words', new TfidfVectorizer()],
 *   ['spelling', new TfidfVectorizer({ analyzer: 'char', ngramRange: [2, 4] })],
 * ]);
 * texts.setParams({ words__minCount: 1 }).fitTransform(['charged twice', 'cannot log in']);
 */
declare class FeatureUnion<const S extends StepList = StepList> extends AsyncTransformer<StepsByName<S> & FeatureUnionOptions, {
  factors: number[];
}, 'matrix'> {
  #private;
  static readonly builtInName: string;
  constructor(steps: S, options?: Partial<FeatureUnionOptions>);
  static [FROM_OPTIONS]({
    balance,
    ...steps
  }: Record<string, unknown>): unknown;
  /** The union's own clones of the steps, fitted after `fit`. */
  get steps(): Readonly<StepsByName<S>>;
  get acceptsMissing(): boolean;
  protected checkTogether(steps: object): void;
  protected learn(X: AnyData, Y: Target | undefined, isOutputWanted: boolean): Work<Learned<{
    factors: number[];
  }>>;
  protected map(X: AnyData): Work<AnyData>;
  protected isValidState({
    factors
  }: {
    factors: number[];
  }): boolean;
  [PRECOMPUTE](X: AnyData): Work<undefined>;
  [ARGUMENTS](): unknown[];
}
//#endregion
//#region packages/core/src/compose/function-transformer.d.ts
/** What a user's function may give: any form of X, or one number for each row. */
type FunctionOutput = AnyInput | ArrayLike<number>;
/** The options of `FunctionTransformer`. */
interface FunctionTransformerOptions<In = string[]> {
  /**
   * Takes a copy of the rows, and gives a result for each, or a promise of that. Rows come as a list of strings,
   * records or one field's values, or else as a `Matrix` or views; in TypeScript, annotate any but strings.
   */
  transform: (X: In) => FunctionOutput | PromiseLike<FunctionOutput>;
  /**
   * Promises that a row's result depends on that row alone, so that a search computes it once for all its folds.
   * @default false
   */
  rowWise: boolean;
}
/**
 * A function as a step. It learns nothing, and may be asynchronous, as an embedding model is.
 * To save it or run it on workers, pass the function to `register`.
 *
 * @example
 * const lengths = new FunctionTransformer({ transform: (texts) => texts.map((text) => [text.length]), rowWise: true });
 * lengths.fitTransform(['charged twice', 'cannot log in']);
 */
declare class FunctionTransformer<In = string[]> extends AsyncTransformer<FunctionTransformerOptions<In>, null, 'matrix'> {
  #private;
  static readonly builtInName: string;
  constructor(options: Pick<FunctionTransformerOptions<In>, 'transform'> & Partial<FunctionTransformerOptions<In>>);
  /** The function may be the one that makes NaN of a gap, for an imputer to fill. */
  protected get passesMissing(): boolean;
  protected learn(): Learned<null>;
  protected map(X: AnyData): Work<AnyData>;
  protected isValidState(state: null): boolean;
  [PRECOMPUTE](X: AnyData): Work<AnyData | undefined>;
  [FITTED_COPY](onExposure: () => void): this;
}
//#endregion
//#region packages/core/src/compose/pipeline.d.ts
type LastStep<S extends StepList> = S extends readonly [...unknown[], readonly [string, infer E]] ? E : S[number][1];
/** Labels for records or strings may be tag lists. Only the type that `fit` returns knows. */
type LabelMatrix<I> = [I] extends [Input] ? Output<I> : DenseMatrix | string[][];
/** What `predict` of the estimator `E` gives for the input `I`. */
type Prediction<E, I> = E extends {
  predict(X: never): infer R;
} ? R extends readonly Label[] ? R : LabelMatrix<I> : LabelMatrix<I> | Label[];
/**
 * Steps in a row, as a list of `[name, step]`: each is fitted on, and applied to, what those before it give. The
 * first step decides what X may be, and the last what is predicted. A step may be 'passthrough', or another
 * pipeline.
 *
 * It fits its own clones, which are in `steps`, and takes their parameters as `name__param`. With a step that is
 * asynchronous, use the methods that end in `Async`.
 *
 * @example
 * const tagger = new Pipeline([
 *   ['words', new TfidfVectorizer()],
 *   ['knn', new MLkNN({ k: 1, rule: 'vote' })],
 * ]).fit(['charged twice', 'cannot log in'], [['billing'], ['login']]);
 * tagger.predict(['I cannot log in']); // [['login']]
 */
declare class Pipeline<const S extends StepList = StepList> extends AsyncTransformer<StepsByName<S>, null, {
  steps: S[number][1];
  last: LastStep<S>;
}> {
  #private;
  static readonly builtInName: string;
  /** Tells the compiler whether views come out as views. It does not exist at run time. */
  readonly keepsViews: [S[number][1]] extends [{
    keepsViews: true;
  } | 'passthrough'] ? true : boolean;
  constructor(steps: S);
  static [FROM_OPTIONS](options: Record<string, unknown>): unknown;
  /** The pipeline's own clones of the steps, fitted after `fit`. */
  get steps(): Readonly<StepsByName<S>>;
  /** The tags, or the last step's class labels, in the order of `predictProba`'s columns, if there are any. */
  get classes(): Label[] | undefined;
  get acceptsMissing(): boolean;
  /**
   * Fits clones of the steps, and gives this pipeline. It throws `CONTRACT_VIOLATION` if a step is asynchronous.
   */
  fit<T extends KeptLabels>(X: AnyInput, Y: T): FittedOn<this, T>;
  fit<T extends ArrayLike<Label> | MatrixInput>(X: AnyInput, Y: T): FittedOnEither<this, LastStep<S>, T>;
  fit(X: AnyInput, Y?: TargetInput): this;
  /** `fit`, waiting for any step that is asynchronous. */
  fitAsync<T extends KeptLabels>(X: AnyInput, Y: T): Promise<FittedOn<this, T>>;
  fitAsync(X: AnyInput, Y?: TargetInput): Promise<this>;
  /** Gives classes, tag lists or a 0/1 matrix, as Y was. */
  predict<I extends AnyInput>(X: I): Prediction<LastStep<S>, I>;
  /** `predict`, waiting for any step that is asynchronous. */
  predictAsync<I extends AnyInput>(X: I): Promise<Prediction<LastStep<S>, I>>;
  /** The probabilities, as rows × labels or rows × classes, in the order of `classes`. */
  predictProba<I extends AnyInput>(X: I): Output<I>;
  /** `predictProba`, waiting for any step that is asynchronous. */
  predictProbaAsync<I extends AnyInput>(X: I): Promise<Output<I>>;
  protected checkTogether(steps: object): void;
  protected learn(X: AnyData, Y: Target | undefined, isOutputWanted: boolean): Work<Learned<null>>;
  protected map(X: AnyData): Work<AnyData>;
  protected survivesChange(name: string, keys: readonly string[]): boolean;
  protected isValidState(state: null): boolean;
  [PRECOMPUTE](X: AnyData): Work<AnyData | undefined>;
  [ARGUMENTS](): unknown[];
  [RESTORE](snapshot: Snapshot): void;
  [FITTED_COPY](onExposure: () => void): this;
}
//#endregion
//#region packages/core/src/define/definition.d.ts
type Eventually<T> = T | PromiseLike<T>;
interface Definition<O, S, In> {
  /** The class's name, in messages and in model files. */
  name: string;
  /** Every option, with its default. */
  defaults?: O;
  /** The file that makes this call, such as `import.meta.url`, if workers are to run the step. */
  module?: string | URL;
  /** Whether NaN in X is passed on as a missing value, instead of being an error. */
  acceptsMissing?: boolean;
  /** Gives the state: all that was learned, as numbers, strings, lists, plain objects, maps, sets and matrices. */
  fit?(X: In, Y: Target | undefined, options: O): Eventually<S>;
}
//#endregion
//#region packages/core/src/define/define-classifier.d.ts
interface ClassifierDefinition<O, S, P, In = Matrix$1> extends Omit<Definition<O, S, In>, 'fit'> {
  /** Gives the state. Y is a list of classes or a 0/1 matrix. */
  fit(X: In, Y: Target, options: O): Eventually<S>;
  /** Gives a list of classes or a 0/1 matrix. By default the likeliest class, or the labels that score 0.5 or more. */
  predict?(X: In, state: S, options: O): Eventually<P>;
  /** Gives rows × labels, or rows × classes with the classes ascending. */
  predictProba?(X: In, state: S, options: O): Eventually<MatrixInput>;
}
/** What `predict` gives, from what the user's function gives. */
type Predicted<P, I> = P extends readonly Label[] ? P : [P] extends [MatrixInput] ? Output<I> : Output<I> | Label[];
declare class DefinedClassifier<O extends object, S, P> extends Estimator<O, {
  learned: S;
  classes: Label[] | undefined;
}, AnyData> {
  #private;
  protected constructor(definition: ClassifierDefinition<O, S, P, never>, options: unknown);
  get [HAS_ASYNC_METHODS](): true;
  get [ACCEPTS_ITEMS](): boolean;
  get acceptsMissing(): boolean;
  /** The classes or the tags, ascending, as `predictProba`'s columns are. */
  get classes(): Label[] | undefined;
  fit<T extends KeptLabels>(X: AnyInput, Y: T): FittedOn<this, T>;
  fit(X: AnyInput, Y: TargetInput): this;
  fitAsync<T extends KeptLabels>(X: AnyInput, Y: T): Promise<FittedOn<this, T>>;
  fitAsync(X: AnyInput, Y: TargetInput): Promise<this>;
  /** Gives classes, tag lists or a 0/1 matrix, as Y was. */
  predict<I extends AnyInput>(X: I): Predicted<P, I>;
  /** `predict`, waiting for any step that is asynchronous. */
  predictAsync<I extends AnyInput>(X: I): Promise<Predicted<P, I>>;
  /** The probabilities, as rows × labels or rows × classes, in the order of `classes`. */
  predictProba<I extends AnyInput>(X: I): Output<I>;
  /** `predictProba`, waiting for any step that is asynchronous. */
  predictProbaAsync<I extends AnyInput>(X: I): Promise<Output<I>>;
  protected isValidState({
    classes
  }: {
    classes: unknown;
  }): boolean;
}
/**
 * Makes a classifier class that can be tuned, cloned and saved, from `predict`, `predictProba` or both.
 *
 * @example
 * const Threshold = defineClassifier({
 *   name: 'Threshold',
 *   defaults: { column: 0 },
 *   fit: (X, Y, { column }) => X.mean('column')[column],
 *   predict: (X, mean, { column }) => X.getColumn(column).map((value) => (value > mean ? 'high' : 'low')),
 * });
 * new Threshold().fit([[1], [3]], ['low', 'high']).predict([[4]]);
 */
declare function defineClassifier<S, O extends object = object, P extends TargetInput = TargetInput, In = Matrix$1>(definition: ClassifierDefinition<O, S, P, In>): new (options?: Partial<O>) => DefinedClassifier<O, S, P>;
//#endregion
//#region packages/core/src/define/define-transformer.d.ts
interface TransformerDefinition<O, S, In = Matrix$1> extends Definition<O, S, In> {
  /** Gives the features of some rows: any form of X, or one number for each row. */
  transform(X: In, state: S, options: O): Eventually<FunctionOutput>;
}
declare class DefinedTransformer<O extends object, S> extends AsyncTransformer<O, S, 'matrix'> {
  #private;
  protected constructor(definition: TransformerDefinition<O, S, never>, options: unknown);
  /** What `fit` gave. */
  get state(): S;
  get acceptsMissing(): boolean;
  protected learn(X: AnyData, Y: Target | undefined): Work<Learned<S>>;
  protected map(X: AnyData): Work<AnyData>;
  protected isValidState(): boolean;
}
/**
 * Makes a transformer class that can be tuned, cloned and saved. Its functions get copies, and may be asynchronous.
 *
 * @example
 * const Shift = defineTransformer({
 *   name: 'Shift',
 *   defaults: { share: 1 },
 *   fit: (X) => X.mean('column'),
 *   transform: (X, means, { share }) => X.subRowVector(means.map((mean) => share * mean)),
 * });
 * new Shift({ share: 0.5 }).fitTransform([[1], [3]]);
 */
declare function defineTransformer<O extends object = object, S = undefined, In = Matrix$1>(definition: TransformerDefinition<O, S, In>): new (options?: Partial<O>) => DefinedTransformer<O, S>;
//#endregion
//#region packages/core/src/runtime/progress.d.ts
/** Takes the share of some work that is done, from 0 to 1. */
type ShareListener = (share: number) => void;
//#endregion
//#region packages/core/src/runtime/row-results.d.ts
/** One function's results, as plain data that can be sent to a worker. */
interface RowTable {
  transform: object;
  keys: string[];
  /** A row for each key. */
  outputs: AnyData;
}
declare class RowResults {
  #private;
  constructor(tables?: readonly RowTable[]);
  get tables(): RowTable[];
  /** Frees the results at the end of a search, although its fitted steps still point here. */
  close(): void;
  /** The results of `transform` for X. `compute` is given only the rows that it has not met, each once. */
  resultsFor(transform: object, X: AnyData, compute: (X: AnyData) => Work<AnyData>): Work<AnyData>;
}
//#endregion
//#region packages/core/src/runtime/threads.d.ts
/** A number of threads, or 'all' for one on each core. */
type Workers = number | 'all';
//#endregion
//#region packages/core/src/runtime/warnings.d.ts
type WarningCode = 'ORTHOLEARN_NOT_CONVERGED' | 'ORTHOLEARN_FEW_SAMPLES' | 'ORTHOLEARN_BADLY_SCALED' | 'ORTHOLEARN_LOW_VARIANCE' | 'ORTHOLEARN_ABSENT_FIELD' | 'ORTHOLEARN_PRIVATE_FIELDS' | 'ORTHOLEARN_NO_THREADS' | 'ORTHOLEARN_SLOW' | 'ORTHOLEARN_AMBIGUOUS_INPUT' | 'ORTHOLEARN_UNSCORED_FOLDS' | 'ORTHOLEARN_OPTION_LOST' | 'ORTHOLEARN_STALE_FIT' | 'ORTHOLEARN_CLASSIFIER_IGNORED' | 'ORTHOLEARN_CANDIDATE_FAILED' | 'ORTHOLEARN_CLUSTER_WAITING';
interface Warning {
  code: WarningCode;
  message: string;
  /** Apart from the message, since it names options that a command line may not offer. */
  advice?: string | undefined;
}
//#endregion
//#region packages/core/src/storage/registry.d.ts
interface RegisterOptions {
  /** The name in model files. By default the class's or the function's own. */
  name: string | undefined;
  /** The file that makes this call, such as `import.meta.url`. Workers import it. */
  module: string | URL | undefined;
}
/**
 * Names a class, a function or a scorer of your own, so that it can be saved in a model and run on workers. Call
 * it before saving, and again before loading. A model file holds only the name.
 *
 * @example
 * const countLetters = (texts: string[]) => texts.map((text) => text.length);
 * register(countLetters, { module: import.meta.url });
 * modelToBytes(new FunctionTransformer({ transform: countLetters }));
 */
declare function register(value: {
  readonly name: string;
}, options?: Partial<RegisterOptions>): void;
//#endregion
//#region packages/core/src/storage/model-bytes.d.ts
interface SaveOptions {
  /** The input's column names and encodings: a data set's `schema`. By default the one that the model was loaded with. */
  schema: object | undefined;
}
/** What a model from a file may offer. Name its type, as in `loadModel<OCCA>(path)`, for more. */
interface LoadedModel extends Step {
  /** Fits it again, on new rows. */
  fit(X: AnyInput, Y?: TargetInput): unknown;
  /** Gives the features of new rows. */
  transform<I extends AnyInput>(X: I): Transformation<Step, I>;
  /** Gives classes, tag lists or a 0/1 matrix, as Y was. */
  predict<I extends AnyInput>(X: I): Prediction<Step, I>;
  /** The probabilities, as rows × labels or rows × classes, in the order of `classes`. */
  predictProba<I extends AnyInput>(X: I): Output<I>;
  /** `transform`, waiting for any step that is asynchronous. Only a pipeline and a search have such methods. */
  transformAsync<I extends AnyInput>(X: I): Promise<Transformation<Step, I>>;
  /** `predict`, waiting for any step that is asynchronous. */
  predictAsync<I extends AnyInput>(X: I): Promise<Prediction<Step, I>>;
  /** `predictProba`, waiting for any step that is asynchronous. */
  predictProbaAsync<I extends AnyInput>(X: I): Promise<Output<I>>;
  /** The classes or the tags, in the order of `predictProba`'s columns. */
  readonly classes?: Label[] | undefined;
}
/**
 * Gives a model as the contents of its file, which `modelFromBytes` and `loadModel` read. Unlike `saveModel`, it
 * works in a browser.
 *
 * @example
 * const bytes = modelToBytes(new KNeighborsClassifier().fit([[0], [10]], ['low', 'high']));
 * (await modelFromBytes(bytes)).predict([[9]]); // ['high']
 */
declare function modelToBytes(model: Step, options?: Partial<SaveOptions>): Uint8Array<ArrayBuffer>;
//#endregion
export { setBackend as $, RESTORE as A, FittedOn as B, Work as C, FITTED_COPY as D, ACCEPTS_ITEMS as E, ParamsOf as F, Output as G, KeptLabels as H, Step as I, Target as J, SameForm as K, AnyData as L, SNAPSHOT as M, checkEstimator as N, HAS_ASYNC_METHODS as O, Params as P, BackendChoice as Q, AnyInput as R, Estimator as S, Snapshot as T, Label as U, Input as V, MatrixInput as W, ViewsInput as X, TargetInput as Y, Reflectors as Z, ColumnTransformer as _, Warning as a, DenseMatrix as at, Learned as b, ShareListener as c, Pipeline as d, BackendOptions as et, Prediction as f, FeatureUnionOptions as g, FeatureUnion as h, register as i, OrtholearnError as it, REVISION as j, PRECOMPUTE as k, defineTransformer as l, FunctionTransformerOptions as m, SaveOptions as n, SparseMatrix as nt, Workers as o, FunctionTransformer as p, TagLists as q, modelToBytes as r, ErrorCode as rt, RowResults as s, LoadedModel as t, Matrix$1 as tt, defineClassifier as u, ColumnTransformerOptions as v, Configurable as w, Transformation as x, AsyncTransformer as y, Data as z };