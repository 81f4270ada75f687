import { type Data, requireMatrix } from '@ortholearn/core';
import { type DenseMatrix, identity, sum } from '@ortholearn/linalg';
import { MatrixProjection } from './cca-family/matrix-projection.ts';
import { PROJECTION_OPTIONS, type ProjectionOptions } from './cca-family/options.ts';
import type { Batch, Projections } from './cca-family/projection.ts';
import { withPositiveSigns } from './cca-family/signs.ts';
import type { Statistics } from './statistics/statistics.ts';

interface PCASolution extends Projections {
  explainedVariance: number[];
  totalVariance: number;
  /** What the data was divided by for the variances. Absent unless its values are tiny. */
  unit?: number;
}

/**
 * Principal component analysis: the directions of greatest variance, found without a target. X is rows ×
 * features, dense or sparse, and the result is rows × components, by default at most 50.
 *
 * @example
 * const pca = new PCA({ nComponents: 1 }).fit([[1, 1], [2, 2], [3, 3]]);
 * pca.explainedVariance; // [2]
 */
export class PCA extends MatrixProjection<ProjectionOptions, PCASolution> {
  static readonly builtInName: string = 'PCA';

  constructor(options?: Partial<ProjectionOptions>) {
    super(PROJECTION_OPTIONS, options);
  }

  /** The directions, as features × components. */
  get weights(): DenseMatrix {
    return this.weightsOf(0);
  }

  /** Each component's variance, with rows − 1 as the divisor. */
  get explainedVariance(): number[] {
    const { explainedVariance, unit = 1 } = this.solution;
    return explainedVariance.map((variance) => variance * unit * unit);
  }

  /** Each component's share of the total variance. */
  get explainedVarianceRatio(): number[] {
    return this.solution.explainedVariance.map((variance) => variance / this.solution.totalVariance);
  }

  protected override batchOf(X: Data): Batch {
    return { views: [requireMatrix(this.title, X)], names: ['X'] };
  }

  protected override solve(statistics: Statistics, names: readonly string[]): PCASolution {
    const k = this.componentsWithin(statistics, names);
    const variances = Array.from(statistics.eigenvalues(0), (value) => value / (statistics.rows - 1));
    return {
      weights: withPositiveSigns([statistics.weightsOver(0, identity(variances.length, k), true)]),
      explainedVariance: variances.slice(0, k),
      totalVariance: sum(variances),
      ...(statistics.units[0] !== 1 && { unit: statistics.units[0] }),
    };
  }
}
