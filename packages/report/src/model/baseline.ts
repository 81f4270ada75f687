import {
  type Label,
  type Step,
  type Target,
  classesOf,
  likeliestLabels,
  oneHot,
  runLater,
  takeTargetRows,
  targetRows,
} from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  columnMeans,
  fromRows,
  isMatrix,
} from '@ortholearn/linalg';
import { type MetricName, metricNames, scoreByMetric } from '@ortholearn/metrics';

/** A sample of this many scores settles the baseline to about its last printed digit. */
const MOST_CELLS = 2 ** 22;

/** At most `count` of the rows, evenly spaced. */
export function spacedRows(rows: number, count: number): number[] {
  const length = Math.min(rows, Math.ceil(count));
  return Array.from({ length }, (_, i) => Math.floor((i * rows) / length));
}

/** A model that gives every row the labels' frequencies as its probabilities. */
function guesser(frequencies: Float64Array, classes: Label[] | undefined): Step {
  const predictProba = ({ rows }: Matrix): DenseMatrix =>
    fromRows(Array.from({ length: rows }, () => frequencies));
  const model = {
    classes,
    predictProba,
    predict: (X: Matrix): Target => likeliestLabels(predictProba(X), classes),
    fit: (): Step => model,
    getParams: (): object => ({}),
    setParams: (): Step => model,
    clone: (): Step => ({ ...model }),
  };
  return model;
}

/** What a guess from the labels' frequencies scores. A user's metric, or one that has no value on Y, gives nothing. */
export async function baselineScore(metric: string, Y: Target): Promise<number | undefined> {
  if (!metricNames().includes(metric as MetricName)) return undefined;
  const classes = isMatrix(Y) ? undefined : classesOf(Y);
  const frequencies = columnMeans(isMatrix(Y) ? Y : oneHot(Y, classes ?? []));
  const rows = spacedRows(targetRows(Y), MOST_CELLS / frequencies.length);
  const X = new DenseMatrix(rows.length, 1);
  const work = scoreByMetric(metric as MetricName, guesser(frequencies, classes), X, takeTargetRows(Y, rows));
  return runLater(work).catch((error: unknown) => {
    if (error instanceof OrtholearnError) return undefined;
    throw error;
  });
}
