import { inverseRoots } from '@ortholearn/linalg';
import { type Pair, type Problem, rescaledPairs } from '../objective.ts';

/** Coordinates in which every scatter matrix is the identity. A weight vector is `whiteners[view]` times one of them. */
export function whiten({ scatters, pairs }: Problem<Float64Array>): {
  whiteners: Float64Array[];
  pairs: Pair[];
} {
  const whiteners = scatters.map(inverseRoots);
  return { whiteners, pairs: rescaledPairs(pairs, whiteners) };
}

/** Where each view's part of a stacked vector starts, and then the whole length. */
export function stackOffsets(parts: readonly ArrayLike<number>[]): number[] {
  const offsets = [0];
  for (const { length } of parts) offsets.push(offsets[offsets.length - 1] + length);
  return offsets;
}
