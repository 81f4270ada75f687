// Poses a problem from scatter matrices through the estimators' own Statistics, so that both solve the same one.
import { type DenseMatrix, OrtholearnError, identity } from '@ortholearn/linalg';
import type { Blocks } from '@ortholearn/solvers';
import { DEFAULT_MAX_COMPONENTS, type ProjectionOptions } from '../cca-family/options.ts';
import { Statistics } from '../statistics/statistics.ts';
import { orthonormalStart } from './starts.ts';

/** `products[j][i]` is view i's transpose times view j, for i ≤ j. */
export function statisticsOf(products: DenseMatrix[][]): Statistics {
  // Of the means only the lengths are read, and the count of rows not at all.
  const means = products.map((column, j) => new Float64Array(column[j].rows));
  return new Statistics({ rows: NaN, means, products, epsilon: Number.EPSILON });
}

/** The number of components, checked against the ranks of the scatter matrices that `names` name. */
export function componentsWithin(
  statistics: Statistics,
  names: readonly string[],
  nComponents: ProjectionOptions['nComponents'],
): number {
  const ranks = names.map((_, view) => statistics.eigenvalues(view).length);
  const rank = Math.min(...ranks);
  const name = names[ranks.indexOf(rank)];
  if (rank === 0) throw new OrtholearnError('RANK_TOO_LOW', `${name} is zero, so its view does not vary.`);
  const wanted = nComponents === 'max' ? rank : (nComponents ?? Math.min(rank, DEFAULT_MAX_COMPONENTS));
  if (wanted <= rank) return wanted;
  throw new OrtholearnError(
    'RANK_TOO_LOW',
    `There can be at most ${rank} components, the rank of ${name}, but ${wanted} are asked for.`,
  );
}

/** Starts over the features, in the coordinates of each view's range. */
export function startsInRange(statistics: Statistics, starts: Blocks): Blocks {
  return starts.map((start, view) => {
    const basis = statistics.weightsOver(view, identity(statistics.eigenvalues(view).length), false);
    return orthonormalStart(start, `start[${view}]`, basis);
  });
}
