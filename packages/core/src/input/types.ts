import type { DenseMatrix, Matrix, SparseMatrix } from '@ortholearn/linalg';
import type { Tensor, Tensor2D } from '@tensorflow/tfjs-core';
import type { AbstractMatrix } from 'ml-matrix';

type Rows = readonly ArrayLike<number>[];

/** Rows are samples. */
export type MatrixInput = Rows | AbstractMatrix | Tensor;
/** Several feature sets for the same samples, by name or by position. */
export type ViewsInput = Readonly<Record<string, MatrixInput>> | readonly MatrixInput[];
export type Input = MatrixInput | ViewsInput;

export type Label = string | number;
/** A 0/1 matrix, a real matrix, or one class label for each row. */
export type TargetInput = MatrixInput | ArrayLike<Label>;

/** What estimators work on once the input is checked. */
export type Views = Readonly<Record<string, Matrix>> | readonly Matrix[];
export type Data = Matrix | Views;
export type Target = Matrix | readonly Label[];

type ViewOf<I> = I extends readonly unknown[] ? I[number] : I[keyof I];

/** One matrix computed from `I`: a tensor if `I` is or holds one. */
export type Output<I> = I extends Tensor
  ? Tensor2D
  : I extends Rows | AbstractMatrix
    ? DenseMatrix
    : [Extract<ViewOf<I>, Tensor>] extends [never]
      ? DenseMatrix
      : Tensor2D;

/** The result of a step that maps views to views, and may keep a sparse matrix sparse. */
export type SameForm<I> = I extends SparseMatrix
  ? Matrix
  : I extends MatrixInput
    ? Output<I>
    : { -readonly [K in keyof I]: Output<I> extends Tensor ? Tensor2D : SameForm<I[K]> };
