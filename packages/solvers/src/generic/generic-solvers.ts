// The three general-purpose optimisers that the paper's section 6.2 compares with SCF, from the same start.
import { type DenseMatrix, multiply } from '@ortholearn/linalg';
import { type Limits, type Problem, type Solution, alignPair, evaluate, solutionAt } from '../objective.ts';
import { alternate, identityStart } from '../scf/alternate.ts';
import { type Subproblem, usableStart } from '../scf/scf.ts';
import { jointLandscape, oneViewLandscape } from './landscape.ts';
import { steepestAscent } from './steepest-ascent.ts';
import { trustRegion } from './trust-region.ts';

const GRADIENT_TOLERANCE = 1e-6;

/** Alternation, each view by steepest ascent. */
export function occaSteepest(
  problem: Problem,
  k: number,
  { maxIter = 100, tolerance }: Limits = {},
): Solution {
  const maximise = (part: Subproblem): DenseMatrix =>
    steepestAscent(oneViewLandscape(part.a, part.d), [usableStart(part)], 30, GRADIENT_TOLERANCE)[0];
  return alternate(problem, k, maximise, maxIter, tolerance);
}

/** Alternation, each view by trust regions. */
export function occaTrust(problem: Problem, k: number, { maxIter = 100, tolerance }: Limits = {}): Solution {
  const maximise = (part: Subproblem): DenseMatrix =>
    trustRegion(oneViewLandscape(part.a, part.d), [usableStart(part)], 10, GRADIENT_TOLERANCE).weights[0];
  return alternate(problem, k, maximise, maxIter, tolerance);
}

/** Trust regions on both views at once. */
export function occaTrustProduct(
  problem: Problem,
  k: number,
  { maxIter = 1000, tolerance = GRADIENT_TOLERANCE }: Limits = {},
): Solution {
  const [{ cross }] = problem.pairs;
  const [x, y] = identityStart(cross, k);
  const start = [usableStart({ a: problem.scatters[0], d: multiply(cross, y), g: x }), y];
  const { weights, history, converged } = trustRegion(jointLandscape(problem), start, maxIter, tolerance);
  return solutionAt(
    evaluate(problem, alignPair(cross, weights)),
    history,
    converged ? 'gradient' : 'max-iterations',
  );
}
