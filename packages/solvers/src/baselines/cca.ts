import { scaleColumns, scaleRows, sliceColumns, svd } from '@ortholearn/linalg';
import type { Problem } from '../objective.ts';
import type { Blocks } from '../stiefel.ts';
import { whiten } from './whiten.ts';

export interface Canonical {
  weights: Blocks;
  correlations: number[];
}

/** Hotelling's CCA, with XᵀAX = YᵀBY = I: the SVD of the whitened cross-product. */
export function cca(problem: Problem<Float64Array>, k: number): Canonical {
  const { whiteners, pairs } = whiten(problem);
  const { u, values, v } = svd(pairs[0].cross);
  return {
    weights: [u, v].map((vectors, s) => scaleRows(sliceColumns(vectors, 0, k), whiteners[s])),
    correlations: Array.from(values.subarray(0, k), (value) => Math.min(value, 1)),
  };
}

/**
 * Sun, Ji and Ye's LS-CCA: the least-squares weights from the first view to the whitened second. Along
 * the second view's canonical directions, those are CCA's weights times their correlations.
 */
export function leastSquaresCca(problem: Problem<Float64Array>, k: number): Blocks {
  const { weights, correlations } = cca(problem, k);
  return [scaleColumns(weights[0], correlations), weights[1]];
}
