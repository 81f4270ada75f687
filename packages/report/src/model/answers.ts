// Scores of a model's answers, without the model.
import {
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
  type Matrix,
  columnMeans,
  fromRows,
  indexRange,
  isMatrix,
  mapStored,
  takeRows,
} from '@ortholearn/linalg';
import { type MetricName, scoreByMetric } from '@ortholearn/metrics';
import type { Answers } from '@ortholearn/model-selection';
import { ignoring } from '../checks.ts';
import { isOwnMetric } from '../metrics.ts';

/** A sample of this many scores settles the baseline to about its last printed digit. */
const MOST_CELLS = 2 ** 22;

/** At most `count` of the rows, evenly spaced. */
export function spacedRows(rows: readonly number[], count: number): number[] {
  const length = Math.min(rows.length, Math.ceil(count));
  return Array.from({ length }, (_, i) => rows[Math.floor((i * rows.length) / length)]);
}

export const takeAnswers = (
  { classes, predicted, probabilities }: Answers,
  rows: readonly number[],
): Answers => ({
  classes,
  predicted: takeTargetRows(predicted, rows),
  probabilities: probabilities && takeRows(probabilities, rows),
});

/** A metric asks a model, so it is given one that looks the answers up by row number. */
export function scoreAnswers(
  metric: MetricName,
  { classes, predicted, probabilities }: Answers,
  Y: Target,
): Promise<number> {
  const model = {
    classes,
    predict: (X: Matrix): Target => takeTargetRows(predicted, X.getColumn(0)),
    ...(probabilities && { predictProba: (X: Matrix): Matrix => takeRows(probabilities, X.getColumn(0)) }),
    fit: (): Step => model,
    getParams: (): object => ({}),
    setParams: (): Step => model,
    clone: (): Step => ({ ...model }),
  };
  const rowNumbers = fromRows(indexRange(0, targetRows(Y)).map((row) => [row]));
  return runLater(scoreByMetric(metric, model, rowNumbers, Y));
}

/** What a guess from the labels' frequencies scores. A user's metric, or one that has no value on Y, gives nothing. */
export async function baselineScore(metric: string, Y: Target): Promise<number | undefined> {
  if (!isOwnMetric(metric)) return undefined;
  const classes = isMatrix(Y) ? undefined : classesOf(Y);
  const frequencies = columnMeans(isMatrix(Y) ? Y : oneHot(Y, classes ?? []));
  const rows = spacedRows(indexRange(0, targetRows(Y)), MOST_CELLS / frequencies.length);
  const probabilities = fromRows(rows.map(() => frequencies));
  const scoreOf = (predicted: Target): Promise<number | undefined> =>
    scoreAnswers(metric, { classes, probabilities, predicted }, takeTargetRows(Y, rows)).catch(ignoring());
  const ofLikeliest = await scoreOf(likeliestLabels(probabilities, classes));
  if (ofLikeliest === undefined || !metric.startsWith('f1')) return ofLikeliest;
  // F1 rewards a guess at what is rare: every label for every row, or each class as often as it occurs.
  if (classes) return metric === 'f1Macro' ? Math.max(ofLikeliest, 1 / classes.length) : ofLikeliest;
  return Math.max(ofLikeliest, (await scoreOf(mapStored(probabilities, () => 1))) ?? 0);
}
