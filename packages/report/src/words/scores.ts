// Scores in plain words, for the report and the terminal.
import { describeMetric, meaningOf } from '../metrics.ts';

export const formatValue = (value: number): string => value.toFixed(Math.abs(value) < 10 ? 3 : 1);

export type Interval = readonly [low: number, high: number];

export interface Score {
  readonly metric: string;
  readonly value: number;
  /** What a guess from the labels' frequencies scores on the same rows, if the metric is one of ours. */
  readonly baseline?: number | undefined;
  /** Where the score on new rows like these is likely to lie, at 95%. */
  readonly interval?: Interval | undefined;
  /** The model ranks a rare class well, so a score near guessing's is not for want of rows or features. */
  readonly ranksRareClass?: boolean | undefined;
}

/** What follows from a score that is not clearly better than a guess. */
function verdictOn(
  { metric, value, interval = [value, value], ranksRareClass }: Score,
  baseline: number,
): string[] {
  const isBetter = (score: number): boolean =>
    describeMetric(metric).higherIsBetter ? score > baseline : score < baseline;
  if (interval.every(isBetter)) return [];
  if (!isBetter(Number(describeMetric(metric).higherIsBetter)))
    return ['That is perfect already, so these rows cannot show what the model is worth.'];
  if (ranksRareClass)
    return ['With a rare class this measure says little, so judge the model by what it finds.'];
  return isBetter(value)
    ? ['That is within the interval, so the model may be no better than guessing.']
    : ['The model does no better than that, so it needs more rows or other features.'];
}

/** Sentences that say what a score means, how sure it is, and what guessing gives. They follow one that states it. */
export function explainScore(score: Score): string[] {
  const { metric, value, baseline, interval } = score;
  const [low, high] = interval?.map(formatValue) ?? [];
  return [
    ...meaningOf(metric, value),
    ...(interval ? [`On new rows like these, expect ${low} to ${high} (a 95% interval).`] : []),
    ...(baseline === undefined
      ? []
      : [
          `Guessing from the labels' frequencies alone scores ${formatValue(baseline)}.`,
          ...verdictOn(score, baseline),
        ]),
  ];
}

/** `where` names the rows, as in "on held-out rows". */
export function stateScore({ metric, value }: Score, where: string): string {
  return `${describeMetric(metric).title} is ${formatValue(value)} ${where}.`;
}
