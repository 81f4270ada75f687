// How far a score may lie from what new rows would give. The jackknife leaves out one batch of the rows at a time,
// which suits any metric, and counts a group of rows as the one piece of evidence that it is.
import { groupBy } from '@ortholearn/classifiers';
import { type Target, takeTargetRows, targetRows } from '@ortholearn/core';
import { Random, indexRange, sum } from '@ortholearn/linalg';
import type { Answers } from '@ortholearn/model-selection';
import { ignoring } from '../checks.ts';
import { describeMetric, isOwnMetric } from '../metrics.ts';
import type { Interval } from '../words/scores.ts';
import { scoreAnswers, takeAnswers } from './answers.ts';

/** More batches give a steadier interval. A mean over the rows can afford them. */
const [BATCHES, BATCHES_OF_MEAN] = [30, 200];
/** A sample of the rows tells the spread well enough. */
const [MOST_ROWS, MOST_CELLS, LEAST_SAMPLED] = [5000, 200_000, 600];
const MEANS_OVER_ROWS = ['accuracy', 'hammingLoss', 'logLoss'];
/**
 * Rows that also chose the settings flatter the score, by luck that shrinks as its standard error does. On generated
 * problems that was 0.7 of an error, and 2 on pure noise. So the interval reaches this much further on the worse side.
 */
const ERRORS_OF_CHOICE = 1;
const UNBOUNDED = ['coverage', 'logLoss'];

/** Student's t for 95% on both sides, to within 1% from four degrees of freedom, and too high below that. */
const tQuantile = (freedom: number): number => 1.96 + 2.376 / (freedom - 1.143);

/** Wilson's interval for a share of `count` trials. It stays within 0 and 1, and has a width at both. */
export function wilsonInterval(share: number, count: number, quantile: number): Interval {
  const pull = quantile ** 2 / count;
  const margin = Math.sqrt(pull * share * (1 - share) + pull ** 2 / 4);
  const [low, high] = [-margin, margin].map((step) => (share + pull / 2 + step) / (1 + pull));
  return [Math.max(0, Math.min(low, share)), Math.min(1, Math.max(high, share))];
}

/** The score of all rows but each batch's. For a mean over the rows, that follows from the batches' own scores. */
async function withoutEachBatch(
  batches: readonly number[][],
  scoreOn: (rows: readonly number[]) => Promise<number>,
  isMean: boolean,
): Promise<number[]> {
  const scores: number[] = [];
  for (const batch of batches)
    scores.push(await scoreOn(isMean ? batch : batches.filter((other) => other !== batch).flat()));
  if (!isMean) return scores;
  const totals = scores.map((score, i) => score * batches[i].length);
  const [total, rows] = [sum(totals), sum(batches.map(({ length }) => length))];
  return totals.map((own, i) => (total - own) / (rows - batches[i].length));
}

/** A 95% interval around `value`, the metric's score on these answers. Undefined if the rows cannot tell. */
export async function intervalOf(
  { metric, value, choseSettings = false }: { metric: string; value: number; choseSettings?: boolean },
  answers: Answers,
  Y: Target,
  groupOf: (row: number) => number = (row) => row,
): Promise<Interval | undefined> {
  const rows = targetRows(Y);
  const groups = new Random(0).shuffle(groupBy(indexRange(0, rows), groupOf));
  if (!isOwnMetric(metric) || groups.length < 3) return undefined;
  const outputs = answers.probabilities?.columns ?? 1;
  const wantedRows = Math.max(LEAST_SAMPLED, Math.min(MOST_ROWS, MOST_CELLS / outputs));
  const sample = groups.slice(0, Math.max(BATCHES, Math.ceil((groups.length * wantedRows) / rows)));
  const isMean = MEANS_OVER_ROWS.includes(metric);
  const batches = Math.min(isMean ? BATCHES_OF_MEAN : BATCHES, sample.length);
  const scoreOn = (some: readonly number[]): Promise<number> =>
    scoreAnswers(metric, takeAnswers(answers, some), takeTargetRows(Y, some));
  const scores = await withoutEachBatch(
    indexRange(0, batches).map((batch) => sample.filter((_, i) => i % batches === batch).flat()),
    scoreOn,
    isMean,
  ).catch(ignoring());
  if (!scores) return undefined;

  const mean = sum(scores) / batches;
  const variance =
    (sum(scores.map((score) => (score - mean) ** 2)) * (batches - 1) * sample.length) /
    batches /
    groups.length;
  const quantile = tQuantile(batches - 1);
  const within = (errors: number): Interval => {
    const margin = errors * Math.sqrt(variance);
    if (UNBOUNDED.includes(metric)) return [Math.max(0, value - margin), value + margin];
    // As many independent rights and wrongs would vary as much. Rows that all agree show no spread, yet are only so many.
    return wilsonInterval(value, variance > 1e-20 ? (mean * (1 - mean)) / variance : groups.length, errors);
  };
  const [usual, wide] = [within(quantile), within(quantile + (choseSettings ? ERRORS_OF_CHOICE : 0))];
  return describeMetric(metric).higherIsBetter ? [wide[0], usual[1]] : [usual[0], wide[1]];
}
