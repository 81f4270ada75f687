// Algorithm 3, RCOMCCA, on views already reduced to their ranges. See objective.ts for the symbols.
import {
  DenseMatrix,
  addScaled,
  crossProduct,
  multiply,
  scale,
  sum,
  symmetricEigen,
  symmetricPart,
} from '@ortholearn/linalg';
import { accelerated } from './accelerated/accelerated.ts';
import { principalStart } from './accelerated/starts.ts';
import { stopReason } from './convergence.ts';
import { type Steps, type Update, cycle, runInline } from './cycle.ts';
import { capDominantDirections } from './dominant-directions.ts';
import {
  type Problem,
  type Solution,
  type SolverOptions,
  alignPair,
  evaluate,
  inverseSpread,
  solutionAt,
} from './objective.ts';
import { connectedGroups } from './pair-weights.ts';
import type { Blocks } from './stiefel.ts';

export interface RcomccaOptions extends SolverOptions {
  solver: 'auto' | 'scf';
  update: Update;
}

/** As printed, but stopping on f itself: the sum of the subproblems' optima is no value that the weights reach. */
function* cycleToConvergence(
  problem: Problem<Float64Array>,
  k: number,
  update: Update,
  { maxIter = 30, tolerance = 1e-6, start }: SolverOptions,
): Steps<Solution> {
  let point = evaluate(problem, start ?? principalStart(problem, k));
  const history: number[] = [];
  for (;;) {
    const previous = point.value;
    point = yield* cycle(problem, point, { solver: 'scf', update, leastGain: tolerance });
    history.push(point.value);
    const hasStalled = Math.abs(point.value - previous) <= tolerance * point.value;
    const reason = stopReason({ hasStalled }, history, maxIter);
    if (reason) return solutionAt(point, history, reason);
  }
}

/** Scales each view to unit trace, which leaves f as it is and keeps its terms far from overflow. */
function normalise({ scatters, pairs }: Problem<Float64Array>): Problem<Float64Array> {
  const traces = scatters.map(sum);
  return {
    scatters: scatters.map((a, s) => a.map((value) => value / traces[s])),
    pairs: pairs.map((pair) => ({
      ...pair,
      cross: scale(pair.cross, inverseSpread(traces[pair.i]) * inverseSpread(traces[pair.j])),
    })),
  };
}

/** Rotates each connected group of views as one, so that its components come in order of their part in f. */
function orderComponents(problem: Problem, weights: Blocks): Blocks {
  const { terms } = evaluate(problem, weights);
  const k = weights[0].columns;
  const ordered = [...weights];
  for (const group of connectedGroups(weights.length, problem.pairs)) {
    const negatedParts = group.reduce(
      (total, s) => addScaled(total, -inverseSpread(terms[s].alpha), crossProduct(weights[s], terms[s].pull)),
      new DenseMatrix(k, k),
    );
    const { vectors } = symmetricEigen(symmetricPart(negatedParts));
    for (const s of group) ordered[s] = multiply(weights[s], vectors);
  }
  return ordered;
}

function solve(problem: Problem<Float64Array>, k: number, options: RcomccaOptions): Steps<Solution> {
  return options.solver === 'scf'
    ? cycleToConvergence(problem, k, options.update, options)
    : accelerated(normalise(problem), k, options.update, options);
}

function* solveAtAnyScale(
  problem: Problem<Float64Array>,
  k: number,
  options: RcomccaOptions,
): Steps<Solution> {
  const direct = yield* solve(problem, k, options);
  const capped = capDominantDirections(problem, k);
  if (!capped) return direct;
  // The dominant directions may be the ones that correlate, and then the direct solution is the better.
  const rival = yield* solve(capped.problem, k, {
    ...options,
    start: options.start && capped.cap(options.start),
  });
  const { weights, value } = evaluate(problem, capped.restore(rival.weights));
  return value > direct.value ? { ...rival, weights, value } : direct;
}

/** A view with no partner stays at its leading principal directions. */
export function* rcomcca(whole: Problem<Float64Array>, k: number, options: RcomccaOptions): Steps<Solution> {
  const resting = principalStart(whole, k);
  const pairs = whole.pairs.filter(
    ({ weight, cross }) => weight > 0 && cross.data.some((value) => value !== 0),
  );
  if (pairs.length === 0) return solutionAt(evaluate(whole, resting), [0], 'gradient');

  const partnered = [...whole.scatters.keys()].filter((s) => pairs.some(({ i, j }) => i === s || j === s));
  const problem = {
    scatters: partnered.map((s) => whole.scatters[s]),
    pairs: pairs.map((pair) => ({ ...pair, i: partnered.indexOf(pair.i), j: partnered.indexOf(pair.j) })),
  };
  const start = options.start?.filter((_, s) => partnered.includes(s));
  const solution = yield* solveAtAnyScale(problem, k, { ...options, start });
  const ordered = orderComponents(problem, solution.weights);
  return { ...solution, weights: resting.map((rest, s) => ordered[partnered.indexOf(s)] ?? rest) };
}

/** The 'auto' solver, on the calling thread. */
export const solveFast = (problem: Problem<Float64Array>, k: number, options: SolverOptions): Solution =>
  runInline(rcomcca(problem, k, { ...options, solver: 'auto', update: 'gauss-seidel' }));

/** The same for two views, with XᵀCY made diagonal. */
export function occaFast(
  problem: Problem<Float64Array>,
  k: number,
  options: SolverOptions,
): Omit<Solution, 'value'> {
  const { weights, convergence } = solveFast(problem, k, options);
  return { weights: alignPair(problem.pairs[0].cross, weights), convergence };
}
