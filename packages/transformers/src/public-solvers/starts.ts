// A user's start, from the matrices given to the orthonormal ones that the solvers take.
import { type Constraint, countOf } from '@ortholearn/core';
import {
  type DenseMatrix,
  OrtholearnError,
  crossProduct,
  magnitudeOf,
  multiply,
  reciprocals,
  scale,
  scaleColumns,
  svd,
} from '@ortholearn/linalg';
import { type Blocks, gramSchmidt } from '@ortholearn/solvers';
import type { ProjectionOptions } from '../cca-family/options.ts';
import { readSized } from './read-matrices.ts';

/** Of a start whose largest entry is about 1, a direction shorter than this is rounding. */
const LEAST_LENGTH = 1e-10;

export const startList: Constraint = {
  expected: 'a list with a matrix for each view',
  accepts: Array.isArray,
};

/** One matrix of features × components for each view. */
export function readStarts(
  given: readonly unknown[],
  widths: readonly number[],
  nComponents: ProjectionOptions['nComponents'],
): Blocks {
  if (given.length !== widths.length) {
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `start must be a list of ${widths.length} matrices, one for each view, but has ${countOf(given.length, 'item')}.`,
    );
  }
  let columns = typeof nComponents === 'number' ? nComponents : undefined;
  return widths.map((rows, view) => {
    const start = readSized(given[view], `start[${view}]`, {
      rows,
      columns,
      reason: 'features by components',
    });
    ({ columns } = start);
    return start;
  });
}

/** The nearest matrix with orthonormal columns. Given a basis, it is the nearest within it, in its coordinates. */
export function orthonormalStart(start: DenseMatrix, name: string, basis?: DenseMatrix): DenseMatrix {
  const scaled = scale(start, 1 / magnitudeOf(start));
  const within = basis ? crossProduct(basis, scaled) : scaled;
  const { values, v } = svd(within);
  if (values[start.columns - 1] > LEAST_LENGTH) {
    // U Vᵀ, by combining columns alone: the tiny weights of a feature of extreme scale then keep their digits.
    const inverses = reciprocals(values);
    return gramSchmidt(multiply(within, multiply(scaleColumns(v, inverses), v, { transposeB: true })));
  }
  const where = basis ? ' within the range of its scatter matrix' : '';
  throw new OrtholearnError(
    'RANK_TOO_LOW',
    `${name} must have ${countOf(start.columns, 'independent column')}${where}, but has fewer.`,
  );
}
