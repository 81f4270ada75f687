import { type Edge, allPairs, greedyOrthogonal, mcca } from '@ortholearn/solvers';
import type { Statistics } from '../statistics/statistics.ts';
import {
  MULTI_VIEW_OPTIONS,
  type MultiViewOptions,
  MultiViewProjection,
  type MultiViewSolution,
} from './multi-view.ts';

const everyPair = (views: number): Edge[] => allPairs(views).map((pair) => ({ ...pair, weight: 1 }));

/**
 * Multiset CCA: the greatest sum of covariances between views, for a fixed sum of variances. Two views give CCA.
 * It takes views as `RCOMCCA` does, and gives each view's components side by side.
 *
 * @example
 * const { X } = makeViews({ features: { image: 30, text: 20 } });
 * new MCCA({ nComponents: 4, ridge: 1 }).fitTransform(X).columns; // 8
 */
export class MCCA extends MultiViewProjection<MultiViewOptions> {
  static readonly builtInName: string = 'MCCA';

  constructor(options?: Partial<MultiViewOptions>) {
    super(MULTI_VIEW_OPTIONS, options);
  }

  protected override solve(statistics: Statistics, names: readonly string[]): MultiViewSolution {
    const posed = this.pose(statistics, names, () => everyPair(names.length));
    return this.conclude(posed, mcca(posed.problem, posed.k), false);
  }
}

/**
 * The paper's baseline OMCCA-SS: orthonormal weights for each view, found one component at a time. It takes
 * views as `RCOMCCA` does, and gives each view's components side by side.
 *
 * @example
 * const { X } = makeViews({ features: { image: 30, text: 20 } });
 * new GreedyOMCCA({ nComponents: 4, ridge: 1 }).fitTransform(X).columns; // 8
 */
export class GreedyOMCCA extends MultiViewProjection<MultiViewOptions> {
  static readonly builtInName: string = 'GreedyOMCCA';

  constructor(options?: Partial<MultiViewOptions>) {
    super(MULTI_VIEW_OPTIONS, options);
  }

  protected override solve(statistics: Statistics, names: readonly string[]): MultiViewSolution {
    const posed = this.pose(statistics, names, () => everyPair(names.length));
    return this.conclude(posed, greedyOrthogonal(posed.problem, posed.k), true);
  }
}
