// Scores in plain words, for the report and the terminal.
import { describeMetric, meaningOf } from '../metrics.ts';

export const formatValue = (value: number): string => value.toFixed(Math.abs(value) < 10 ? 3 : 1);

export interface Score {
  readonly metric: string;
  readonly value: number;
  /** What a guess from the labels' frequencies scores on the same rows, if the metric is one of ours. */
  readonly baseline?: number | undefined;
}

/** Sentences that say what a score means, and what guessing gives. They follow one that states the score. */
export function explainScore({ metric, value, baseline }: Score): string[] {
  const meaning = meaningOf(metric, value);
  if (baseline === undefined) return meaning;
  const isBetter = describeMetric(metric).higherIsBetter ? value > baseline : value < baseline;
  return [
    ...meaning,
    `Guessing from the labels' frequencies alone scores ${formatValue(baseline)}.`,
    ...(isBetter ? [] : ['The model does no better than that, so it needs more rows or other features.']),
  ];
}

/** `where` names the rows, as in "on held-out rows". */
export function stateScore({ metric, value }: Score, where: string): string {
  return `${describeMetric(metric).title} is ${formatValue(value)} ${where}.`;
}
