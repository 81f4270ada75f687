// A block is a set of columns that are scaled together: a view, or its columns of one kind.
import { type ColumnKind, columnInfoOf } from '@ortholearn/core';
import {
  type Matrix,
  SPARSE_AS_TERMS,
  SparseMatrix,
  cachedFor,
  isMostlyZero,
  storedValues,
  sum,
  takeColumns,
  toDense,
  toNonZeros,
} from '@ortholearn/linalg';

export interface Block {
  view: number;
  /** This is absent if the block is a whole view. */
  columns: Int32Array | undefined;
  /** Counts and indicators are yet to be weighed by how rare they are. Weights, such as TF-IDF's, have been. */
  holds: 'measurements' | 'counts' | 'weights';
  /** Whether values count by their logarithm, so that one large count does not drown its row. */
  isDamped: boolean;
}

/** Fewer columns than this are measurements even if mostly zero: a row of so few has no length worth evening out. */
const LEAST_TERM_COLUMNS = 30;
const MOST_RANKED_TERMS = 500;
/** In a bare matrix that is wider than this, the sparse columns are taken for the terms of a text, and not for categories. */
export const MOST_TABLE_COLUMNS = 4000;

/** In a bare matrix, a measurement shows by being in most rows, with values that no term's weight takes. */
function guessKinds(matrix: SparseMatrix, counts: Int32Array): ColumnKind[] {
  const isOutOfRange = new Uint8Array(matrix.columns);
  matrix.nonZeros.forEach(
    (value, at) => (isOutOfRange[matrix.columnIndices[at]] |= Number(value < 0 || value > 1)),
  );
  return Array.from(counts, (count, j) =>
    count > matrix.rows / 2 && isOutOfRange[j] ? 'measurement' : 'term',
  );
}

function guessTerms({ nonZeros }: SparseMatrix): Pick<Block, 'holds' | 'isDamped'> {
  return {
    holds: nonZeros.every(Number.isInteger) ? 'counts' : 'weights',
    isDamped: nonZeros.some((value) => Math.abs(value) > 1),
  };
}

/** A file may give counts of words as plain numbers, as LIBSVM's do, and its reader cannot know. */
function hidesTerms(kinds: readonly ColumnKind[], counts: Int32Array, rows: number): boolean {
  const ofNumbers = counts.filter((_, j) => kinds[j] === 'measurement');
  return (
    ofNumbers.length >= LEAST_TERM_COLUMNS && sum(ofNumbers) <= SPARSE_AS_TERMS * rows * ofNumbers.length
  );
}

/** In a handful of rows no term is rare, and a block of its own would let one number outweigh a whole text. */
function hasRareTerms(kinds: readonly ColumnKind[], counts: Int32Array, rows: number): boolean {
  const ofTerms = counts.filter((_, j) => kinds[j] === 'term');
  return ofTerms.length > 0 && sum(ofTerms) <= SPARSE_AS_TERMS * rows * ofTerms.length;
}

/** How many rows have a value other than zero in each column. */
export const nonZeroCountsOf = cachedFor((matrix: Matrix) => {
  const [counts, values] = [new Int32Array(matrix.columns), storedValues(matrix)];
  const columns = matrix instanceof SparseMatrix ? matrix.columnIndices : undefined;
  for (let at = 0; at < values.length; at++)
    if (values[at] !== 0) counts[columns ? columns[at] : at % matrix.columns]++;
  return counts;
});

const whereTrue = (flags: readonly boolean[]): Int32Array | undefined =>
  flags.includes(false) ? Int32Array.from(flags.keys()).filter((j) => flags[j]) : undefined;

function blocksOfView(matrix: Matrix): Omit<Block, 'view'>[] {
  const described = columnInfoOf(matrix)?.kinds;
  const counts = nonZeroCountsOf(matrix);
  const hasText = described !== undefined && hasRareTerms(described, counts, matrix.rows);
  const measured = (columns?: Int32Array): Omit<Block, 'view'> => ({
    columns,
    holds: 'measurements',
    isDamped: false,
  });
  if (!hasText && (matrix.columns < LEAST_TERM_COLUMNS || !isMostlyZero(matrix, SPARSE_AS_TERMS)))
    return [measured()];

  const known = described && !hidesTerms(described, counts, matrix.rows) ? described : undefined;
  const isMeasured = (known ?? guessKinds(toNonZeros(matrix), counts)).map((kind) => kind === 'measurement');
  // Of hashed columns most are unused, and each member would have a weight for every one.
  const isMostlyUnused = 2 * counts.filter(Boolean).length < matrix.columns && counts.some(Boolean);
  const isOther = isMeasured.map((is, j) => !is && (counts[j] > 0 || !isMostlyUnused));
  const blocks = isMeasured.includes(true) ? [measured(whereTrue(isMeasured))] : [];
  if (!isOther.includes(true)) return blocks;
  const columns = whereTrue(isOther);
  const sort = known
    ? ({ holds: hasText ? 'weights' : 'counts', isDamped: false } as const)
    : guessTerms(toNonZeros(columns ? takeColumns(matrix, columns) : matrix));
  return [...blocks, { columns, ...sort }];
}

/** Several scalers of one fit ask, and a model file holds a list of columns once if they share it. */
const knownBlocks = cachedFor(blocksOfView);

export function blocksOf(views: readonly Matrix[]): Block[] {
  return views.flatMap((matrix, view) => knownBlocks(matrix).map((block) => ({ view, ...block })));
}

/** A block's columns: dense for measurements and sparse for the others, however they were stored. */
export function columnsOf({ view, columns, holds }: Block, views: readonly Matrix[]): Matrix {
  const matrix = columns ? takeColumns(views[view], columns) : views[view];
  return holds === 'measurements' ? toDense(matrix) : toNonZeros(matrix);
}

export const widthOf = (blocks: readonly Block[], views: readonly Matrix[]): number =>
  sum(blocks.map(({ view, columns }) => columns?.length ?? views[view].columns));

/** Ranks help skewed measurements, and fill in every zero, so there must be some of those and few other columns. */
export function suitsRanks(views: readonly Matrix[]): boolean {
  const blocks = blocksOf(views);
  const others = blocks.filter(({ holds }) => holds !== 'measurements');
  return others.length < blocks.length && widthOf(others, views) <= MOST_RANKED_TERMS;
}

/** A view's columns other than the terms of a text, or nothing if that is all of them. */
export function tableColumnsOf(view: Matrix): Int32Array | undefined {
  const kinds = columnInfoOf(view)?.kinds;
  if (kinds?.some((kind) => kind !== 'measurement')) return whereTrue(kinds.map((kind) => kind !== 'term'));
  const [first] = knownBlocks(view);
  if (view.columns <= MOST_TABLE_COLUMNS) return undefined;
  return first.holds === 'measurements' ? first.columns : new Int32Array(0);
}
