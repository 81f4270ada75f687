// Which rows are held out, and how well some vectors serve them as queries.
import { NeighbourIndex, dealFolds } from '@ortholearn/classifiers';
import { type Matrix, indexRange, storedColumns, storedCounts, sum } from '@ortholearn/linalg';
import { RETRIEVED_ITEMS, hitsAmong, shareOfHits } from '@ortholearn/metrics';
import { type Examples, type Goal, takeExamples } from './examples.ts';
import { regionsOf } from './regions.ts';

export interface Fold {
  train: Examples;
  test: Examples;
}

/** A number of each kind for each query. */
export interface Retrieval {
  precisions: number[];
  /** What choices go by: the precision, or for ids, whose few matches make that too coarse, a score of their ranks. */
  merits: number[];
}

const PARTS = 5;
/** Further folds are used until there are about this many queries. An id's one or two matches tell less. */
const ENOUGH_QUERIES = { rows: 450, ids: 900 };
/** With fewer queries or items, a choice would be made by chance. */
const [LEAST_QUERIES, LEAST_ITEMS] = [10, 12];
/** An id's match has some merit down to this rank. */
const DEEPEST_RANK = 50;

/** The held-out rows that have a label. An id must also have a second row among them. */
function queriesOf({ test: { labels } }: Fold, isIds: boolean): number[] {
  const counts = storedCounts(labels);
  return indexRange(0, labels.rows).filter((row) =>
    storedColumns(labels, row).some((label) => !isIds || counts[label] > 1),
  );
}

/** Whether a fold's score can depend on the vectors. It cannot if no answer is wrong, or if none is right. */
function canTellApart({ train, test }: Fold, isIds: boolean): boolean {
  const heldOut = new Set(test.labels.columnIndices);
  return isIds ? heldOut.size > 1 : train.labels.columnIndices.some((label) => heldOut.has(label));
}

/** There are none if the rows, or their groups, are too few. */
export function foldsOf(examples: Examples, { isIds, seed }: Goal): Fold[] {
  const dealt = isIds ? { ...examples, isClasses: false, groups: regionsOf(examples, seed) } : examples;
  const folds: Fold[] = [];
  let queries = 0;
  for (const { train, test } of dealFolds(dealt, { parts: PARTS, seed })) {
    if (queries >= ENOUGH_QUERIES[isIds ? 'ids' : 'rows']) break;
    const fold = { train: takeExamples(examples, train), test: takeExamples(examples, test) };
    const count = queriesOf(fold, isIds).length;
    if (count === 0 || train.length < LEAST_ITEMS || !canTellApart(fold, isIds)) continue;
    folds.push(fold);
    queries += count;
  }
  return queries < LEAST_QUERIES ? [] : folds;
}

/** Held-out rows look among the training rows. */
function amongTrainingRows(fold: Fold, ofTrain: Matrix, ofTest: Matrix): Retrieval {
  const { width, indices } = new NeighbourIndex(ofTrain, 'cosine').search(ofTest, RETRIEVED_ITEMS);
  const precisions = queriesOf(fold, false).map((row) =>
    shareOfHits(
      hitsAmong(
        indices.subarray(row * width, (row + 1) * width),
        fold.train.labels,
        storedColumns(fold.test.labels, row),
      ),
    ),
  );
  return { precisions, merits: precisions };
}

/** Held-out rows look among each other. The precision is over as many of the nearest as there are matches, up to 10. */
function amongEachOther(fold: Fold, ofTest: Matrix): Retrieval {
  const { labels } = fold.test;
  const counts = storedCounts(labels);
  const depth = Math.min(DEEPEST_RANK, labels.rows - 1);
  const { width, indices } = new NeighbourIndex(ofTest, 'cosine').nearestOthers(depth);
  const worth = indexRange(1, depth + 1).map((rank) => 1 - Math.log(rank) / Math.log(depth + 1));
  const retrieval: Retrieval = { precisions: [], merits: [] };
  for (const row of queriesOf(fold, true)) {
    const own = storedColumns(labels, row);
    const hits = hitsAmong(indices.subarray(row * width, row * width + depth), labels, own);
    const matches = counts[own[0]] - 1;
    retrieval.precisions.push(shareOfHits(hits.slice(0, Math.min(matches, RETRIEVED_ITEMS))));
    retrieval.merits.push(sum(worth.filter((_, rank) => hits[rank])) / sum(worth.slice(0, matches)));
  }
  return retrieval;
}

/** Over all folds. `vectorsOf` gives the vectors of one side of a fold. */
export function retrievalBy(
  folds: readonly Fold[],
  { isIds }: Goal,
  vectorsOf: (fold: number, side: keyof Fold) => Matrix,
): Retrieval {
  const parts = folds.map((fold, i) =>
    isIds
      ? amongEachOther(fold, vectorsOf(i, 'test'))
      : amongTrainingRows(fold, vectorsOf(i, 'train'), vectorsOf(i, 'test')),
  );
  return {
    precisions: parts.flatMap((part) => part.precisions),
    merits: parts.flatMap((part) => part.merits),
  };
}

export const meanOf = (values: readonly number[]): number => sum(values) / values.length;

/** Whether the mean gain in merit is above this many of its standard errors. */
export function isBetter({ merits }: Retrieval, than: Retrieval, errors = 0): boolean {
  const gains = merits.map((merit, query) => merit - than.merits[query]);
  const mean = meanOf(gains);
  const variance = meanOf(gains.map((gain) => (gain - mean) ** 2));
  return mean > errors * Math.sqrt(variance / gains.length) + Number.EPSILON;
}
