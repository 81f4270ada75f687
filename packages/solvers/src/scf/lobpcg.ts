import {
  type DenseMatrix,
  addScaled,
  concatColumns,
  crossProduct,
  frobeniusNorm,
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

/**
 * Knyazev's LOBPCG: a basis for the smallest eigenvalues of a symmetric operator. Each step searches the
 * span of the iterate, its preconditioned residual and the last iterate, so tr(GᵀEG) never rises.
 */
export function lobpcg(
  apply: (g: DenseMatrix) => DenseMatrix,
  start: DenseMatrix,
  options: LobpcgOptions,
): DenseMatrix {
  const k = start.columns;
  let g = start;
  let eg = apply(g);
  let extra = options.hints;
  for (let iteration = 0; iteration < options.maxIter; iteration++) {
    const residual = addScaled(eg, -1, multiply(g, crossProduct(g, eg)));
    const hasHints = extra !== undefined && extra === options.hints;
    if (!hasHints && frobeniusNorm(residual) <= TOLERANCE * frobeniusNorm(eg)) break;

    // The basis starts with G itself, whose image is known.
    const basis = orthonormalise(
      concatColumns([g, scaleRows(residual, options.preconditioner), ...(extra ? [extra] : [])]),
    );
    const image = concatColumns([eg, apply(sliceColumns(basis, k, basis.columns))]);
    const { vectors } = symmetricEigen(symmetricPart(crossProduct(basis, image)), k);
    [extra, g, eg] = [g, multiply(basis, vectors), multiply(image, vectors)];
  }
  return g;
}
