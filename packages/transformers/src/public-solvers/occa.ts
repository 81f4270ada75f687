import { type OptionSpec, checkOptions } from '@ortholearn/core';
import { type DenseMatrix, OrtholearnError, trace } from '@ortholearn/linalg';
import {
  type Blocks,
  type Convergence,
  type Solution,
  denseScatter,
  evaluate,
  occaFast,
  twoViewProblem,
} from '@ortholearn/solvers';
import { type OCCAOptions, OCCA_OPTIONS, PAPER_SOLVERS } from '../cca-family/occa.ts';
import { withPositiveSigns } from '../cca-family/signs.ts';
import { ONE_PAIR } from '../cca-family/two-view.ts';
import type { Statistics } from '../statistics/statistics.ts';
import { type SolverMatrix, readScatter, readSized } from './read-matrices.ts';
import { componentsWithin, startsInRange, statisticsOf } from './scatter-statistics.ts';
import { orthonormalStart, readStarts, startList } from './starts.ts';

interface OccaOptions extends OCCAOptions {
  /** The one point to begin at: [X, Y], n × k and m × k, each replaced by the nearest orthonormal matrix. */
  start: readonly SolverMatrix[] | undefined;
}

interface OccaResult {
  /** X: n × k, with orthonormal columns. */
  xWeights: DenseMatrix;
  /** Y: m × k, with orthonormal columns. */
  yWeights: DenseMatrix;
  /** The correlation at the weights, with the ridge in A. */
  objective: number;
  convergence: Convergence;
}

const OPTIONS: OptionSpec<OccaOptions> = { ...OCCA_OPTIONS, start: startList };

type Settings = OCCAOptions & { start: Blocks | undefined };

function solveInRange(statistics: Statistics, settings: Settings): Solution {
  const k = componentsWithin(statistics, ['A', 'B'], settings.nComponents);
  const problem = statistics.problem([settings.ridge, 0], ONE_PAIR);
  const start = settings.start && startsInRange(statistics, settings.start);
  const { weights: aligned, convergence } = occaFast(problem, k, { ...settings, start });
  return {
    weights: aligned.map((coordinates, view) => statistics.weightsOver(view, coordinates, true)),
    value: evaluate(problem, aligned).value,
    convergence,
  };
}

/** The paper's solvers work on all the features, so the widths limit their components, and not the ranks. */
function solveAsPrinted(
  statistics: Statistics,
  solver: keyof typeof PAPER_SOLVERS,
  settings: Settings,
): Solution {
  const [a, b] = [statistics.product(0, 0), statistics.product(1, 1)];
  const most = Math.min(a.rows, b.rows);
  const wanted = settings.nComponents === 'max' ? most : settings.nComponents;
  if (wanted !== undefined && wanted > most) {
    throw new OrtholearnError(
      'RANK_TOO_LOW',
      `There can be at most ${most} components, the size of ${a.rows < b.rows ? 'A' : 'B'}, but ${wanted} are asked for.`,
    );
  }
  const k =
    wanted !== undefined && trace(a) > 0 && trace(b) > 0
      ? wanted
      : componentsWithin(statistics, ['A', 'B'], wanted);
  const ridged = denseScatter(a, (settings.ridge * trace(a)) / a.rows);
  const start = settings.start?.map((block, view) => orthonormalStart(block, `start[${view}]`));
  return PAPER_SOLVERS[solver](twoViewProblem(ridged, b, statistics.product(0, 1)), k, {
    ...settings,
    start,
  });
}

/**
 * Orthogonal CCA on scatter matrices: maximises tr(XᵀCY) / √(tr(XᵀAX) tr(YᵀBY)) over X and Y with orthonormal
 * columns. Options, defaults and results are those of `OCCA`: no ridge, the solver 'auto', and as many
 * components as the smaller rank, up to 50. A `start` sets the number of components, and is then the only start
 * tried. It gives `xWeights`, `yWeights`, `objective` and `convergence`.
 *
 * @param A The first view's scatter matrix, n × n. `ridge` is added to this one alone.
 * @param B The second view's, m × m.
 * @param C Their cross-product, n × m.
 * @example
 * import { occa } from 'ortholearn/solvers';
 *
 * const { xWeights, yWeights, objective } = occa([[2, 0], [0, 1]], [[6]], [[1], [1]]); // objective ≈ 0.5
 */
export function occa(
  A: SolverMatrix,
  B: SolverMatrix,
  C: SolverMatrix,
  options?: Partial<OccaOptions>,
): OccaResult {
  const given = checkOptions('occa', OPTIONS, options);
  const [a, b] = [readScatter(A, 'A'), readScatter(B, 'B')];
  const c = readSized(C, 'C', { rows: a.rows, columns: b.rows, reason: "A's size by B's" });
  const start = given.start && readStarts(given.start, [a.rows, b.rows], given.nComponents);
  const settings = { ...given, start, nComponents: start?.[0].columns ?? given.nComponents };

  const statistics = statisticsOf([[a], [c, b]]);
  const { weights, value, convergence } =
    given.solver === 'auto'
      ? solveInRange(statistics, settings)
      : solveAsPrinted(statistics, given.solver, settings);
  const [xWeights, yWeights] = withPositiveSigns(weights);
  return { xWeights, yWeights, objective: value, convergence };
}
