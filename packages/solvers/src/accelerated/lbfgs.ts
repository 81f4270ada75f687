// Preconditioned L-BFGS on all views' Stiefel manifolds at once. Alternation crawls where the views
// must turn together; a joint step does not.
import { blendInto, crossProduct, sum, symmetricEigen, withKeptMatrices } from '@ortholearn/linalg';
import { type StopReason, stopReason } from '../convergence.ts';
import { type Point, type Problem, evaluate } from '../objective.ts';
import { type Blocks, dotBlocks, normOfBlocks, retractBlocks, toTangent } from '../stiefel.ts';
import { CurvatureMemory } from './curvature-memory.ts';
import { preconditionerFor } from './preconditioner.ts';

/** A change in f below this is rounding. */
const ROUNDING = 8 * Number.EPSILON;
/** Steps in a row that gain no more than rounding, after which float64 has no more to give. */
const IDLE_STEPS = 25;
/** How many times the foreseen gain a climb is still credited with, when set against a rival. */
const PROSPECT = 300;

/** A squared distance within which a climb ends at the maximum that it is near. A mirror image lies at 4. */
const SAME_BASIN = 0.5;

function directionAt(
  { scatters }: Problem<Float64Array>,
  { weights, terms, overlaps, gradient }: Point,
  memory: CurvatureMemory,
  isPathFree: boolean,
): Blocks {
  return memory
    .direction(gradient, (residual) =>
      residual.map((z, s) =>
        preconditionerFor(scatters[s], isPathFree)(scatters[s], weights[s], terms[s], overlaps[s], z),
      ),
    )
    .map((block, s) => toTangent(weights[s], block));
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

/** Between two points, after the rotation of all views together that brings them closest. It changes nothing in f. */
function squaredDistance(a: Blocks, b: Blocks): number {
  const overlap = a
    .map((block, view) => crossProduct(block, b[view]))
    .reduce((total, each) => blendInto(total, 1, 1, each));
  const { values } = symmetricEigen(crossProduct(overlap, overlap));
  return 2 * (a.length * overlap.columns - sum(values.map((value) => Math.sqrt(Math.max(0, value)))));
}

export interface ClimbLimits {
  maxIter: number;
  tolerance: number;
  /** Whether the result is the same by any path, so that the quickest may be taken. */
  isPathFree: boolean;
  /** A value already reached elsewhere. The climb is given up once it has no prospect of passing it. */
  rival?: number;
  /** A maximum already found. The climb is given up once it is bound for that one. */
  known?: Blocks;
}

export interface LocalMaximum {
  point: Point;
  reason: StopReason;
  converged: boolean;
}

function climbWith(
  memory: CurvatureMemory,
  problem: Problem<Float64Array>,
  start: Point,
  history: number[],
  { maxIter, tolerance, isPathFree, rival = -Infinity, known }: ClimbLimits,
): LocalMaximum {
  let point = start;
  for (let idle = 0; ;) {
    const direction = directionAt(problem, point, memory, isPathFree);
    // The slope is the gradient's squared norm in units of curvature: about twice the gain still to come.
    // It stays large on the plateaus of badly scaled data, where the plain norm alone would stop early.
    const slope = dotBlocks(direction, point.gradient);
    const isFlat = Math.abs(slope) <= Math.max(100 * tolerance ** 2, 100 * ROUNDING);
    const isLevel = isFlat && normOfBlocks(point.gradient) <= tolerance;
    const reason = stopReason({ isLevel }, history, maxIter);
    if (reason) return { point, reason, converged: isLevel };
    const isBound =
      known &&
      history.length % 4 === 0 &&
      point.value < rival &&
      squaredDistance(known, point.weights) < SAME_BASIN;
    if (isBound || (slope > 0 && point.value + PROSPECT * slope < rival))
      return { point, reason: 'objective', converged: false };

    const next = slope > 0 && idle < IDLE_STEPS ? searchLine(problem, point, direction, slope) : undefined;
    if (next === undefined) {
      if (memory.isEmpty || idle >= IDLE_STEPS) return { point, reason: 'precision', converged: isFlat };
      memory.clear();
      continue;
    }
    memory.record(point, next);
    idle = next.value - point.value > ROUNDING ? 0 : idle + 1;
    point = next;
    history.push(point.value);
  }
}

/** Climbs from `start`, adding f after each step to `history` until that is `maxIter` long. */
export function climb(
  problem: Problem<Float64Array>,
  start: Point,
  history: number[],
  limits: ClimbLimits,
): LocalMaximum {
  const crosses = problem.pairs.map(({ cross }) => cross);
  return withKeptMatrices(crosses, start.weights[0].columns, () =>
    CurvatureMemory.use(start.weights, (memory) => climbWith(memory, problem, start, history, limits)),
  );
}
