import { DenseMatrix, rowRange, scale, scaleRows, symmetricEigen } from '@ortholearn/linalg';
import type { Problem } from '../objective.ts';
import type { Blocks } from '../stiefel.ts';
import { stackOffsets, whiten } from './whiten.ts';

/**
 * Multiset CCA: maximises Σ x_iᵀ C_ij x_j with Σ x_iᵀ A_i x_i held at the number of views, so that two
 * views give CCA. Whitening turns that generalised eigenproblem into a symmetric one of the summed ranks.
 */
export function mcca(problem: Problem<Float64Array>, k: number): Blocks {
  const { whiteners, pairs } = whiten(problem);
  const offsets = stackOffsets(whiteners);
  const size = offsets[whiteners.length];
  // Negated, since the eigensolver gives the smallest first.
  const coupling = new DenseMatrix(size, size);
  for (const { i, j, cross } of pairs) {
    for (let row = 0; row < cross.rows; row++) {
      for (let column = 0; column < cross.columns; column++) {
        const [p, q] = [offsets[i] + row, offsets[j] + column];
        coupling.data[p * size + q] = coupling.data[q * size + p] = -cross.get(row, column);
      }
    }
  }
  const vectors = scale(symmetricEigen(coupling, k).vectors, Math.sqrt(whiteners.length));
  return whiteners.map((whitener, s) => scaleRows(rowRange(vectors, offsets[s], offsets[s + 1]), whitener));
}
