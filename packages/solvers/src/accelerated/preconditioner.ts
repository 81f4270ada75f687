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
import { diagonalOf } from '../scatter.ts';

/** Keeps the curvature positive for a view that does not yet correlate with its partners. */
const LEAST_SHARE = 1e-30;

/** Up to this ratio of a view's variances, as a ridge gives, the columns differ more in curvature than the rows. */
const EVEN_VARIANCES = 1000;

/**
 * An inverse of the curvature of f in one view's weights X. That curvature takes Z to (share / α) A Z + Z M,
 * where M is the k × k multiplier of the constraint, the symmetric part of `overlap`.
 */
type Preconditioner = typeof byRow;

export const preconditionerFor = (a: Float64Array, isPathFree: boolean): Preconditioner =>
  isPathFree && a[0] < EVEN_VARIANCES * a[a.length - 1] ? byEntry : byRow;

/**
 * Along M's eigenvectors the curvature is a number for each entry. It is kept from falling below the column's
 * own part in f, which is its curvature where it turns within the span of X.
 */
function byEntry(
  a: Float64Array,
  x: DenseMatrix,
  { alpha, share, pull }: ViewTerms,
  overlap: DenseMatrix,
  z: DenseMatrix,
): DenseMatrix {
  const k = x.columns;
  const curvature = Math.max(share, LEAST_SHARE) / alpha;
  const { values, vectors } = symmetricEigen(symmetricPart(overlap));
  const parts = diagonalOf(crossProduct(vectors, multiply(crossProduct(x, pull), vectors)));
  const floors = parts.map((part) => Math.max(part / Math.sqrt(alpha), (1e-3 * curvature * alpha) / k));
  const turned = multiply(z, vectors);
  const { data } = turned;
  for (let i = 0, at = 0; i < a.length; i++)
    for (let j = 0; j < k; j++, at++) data[at] /= Math.max(Math.abs(curvature * a[i] + values[j]), floors[j]);
  return multiply(turned, vectors, { transposeB: true });
}

/**
 * With M replaced by a shift of its size, the curvature is a diagonal P⁻¹. Restricted to the tangent space, its
 * inverse maps Z to P (Z − X S), where the symmetric S solves K S + S K = 2 sym(XᵀP Z) for K = XᵀP X.
 */
function byRow(
  a: Float64Array,
  x: DenseMatrix,
  { alpha, share }: ViewTerms,
  overlap: DenseMatrix,
  z: DenseMatrix,
): DenseMatrix {
  const k = x.columns;
  const curvature = Math.max(share, LEAST_SHARE) / alpha;
  const shift = frobeniusNorm(overlap) / (2 * Math.sqrt(k));
  const p = new Float64Array(a.length);
  for (let i = 0; i < p.length; i++) p[i] = 1 / (curvature * a[i] + shift);
  const px = scaleRows(x, p);
  const { values, vectors } = symmetricEigen(symmetricPart(crossProduct(x, px)));
  const floor = Number.EPSILON * values[k - 1];

  const s = symmetricPart(crossProduct(vectors, multiply(crossProduct(px, z), vectors)));
  for (let i = 0; i < k; i++)
    for (let j = 0; j < k; j++) s.data[i * k + j] *= 2 / Math.max(values[i] + values[j], floor);
  const correction = multiply(px, multiply(multiply(vectors, s), vectors, { transposeB: true }));
  return blendInto(scaleRows(z, p), 1, -1, correction);
}
