// The three general-purpose optimisers that the paper's section 6.2 compares with SCF, from the same start.
import { type DenseMatrix, multiply } from '@ortholearn/linalg';
import {
  type Problem,
  type Solution,
  type SolverOptions,
  alignPair,
  evaluate,
  solutionAt,
} from '../objective.ts';
import { alternate, identityStart, startOf } from '../scf/alternate.ts';
import { type Subproblem, usableStart } from '../scf/scf.ts';
import { jointLandscape, oneViewLandscape } from './landscape.ts';
import { steepestAscent } from './steepest-ascent.ts';
import { trustRegion } from './trust-region.ts';

const GRADIENT_TOLERANCE = 1e-6;

/** Alternation, each view by steepest ascent. */
export function occaSteepest(problem: Problem, k: number, options: SolverOptions = {}): Solution {
  const { maxIter = 100, tolerance } = options;
  const maximise = (part: Subproblem): DenseMatrix =>
    steepestAscent(oneViewLandscape(part.a, part.d), [usableStart(part)], 30, GRADIENT_TOLERANCE)[0];
  return alternate(problem, startOf(problem, k, options), maximise, maxIter, tolerance);
}

/** Alternation, each view by trust regions. */
export function occaTrust(problem: Problem, k: number, options: SolverOptions = {}): Solution {
  const { maxIter = 100, tolerance } = options;
  const maximise = (part: Subproblem): DenseMatrix =>
    trustRegion(oneViewLandscape(part.a, part.d), [usableStart(part)], 10, GRADIENT_TOLERANCE).weights[0];
  return alternate(problem, startOf(problem, k, options), maximise, maxIter, tolerance);
}

/** Trust regions on both views at once. */
export function occaTrustProduct(problem: Problem, k: number, options: SolverOptions = {}): Solution {
  const { maxIter = 1000, tolerance = GRADIENT_TOLERANCE } = options;
  const [{ cross }] = problem.pairs;
  // A given start may be a maximum that a rotation improves, and the last rotation would then leave a slope.
  const [x, y] = options.start ? alignPair(cross, options.start) : identityStart(cross, k);
  const start = [usableStart({ a: problem.scatters[0], d: multiply(cross, y), g: x }), y];
  const { weights, history, reason } = trustRegion(jointLandscape(problem), start, maxIter, tolerance);
  return solutionAt(evaluate(problem, alignPair(cross, weights)), history, reason);
}
