// Lines 6 to 9 of Algorithm 3: one update of every view with the others held.
import type { DenseMatrix } from '@ortholearn/linalg';
import { structuredScfStep } from './accelerated/structured-scf.ts';
import { type Point, type Problem, evaluate, pullOn } from './objective.ts';
import { type Subproblem, scf } from './scf/scf.ts';

export type Update = 'gauss-seidel' | 'jacobi';

/** One view's update, as plain data so that another thread can do it. */
export interface ViewTask extends Subproblem<Float64Array> {
  solver: 'auto' | 'scf';
}

export function solveViewTask(task: ViewTask): DenseMatrix {
  return task.solver === 'scf' ? scf(task).g : structuredScfStep(task);
}

/** A computation that pauses at each batch of independent tasks, so that its driver chooses where they run. */
export type Steps<T> = Generator<ViewTask[], T, DenseMatrix[]>;

export function runInline<T>(steps: Steps<T>): T {
  let next = steps.next();
  while (!next.done) next = steps.next(next.value.map(solveViewTask));
  return next.value;
}

export interface CycleOptions {
  solver: ViewTask['solver'];
  update: Update;
  /** The relative gain below which a Jacobi cycle counts as stuck. */
  leastGain: number;
}

/** Never lowers f, beyond rounding. */
export function* cycle(
  problem: Problem<Float64Array>,
  from: Point,
  { solver, update, leastGain }: CycleOptions,
): Steps<Point> {
  const { scatters } = problem;
  let best = from;
  if (update === 'jacobi') {
    const point = evaluate(
      problem,
      yield from.weights.map((g, s) => ({ solver, a: scatters[s], d: from.terms[s].pull, g })),
    );
    if (point.value > from.value + leastGain * Math.abs(from.value)) return point;
    // Views that chase each other's last position can swap for ever, as two views do. Taking turns ends that.
    if (point.value > from.value) best = point;
  }
  const weights = [...best.weights];
  scatters.forEach(
    (a, s) => (weights[s] = solveViewTask({ solver, a, d: pullOn(problem, s, weights), g: weights[s] })),
  );
  return evaluate(problem, weights);
}
