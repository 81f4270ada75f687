import { Random, copyMatrix, identity, inverseRoots, scaleRows } from '@ortholearn/linalg';
import { type Problem, partnerSum } from '../objective.ts';
import { type Blocks, orthonormalise } from '../stiefel.ts';

export function principalStart({ scatters }: Problem<Float64Array>, k: number): Blocks {
  return scatters.map((a) => identity(a.length, k));
}

/** Near classical CCA's directions: each view is regressed on its partners in turn, a few times over. */
export function canonicalStart(problem: Problem<Float64Array>, k: number): Blocks {
  const whiteners = problem.scatters.map(inverseRoots);
  const random = new Random(0);
  const weights = whiteners.map((whitener) => scaleRows(random.normalMatrix(whitener.length, k), whitener));
  for (let round = 0; round < 8; round++) {
    whiteners.forEach((whitener, s) => {
      const pull = partnerSum(problem, s, weights, () => 1);
      weights[s] = scaleRows(orthonormalise(scaleRows(pull, whitener)), whitener);
    });
  }
  return weights.map(orthonormalise);
}

/**
 * Local maxima tend to come in pairs that differ in the orientation of a view's weights, which no rotation
 * changes. Reflecting the view's weakest direction crosses over at the least cost.
 */
export function mirroredStart(weights: Blocks, view: number): Blocks {
  return weights.with(view, copyMatrix(weights[view]).mulRow(weights[view].rows - 1, -1));
}
