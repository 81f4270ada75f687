// OCCA between the scaled features and the labels, at a cost that is bounded for any width of either.
// Many labels are reduced to their leading directions. Many features are reduced to the span of the
// cross-product and of the ridge regression's weights, near which OCCA's own weights lie.
import { isValidLinearFit, outputsOf } from '@ortholearn/classifiers';
import { Estimator, type Target, type TargetInput, collectWarnings, seed } from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  Random,
  columnMeans,
  concatColumns,
  multiply,
  multiplySparse,
  qr,
  squaredDeviations,
  sum,
  takeColumns,
  toDense,
  totalVariance,
} from '@ortholearn/linalg';
import { CentredDesign, type LinearFit, iterativeRidge, linearScores, uncentred } from '@ortholearn/solvers';
import { OCCA } from '@ortholearn/transformers';
import { leadingDirections } from './leading-directions.ts';

export interface Embedding extends LinearFit {
  /** Of very many columns, those that vary most. */
  columns: number[] | undefined;
}

const RIDGE = 2;
/** Neighbours do not notice the weights' last digits. */
const TOLERANCE = 1e-2;
const MOST_COLUMNS = 4096;
const MOST_LABEL_DIRECTIONS = 100;
const RIDGE_ITERATIONS = { tolerance: 0.03, maxIter: 6 };

function occaWeights(design: CentredDesign, X: Matrix, targets: Matrix): DenseMatrix {
  const weightsOf = (features: Matrix, ridge: number): DenseMatrix =>
    collectWarnings([], () => new OCCA({ ridge, tolerance: TOLERANCE }).fit(features, targets).xWeights);
  const shift = (RIDGE * sum(design.squares)) / X.columns;
  if (X.columns <= 3 * targets.columns || shift === 0) return weightsOf(X, RIDGE);
  const { weights: regression } = iterativeRidge(X, targets, shift, RIDGE_ITERATIONS);
  const { q: basis } = qr(concatColumns([regression, design.transposeTimes(toDense(targets))]));
  const reduced = design.times(basis);
  // OCCA's ridge is relative to the mean variance of its columns, and must stay the same shift.
  const meanSquares = (totalVariance(reduced) * X.rows) / basis.columns;
  return multiply(basis, weightsOf(reduced, shift / (meanSquares || 1)));
}

/** Rows or labels that do not vary have nothing to correlate, and all go to one point. */
function fitOcca(X: Matrix, targets: Matrix): LinearFit {
  const design = new CentredDesign(X);
  try {
    const weights = occaWeights(design, X, targets);
    return uncentred({ weights, intercepts: new Float64Array(weights.columns) }, design.means);
  } catch (error) {
    if (!(error instanceof OrtholearnError && ['RANK_TOO_LOW', 'TOO_FEW_SAMPLES'].includes(error.code)))
      throw error;
    return { weights: new DenseMatrix(X.columns, 1), intercepts: new Float64Array(1) };
  }
}

const columnsOf = (X: Matrix, columns: number[] | undefined): Matrix =>
  columns ? takeColumns(X, columns) : X;

export const project = (embedding: Embedding, X: Matrix): DenseMatrix =>
  linearScores(columnsOf(X, embedding.columns), embedding);

function mostVaried(X: Matrix): number[] | undefined {
  if (X.columns <= MOST_COLUMNS) return undefined;
  const squares = squaredDeviations(X, columnMeans(X));
  return [...squares.keys()]
    .sort((a, b) => squares[b] - squares[a])
    .slice(0, MOST_COLUMNS)
    .sort((a, b) => a - b);
}

export function isValidEmbedding(embedding: Embedding, width: number): boolean {
  const { columns, weights } = embedding;
  return (
    (columns ?? []).every((column) => Number.isInteger(column) && column >= 0 && column < width) &&
    isValidLinearFit(embedding, columns?.length ?? width, weights.columns)
  );
}

export class OccaEmbedding extends Estimator<{ seed: number }, Embedding> {
  static readonly builtInName: string = 'OccaEmbedding';

  constructor(options?: { seed?: number }) {
    super({ seed: { ...seed, default: 0 } }, options);
  }

  fit(X: Matrix, Y: TargetInput): this {
    return this.train(X, Y, (data, target) => {
      const { labels } = outputsOf(this.title, target as Target, {});
      const targets =
        labels.columns > MOST_LABEL_DIRECTIONS
          ? multiplySparse(
              labels,
              leadingDirections(labels, MOST_LABEL_DIRECTIONS, new Random(this.options.seed)),
            )
          : labels;
      const columns = mostVaried(data as Matrix);
      return { columns, ...fitOcca(columnsOf(data as Matrix, columns), targets) };
    });
  }

  transform(X: Matrix): DenseMatrix {
    return this.apply('transform', X, (data) => project(this.state, data as Matrix)) as DenseMatrix;
  }

  protected override isValidState(embedding: Embedding, [width]: readonly number[]): boolean {
    return isValidEmbedding(embedding, width);
  }
}
