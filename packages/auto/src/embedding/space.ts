// The features along their principal axes, and how the labels lie there. Every ridge is then only a shift.
import {
  type Centred,
  DenseMatrix,
  type Matrix,
  SparseMatrix,
  addOuterProduct,
  blendInto,
  centredCrossProduct,
  centredProjection,
  columnMeans,
  columnRange,
  concatColumns,
  crossProduct,
  identity,
  mapStored,
  multiply,
  multiplySparse,
  rowRanges,
  scale,
  scaleColumns,
  sliceColumns,
  storedColumns,
  storedCounts,
  sum,
  symmetricEigen,
  transpose,
} from '@ortholearn/linalg';
import { orthonormalise } from '@ortholearn/solvers';
import { Statistics } from '@ortholearn/transformers';

export interface Space {
  means: Float64Array;
  /** Features × axes, at the one length that gives the features a mean variance of 1. */
  axes: DenseMatrix;
  /** Along each axis, descending. */
  variances: Float64Array;
  /** C, with a row for each axis and no more columns than that. C Cᵀ is the covariance between the labels. */
  cross: DenseMatrix;
}

const LABEL_BLOCK = 2048;

/** Labels × features, for some columns of the labels. */
function labelSums(labels: SparseMatrix, features: Centred): DenseMatrix {
  const means = columnMeans(labels);
  if (features.matrix instanceof SparseMatrix)
    return centredCrossProduct({ matrix: labels, means }, features);
  // Centring dense rows for each block of labels would take time by rows × labels.
  const sums = multiplySparse(labels, features.matrix, true);
  return addOuterProduct(sums, -labels.rows, means, features.means);
}

/** A label counts by its rows, and a row is shared among its labels, so that C Cᵀ is at most the whole covariance. */
function crossOf(given: SparseMatrix, features: Centred, axes: DenseMatrix): DenseMatrix {
  const counts = storedCounts(given);
  const labels = mapStored(
    given,
    (_, row, label) => (given.rows * counts[label] * storedColumns(given, row).length) ** -0.5,
  );
  if (labels.columns <= axes.columns) return transpose(multiply(labelSums(labels, features), axes));
  const between = new DenseMatrix(axes.columns, axes.columns);
  for (const [start, end] of rowRanges(labels.columns, LABEL_BLOCK)) {
    const block = multiply(labelSums(columnRange(labels, start, end) as SparseMatrix, features), axes);
    blendInto(between, 1, 1, crossProduct(block, block));
  }
  const { values, vectors } = symmetricEigen(between);
  return scaleColumns(
    vectors,
    values.map((value) => Math.sqrt(Math.max(0, value))),
  );
}

/** Where the rows span fewer than `width` directions, others follow, along which only new rows can differ. */
export function spaceOf(features: Matrix, labels: SparseMatrix, width: number): Space {
  const statistics = new Statistics([features]);
  const eigenvalues = statistics.eigenvalues(0);
  const [rank, least] = [eigenvalues.length, Math.min(width, features.columns)];
  const [unit, meanSquares] = [statistics.units[0], sum(eigenvalues) / features.columns || 1];
  let axes = rank > 0 ? statistics.weightsOver(0, identity(rank), false) : identity(features.columns, least);
  if (axes.columns < least) {
    const all = orthonormalise(concatColumns([axes, identity(features.columns, least - rank)]));
    axes = concatColumns([axes, scale(sliceColumns(all, rank, least), 1 / unit)]);
  }
  axes = scale(axes, Math.sqrt(features.rows / meanSquares));
  const variances = new Float64Array(axes.columns);
  variances.set(eigenvalues.map((value) => value / meanSquares));
  const [means] = statistics.means;
  return { means, axes, variances, cross: crossOf(labels, { matrix: features, means }, axes) };
}

export const coordinatesOf = ({ means, axes }: Space, features: Matrix): DenseMatrix =>
  centredProjection({ matrix: features, means }, axes);
