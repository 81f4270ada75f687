import { type OptionSpec, anyNumber, boolean, nonNegative, show, suggest, text } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { checkFields } from './checks.ts';

export interface MetricSummary {
  readonly mean: number;
  readonly std: number;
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

const KNOWN = new Map<string, [title: string, higherIsBetter: boolean]>([
  ['hammingLoss', ['Hamming loss', false]],
  ['rankingLoss', ['Ranking loss', false]],
  ['oneError', ['One-error', false]],
  ['coverage', ['Coverage', false]],
  ['averagePrecision', ['Average precision', true]],
  ['accuracy', ['Accuracy', true]],
  ['f1Micro', ['F1, micro', true]],
  ['f1Macro', ['F1, macro', true]],
  ['f1Samples', ['F1, by sample', true]],
  ['f1Weighted', ['F1, weighted', true]],
  ['f1Binary', ['F1', true]],
  ['rocAuc', ['ROC AUC', true]],
  ['logLoss', ['Log loss', false]],
  ['precisionAt1', ['Precision at 1', true]],
  ['precisionAt3', ['Precision at 3', true]],
  ['precisionAt5', ['Precision at 5', true]],
]);

export function describeMetric(name: string, higherIsBetter?: boolean): Metric {
  const known = KNOWN.get(name);
  return { name, title: known?.[0] ?? name, higherIsBetter: higherIsBetter ?? known?.[1] };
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

export function formatScore({ mean, std }: MetricSummary): string {
  const decimals = Math.abs(mean) < 10 ? 4 : 2;
  return `${mean.toFixed(decimals)} ± ${std.toFixed(decimals)}`;
}

export function scoreRange({ mean, std }: MetricSummary): [number, number] {
  return [mean - std, mean + std];
}
