// Scores in plain words, for the report and the terminal.
import { describeMetric } from '../metrics.ts';
import { formatPercent } from '../numbers.ts';

const balanceOf = (over: string) => (): string =>
  `It balances precision and recall ${over}, and 1 is perfect.`;
const precisionAt =
  (labels: string) =>
  (value: number): string =>
    `So ${formatPercent(value)} of the rows' ${labels} are right.`;

const MEANINGS: Record<string, (value: number) => string> = {
  averagePrecision: () => "It would be 1 if every row's true labels were ranked above all the others.",
  accuracy: (value) => `So ${formatPercent(value)} of the rows are wholly right.`,
  hammingLoss: (value) => `So ${formatPercent(value)} of the decisions are wrong.`,
  rankingLoss: (value) =>
    `So a wrong label is ranked above a true one in ${formatPercent(value)} of such pairs.`,
  oneError: (value) => `So the top label is wrong in ${formatPercent(value)} of the rows.`,
  coverage: () => "That is how far down a row's ranking its last true label lies, so lower is better.",
  f1Micro: balanceOf('over all predictions'),
  f1Macro: balanceOf('with every label counting alike'),
  f1Weighted: balanceOf('with labels counting by their rows'),
  f1Samples: balanceOf('row by row'),
  f1Binary: balanceOf('of the positive class'),
  rocAuc: (value) => `So a row with a label outscores one without it ${formatPercent(value)} of the time.`,
  logLoss: () => 'It is 0 for probabilities that are sure and right, so lower is better.',
  precisionAt1: precisionAt('top labels'),
  precisionAt3: precisionAt('top three labels'),
  precisionAt5: precisionAt('top five labels'),
};

export const formatValue = (value: number): string => value.toFixed(Math.abs(value) < 10 ? 3 : 1);

export interface Score {
  readonly metric: string;
  readonly value: number;
  /** What a guess from the labels' frequencies scores on the same rows, if the metric is one of ours. */
  readonly baseline?: number | undefined;
}

/** Sentences that say what a score means, and what guessing gives. They follow one that states the score. */
export function explainScore({ metric, value, baseline }: Score): string[] {
  const meaning = Object.hasOwn(MEANINGS, metric) ? [MEANINGS[metric](value)] : [];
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
