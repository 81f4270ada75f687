// Fisher's discriminants, in coordinates where the rows' covariance A is diagonal. With C Cᵀ the covariance between
// labels, they solve
//
//   C Cᵀ w = λ (A + ridge I) w,   wᵀ (A + ridge I) w = 1
import {
  type DenseMatrix,
  concatColumns,
  crossProduct,
  identity,
  indexRange,
  inverseRoots,
  multiply,
  scaleRows,
  symmetricEigen,
  takeColumns,
} from '@ortholearn/linalg';
import { orthonormalise } from '../stiefel.ts';

export interface Discriminants {
  /** Coordinates × k. Where the labels have no more directions, the leading principal ones of the rest follow. */
  weights: DenseMatrix;
  /** λ of each of the labels' directions, descending: the share of its variance that lies between labels. */
  shares: Float64Array;
}

/** A smaller share is rounding. */
const LEAST_SHARE = 1e-9;

/** `variances` is A's diagonal, descending, and `cross` is C. */
export function discriminants(
  variances: Float64Array,
  cross: DenseMatrix,
  ridge: number,
  k: number,
): Discriminants {
  const whitener = inverseRoots(variances.map((variance) => variance + ridge));
  const whitened = scaleRows(cross, whitener);
  const { values, vectors } = symmetricEigen(crossProduct(whitened, whitened));
  const kept = indexRange(0, values.length)
    .filter((i) => values[i] > LEAST_SHARE)
    .reverse()
    .slice(0, k);
  const directions = [
    ...(kept.length > 0 ? [multiply(whitened, takeColumns(vectors, kept))] : []),
    ...(kept.length < k ? [identity(variances.length, k - kept.length)] : []),
  ];
  return {
    weights: scaleRows(orthonormalise(concatColumns(directions)), whitener),
    shares: Float64Array.from(kept, (i) => values[i]),
  };
}
