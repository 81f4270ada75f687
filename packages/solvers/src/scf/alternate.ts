// Algorithm 1: maximise F(X, Y) = tr²(XᵀCY) / (tr(XᵀAX) tr(YᵀBY)), the squared correlation, over X and Y
// in turn. A and B are the two views' scatter matrices and C their cross-product.
import {
  DenseMatrix,
  crossProduct,
  frobeniusNorm,
  identity,
  multiply,
  sliceColumns,
  svd,
  withKeptMatrices,
} from '@ortholearn/linalg';
import { stopReason } from '../convergence.ts';
import {
  type Problem,
  type Solution,
  type SolverOptions,
  alignPair,
  evaluate,
  solutionAt,
} from '../objective.ts';
import { type Blocks, normOfBlocks } from '../stiefel.ts';
import { type Subproblem, scf } from './scf.ts';

/** The paper's start: the first columns of the identity, unless those correlate with nothing. */
export function identityStart(c: DenseMatrix, k: number): Blocks {
  const [x, y] = [identity(c.rows, k), identity(c.columns, k)];
  if (frobeniusNorm(multiply(c, y)) > 1e-12 * frobeniusNorm(c)) return [x, y];
  const { u, v } = svd(c);
  return [sliceColumns(u, 0, k), sliceColumns(v, 0, k)];
}

/** The given start, or else the paper's. */
export function startOf({ pairs }: Problem, k: number, { start }: SolverOptions): Blocks {
  return start ?? identityStart(pairs[0].cross, k);
}

export function alternate(
  problem: Problem,
  start: Blocks,
  maximise: (subproblem: Subproblem) => DenseMatrix,
  maxIter: number,
  tolerance = 1e-8,
): Solution {
  const [a, b] = problem.scatters;
  const c = problem.pairs[0].cross;
  let [x, y] = start;
  const history: number[] = [];
  for (;;) {
    x = maximise({ a, d: multiply(c, y), g: x });
    y = maximise({ a: b, d: crossProduct(c, x), g: y });
    [x, y] = alignPair(c, [x, y]);

    const point = evaluate(problem, [x, y]);
    const [f, previous] = [point.value, history.at(-1) ?? 0];
    history.push(f);
    const isLevel = 2 * f * normOfBlocks(point.gradient) <= tolerance;
    const hasStalled = Math.abs(f ** 2 - previous ** 2) <= tolerance * f ** 2;
    const reason = stopReason({ isLevel, hasStalled }, history, maxIter);
    if (reason) return solutionAt(point, history, reason);
  }
}

/** The paper's limit. */
export const SCF_SWEEPS = 30;

/** OCCA-scf as the paper prints it. */
export function occaScf(problem: Problem, k: number, options: SolverOptions = {}): Solution {
  const { maxIter = SCF_SWEEPS, tolerance } = options;
  const start = startOf(problem, k, options);
  // LOBPCG multiplies the scatter matrices by up to 2k columns, thousands of times.
  return withKeptMatrices(
    problem.scatters.filter((scatter) => scatter instanceof DenseMatrix),
    2 * k,
    () => alternate(problem, start, (subproblem) => scf(subproblem).g, maxIter, tolerance),
  );
}
