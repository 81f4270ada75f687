// Where a few directions have vastly more variance than the rest, the best weights give them almost nothing:
// less than rounding, so no iteration can find it. Beyond a point their excess changes only the size of
// those weights. So the problem is solved with the excess taken off, and the weights are shrunk to match.
import { reciprocals, scaleRows } from '@ortholearn/linalg';
import { type Problem, rescaledPairs } from './objective.ts';
import { type Blocks, gramSchmidt, orthonormalise } from './stiefel.ts';

/** Ratios to the k-th smallest variance: the most that the solvers can work with, and what is left of a greater one. */
const WORKABLE_RATIO = 1e20;
const CAPPED_RATIO = 1e14;

interface CappedProblem {
  problem: Problem<Float64Array>;
  /** Turns weights for the original problem into weights for this one. */
  cap: (weights: Blocks) => Blocks;
  /** Turns them back. */
  restore: (weights: Blocks) => Blocks;
}

/** Gives nothing if no view needs it. */
export function capDominantDirections(
  { scatters, pairs }: Problem<Float64Array>,
  k: number,
): CappedProblem | undefined {
  const factors = scatters.map((a) => {
    const reference = a[a.length - k];
    return a.map((value) =>
      a[0] > WORKABLE_RATIO * reference ? Math.min(1, Math.sqrt((CAPPED_RATIO * reference) / value)) : 1,
    );
  });
  if (factors.every(([first]) => first === 1)) return undefined;
  return {
    problem: {
      scatters: scatters.map((a, s) => a.map((value, i) => value * factors[s][i] ** 2)),
      pairs: rescaledPairs(pairs, factors),
    },
    cap: (weights) => weights.map((block, s) => orthonormalise(scaleRows(block, reciprocals(factors[s])))),
    restore: (weights) => weights.map((block, s) => gramSchmidt(scaleRows(block, factors[s]))),
  };
}
