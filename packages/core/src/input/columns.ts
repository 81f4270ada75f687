// What an encoder knows of its output's columns travels with the matrix, so that no later step has to guess it.
import type { Matrix } from '@ortholearn/linalg';

/** A measurement has a unit of its own, a category is a 0/1 indicator, and a term is the weight of some text. */
export type ColumnKind = 'measurement' | 'category' | 'term';

export interface ColumnInfo {
  /** One for each column. */
  readonly kinds: readonly ColumnKind[];
  /** A function, since a vocabulary's names are many and seldom asked for. */
  readonly names?: () => readonly string[];
  /** The measurements that are parts of a date. */
  readonly dateColumns?: readonly number[] | undefined;
}

const infoByMatrix = new WeakMap<Matrix, ColumnInfo>();

/** Undefined for a bare matrix. */
export const columnInfoOf = (matrix: Matrix): ColumnInfo | undefined => infoByMatrix.get(matrix);

/** Whether an encoder made the matrix of texts alone. */
export const isAllTerms = (matrix: Matrix): boolean =>
  columnInfoOf(matrix)?.kinds.every((kind) => kind === 'term') === true;

export function withColumnInfo<M extends Matrix>(matrix: M, info: ColumnInfo | undefined): M {
  if (info) infoByMatrix.set(matrix, info);
  return matrix;
}
