import { type OptionSpec, anyNumber, boolean, nonNegative, show, suggest, text } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { type MetricName, describeScorers } from '@ortholearn/metrics';
import { checkFields } from './checks.ts';
import { formatPercent } from './numbers.ts';

export interface MetricSummary {
  readonly mean: number;
  readonly std: number;
}

/** As the command line gives it, with each fold's score, and a 95% interval where the rows could tell one. */
export interface ScoredFolds extends MetricSummary {
  readonly scores?: readonly number[];
  readonly interval?: readonly [low: number, high: number] | undefined;
}

export type MetricSummaries = Readonly<Record<string, MetricSummary>>;

export interface MetricOptions {
  /** The metric to draw. The default is the first in the results. */
  readonly metric?: string;
  /** The direction of a metric of your own. The built-in ones know theirs. */
  readonly higherIsBetter?: boolean;
}

export const METRIC_OPTIONS: OptionSpec<MetricOptions> = { metric: text, higherIsBetter: boolean };

export interface Metric {
  readonly name: string;
  readonly title: string;
  readonly higherIsBetter: boolean | undefined;
}

const balanceOf = (over: string): string => `It balances precision and recall ${over}, and 1 is perfect.`;

/** In a meaning, `%` stands for the score as a percentage. */
const WORDS: Record<MetricName, [title: string, meaning: string]> = {
  averagePrecision: [
    'Average precision',
    "It would be 1 if every row's true labels were ranked above all the others.",
  ],
  accuracy: ['Accuracy', 'So % of the rows are wholly right.'],
  hammingLoss: ['Hamming loss', 'So % of the decisions are wrong.'],
  rankingLoss: ['Ranking loss', 'So a wrong label is ranked above a true one in % of such pairs.'],
  oneError: ['One-error', 'So the top label is wrong in % of the rows.'],
  coverage: [
    'Coverage',
    "That is how far down a row's ranking its last true label lies, so lower is better.",
  ],
  f1Micro: ['F1, micro', balanceOf('over all predictions')],
  f1Macro: ['F1, macro', balanceOf('with every label counting alike')],
  f1Weighted: ['F1, weighted', balanceOf('with labels counting by their rows')],
  f1Samples: ['F1, by sample', balanceOf('row by row')],
  f1Binary: ['F1', balanceOf('of the positive class')],
  rocAuc: ['ROC AUC', 'So a row with a label outscores one without it % of the time.'],
  logLoss: ['Log loss', 'It is 0 for probabilities that are sure and right, so lower is better.'],
  retrievalPrecision: [
    'Retrieval precision',
    "So % of a row's ten nearest training rows have one of its labels.",
  ],
  r2Score: ['R²', 'It is 1 for perfect predictions, and 0 for always predicting the mean.'],
  meanSquaredError: ['Mean squared error', 'It is 0 for perfect predictions, so lower is better.'],
  precisionAt1: ['Precision at 1', "So % of the rows' top labels are right."],
  precisionAt3: ['Precision at 3', "So % of the rows' top three labels are right."],
  precisionAt5: ['Precision at 5', "So % of the rows' top five labels are right."],
};

export const isOwnMetric = (name: string): name is MetricName => Object.hasOwn(WORDS, name);

export const meaningOf = (name: string, value: number): string[] =>
  isOwnMetric(name) ? [WORDS[name][1].replace('%', formatPercent(value))] : [];

export function describeMetric(name: string, higherIsBetter?: boolean): Metric {
  if (!isOwnMetric(name)) return { name, title: name, higherIsBetter };
  const [{ greaterIsBetter }] = describeScorers([name]);
  return { name, title: WORDS[name][0], higherIsBetter: higherIsBetter ?? greaterIsBetter };
}

export function chooseMetric(owner: string, metrics: MetricSummaries, options: MetricOptions): Metric {
  const name = options.metric ?? Object.keys(metrics).at(0);
  if (name !== undefined) return describeMetric(name, options.higherIsBetter);
  throw new OrtholearnError('INVALID_INPUT', `${owner} needs a metric to draw, but the results have none.`);
}

export function axisLabel({ title, higherIsBetter }: Metric): string {
  return higherIsBetter === undefined ? title : `${title} (${higherIsBetter ? 'higher' : 'lower'} is better)`;
}

/** Sorts the better first. Without a direction, all are equal. */
export function compareScores({ higherIsBetter }: Metric, a: MetricSummary, b: MetricSummary): number {
  if (higherIsBetter === undefined) return 0;
  return higherIsBetter ? b.mean - a.mean : a.mean - b.mean;
}

/** The best of the means, unless none is better than another. */
export function winningMean(metric: Metric, scores: readonly MetricSummary[]): number | undefined {
  const [best] = scores.toSorted((a, b) => compareScores(metric, a, b));
  return scores.some((score) => compareScores(metric, best, score) < 0) ? best.mean : undefined;
}

/** `place` is that of the result which holds `metrics`. */
export function readScore(place: string, metrics: MetricSummaries, name: string): MetricSummary {
  if (!Object.hasOwn(metrics, name)) {
    throw new OrtholearnError(
      'INVALID_INPUT',
      `${place} has no metric ${show(name)}.${suggest(name, Object.keys(metrics))}`,
    );
  }
  checkFields(`${place}.metrics.${name}`, metrics[name], { mean: anyNumber, std: nonNegative });
  return metrics[name];
}

/** The mean, and the farther end of its interval or else the folds' deviation. One fold has no deviation. */
export function formatScore(
  { mean, std, scores, interval }: ScoredFolds,
  decimals = Math.abs(mean) < 10 ? 4 : 2,
): string {
  const isLone = scores?.filter(Number.isFinite).length === 1;
  const spread = interval ? Math.max(mean - interval[0], interval[1] - mean) : isLone ? undefined : std;
  return [mean, spread ?? []]
    .flat()
    .map((value) => value.toFixed(decimals))
    .join(' ± ');
}
