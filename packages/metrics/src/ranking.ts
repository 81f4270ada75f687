// Measures of how scores rank each row's labels. Tied labels all take the worst of their ranks, so the
// order of the labels never matters.
import {
  type Label,
  type MatrixInput,
  type OptionSpec,
  type TargetInput,
  checkOptions,
  listOf,
  readMatrix,
  readTargetAsSpelt,
  requireLabelSets,
  shared,
  tagsOf,
  withOneSpelling,
} from '@ortholearn/core';
import { type DenseMatrix, OrtholearnError, type SparseMatrix, isMatrix, toDense } from '@ortholearn/linalg';
import { checkAlike } from './agreement.ts';
import { alignScoredTags } from './tags.ts';

/** Sums over the rows. All but coverage leave out rows with no label or with every label, which have nothing to rank. */
export interface Totals {
  rows: number;
  rankedRows: number;
  coverage: number;
  rankingLoss: number;
  oneError: number;
  averagePrecision: number;
}

function totalsOf({ rows, columns, rowStarts, columnIndices }: SparseMatrix, { data }: DenseMatrix): Totals {
  const totals = { rows, rankedRows: 0, coverage: 0, rankingLoss: 0, oneError: 0, averagePrecision: 0 };
  const own = new Float64Array(columns);
  const reaching = new Int32Array(columns);
  for (let row = 0; row < rows; row++) {
    const count = rowStarts[row + 1] - rowStarts[row];
    if (count === 0) continue;
    const start = row * columns;
    // The row's own labels' scores, descending, by insertion: rows have few.
    for (let i = 0; i < count; i++) {
      const score = data[start + columnIndices[rowStarts[row] + i]];
      let to = i;
      for (; to > 0 && own[to - 1] < score; to--) own[to] = own[to - 1];
      own[to] = score;
      reaching[i] = 0;
    }
    // reaching[i] counts the labels for which own[i] is the best own score that they reach.
    for (let label = 0, lowest = own[count - 1]; label < columns; label++) {
      const score = data[start + label];
      if (score < lowest) continue;
      let i = count - 1;
      while (i > 0 && score >= own[i - 1]) i--;
      reaching[i]++;
    }

    let rank = 0,
      precision = 0,
      inversions = 0,
      isTopWrong = false;
    for (let i = 0, hits = 0; i < count; i++) {
      rank += reaching[i];
      while (hits < count && own[hits] >= own[i]) hits++;
      precision += hits / rank;
      inversions += rank - hits;
      if (i === 0) isTopWrong = rank > hits;
    }
    totals.coverage += rank - 1;
    if (count === columns) continue;
    totals.rankedRows++;
    totals.averagePrecision += precision / count;
    totals.rankingLoss += inversions / (count * (columns - count));
    totals.oneError += Number(isTopWrong);
  }
  return totals;
}

export interface RankingOptions {
  /** For tag lists, the tags that the scores' columns stand for. A model's own `predictProba` needs none. */
  classes: readonly Label[] | undefined;
}

const OPTIONS: OptionSpec<RankingOptions> = {
  classes: listOf({ expected: 'a string', accepts: (tag) => typeof tag === 'string' }),
};

export type RankingMetric = Exclude<keyof Totals, 'rows' | 'rankedRows'>;

/** Those of some rows add up to those of all. */
export function rankingTotals(
  metric: RankingMetric,
  Y: TargetInput,
  scores: MatrixInput,
  options?: unknown,
): Totals {
  const { classes = tagsOf(scores) } = checkOptions(metric, OPTIONS, options);
  const target = withOneSpelling(readTargetAsSpelt(Y), classes as string[] | undefined);
  const given = readMatrix(scores, 'scores');
  const [labels, matrix] = isMatrix(target)
    ? alignScoredTags(metric, target, given, classes as string[] | undefined)
    : [target, given];
  const truth = requireLabelSets(metric, labels);
  checkAlike(metric, truth, matrix, 'scores');
  return shared(['ranks', truth, matrix], () => totalsOf(truth, toDense(matrix)));
}

export function meanOfTotals(metric: RankingMetric, totals: Totals): number {
  const rows = metric === 'coverage' ? totals.rows : totals.rankedRows;
  if (rows > 0) return totals[metric] / rows;
  throw new OrtholearnError(
    'INVALID_LABELS',
    `${metric} needs a row with some labels but not all, and none of Y's ${totals.rows} rows is one. With one label, use hammingLoss or accuracy.`,
  );
}

const measure = (metric: RankingMetric, Y: TargetInput, scores: MatrixInput, options: unknown): number =>
  meanOfTotals(metric, rankingTotals(metric, Y, scores, options));

/**
 * The share of a row's pairs of a true and a false label that are in the wrong order or tied, averaged over the
 * rows. Lower is better. Y is a 0/1 matrix or tag lists, and `scores` is rows × labels.
 *
 * @example
 * rankingLoss([[1, 0, 1]], [[0.9, 0.5, 0.1]]); // 0.5
 */
export const rankingLoss = (Y: TargetInput, scores: MatrixInput, options?: Partial<RankingOptions>): number =>
  measure('rankingLoss', Y, scores, options);

/**
 * The share of rows in which a false label has the top score. Lower is better. Y is a 0/1 matrix or tag lists,
 * and `scores` is rows × labels.
 *
 * @example
 * oneError([[1, 0, 1]], [[0.9, 0.5, 0.1]]); // 0
 */
export const oneError = (Y: TargetInput, scores: MatrixInput, options?: Partial<RankingOptions>): number =>
  measure('oneError', Y, scores, options);

/**
 * How far down a row's ranking its last true label lies, counted from 0 and averaged over the rows. Lower is
 * better. Y is a 0/1 matrix or tag lists, and `scores` is rows × labels.
 *
 * @example
 * coverage([[1, 0, 1]], [[0.9, 0.5, 0.1]]); // 2
 */
export const coverage = (Y: TargetInput, scores: MatrixInput, options?: Partial<RankingOptions>): number =>
  measure('coverage', Y, scores, options);

/**
 * How well the scores rank each row's true labels above its others, where 1 is perfect. For each true label it
 * takes the share of true ones among those ranked at least as high. A true tag that the model never met ranks
 * last. Y is a 0/1 matrix or tag lists, and `scores` is rows × labels.
 *
 * @example
 * averagePrecision([[1, 0, 1]], [[0.9, 0.5, 0.1]]); // 0.833
 */
export const averagePrecision = (
  Y: TargetInput,
  scores: MatrixInput,
  options?: Partial<RankingOptions>,
): number => measure('averagePrecision', Y, scores, options);
