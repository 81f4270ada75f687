import {
  type DenseMatrix,
  blendInto,
  crossProduct,
  frobeniusNorm,
  multiply,
  scaleRows,
  symmetricEigen,
  symmetricPart,
} from '@ortholearn/linalg';
import type { ViewTerms } from '../objective.ts';

/** Keeps the curvature positive for a view that does not yet correlate with its partners. */
const LEAST_SHARE = 1e-30;

/**
 * An inverse of the curvature of f in one view's weights X. That curvature is about (share / α)(A − M),
 * where M is the k × k multiplier of the constraint; with M replaced by a shift of its size, it is a
 * diagonal P⁻¹. Restricted to the tangent space, its inverse maps Z to P (Z − X S), where the symmetric S
 * solves K S + S K = 2 sym(XᵀP Z) for K = XᵀP X.
 */
export function precondition(
  a: Float64Array,
  x: DenseMatrix,
  { alpha, share, derivative }: ViewTerms,
  z: DenseMatrix,
): DenseMatrix {
  const k = x.columns;
  const curvature = Math.max(share, LEAST_SHARE) / alpha;
  const shift = frobeniusNorm(crossProduct(x, derivative)) / (2 * Math.sqrt(k));
  const p = new Float64Array(a.length);
  for (let i = 0; i < p.length; i++) p[i] = 1 / (curvature * a[i] + shift);
  const px = scaleRows(x, p);
  const { values, vectors } = symmetricEigen(symmetricPart(crossProduct(x, px)));
  const floor = Number.EPSILON * values[k - 1];

  const s = symmetricPart(crossProduct(vectors, multiply(crossProduct(px, z), vectors)));
  for (let i = 0; i < k; i++)
    for (let j = 0; j < k; j++) s.data[i * k + j] *= 2 / Math.max(values[i] + values[j], floor);
  return blendInto(
    scaleRows(z, p),
    1,
    -1,
    multiply(px, multiply(multiply(vectors, s), vectors, { transposeB: true })),
  );
}
