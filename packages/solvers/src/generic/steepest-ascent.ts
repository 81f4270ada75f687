import { normOfBlocks, retractBlocks, type Blocks } from '../stiefel.ts';
import type { Landscape } from './landscape.ts';

/** Riemannian steepest ascent with Armijo's rule. `tolerance` bounds the gradient relative to the value. */
export function steepestAscent(
  landscape: Landscape,
  start: Blocks,
  maxIter: number,
  tolerance: number,
): Blocks {
  let here = landscape(start);
  let length = 1;
  for (let iteration = 0; iteration < maxIter; iteration++) {
    const slope = normOfBlocks(here.gradient);
    if (slope <= tolerance * Math.abs(here.value)) break;
    let next = here;
    for (
      length = Math.min(1, 4 * length);
      next.value < here.value + 1e-4 * length * slope || next === here;
    ) {
      length /= 2;
      if (length < Number.EPSILON) return here.weights;
      next = landscape(retractBlocks(here.weights, here.gradient, length / slope));
    }
    here = next;
  }
  return here.weights;
}
