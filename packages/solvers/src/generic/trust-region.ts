// The Riemannian trust-region method of Absil, Baker and Gallivan, written for a maximum.
import { type StopReason, stopReason } from '../convergence.ts';
import { type Blocks, addBlocks, dotBlocks, normOfBlocks, retractBlocks, scaleBlocks } from '../stiefel.ts';
import type { Landscape, Local } from './landscape.ts';

const MAX_INNER_STEPS = 200;

/** Steihaug and Toint's truncated conjugate gradients: nearly the quadratic model's best step within `radius`. */
function modelStep(
  { gradient, hessian, value }: Local,
  radius: number,
): { step: Blocks; reachedEdge: boolean } {
  const slope = normOfBlocks(gradient);
  const target = slope * Math.min(0.1, slope / Math.abs(value));
  let step = scaleBlocks(gradient, 0);
  let residual = gradient;
  let direction = gradient;
  for (let i = 0; i < MAX_INNER_STEPS && normOfBlocks(residual) > target; i++) {
    const image = hessian(direction);
    const curvature = -dotBlocks(direction, image);
    const squared = dotBlocks(residual, residual);
    const next = addBlocks(step, squared / curvature, direction);
    if (!(curvature > 0) || normOfBlocks(next) >= radius) {
      const [along, length] = [dotBlocks(step, direction), dotBlocks(direction, direction)];
      const toEdge =
        (Math.sqrt(along ** 2 + length * (radius ** 2 - dotBlocks(step, step))) - along) / length;
      return { step: addBlocks(step, toEdge, direction), reachedEdge: true };
    }
    step = next;
    residual = addBlocks(residual, squared / curvature, image);
    direction = addBlocks(residual, dotBlocks(residual, residual) / squared, direction);
  }
  return { step, reachedEdge: false };
}

export interface TrustResult {
  weights: Blocks;
  history: number[];
  reason: StopReason;
}

/** `tolerance` bounds the gradient relative to the value. */
export function trustRegion(
  landscape: Landscape,
  start: Blocks,
  maxIter: number,
  tolerance: number,
): TrustResult {
  const largestRadius = Math.sqrt(start.length * start[0].columns);
  let radius = largestRadius / 8;
  let here = landscape(start);
  const history: number[] = [];
  for (;;) {
    const isLevel = normOfBlocks(here.gradient) <= tolerance * Math.abs(here.value);
    const reason = stopReason({ isLevel }, history, maxIter);
    if (reason) return { weights: here.weights, history, reason };
    const { step, reachedEdge } = modelStep(here, radius);
    const next = landscape(retractBlocks(here.weights, step));
    // Near the top both gains are rounding, and the slack makes them agree.
    const slack = 100 * Number.EPSILON * Math.abs(here.value);
    const foreseen = dotBlocks(step, addBlocks(here.gradient, 0.5, here.hessian(step)));
    const agreement = (next.value - here.value + slack) / (foreseen + slack);
    if (!(agreement >= 0.25)) radius /= 4;
    else if (agreement > 0.75 && reachedEdge) radius = Math.min(2 * radius, largestRadius);
    if (agreement > 0.1 && foreseen > -slack) here = next;
    history.push(here.value);
  }
}
