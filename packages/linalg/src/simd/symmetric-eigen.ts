import type { Eigen } from '../backend.ts';
import type { DenseMatrix } from '../dense-matrix.ts';
import { scale } from '../elementwise.ts';
import { rowRange, transpose } from '../reshape.ts';
import { magnitudeOf } from '../unit-scale.ts';
import { tridiagonalEigen } from './divide-and-conquer.ts';
import { type Reflectors, applyReflectors, makeReflector } from './householder.ts';
import { smallestTridiagonalEigen } from './smallest-eigen.ts';
import type { RowEigen } from './tridiagonal-qr.ts';
import { type Workspace, withWorkspace } from './workspace.ts';

interface Tridiagonal {
  diagonal: Float64Array;
  offDiagonal: Float64Array;
  reflectors: Reflectors;
}

/** A = Q T Qᵀ. Each step leaves an update A −= v wᵀ + w vᵀ, which the next applies while it multiplies. */
function tridiagonalise(space: Workspace, a: DenseMatrix): Tridiagonal {
  const n = a.rows;
  const diagonal = new Float64Array(n);
  const offDiagonal = new Float64Array(n - 1);
  const taus = new Float64Array(n - 1);
  const { heap, kernels } = space;
  const matrix = space.put(a.data);
  let w = space.zeros(n);
  let next = space.zeros(n);
  for (let j = 0, v = w; j < n; j++) {
    const row = matrix + j * n;
    kernels.axpy(n - j, -heap[v + j], w + j, row + j);
    kernels.axpy(n - j, -heap[w + j], v + j, row + j);
    diagonal[j] = heap[row + j];
    if (j === n - 1) break;

    const [start, length] = [j + 1, n - j - 1];
    heap.fill(0, row, row + start);
    ({ tau: taus[j], beta: offDiagonal[j] } = makeReflector(space, row + start, length));
    heap.fill(0, next, next + n);
    kernels.updateAndMultiply(n, start, matrix, v, w, row, next);
    kernels.blend(length, taus[j], next + start, 0, next + start);
    kernels.axpy(
      length,
      (-taus[j] / 2) * kernels.dot(length, next + start, row + start),
      row + start,
      next + start,
    );
    [v, w, next] = [row, next, w];
  }
  const vectors = space.take(matrix, n - 1, n);
  return { diagonal, offDiagonal, reflectors: { vectors, taus, shift: 1 } };
}

/** The eigenvectors are Q times `rows` transposed, for the Q of the reflectors. */
export interface FactoredEigen extends RowEigen {
  reflectors: Reflectors;
}

/** Up to this share of the eigenpairs, finding them one by one is quicker than finding all. */
const FEW = 1 / 8;

/**
 * At least the `count` smallest eigenpairs. Forming the eigenvectors is a third of the work, and to multiply a
 * few columns by them needs only their factors.
 */
export function factoredEigen(a: DenseMatrix, count = a.rows): FactoredEigen {
  const magnitude = magnitudeOf(a);
  const { diagonal, offDiagonal, reflectors } = withWorkspace(a.rows * (a.rows + 2), (space) =>
    tridiagonalise(space, scale(a, 1 / magnitude)),
  );
  const few = count <= FEW * a.rows ? smallestTridiagonalEigen(diagonal, offDiagonal, count) : undefined;
  const { values, rows } = few ?? tridiagonalEigen(diagonal, offDiagonal);
  return { values: values.map((value) => value * magnitude), rows, reflectors };
}

export function symmetricEigen(a: DenseMatrix, count = a.rows): Eigen {
  if (a.rows === 0) return { values: new Float64Array(0), vectors: a };
  const { values, rows, reflectors } = factoredEigen(a, count);
  return {
    values: values.slice(0, count),
    vectors: transpose(applyReflectors(reflectors, rowRange(rows, 0, count))),
  };
}
