// Scores a model on many rows and labels without a matrix of all their scores.
import {
  type AnyData,
  type Step,
  type Target,
  type Work,
  predictProbaWith,
  predictWith,
  shared,
  sharedWork,
  tagsOf,
  takeDataRows,
  takeTargetRows,
  withTags,
} from '@ortholearn/core';
import { type Matrix, indexRange, isMatrix, joinRows, rowRanges, toSparse } from '@ortholearn/linalg';
import { type RankingMetric, type Totals, rankingTotals } from './ranking.ts';

const MOST_WHOLE_CELLS = 2 ** 24;
const BLOCK_CELLS = 2 ** 22;

export const needsBlocks = (Y: Target): Y is Matrix => isMatrix(Y) && Y.rows * Y.columns > MOST_WHOLE_CELLS;

/** The same objects for every candidate of a search, so that they share their neighbours. */
function blocksOf(X: AnyData, Y: Matrix): { X: AnyData; Y: Target }[] {
  return shared(['row blocks', X, Y], () =>
    rowRanges(Y.rows, Math.ceil(BLOCK_CELLS / Y.columns)).map(([start, end]) => {
      const rows = indexRange(start, end);
      return { X: takeDataRows(X, rows), Y: takeTargetRows(Y, rows) };
    }),
  );
}

export function predictionsInBlocks(estimator: Step, X: AnyData, Y: Matrix): Work<Target> {
  return sharedWork(
    () => ['predictions in blocks', estimator, X],
    function* () {
      const parts: Matrix[] = [];
      let tags: readonly string[] | undefined;
      for (const block of blocksOf(X, Y)) {
        const predicted = yield* predictWith(estimator, block.X);
        // Classes, or a user's tag lists whose tags differ from block to block, cannot be joined.
        if (!isMatrix(predicted) || (parts.length > 0 && String(tagsOf(predicted)) !== String(tags)))
          return yield* predictWith(estimator, X);
        tags = tagsOf(predicted);
        parts.push(toSparse(predicted));
      }
      return withTags(joinRows(parts), tags);
    },
  );
}

export function totalsInBlocks(metric: RankingMetric, estimator: Step, X: AnyData, Y: Matrix): Work<Totals> {
  return sharedWork(
    () => ['ranks in blocks', estimator, X, Y],
    function* () {
      let totals: Totals | undefined;
      for (const block of blocksOf(X, Y)) {
        const next = { ...rankingTotals(metric, block.Y, yield* predictProbaWith(estimator, block.X)) };
        for (const key of Object.keys(next) as (keyof Totals)[]) next[key] += totals?.[key] ?? 0;
        totals = next;
      }
      return totals as Totals;
    },
  );
}
