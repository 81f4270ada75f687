// Preconditioned L-BFGS on all views' Stiefel manifolds at once. Alternation crawls where the views
// must turn together; a joint step does not.
import { blendInto, copyMatrix } from '@ortholearn/linalg';
import { type Point, type Problem, type StopReason, evaluate } from '../objective.ts';
import { type Blocks, addBlocks, dotBlocks, normOfBlocks, retractBlocks, toTangent } from '../stiefel.ts';
import { precondition } from './preconditioner.ts';

const MEMORY = 8;
/** A change in f below this is rounding. */
const ROUNDING = 8 * Number.EPSILON;
/** Steps in a row that gain no more than rounding, after which float64 has no more to give. */
const IDLE_STEPS = 25;
/** How many times the foreseen gain a climb is still credited with, when set against a rival. */
const PROSPECT = 300;

/** A step s, and the fall y in the gradient over it. */
interface Curvature {
  s: Blocks;
  y: Blocks;
  sy: number;
}

function addInPlace(target: Blocks, factor: number, source: Blocks): void {
  target.forEach((block, view) => blendInto(block, 1, factor, source[view]));
}

/** The two-loop recursion. */
function directionAt(problem: Problem<Float64Array>, point: Point, memory: readonly Curvature[]): Blocks {
  const residual = point.gradient.map(copyMatrix);
  const factors = memory
    .toReversed()
    .map(({ s, y, sy }) => {
      const factor = dotBlocks(s, residual) / sy;
      addInPlace(residual, -factor, y);
      return factor;
    })
    .reverse();
  const direction = residual.map((z, s) =>
    precondition(problem.scatters[s], point.weights[s], point.terms[s], z),
  );
  memory.forEach(({ s, y, sy }, i) => addInPlace(direction, factors[i] - dotBlocks(y, direction) / sy, s));
  return direction.map((block, s) => toTangent(point.weights[s], block));
}

/** Backtracks until f rises by a part of what the slope promises. */
function searchLine(problem: Problem, from: Point, direction: Blocks, slope: number): Point | undefined {
  // Beyond about a radian a column, the retraction no longer follows the direction.
  let step = Math.min(1, Math.sqrt(from.weights[0].columns) / normOfBlocks(direction));
  for (let trial = 0; trial < 30; trial++) {
    const point = evaluate(problem, retractBlocks(from.weights, direction, step));
    const gain = point.value - from.value;
    if (gain >= 1e-4 * step * slope - ROUNDING) return point;
    const peak = (step * slope) / (2 * (step * slope - gain));
    step *= peak > 0.1 ? Math.min(peak, 0.5) : 0.1;
  }
  return undefined;
}

export interface ClimbLimits {
  maxIter: number;
  tolerance: number;
  /** A value already reached elsewhere. The climb is given up once it has no prospect of passing it. */
  rival?: number;
}

export interface LocalMaximum {
  point: Point;
  reason: StopReason;
  converged: boolean;
}

/** Climbs from `start`, adding f after each step to `history` until that is `maxIter` long. */
export function climb(
  problem: Problem<Float64Array>,
  start: Point,
  history: number[],
  { maxIter, tolerance, rival = -Infinity }: ClimbLimits,
): LocalMaximum {
  let point = start;
  let memory: Curvature[] = [];
  for (let idle = 0; ;) {
    const direction = directionAt(problem, point, memory);
    // The slope is the gradient's squared norm in units of curvature: about twice the gain still to come.
    // It stays large on the plateaus of badly scaled data, where the plain norm alone would stop early.
    const slope = dotBlocks(direction, point.gradient);
    const isLevel = Math.abs(slope) <= Math.max(100 * tolerance ** 2, 100 * ROUNDING);
    if (isLevel && normOfBlocks(point.gradient) <= tolerance)
      return { point, reason: 'gradient', converged: true };
    if (history.length >= maxIter) return { point, reason: 'max-iterations', converged: false };
    if (slope > 0 && point.value + PROSPECT * slope < rival)
      return { point, reason: 'objective', converged: false };

    const next = slope > 0 && idle < IDLE_STEPS ? searchLine(problem, point, direction, slope) : undefined;
    if (next === undefined) {
      if (memory.length === 0 || idle >= IDLE_STEPS)
        return { point, reason: 'precision', converged: isLevel };
      memory = [];
      continue;
    }
    const s = addBlocks(next.weights, -1, point.weights);
    const y = addBlocks(point.gradient, -1, next.gradient);
    const sy = dotBlocks(s, y);
    if (sy > 0) memory = [...memory.slice(1 - MEMORY), { s, y, sy }];
    idle = next.value - point.value > ROUNDING ? 0 : idle + 1;
    point = next;
    history.push(point.value);
  }
}
