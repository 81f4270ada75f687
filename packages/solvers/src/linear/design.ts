// A design matrix with its column means taken off, for solvers that need only products with it.
import {
  DenseMatrix,
  type Matrix,
  SparseMatrix,
  addOuterProduct,
  centredCopy,
  columnMeans,
  crossProduct,
  inQuickestForm,
  multiply,
  multiplyRows,
  multiplySparse,
  scaleRows,
  squaredDeviations,
  subtractFromRows,
  sum,
} from '@ortholearn/linalg';

/** Weights (features × outputs) and intercepts: the scores of X are X × weights + intercepts. */
export interface LinearFit {
  weights: DenseMatrix;
  intercepts: Float64Array;
}

export function columnSums({ columns, data }: DenseMatrix): Float64Array {
  const sums = new Float64Array(columns);
  for (let at = 0; at < data.length;) for (let j = 0; j < columns; j++) sums[j] += data[at++];
  return sums;
}

/** Each row times its weight. Without weights it is the same matrix. */
export const weighRows = (matrix: DenseMatrix, weights: Float64Array | undefined): DenseMatrix =>
  weights ? scaleRows(matrix, weights) : matrix;

/** Adds `row` to every row, in place. */
export function addToRows(matrix: DenseMatrix, row: Float64Array): DenseMatrix {
  const { data } = matrix;
  for (let at = 0; at < data.length;) for (let j = 0; j < row.length; j++) data[at++] += row[j];
  return matrix;
}

export const linearScores = (X: Matrix, { weights, intercepts }: LinearFit): DenseMatrix =>
  addToRows(multiplyRows(X, weights), intercepts);

const rowOf = (values: Float64Array): DenseMatrix => new DenseMatrix(1, values.length, values);

/** The fit for the features as they came, from one for features less their `means`. */
export function uncentred({ weights, intercepts }: LinearFit, means: Float64Array): LinearFit {
  const offsets = multiply(rowOf(means), weights).data;
  return { weights, intercepts: intercepts.map((intercept, j) => intercept - offsets[j]) };
}

/** Its products are in float64 on every backend, since iterations stall on float32's rounding. */
export class CentredDesign {
  readonly means: Float64Array;
  /** The diagonal of XᵀX. */
  readonly squares: Float64Array;
  /** Its trace. */
  readonly total: number;
  readonly #matrix: Matrix;
  /** The means that a sparse matrix still holds. */
  readonly #remaining: Float64Array;

  /** With `weights`, the means and the squares are weighted, and the products are not. */
  constructor(X: Matrix, weights?: Float64Array) {
    this.means = columnMeans(X, weights);
    this.squares = squaredDeviations(X, this.means, weights);
    this.total = sum(this.squares);
    const quick = inQuickestForm({ matrix: X, means: this.means });
    this.#matrix = quick.matrix instanceof SparseMatrix ? quick.matrix : centredCopy(quick);
    this.#remaining = quick.means;
  }

  /** X W. */
  times(weights: DenseMatrix): DenseMatrix {
    const X = this.#matrix;
    if (X instanceof DenseMatrix) return multiply(X, weights);
    const offsets = new Float64Array(weights.columns);
    for (let i = 0, at = 0; i < weights.rows; i++)
      for (let j = 0; j < offsets.length; j++) offsets[j] += this.#remaining[i] * weights.data[at++];
    return subtractFromRows(multiplySparse(X, weights), offsets);
  }

  /** Xᵀ R. */
  transposeTimes(residuals: DenseMatrix): DenseMatrix {
    const X = this.#matrix;
    if (X instanceof DenseMatrix) return crossProduct(X, residuals);
    return addOuterProduct(multiplySparse(X, residuals, true), -1, this.#remaining, columnSums(residuals));
  }
}
