// Measures of how well vectors find their neighbours.
import { NeighbourIndex } from '@ortholearn/classifiers';
import {
  type MatrixInput,
  type OptionSpec,
  type Target,
  type TargetInput,
  checkOptions,
  classesOf,
  countOf,
  integer,
  namesIn,
  oneHot,
  oneOf,
  readMatrix,
  readTarget,
  requireLabelSets,
  tagsOf,
  targetRows,
  warn,
  withOneSpelling,
} from '@ortholearn/core';
import {
  type Matrix,
  OrtholearnError,
  type SparseMatrix,
  isMatrix,
  storedColumns,
  sum,
} from '@ortholearn/linalg';
import { alignPredictedTags } from './tags.ts';

export interface RetrievalOptions {
  /**
   * How many of the nearest items count. Equal distances go to the lower row number.
   * @default 10
   */
  k: number;
  /**
   * The cosine compares directions, and ignores the rows' lengths.
   * @default 'cosine'
   */
  metric: 'cosine' | 'euclidean';
}

export const RETRIEVED_ITEMS = 10;

const OPTIONS: OptionSpec<RetrievalOptions> = {
  k: { ...integer(1), default: RETRIEVED_ITEMS },
  metric: { ...oneOf('cosine', 'euclidean'), default: 'cosine' },
};

function requireEqual(owner: string, what: string, counts: Record<string, number>): void {
  const [[first, ofFirst], [second, ofSecond]] = Object.entries(counts);
  if (ofFirst === ofSecond) return;
  throw new OrtholearnError(
    'SHAPE_MISMATCH',
    `${owner} needs the same ${what} in ${first} and ${second}, but they have ${ofFirst} and ${ofSecond}.`,
  );
}

/** Gives the row numbers of a query's nearest items. */
function search(
  owner: string,
  queries: Matrix,
  items: Matrix,
  options: unknown,
): (query: number) => Int32Array {
  const { k, metric } = checkOptions(owner, OPTIONS, options);
  requireEqual(owner, 'columns', { queries: queries.columns, items: items.columns });
  if (k > items.rows)
    throw new OrtholearnError(
      'TOO_FEW_SAMPLES',
      `${owner}: k must be at most ${items.rows} for ${countOf(items.rows, 'item')}, but is ${k}.`,
    );
  const { width, indices } = new NeighbourIndex(items, metric).nearest(queries, k);
  return (query) => indices.subarray(query * width, query * width + k);
}

const formOf = (target: Target): string =>
  !isMatrix(target)
    ? `a list of ${typeof target[0]}s`
    : tagsOf(target)
      ? 'tag lists'
      : `a matrix of ${countOf(target.columns, 'column')}`;

/** The labels of both sides as 0/1 matrices over the same columns. */
function alignLabels(ofQueries: Target, ofItems: Target): SparseMatrix[] {
  if (formOf(ofQueries) !== formOf(ofItems))
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `retrievalPrecision needs labels of one form, but queryLabels is ${formOf(ofQueries)} and itemLabels is ${formOf(ofItems)}.`,
    );
  const targets = alignPredictedTags(withOneSpelling(ofQueries, namesIn(ofItems)), ofItems);
  const classes = classesOf(targets.flatMap((target) => (isMatrix(target) ? [] : target)));
  return targets.map((target, i) =>
    isMatrix(target)
      ? requireLabelSets('retrievalPrecision', target, ['queryLabels', 'itemLabels'][i])
      : oneHot(target, classes),
  );
}

/** For each of some items, whether it has one of the wanted labels. */
export const hitsAmong = (items: Int32Array, labels: SparseMatrix, wanted: Int32Array): boolean[] =>
  Array.from(items, (item) => storedColumns(labels, item).some((label) => wanted.includes(label)));

export const shareOfHits = (hits: readonly boolean[]): number => hits.filter(Boolean).length / hits.length;

/**
 * The share of a query's nearest items that have one of its labels, averaged over the queries. By default those
 * are the 10 nearest, by cosine. The labels are classes, tag lists or 0/1 matrices.
 *
 * A query with no label has no right answer, and is left out. One whose labels no item has counts as 0. An item
 * with no label is a wrong answer to any query. A row that is among both the queries and the items finds itself.
 *
 * @example
 * const items = [[1, 0], [1, 1], [0, 1]];
 * retrievalPrecision([[3, 1]], ['cat'], items, ['cat', 'dog', 'cat'], { k: 2 }); // 0.5
 */
export function retrievalPrecision(
  queries: MatrixInput,
  queryLabels: TargetInput,
  items: MatrixInput,
  itemLabels: TargetInput,
  options?: Partial<RetrievalOptions>,
): number {
  const owner = 'retrievalPrecision';
  const [asked, stored] = [readMatrix(queries, 'queries'), readMatrix(items, 'items')];
  const targets = [readTarget(queryLabels, 'queryLabels'), readTarget(itemLabels, 'itemLabels')];
  requireEqual(owner, 'rows', { queries: asked.rows, queryLabels: targetRows(targets[0]) });
  requireEqual(owner, 'rows', { items: stored.rows, itemLabels: targetRows(targets[1]) });
  const [ofQueries, ofItems] = alignLabels(targets[0], targets[1]);
  if (ofQueries.nonZeros.length === 0)
    throw new OrtholearnError('INVALID_LABELS', `${owner} needs a query with a label, but none has one.`);
  const ofAnyItem = new Set(ofItems.columnIndices);
  if (!ofQueries.columnIndices.some((label) => ofAnyItem.has(label)))
    warn(
      'ORTHOLEARN_NO_MATCHES',
      `${owner} is 0 for any vectors, because no item has a label of any query.`,
      'In a search, use folds that leave rows of each label on both sides.',
    );

  const nearestTo = search(owner, asked, stored, options);
  const shares: number[] = [];
  for (let query = 0; query < asked.rows; query++) {
    const wanted = storedColumns(ofQueries, query);
    if (wanted.length > 0) shares.push(shareOfHits(hitsAmong(nearestTo(query), ofItems, wanted)));
  }
  return sum(shares) / shares.length;
}

/**
 * How often row i of `items` is among the nearest to row i of `queries`, as when both are embeddings of the same
 * things. By default those are the 10 nearest, by cosine. Any further rows of `items` are wrong answers to every query.
 *
 * @example
 * retrievalRecall([[1, 0], [2, 1]], [[1, 0], [0, 1]], { k: 1 }); // 0.5
 */
export function retrievalRecall(
  queries: MatrixInput,
  items: MatrixInput,
  options?: Partial<RetrievalOptions>,
): number {
  const [asked, stored] = [readMatrix(queries, 'queries'), readMatrix(items, 'items')];
  if (asked.rows > stored.rows)
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `retrievalRecall needs an item for each query, but queries has ${asked.rows} rows and items has ${stored.rows}.`,
    );
  const nearestTo = search('retrievalRecall', asked, stored, options);
  let found = 0;
  for (let query = 0; query < asked.rows; query++) found += Number(nearestTo(query).includes(query));
  return found / asked.rows;
}
