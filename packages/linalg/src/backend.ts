import type { DenseMatrix } from './dense-matrix.ts';

export type BackendName = 'simd' | 'tfjs' | 'blas';

export interface ProductOptions {
  transposeA?: boolean;
  transposeB?: boolean;
}

/** Eigenvalues in ascending order, and their orthonormal eigenvectors as columns. */
export interface Eigen {
  values: Float64Array;
  vectors: DenseMatrix;
}

/** The thin factorisation: q has min(rows, columns) orthonormal columns at any rank, and r a diagonal ≥ 0. */
export interface QR {
  q: DenseMatrix;
  r: DenseMatrix;
}

/** The thin factorisation u × diag(values) × vᵀ, values descending; u and v are orthonormal at any rank. */
export interface SVD {
  u: DenseMatrix;
  values: Float64Array;
  v: DenseMatrix;
}

/** What carries the bulk work. */
export interface Backend {
  readonly name: BackendName;
  /** The machine epsilon of `multiplyData`, which rank decisions and distance bounds must allow for. */
  readonly dataEpsilon: number;
  /** A product over the samples (cross-products, projections, distance blocks). It may run in float32. */
  multiplyData(a: DenseMatrix, b: DenseMatrix, options?: ProductOptions): DenseMatrix;
  /** This and the decompositions always run in float64. */
  multiply(a: DenseMatrix, b: DenseMatrix, options?: ProductOptions): DenseMatrix;
  /** The `count` smallest eigenpairs, or all. */
  symmetricEigen(a: DenseMatrix, count?: number): Eigen;
  qr(a: DenseMatrix): QR;
  svd(a: DenseMatrix): SVD;
}
