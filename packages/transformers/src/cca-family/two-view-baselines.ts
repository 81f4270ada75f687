import { type OptionSpec, boolean } from '@ortholearn/core';
import { cca, gramSchmidt, greedyOrthogonal, leastSquaresCca } from '@ortholearn/solvers';
import type { Statistics } from '../statistics/statistics.ts';
import { RIDGE_OPTIONS, type RidgeOptions } from './options.ts';
import { TwoViewProjection, type TwoViewSolution } from './two-view.ts';

export interface CCAOptions extends RidgeOptions {
  /** Replaces the weights by an orthonormal basis of their span, by Gram–Schmidt. */
  orthonormal: boolean;
}

const CCA_OPTIONS: OptionSpec<CCAOptions> = { ...RIDGE_OPTIONS, orthonormal: { ...boolean, default: false } };

interface CCASolution extends TwoViewSolution {
  correlations: number[];
}

/** Classical CCA. Each component has a unit sum of squares over the training rows. */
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

/** LS-CCA: least squares from X to the whitened target. */
export class LSCCA extends TwoViewProjection<RidgeOptions> {
  static readonly builtInName: string = 'LSCCA';

  constructor(options?: Partial<RidgeOptions>) {
    super(RIDGE_OPTIONS, options);
  }

  protected override solve(statistics: Statistics): TwoViewSolution {
    return this.solveInRange(statistics, false, (problem, k) => ({ weights: leastSquaresCca(problem, k) }));
  }
}

/** OCCA-SSY: orthonormal weights found one pair at a time. */
export class GreedyOCCA extends TwoViewProjection<RidgeOptions> {
  static readonly builtInName: string = 'GreedyOCCA';

  constructor(options?: Partial<RidgeOptions>) {
    super(RIDGE_OPTIONS, options);
  }

  protected override solve(statistics: Statistics): TwoViewSolution {
    return this.solveInRange(statistics, true, (problem, k) => ({ weights: greedyOrthogonal(problem, k) }));
  }
}
