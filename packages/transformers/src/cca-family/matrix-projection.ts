import {
  type Data,
  type LinearMap,
  type MatrixInput,
  type Output,
  linearMapOf,
  readMatrix,
} from '@ortholearn/core';
import {
  type DenseMatrix,
  type Matrix,
  OrtholearnError,
  cachedFor,
  multiply,
  scaleColumns,
  svd,
} from '@ortholearn/linalg';
import { linearScores } from '@ortholearn/solvers';
import type { ProjectionOptions } from './options.ts';
import { Projection, type Projections } from './projection.ts';

/** For orthonormal weights it is their transpose. */
const pseudoInverse = cachedFor((weights: DenseMatrix) => {
  const { u, values, v } = svd(weights);
  const inverses = values.map((value) => (value > Number.EPSILON * values[0] ? 1 / value : 0));
  return multiply(scaleColumns(v, inverses), u, { transposeB: true });
});

/** A projection whose X is one matrix, which is its first view. */
export abstract class MatrixProjection<O extends ProjectionOptions, R extends Projections> extends Projection<
  O,
  R
> {
  /** `transform` as plain numbers, for any language to apply: a row x becomes x · weights + offset. */
  toLinearMap(): LinearMap {
    return linearMapOf(this.solution.weights[0], this.state.means[0]);
  }

  /**
   * Takes an embedding back to rows × features. Of all rows that `transform` takes to a row of Z, it gives the one
   * nearest to the training mean, so what the components do not hold is lost. With orthonormal weights, as PCA's
   * and OCCA's are, that is Z · weightsᵀ + mean. Those of CCA also whiten, which their pseudo-inverse undoes.
   */
  inverseTransform<I extends MatrixInput>(Z: I): Output<I> {
    const [weights] = this.solution.weights;
    const embedding = readMatrix(Z, 'Z');
    if (embedding.columns !== weights.columns) {
      throw new OrtholearnError(
        'SHAPE_MISMATCH',
        `${this.title}: Z must have a column for each component, which makes ${weights.columns}, but has ${embedding.columns}.`,
      );
    }
    const rows = linearScores(embedding, {
      weights: pseudoInverse(weights),
      intercepts: this.state.means[0],
    });
    return this.deliver('transform', Z, rows) as Output<I>;
  }

  protected override map(X: Data): Data {
    return this.project(0, X as Matrix);
  }
}
