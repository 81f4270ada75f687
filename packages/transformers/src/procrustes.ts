import {
  type Data,
  Estimator,
  type FitOptions,
  type Input,
  type LinearMap,
  type OptionSpec,
  type Output,
  type Target,
  type TargetInput,
  boolean,
  isDense,
  isVector,
  linearMapOf,
  requireMatrix,
  requireTarget,
  tagsOf,
  warn,
} from '@ortholearn/core';
import {
  type DenseMatrix,
  type Matrix,
  OrtholearnError,
  centredProjection,
  copyMatrix,
  isMatrix,
  multiply,
  scale,
  sum,
  svd,
  totalDeviation,
} from '@ortholearn/linalg';
import { addToRows } from '@ortholearn/solvers';
import { Statistics } from './statistics/statistics.ts';

/** The options of `Procrustes`. */
export interface ProcrustesOptions {
  /**
   * Also multiplies by the one factor that brings the rows nearest to Y's. Without it, they keep their own scale.
   * @default true
   */
  scale: boolean;
}

const OPTIONS: OptionSpec<ProcrustesOptions> = { scale: { ...boolean, default: true } };

interface State {
  xMeans: Float64Array;
  yMeans: Float64Array;
  rotation: DenseMatrix;
  factor: number;
}

/**
 * Maps one embedding onto another of the same rows by a rotation, a scale and a shift, as when an index moves to a
 * new embedding model. X and Y are matrices, dense or sparse, and `transform` gives rows of Y's width. The rotation,
 * which may also mirror, is that of SciPy's `orthogonal_procrustes` on the centred rows.
 *
 * The widths may differ. Into a space as wide or wider, all distances keep their ratios. Into a narrower one, the
 * directions that follow Y least are dropped, and the scale is fitted to those that stay.
 *
 * The scale is the least-squares one, as in `scipy.spatial.procrustes`. Where the embeddings agree only loosely, the
 * mapped rows therefore lie nearer to Y's mean than Y's own rows do. Take that mean off the queries and the items
 * before a search by cosine, above all if the queries are mapped rows. On Banking77, a mapped row then finds its own
 * row of Y 84% of the time, against 51% otherwise. A row of Y finds its mapped row 78% of the time either way.
 *
 * @example
 * const map = new Procrustes().fit([[0, 0], [1, 0], [0, 1]], [[5, 5], [5, 7], [3, 5]]);
 * map.transform([[1, 1]]).getRow(0).map(Math.round); // [3, 7]
 */
export class Procrustes extends Estimator<ProcrustesOptions, State> {
  static readonly builtInName: string = 'Procrustes';

  constructor(options?: Partial<ProcrustesOptions>) {
    super(OPTIONS, options);
  }

  /** The rotation, as X's columns × Y's. Its rows or its columns, whichever are fewer, are orthonormal. */
  get rotation(): DenseMatrix {
    return copyMatrix(this.state.rotation);
  }

  /** What the rotated rows are multiplied by. It is 1 with `scale: false`. */
  get scaleFactor(): number {
    return this.state.factor;
  }

  /** Learns from two embeddings, in which row i of X and row i of Y are the same thing, and gives this estimator. */
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data, target) => this.#learn(data, target), options);
  }

  /** Takes rows of X's space into Y's. */
  transform<I extends Input>(X: I): Output<I> {
    return this.apply('transform', X, (data) => {
      const { xMeans, yMeans, rotation, factor } = this.state;
      return addToRows(
        scale(centredProjection({ matrix: data as Matrix, means: xMeans }, rotation), factor),
        yMeans,
      );
    }) as never;
  }

  /** Fits, and gives the training rows in Y's space. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput, options?: FitOptions): Output<I> {
    return this.fit(X, Y, options).transform(X);
  }

  /** `transform` as plain numbers, for any language to apply: a row x becomes x · weights + offset. */
  toLinearMap(): LinearMap {
    const { xMeans, yMeans, rotation, factor } = this.state;
    return linearMapOf(scale(rotation, factor), xMeans, yMeans);
  }

  protected override isValidState(
    { xMeans, yMeans, rotation, factor }: State,
    [width]: readonly number[],
  ): boolean {
    return (
      isVector(xMeans, width) &&
      isVector(yMeans, rotation.columns) &&
      isDense(rotation, width, yMeans.length) &&
      Number.isFinite(factor)
    );
  }

  #learn(data: Data, target: Target | undefined): State {
    const [X, Y] = [requireMatrix(this.title, data), requireTarget(this.title, target)];
    if (!isMatrix(Y) || tagsOf(Y)) {
      throw new OrtholearnError(
        'INVALID_LABELS',
        `${this.title} needs the other embedding as Y, with a row of numbers for each of X's, but Y is a list of ${isMatrix(Y) ? 'tag lists' : 'single values'}.`,
      );
    }
    this.#checkRows(X, Y);
    const statistics = new Statistics([X, Y]);
    const { u, values, v } = svd(statistics.product(0, 1));
    const rotation = multiply(u, v, { transposeB: true });
    const [xMeans, yMeans] = statistics.means;
    if (!this.options.scale) return { xMeans, yMeans, rotation, factor: 1 };

    // The least-squares factor is the covariance of the rotated rows with Y's, over their own variance.
    const deviation = totalDeviation(
      X.columns > Y.columns ? centredProjection({ matrix: X, means: xMeans }, rotation) : X,
    );
    const [xUnit, yUnit] = statistics.units;
    const factor = deviation && (sum(values) / X.rows) * (xUnit / deviation) * (yUnit / deviation);
    return { xMeans, yMeans, rotation, factor };
  }

  #checkRows(X: Matrix, Y: Matrix): void {
    if (X.rows < 2)
      throw new OrtholearnError('TOO_FEW_SAMPLES', `${this.title} needs at least 2 rows, but got ${X.rows}.`);
    for (const [name, matrix] of Object.entries({ X, Y })) {
      if (totalDeviation(matrix) === 0)
        throw new OrtholearnError(
          'RANK_TOO_LOW',
          `${this.title} needs data that varies, but every column of ${name} is constant.`,
        );
    }
    const directions = Math.min(X.columns, Y.columns);
    if (X.rows > directions) return;
    warn(
      'ORTHOLEARN_FEW_SAMPLES',
      `${this.title}: ${X.rows} rows cannot settle a rotation of ${directions} directions, so part of it is arbitrary.`,
      'Fit it on more rows than the narrower embedding has columns.',
    );
  }
}
