import type { DenseMatrix, Matrix, SparseMatrix } from '@ortholearn/linalg';
import type { Tensor, Tensor2D } from '@tensorflow/tfjs-core';
import type { AbstractMatrix } from 'ml-matrix';

/** Booleans count as 0 and 1, and null as a missing value. */
type Rows = readonly ArrayLike<number | boolean | null>[];

/** A tensor as transformers.js and ONNX Runtime give it, with its values row by row. */
export interface FlatTensor {
  /** With 'float16' or 'bfloat16', a `Uint16Array` holds the numbers' bits. */
  readonly type?: string;
  readonly dims: readonly number[];
  readonly data: ArrayLike<unknown>;
}

/**
 * A matrix with a row for each sample: a list of rows, an ml-matrix, a 2-D tfjs tensor, or `{ dims, data }` as
 * transformers.js gives. Booleans are 0 and 1, and null or NaN is a missing value.
 */
export type MatrixInput = Rows | AbstractMatrix | Tensor | FlatTensor;

/** Several feature sets for the same samples, by name or by position. */
export type ViewsInput = Readonly<Record<string, MatrixInput>> | readonly MatrixInput[];

/** Features that are numbers already: one matrix, or views. */
export type Input = MatrixInput | ViewsInput;

/** A record or a string for each sample, for a first step that takes those. */
export type ItemsInput = readonly (string | null)[] | readonly object[];

/** All that a pipeline or a search takes as X. */
export type AnyInput = Input | ItemsInput;

/** The name of a class. */
export type Label = string | number;

/** The tags of each sample. */
export type TagLists = readonly (readonly string[])[];

/** A 0/1 matrix, a real matrix, one class label for each row, or each row's tags. */
export type TargetInput = MatrixInput | ArrayLike<Label> | ArrayLike<boolean> | TagLists;

/** What estimators work on once the input is checked. */
export type Views = Readonly<Record<string, Matrix>> | readonly Matrix[];
/** X as a step gets it, once it is checked: a matrix, or views of matrices. */
export type Data = Matrix | Views;
/**
 * Y as a step gets it, once it is checked: a matrix, or a class for each row. Tag lists have become a 0/1
 * matrix.
 */
export type Target = Matrix | readonly Label[];

type ViewOf<I> = I extends readonly unknown[] ? I[number] : I[keyof I];

/** One matrix computed from `I`: a tensor if `I` is or holds one. */
export type Output<I> = I extends Tensor
  ? Tensor2D
  : I extends Rows | AbstractMatrix | FlatTensor
    ? DenseMatrix
    : [Extract<ViewOf<I>, Tensor>] extends [never]
      ? DenseMatrix
      : Tensor2D;

/** The same, from a step whose result may be sparse. */
export type MaybeSparse<I> = Output<I> extends Tensor ? Tensor2D : Matrix;

/** The result of a step that maps views to views, and may keep a sparse matrix sparse. */
export type SameForm<I> = I extends SparseMatrix
  ? Matrix
  : I extends MatrixInput
    ? Output<I>
    : { -readonly [K in keyof I]: Output<I> extends Tensor ? Tensor2D : SameForm<I[K]> };

/** Labels that a model predicts in the form in which it was given them. */
export type KeptLabels = TagLists | readonly boolean[];

type Predicting<E, P, L> = {
  predict(X: E extends { predictAsync: unknown } ? AnyInput : Input): P;
  readonly classes: L[];
} & (E extends { predictAsync: unknown } ? { predictAsync(X: AnyInput): Promise<P> } : unknown);

/** The estimator `E` once it is fitted on tag lists or on booleans, which it then predicts. */
export type FittedOn<E, T> = unknown extends T
  ? E
  : T extends TagLists
    ? Predicting<E, string[][], string> & E
    : Predicting<E, boolean[], boolean> & E;

type PredictingMatrix<E> = { predict<I extends AnyInput>(X: I): Output<I> } & (E extends {
  predictAsync: unknown;
}
  ? { predictAsync<I extends AnyInput>(X: I): Promise<Output<I>> }
  : unknown);

/** Labels for records or strings may be tag lists. Only the type that `fit` returns knows. */
type LabelMatrix<I> = [I] extends [Input] ? Output<I> : DenseMatrix | string[][];

/** What `predict` of the estimator `E` gives for the input `I`. */
export type Prediction<E, I> = E extends { predict(X: never): infer R }
  ? R extends readonly Label[]
    ? R
    : LabelMatrix<I>
  : LabelMatrix<I> | Label[];

/** The forms of Y that the classifier `C` takes, apart from tags and booleans. */
type FormsOf<C> = [C] extends [{ predict: unknown }] ? Prediction<C, DenseMatrix> : never;

/** The composite `E`, which ends in the classifier or regressor `C`, once it is fitted on a list or on a matrix. */
export type FittedOnEither<E, C, T> =
  DenseMatrix extends FormsOf<C>
    ? [T] extends [MatrixInput]
      ? PredictingMatrix<E> & E
      : [T, Label[]] extends [ArrayLike<Label>, FormsOf<C>]
        ? Predicting<E, Label[], Label> & E
        : [T, number[]] extends [ArrayLike<number>, FormsOf<C>]
          ? Omit<Predicting<E, number[], never>, 'classes'> & E
          : E
    : E;

/** The lists that the classifier `C` predicts after a fit on such lists. */
type ListsOf<C> =
  | (DenseMatrix extends FormsOf<C> ? TagLists : never)
  | (number[] extends FormsOf<C> ? readonly number[] : never)
  | (Label[] extends FormsOf<C> ? readonly Label[] | readonly boolean[] : never);

/**
 * A variable's type cannot change at its `fit`, so its `predict` gives `R`, the type that the caller has declared
 * for the result, if the classifier `C` can give that.
 */
export type DeclaredPrediction<C, I, R> = [R] extends [ListsOf<C>] ? R : Prediction<C, I>;
