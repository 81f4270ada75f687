import { type OptionSpec, boolean } from '@ortholearn/core';
import { cca, gramSchmidt, greedyOrthogonal, leastSquaresCca } from '@ortholearn/solvers';
import type { Statistics } from '../statistics/statistics.ts';
import { RIDGE_OPTIONS, type RidgeProjectionOptions } from './options.ts';
import { TwoViewProjection, type TwoViewSolution } from './two-view.ts';

/** The options of `CCA`. */
export interface CCAOptions extends RidgeProjectionOptions {
  /**
   * Replaces the weights by an orthonormal basis of their span, by Gram–Schmidt.
   * @default false
   */
  orthonormal: boolean;
}

const CCA_OPTIONS: OptionSpec<CCAOptions> = { ...RIDGE_OPTIONS, orthonormal: { ...boolean, default: false } };

interface CCASolution extends TwoViewSolution {
  correlations: number[];
}

/**
 * Classical canonical correlation analysis: pairs of directions in X and Y that correlate most, each
 * uncorrelated with the others. Each component has a sum of squares of 1 over the training rows. It takes X and
 * Y as `OCCA` does, and gives rows × components.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * new CCA({ nComponents: 2, ridge: 0.1 }).fitTransform(X, Y).columns; // 2
 */
export class CCA extends TwoViewProjection<CCAOptions, CCASolution> {
  static readonly builtInName: string = 'CCA';

  constructor(options?: Partial<CCAOptions>) {
    super(CCA_OPTIONS, options);
  }

  /** The canonical correlations, descending. */
  get correlations(): number[] {
    return [...this.solution.correlations];
  }

  protected override solve(statistics: Statistics): CCASolution {
    const { orthonormal } = this.options;
    return this.solveInRange(statistics, orthonormal, (problem, k) => {
      const { weights, correlations } = cca(problem, k);
      return { weights: orthonormal ? weights.map(gramSchmidt) : weights, correlations };
    });
  }
}

/**
 * Least-squares CCA, a baseline of the paper: the regression of the whitened target on X. It takes X and Y as
 * `OCCA` does, and gives rows × components.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * new LSCCA({ nComponents: 2, ridge: 0.1 }).fitTransform(X, Y).columns; // 2
 */
export class LSCCA extends TwoViewProjection<RidgeProjectionOptions> {
  static readonly builtInName: string = 'LSCCA';

  constructor(options?: Partial<RidgeProjectionOptions>) {
    super(RIDGE_OPTIONS, options);
  }

  protected override solve(statistics: Statistics): TwoViewSolution {
    return this.solveInRange(statistics, false, (problem, k) => ({ weights: leastSquaresCca(problem, k) }));
  }
}

/**
 * The paper's baseline OCCA-SSY: orthonormal weights that are found one pair at a time. It takes X and Y as
 * `OCCA` does, and gives rows × components.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * new GreedyOCCA({ nComponents: 2, ridge: 0.1 }).fitTransform(X, Y).columns; // 2
 */
export class GreedyOCCA extends TwoViewProjection<RidgeProjectionOptions> {
  static readonly builtInName: string = 'GreedyOCCA';

  constructor(options?: Partial<RidgeProjectionOptions>) {
    super(RIDGE_OPTIONS, options);
  }

  protected override solve(statistics: Statistics): TwoViewSolution {
    return this.solveInRange(statistics, true, (problem, k) => ({ weights: greedyOrthogonal(problem, k) }));
  }
}
