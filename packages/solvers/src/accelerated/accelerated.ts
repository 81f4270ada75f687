// The 'auto' solver, for two views or more, in coordinates where each scatter matrix is diagonal.
// SCF cycles find the basin, L-BFGS climbs it, and a last SCF cycle tests the maximum against the paper's
// necessary condition for a global maximum. Several starts guard against the local maxima that pass it.
import { type Steps, type Update, cycle } from '../cycle.ts';
import { type Problem, type Solution, type SolverOptions, evaluate, solutionAt } from '../objective.ts';
import type { Blocks } from '../stiefel.ts';
import { type ClimbLimits, climb } from './lbfgs.ts';
import { canonicalStart, mirroredStart, principalStart } from './starts.ts';

/** Rival maxima differ by less than this, so a tolerance too loose to show such a gain gets one start. */
const RIVAL_GAP = 5e-4;
/** No further start is tried after this many steps in all. */
const STEP_BUDGET = 500;
/** A first climb this long means that f is nearly flat at its maximum, so another start would gain little. */
const FLAT_TOP_STEPS = 350;
/** Above this tolerance the result depends on the solver's path, so a quicker preconditioner would change users' scores. */
const TIGHT_TOLERANCE = 1e-5;

/** A smaller gain in f does not mark a different maximum. */
const leastGainFor = (tolerance: number): number => Math.max(1e-12, 1000 * tolerance ** 2);

function* ascend(
  problem: Problem<Float64Array>,
  start: Blocks,
  update: Update,
  limits: ClimbLimits,
): Steps<Solution> {
  const leastGain = leastGainFor(limits.tolerance);
  const history: number[] = [];
  let next = yield* cycle(problem, evaluate(problem, start), { solver: 'auto', update, leastGain });
  for (;;) {
    history.push(next.value);
    const { point, reason, converged } = climb(problem, next, history, limits);
    if (!converged || history.length >= limits.maxIter) return solutionAt(point, history, reason, converged);
    next = yield* cycle(problem, point, { solver: 'auto', update, leastGain });
    if (next.value <= point.value + leastGain) return solutionAt(point, history, reason, converged);
  }
}

export function* accelerated(
  problem: Problem<Float64Array>,
  k: number,
  update: Update,
  { maxIter = 2000, tolerance = 1e-6, start: given, isRound = false }: SolverOptions,
): Steps<Solution> {
  const limits = { maxIter, tolerance, isPathFree: isRound || tolerance <= TIGHT_TOLERANCE };
  if (given) return yield* ascend(problem, given, update, limits);

  let best = yield* ascend(problem, canonicalStart(problem, k), update, limits);

  if (leastGainFor(tolerance) > RIVAL_GAP || best.convergence.iterations > FLAT_TOP_STEPS) return best;

  // With two views, mirroring one is as good as mirroring the other.
  const mirroredViews = problem.scatters.length === 2 ? [0] : [...problem.scatters.keys()];
  const challengers = [
    () => principalStart(problem, k),
    ...mirroredViews.map((view) => () => mirroredStart(best.weights, view)),
  ];
  const ceiling = problem.pairs.reduce((total, { weight }) => total + weight, 0);
  let steps = best.convergence.iterations;
  for (const start of challengers) {
    const rival = best.value + leastGainFor(tolerance);
    if (rival >= ceiling || steps > STEP_BUDGET) break;
    const challenger = yield* ascend(problem, start(), update, {
      ...limits,
      rival,
      known: best.weights,
    });
    steps += challenger.convergence.iterations;
    if (challenger.value > rival) best = challenger;
  }
  return best;
}
