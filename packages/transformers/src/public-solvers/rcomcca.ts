import { type OptionSpec, checkOptions } from '@ortholearn/core';
import { type DenseMatrix, OrtholearnError } from '@ortholearn/linalg';
import {
  type Convergence,
  connectedGroups,
  evaluate,
  rcomcca as rcomccaSteps,
  runInline,
  tableOfEdges,
  weighPairs,
} from '@ortholearn/solvers';
import { edgesOfGiven, pairWeights } from '../cca-family/given-pair-weights.ts';
import { RIDGE_OPTIONS } from '../cca-family/options.ts';
import { type RCOMCCAOptions, RCOMCCA_SOLVER_OPTIONS } from '../cca-family/rcomcca.ts';
import { withPositiveSigns } from '../cca-family/signs.ts';
import { type SolverMatrix, firstAsymmetry, readScatter, readSized } from './read-matrices.ts';
import { componentsWithin, startsInRange, statisticsOf } from './scatter-statistics.ts';
import { readStarts, startList } from './starts.ts';

interface RcomccaOptions extends Omit<RCOMCCAOptions, 'balance' | 'pairWeights'> {
  /** A views × views table that takes the place of `weighting`. */
  pairWeights: readonly (readonly number[])[] | undefined;
  /** The one point to begin at: features × k for each view, replaced by the nearest orthonormal matrix in its range. */
  start: readonly SolverMatrix[] | undefined;
}

interface RcomccaResult {
  /** Features × k for each view, with orthonormal columns. */
  weights: DenseMatrix[];
  /** Views × views: symmetric, with the pairs' weights summing to 1. */
  pairWeights: DenseMatrix;
  /** The weighted mean of the pairs' correlations, with the ridge in each scatter matrix. */
  objective: number;
  convergence: Convergence;
}

type ScatterTable = readonly (readonly (SolverMatrix | null)[])[];

const OPTIONS: OptionSpec<RcomccaOptions> = {
  ...RIDGE_OPTIONS,
  ...RCOMCCA_SOLVER_OPTIONS,
  pairWeights,
  start: startList,
};

const nameOf = (i: number, j: number): string => `scatters[${i}][${j}]`;

function readCross(table: ScatterTable, own: readonly DenseMatrix[], i: number, j: number): DenseMatrix {
  const read = (from: number, to: number): DenseMatrix =>
    readSized(table[from][to], nameOf(from, to), {
      rows: own[from].rows,
      columns: own[to].rows,
      reason: `view ${from}'s features by view ${to}'s`,
    });
  const cross = read(i, j);
  const scaleAt = (row: number, column: number): number =>
    Math.sqrt(own[i].get(row, row)) * Math.sqrt(own[j].get(column, column));
  if (table[j][i] === null || !firstAsymmetry(cross, read(j, i), scaleAt)) return cross;
  throw new OrtholearnError(
    'INVALID_INPUT',
    `${nameOf(j, i)} must be the transpose of ${nameOf(i, j)}, or null.`,
  );
}

/** The table's upper triangle, column by column. */
function readProducts(table: ScatterTable): DenseMatrix[][] {
  const hasItemForEachView = (list: unknown): boolean => Array.isArray(list) && list.length === table.length;
  if (!hasItemForEachView(table) || table.length < 2 || !Array.from(table).every(hasItemForEachView)) {
    throw new OrtholearnError(
      'INVALID_INPUT',
      'scatters must be a views × views table of matrices, for two views or more, as in [[A, C], [null, B]].',
    );
  }
  const own = Array.from(table.keys(), (view) => readScatter(table[view][view], nameOf(view, view)));
  return own.map((scatter, j) => [...own.slice(0, j).map((_, i) => readCross(table, own, i, j)), scatter]);
}

/**
 * Range-constrained orthogonal multiset CCA on scatter matrices: maximises the weighted mean of the pairs'
 * correlations over orthonormal weights for each view. Options, defaults and results are those of `RCOMCCA` on a
 * list of views: no ridge, the 3 strongest pairs, the solver 'auto', and as many components as the smallest
 * rank, up to 50. A `start` sets the number of components, and is then the only start tried. It gives `weights`
 * for each view, `pairWeights`, `objective` and `convergence`.
 *
 * @param scatters Views × views: `scatters[i][j]` is centred view i's transpose times centred view j.
 *   Those below the diagonal may be null.
 * @example
 * import { rcomcca } from 'ortholearn/solvers';
 *
 * const [A, B, C] = [[[2, 0], [0, 1]], [[6]], [[1], [1]]];
 * const { weights, objective } = rcomcca([[A, C], [null, B]]); // objective ≈ 0.5
 */
export function rcomcca(scatters: ScatterTable, options?: Partial<RcomccaOptions>): RcomccaResult {
  const settings = checkOptions('rcomcca', OPTIONS, options);
  const statistics = statisticsOf(readProducts(scatters));
  const views = [...scatters.keys()];
  const widths = statistics.means.map(({ length }) => length);
  const given = settings.start && readStarts(settings.start, widths, settings.nComponents);
  const names = views.map((view) => nameOf(view, view));
  const k = componentsWithin(statistics, names, given?.[0].columns ?? settings.nComponents);

  const edges = settings.pairWeights
    ? edgesOfGiven(settings.pairWeights, views.map(String), views)
    : weighPairs(views.length, (i, j) => statistics.affinity(i, j), settings);
  const ridges = views.map(() => settings.ridge);
  const problem = statistics.problem(ridges, edges);
  const start = given && startsInRange(statistics, given);
  const { weights, convergence } = runInline(rcomccaSteps(problem, k, { ...settings, start }));

  const overFeatures = weights.map((coordinates, view) => statistics.weightsOver(view, coordinates, true));
  return {
    weights: [...withPositiveSigns(overFeatures, connectedGroups(views.length, edges))],
    pairWeights: tableOfEdges(edges, views),
    objective: evaluate(problem, weights).value,
    convergence,
  };
}
