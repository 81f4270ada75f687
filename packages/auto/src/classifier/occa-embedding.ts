// OCCA between the scaled features and the labels, at a cost that is bounded for any width of either.
// Many labels are reduced to their leading directions. Many features are reduced to the span of the
// cross-product and of the ridge regression's weights, near which OCCA's own weights lie.
import { isValidLinearFit } from '@ortholearn/classifiers';
import { collectWarnings, isNumberList } from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  columnMeans,
  concatColumns,
  joinRows,
  multiply,
  multiplySparse,
  qr,
  rowRange,
  squaredDeviations,
  sum,
  takeColumns,
  takeRows,
  toDense,
  totalVariance,
} from '@ortholearn/linalg';
import { CentredDesign, type LinearFit, iterativeRidge, linearScores, uncentred } from '@ortholearn/solvers';
import { OCCA } from '@ortholearn/transformers';
import type { BlockRows } from './block-rows.ts';
import { leadingDirections } from './leading-directions.ts';
import { foldsOf } from './plan.ts';
import type { Training } from './training.ts';
import { votesOf } from './vote.ts';

export interface Embedding extends LinearFit {
  blockWeights: number[];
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

function featuresOf({ blockWeights, columns }: Omit<Embedding, keyof LinearFit>, rows: BlockRows): Matrix {
  const joined = rows.joined(blockWeights);
  return columns ? takeColumns(joined, columns) : joined;
}

export const embed = (embedding: Embedding, rows: BlockRows): DenseMatrix =>
  linearScores(featuresOf(embedding, rows), embedding);

function mostVaried(X: Matrix): number[] | undefined {
  if (X.columns <= MOST_COLUMNS) return undefined;
  const squares = squaredDeviations(X, columnMeans(X));
  return [...squares.keys()]
    .sort((a, b) => squares[b] - squares[a])
    .slice(0, MOST_COLUMNS)
    .sort((a, b) => a - b);
}

/** The embedding from all rows, and a function that gives the held-out votes of fits on folds. */
export function fitEmbedding(
  { rows, labels, plan, random }: Training,
  blockWeights: number[],
): { embedding: Embedding; heldOutVotes: (mostNeighbours: number) => (k: number) => DenseMatrix } {
  const selection = { blockWeights, columns: mostVaried(rows.joined(blockWeights)) };
  const X = featuresOf(selection, rows);
  const targets =
    labels.columns > MOST_LABEL_DIRECTIONS
      ? multiplySparse(labels, leadingDirections(labels, MOST_LABEL_DIRECTIONS, random))
      : labels;
  return {
    embedding: { ...selection, ...fitOcca(X, targets) },
    heldOutVotes(mostNeighbours) {
      const parts = foldsOf(plan, X.rows).map(({ train, start, end }) => {
        const features = takeRows(X, train);
        const fit = fitOcca(features, takeRows(targets, train));
        const voters = { points: linearScores(features, fit), labels: takeRows(labels, train) };
        return votesOf(voters, linearScores(rowRange(X, start, end), fit), mostNeighbours);
      });
      return (k) => joinRows(parts.map((votesAt) => votesAt(k))) as DenseMatrix;
    },
  };
}

export function isValidEmbedding(embedding: Embedding, blocks: number, width: number): boolean {
  const { blockWeights, columns, weights } = embedding;
  return (
    isNumberList(blockWeights) &&
    blockWeights.length === blocks &&
    (columns ?? []).every((column) => Number.isInteger(column) && column >= 0 && column < width) &&
    isValidLinearFit(embedding, columns?.length ?? width, weights.columns)
  );
}
