// A block is a set of columns that are scaled together: a view, or one kind of column within a view.
// Measurements have units of their own. Terms are mostly zero, as counts of words and indicators are.
import { isDense, isVector } from '@ortholearn/core';
import {
  type ByteRows,
  DenseMatrix,
  type Matrix,
  type SparseMatrix,
  columnMeans,
  columnRanges,
  inverseFrequency,
  isMostlyZero,
  magnitudeOf,
  mapStored,
  columnVaries,
  squaredDeviations,
  storedCounts,
  storedRow,
  takeColumns,
  toDense,
  toNonZeros,
  withUnitRows,
} from '@ortholearn/linalg';
import { quantilesOf, rankAmong } from '@ortholearn/transformers';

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

export const MOST_TERM_DENSITY = 0.2;
/** Fewer columns than this are measurements even if mostly zero: a row of so few has no length worth evening out. */
const LEAST_TERM_COLUMNS = 30;
/** Standardised values are cut off here, so that an outlier or a rare indicator does not outweigh its row. */
const MOST_DEVIATIONS = 8;
const RANK_STEPS = 255;

function measurementsOf(given: Matrix, place: Omit<Place, 'unit'>): Measurements {
  const matrix = toDense(given);
  const means = columnMeans(matrix);
  const ranges = columnRanges(matrix, means);
  const bounded = mapStored(matrix, (value, _, j) => (value - means[j]) / (ranges[j] || 1));
  const deviations = squaredDeviations(bounded, new Float64Array(matrix.columns)).map((squares, j) => {
    const deviation = Math.sqrt(squares / matrix.rows) * ranges[j];
    return columnVaries(deviation, means[j]) ? deviation : Infinity;
  });
  const unit = magnitudeOf({ data: ranges });
  return {
    ...place,
    unit,
    kind: 'measurements',
    means,
    deviations,
    quantiles: quantilesOf(matrix, RANK_STEPS + 1),
  };
}

function termsOf(matrix: SparseMatrix, place: Omit<Place, 'unit'>): Terms {
  const { rows, nonZeros } = matrix;
  const isDamped = nonZeros.some((value) => Math.abs(value) > 1);
  const isCounts = nonZeros.every(Number.isInteger);
  const rarities = Float64Array.from(storedCounts(matrix), (count) =>
    isCounts ? inverseFrequency(count, rows) : 1,
  );
  return {
    ...place,
    unit: isDamped ? 1 : magnitudeOf({ data: nonZeros }),
    kind: 'terms',
    isDamped,
    rarities,
  };
}

/**
 * Where TF-IDF starts, if it follows other columns as in an encoded table. From there on, a row's squares sum to a
 * whole number: 1 for each vocabulary and each indicator. 0 if no column does that.
 */
function startOfUnitTerms({ rows, columns, rowStarts, columnIndices, nonZeros }: SparseMatrix): number {
  // By column: how many more rows fail from there on than from the column before.
  const changes = new Int32Array(columns + 1);
  for (let row = 0; row < rows; row++) {
    for (let at = rowStarts[row + 1] - 1, squares = 0; at >= rowStarts[row]; at--) {
      squares += nonZeros[at] >= 0 && nonZeros[at] <= 1 ? nonZeros[at] ** 2 : NaN;
      if (Math.abs(squares - Math.round(squares)) < 1e-12) continue;
      changes[at > rowStarts[row] ? columnIndices[at - 1] + 1 : 0]++;
      changes[columnIndices[at] + 1]--;
    }
  }
  for (let start = 0, failing = 0; start <= columns / 2; start++) {
    if ((failing += changes[start]) === 0)
      return nonZeros.some((value, at) => columnIndices[at] >= start && value % 1 !== 0) ? start : 0;
  }
  return 0;
}

/**
 * Among terms, the measurements are the columns before TF-IDF that are no indicators, and any that most rows have
 * with values that no term's weight takes.
 */
function measuredColumns(matrix: SparseMatrix): boolean[] {
  const { rows, columns, columnIndices, nonZeros } = matrix;
  const [isOutOfRange, isGraded] = [new Uint8Array(columns), new Uint8Array(columns)];
  nonZeros.forEach((value, at) => {
    isOutOfRange[columnIndices[at]] |= Number(value < 0 || value > 1);
    isGraded[columnIndices[at]] |= Number(value !== 1);
  });
  const start = startOfUnitTerms(matrix);
  return Array.from(storedCounts(matrix), (count, j) =>
    j < start ? isGraded[j] === 1 : count > rows / 2 && isOutOfRange[j] === 1,
  );
}

export function blocksOf(views: readonly Matrix[]): Block[] {
  return views.flatMap((matrix, view): Block[] => {
    if (matrix.columns < LEAST_TERM_COLUMNS || !isMostlyZero(matrix, MOST_TERM_DENSITY))
      return [measurementsOf(matrix, { view, columns: undefined })];
    const sparse = toNonZeros(matrix);
    const isMeasured = measuredColumns(sparse);
    if (!isMeasured.includes(true)) return [termsOf(sparse, { view, columns: undefined })];
    const [measured, terms] = [true, false].map((kind) =>
      [...isMeasured.keys()].filter((j) => isMeasured[j] === kind),
    );
    return [
      measurementsOf(takeColumns(sparse, measured), { view, columns: measured }),
      termsOf(toNonZeros(takeColumns(sparse, terms)), { view, columns: terms }),
    ];
  });
}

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
