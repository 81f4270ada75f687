// The projections that come from the labels' covariance alone, one of which the refinement starts from.
import {
  type DenseMatrix,
  concatColumns,
  crossProduct,
  identity,
  scale,
  scaleColumns,
  sliceColumns,
  squaredRowLengths,
  sum,
} from '@ortholearn/linalg';
import { discriminants, occaFast, orthonormalise, twoViewProblem } from '@ortholearn/solvers';
import type { Space } from './space.ts';

export type Directions = 'occa' | 'cca' | 'lda' | 'pca';

/** Neighbours do not notice the weights' last digits. */
const OCCA_LIMITS = { tolerance: 1e-2, maxIter: 20 };
/** Columns beyond the labels' directions get this share of those directions' variance. More would undo the gain. */
const SHARE_OF_REST = 0.05;

export const varianceOf = ({ variances }: Space, weights: DenseMatrix): number =>
  sum(squaredRowLengths(weights).map((square, axis) => square * variances[axis]));

function occaWeights({ variances, cross }: Space, ridge: number, from: DenseMatrix): DenseMatrix {
  const ofLabels = new Float64Array(cross.columns).fill(1);
  const problem = twoViewProblem(
    variances.map((variance) => variance + ridge),
    ofLabels,
    cross,
  );
  const start = [from, crossProduct(cross, from)].map(orthonormalise);
  return occaFast(problem, from.columns, { ...OCCA_LIMITS, start }).weights[0];
}

/** Axes × width, or as many columns as there are axes. */
export function directionsIn(space: Space, kind: Directions, ridge: number, width: number): DenseMatrix {
  const k = Math.min(width, space.variances.length);
  if (kind === 'pca') return identity(space.variances.length, k);
  const { weights, shares } = discriminants(space.variances, space.cross, ridge, k);
  if (kind === 'lda' || shares.length === 0) {
    const within = Float64Array.from({ length: k }, (_, j) => Math.max(1 - (shares.at(j) ?? 0), 1e-6));
    return scaleColumns(
      weights,
      within.map((variance) => variance ** -0.5),
    );
  }
  const ofLabels = sliceColumns(weights, 0, shares.length);
  const leading =
    kind === 'occa' ? occaWeights(space, ridge, ofLabels) : scaleColumns(ofLabels, shares.map(Math.sqrt));
  if (leading.columns === k) return leading;
  const rest = sliceColumns(weights, leading.columns, k);
  // Its columns have a variance of 1 once the ridge is counted, also those along which no row varies.
  return concatColumns([
    leading,
    scale(rest, Math.sqrt((SHARE_OF_REST * varianceOf(space, leading)) / rest.columns)),
  ]);
}
