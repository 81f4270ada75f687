// OCCA and RCOMCCA for views too large to decompose, by products with their data alone. Each round solves the
// whole problem within a small search space for each large view, and then turns those spaces towards the gradient.
import {
  DenseMatrix,
  Random,
  blendInto,
  concatColumns,
  crossProduct,
  multiply,
  scale,
  transpose,
} from '@ortholearn/linalg';
import { type StopReason, convergenceOf, stopReason } from '../convergence.ts';
import type { CentredDesign } from '../linear/design.ts';
import { type Limits, type Problem, type Solution, evaluate, inverseSpread } from '../objective.ts';
import type { Edge } from '../pair-weights.ts';
import { type Spectrum, fromRange, toRange } from '../range.ts';
import { solveFast } from '../rcomcca.ts';
import { type Blocks, normOfBlocks } from '../stiefel.ts';
import { SearchSpace } from './search-space.ts';

export interface ProductView {
  design: CentredDesign;
  /** What the ridge adds to the scatter matrix's diagonal. */
  shift: number;
  /** For a view that is small enough to have been decomposed: its scatter's eigenpairs, descending. */
  spectrum?: Spectrum | undefined;
}

export interface ProductProblem {
  rows: number;
  views: readonly ProductView[];
  edges: readonly Edge[];
  /** The cross-product of two small views, over their eigenvectors. */
  smallCross(i: number, j: number): DenseMatrix;
}

/** Progress is judged over this many rounds, as single ones gain unevenly. */
const WINDOW = 4;
/** A smaller gain over the window leaves the correlation within a few millionths of its maximum. */
const LEAST_GAIN = 3e-8;
const STEPS_A_ROUND = 10;

/** Random mixtures of the partners' rows, near which the directions that correlate with them lie. */
function firstSpace(
  { rows, views, edges }: ProductProblem,
  view: number,
  k: number,
  random: Random,
): SearchSpace {
  const probes = random.normalMatrix(rows, 2 * k);
  const partners = edges.flatMap(({ i, j }) => (i === view ? j : j === view ? i : []));
  const mixed = new DenseMatrix(rows, 2 * k);
  for (const { design } of partners.map((partner) => views[partner]))
    blendInto(mixed, 1, 1 / design.total, design.times(design.transposeTimes(probes)));
  const space = new SearchSpace(views[view].design, mixed);
  return space.variances.length >= k
    ? space
    : new SearchSpace(views[view].design, concatColumns([mixed, random.normalMatrix(rows, k + 2)]));
}

function withinSpaces(
  problem: ProductProblem,
  spaces: readonly (SearchSpace | undefined)[],
): Problem<Float64Array> {
  const { views, edges } = problem;
  const crossOf = (i: number, j: number): DenseMatrix => {
    const [left, right] = [spaces[i], spaces[j]];
    if (!right) return left ? transpose(crossOf(j, i)) : problem.smallCross(i, j);
    if (left)
      return crossProduct(left.axes, multiply(crossProduct(left.projections, right.projections), right.axes));
    const product = multiply(views[i].design.transposeTimes(right.projections), right.axes);
    return transpose(toRange(views[i].spectrum as Spectrum, transpose(product)));
  };
  return {
    scatters: views.map(({ spectrum, shift }, view) =>
      (spaces[view]?.variances ?? (spectrum as Spectrum).values).map((value) => value + shift),
    ),
    pairs: edges.map((edge) => ({ ...edge, cross: crossOf(edge.i, edge.j) })),
  };
}

/** Moves each space to its new weights and turns it. Gives the norm of the whole problem's gradient. */
function advance(
  problem: ProductProblem,
  spaces: readonly (SearchSpace | undefined)[],
  reduced: Problem,
  weights: Blocks,
): number {
  const { views, edges, rows } = problem;
  const { terms, gradient } = evaluate(reduced, weights);
  const projections = views.map(
    ({ design, spectrum }, view) =>
      spaces[view]?.moveTo(weights[view]) ?? design.times(fromRange(spectrum as Spectrum, weights[view])),
  );
  const lengths = spaces.map((space, view) => {
    if (!space) return 0;
    const { share, alpha } = terms[view];
    const own = edges.filter(({ i, j }) => i === view || j === view);
    // A view with no partner seeks its principal directions.
    if (own.length === 0) {
      space.turnTowards(projections[view]);
      return 0;
    }
    const residuals =
      alpha > 0 ? scale(projections[view], -share / alpha) : new DenseMatrix(rows, weights[view].columns);
    for (const { i, j, weight } of own) {
      const partner = i === view ? j : i;
      blendInto(residuals, 1, weight * inverseSpread(alpha * terms[partner].alpha), projections[partner]);
    }
    return space.turnTowards(residuals);
  });
  return Math.hypot(normOfBlocks(gradient), ...lengths);
}

/** The weights are over the features. Time for a round, and memory, are linear in the rows and the non-zeros. */
export function solveByProducts(
  problem: ProductProblem,
  k: number,
  { maxIter = 500, tolerance = 1e-6 }: Limits,
): Solution {
  const random = new Random(0);
  const spaces = problem.views.map(({ spectrum }, view) =>
    spectrum ? undefined : firstSpace(problem, view, k, random),
  );
  const leastGain = Math.max(LEAST_GAIN, 10 * tolerance ** 2);
  const history: number[] = [];
  let [weights, gradientNorm]: [Blocks | undefined, number] = [undefined, 0.1];
  let reason: StopReason | undefined;
  while (!reason) {
    const reduced = withinSpaces(problem, spaces);
    const start = weights?.map((own, view) => spaces[view]?.start ?? own);
    const limits = { maxIter: STEPS_A_ROUND, tolerance: Math.max(tolerance, gradientNorm / 10) };
    let solution = solveFast(reduced, k, { ...limits, start, isRound: true });
    const earlier = history.at(-WINDOW) ?? -Infinity;
    const hasStalled = (): boolean => solution.value - earlier <= leastGain;
    // Before it stops, the dense solver's own starts get their chance at a higher maximum within the spaces.
    if (hasStalled()) {
      const rival = solveFast(reduced, k, { tolerance: Math.max(tolerance, 1e-5), isRound: true });
      if (rival.value > solution.value) solution = rival;
    }
    history.push(solution.value);
    ({ weights } = solution);
    gradientNorm = advance(problem, spaces, reduced, weights);
    reason = stopReason({ isLevel: gradientNorm <= tolerance, hasStalled: hasStalled() }, history, maxIter);
  }
  return {
    weights: (weights as Blocks).map(
      (own, view) => spaces[view]?.weights() ?? fromRange(problem.views[view].spectrum as Spectrum, own),
    ),
    value: history[history.length - 1],
    convergence: convergenceOf(reason, history, gradientNorm),
  };
}

/** The rank of the centred data, or `most` if it is at least that. */
export function rankUpTo(design: CentredDesign, rows: number, most: number): number {
  return Math.min(most, new SearchSpace(design, new Random(0).normalMatrix(rows, most + 4)).variances.length);
}
