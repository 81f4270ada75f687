// How an AutoClassifier of version 0.2 scaled its columns. A block is a view, or one kind of column within a view.
import { isDense, isVector } from '@ortholearn/core';
import {
  type ByteRows,
  DenseMatrix,
  type Matrix,
  mapStored,
  storedRow,
  takeColumns,
  toDense,
  toNonZeros,
  withUnitRows,
} from '@ortholearn/linalg';
import { rankAmong } from '@ortholearn/transformers';

interface Place {
  view: number;
  /** This is absent if the block is a whole view. */
  columns: number[] | undefined;
  /** Near the largest value, or the largest distance from a mean, so that dividing by it keeps squares in range. */
  unit: number;
}

interface Measurements extends Place {
  kind: 'measurements';
  means: Float64Array;
  /** Infinite for a constant column, which then counts for nothing. */
  deviations: Float64Array;
  quantiles: DenseMatrix;
}

interface Terms extends Place {
  kind: 'terms';
  /** Whether values count by their logarithm, so that one large count does not drown its row. */
  isDamped: boolean;
  /** Inverse document frequencies, or ones if the values are weights already. */
  rarities: Float64Array;
}

export type Block = Measurements | Terms;

/** Standardised values are cut off here, so that an outlier or a rare indicator does not outweigh its row. */
const MOST_DEVIATIONS = 8;
const RANK_STEPS = 255;

/** A block's columns: dense for measurements and sparse for terms, however they were stored. */
export function columnsOf({ view, columns, kind }: Block, views: readonly Matrix[]): Matrix {
  const matrix = columns ? takeColumns(views[view], columns) : views[view];
  return kind === 'terms' ? toNonZeros(matrix) : toDense(matrix);
}

export const widthOf = (block: Block): number =>
  (block.kind === 'terms' ? block.rarities : block.means).length;

function mapColumns(
  { rows, columns, data }: DenseMatrix,
  means: Float64Array,
  divisors: Float64Array,
  limit: number,
): DenseMatrix {
  const result = new DenseMatrix(rows, columns);
  for (let at = 0; at < data.length;) {
    for (let j = 0; j < columns; j++, at++)
      result.data[at] = Math.max(-limit, Math.min(limit, (data[at] - means[j]) / divisors[j]));
  }
  return result;
}

/** The columns at their own relative scales, which suits those of one kind, such as an embedding's. */
export function asGiven(block: Block, matrix: Matrix): Matrix {
  if (block.kind === 'measurements')
    return mapColumns(
      matrix as DenseMatrix,
      block.means,
      block.means.map(() => block.unit),
      1e15,
    );
  return mapStored(matrix, (value) =>
    block.isDamped ? Math.sign(value) * Math.log1p(Math.abs(value)) : value / block.unit,
  );
}

/** Measurements standardised, and terms weighted by their rarity in rows of length 1. */
export function asScaled(block: Block, matrix: Matrix): Matrix {
  if (block.kind === 'measurements')
    return mapColumns(matrix as DenseMatrix, block.means, block.deviations, MOST_DEVIATIONS);
  return withUnitRows(mapStored(asGiven(block, matrix), (value, _, j) => value * block.rarities[j]));
}

/** Each value's rank in its column, in a byte. */
export function asRanks({ quantiles }: Measurements, { rows, columns, data: values }: DenseMatrix): ByteRows {
  const data = new Uint8Array(values.length);
  for (let j = 0; j < columns; j++) {
    const own = storedRow(quantiles, j);
    for (let at = j; at < data.length; at += columns)
      data[at] = Math.round(RANK_STEPS * rankAmong(own, values[at]));
  }
  return { rows, columns, data };
}

export function isValidBlock(block: Block, widths: readonly number[]): boolean {
  const { view, columns } = block;
  const width = columns?.length ?? widths[view];
  if (!(
    view in widths &&
    block.unit > 0 &&
    (columns ?? []).every((j) => Number.isInteger(j) && j >= 0 && j < widths[view])
  ))
    return false;
  if (block.kind === 'terms') return isVector(block.rarities, width);
  const { kind, means, deviations, quantiles } = block;
  return (
    kind === 'measurements' &&
    isVector(means, width) &&
    isVector(deviations, width) &&
    isDense(quantiles, width, quantiles.columns)
  );
}
