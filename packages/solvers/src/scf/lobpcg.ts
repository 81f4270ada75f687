import {
  type DenseMatrix,
  addScaled,
  concatColumns,
  crossProduct,
  frobeniusNorm,
  identity,
  multiply,
  scaleRows,
  sliceColumns,
  symmetricEigen,
  symmetricPart,
} from '@ortholearn/linalg';
import { orthonormalise } from '../stiefel.ts';

export interface LobpcgOptions {
  /** The diagonal of the preconditioner's inverse. */
  preconditioner: Float64Array;
  maxIter: number;
  /** More directions to search in the first step. */
  hints?: DenseMatrix;
}

const TOLERANCE = 1e-9;

/** Orthonormal columns, and what the operator makes of them. */
interface Space {
  basis: DenseMatrix;
  image: DenseMatrix;
}

/**
 * Knyazev's LOBPCG: a basis for the smallest eigenvalues of a symmetric operator. Each step searches the
 * span of the iterate, its preconditioned residual and the last iterate, so tr(GᵀEG) never rises.
 */
export function lobpcg(
  apply: (g: DenseMatrix) => DenseMatrix,
  start: DenseMatrix,
  { preconditioner, maxIter, hints }: LobpcgOptions,
): DenseMatrix {
  const k = start.columns;
  const leading = (matrix: DenseMatrix): DenseMatrix => sliceColumns(matrix, 0, k);
  // It starts with the iterate, and goes on with the last step. Only the directions beyond those need the operator.
  let known: Space = { basis: start, image: apply(start) };
  for (let iteration = 0; iteration < maxIter; iteration++) {
    const [g, eg] = [leading(known.basis), leading(known.image)];
    const residual = addScaled(eg, -1, multiply(g, crossProduct(g, eg)));
    const extra = iteration === 0 && hints ? [hints] : [];
    if (extra.length === 0 && frobeniusNorm(residual) <= TOLERANCE * frobeniusNorm(eg)) break;

    const basis = orthonormalise(concatColumns([known.basis, scaleRows(residual, preconditioner), ...extra]));
    const added = sliceColumns(basis, known.basis.columns, basis.columns);
    const image = concatColumns([known.image, apply(added)]);
    const { vectors } = symmetricEigen(symmetricPart(crossProduct(basis, image)), k);
    if (iteration === maxIter - 1) return multiply(basis, vectors);
    const kept = orthonormalise(concatColumns([vectors, identity(basis.columns, k)]));
    known = { basis: multiply(basis, kept), image: multiply(image, kept) };
  }
  return leading(known.basis);
}
