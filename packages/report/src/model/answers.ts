// What a model says of some rows, which can then be scored without the model.
import {
  type AnyData,
  type Label,
  type Step,
  type Target,
  classesKnownTo,
  classesOf,
  likeliestLabels,
  oneHot,
  predictProbaWith,
  predictWith,
  runLater,
  takeTargetRows,
  targetRows,
} from '@ortholearn/core';
import { type Matrix, columnMeans, fromRows, indexRange, isMatrix, takeRows } from '@ortholearn/linalg';
import { type MetricName, scoreByMetric } from '@ortholearn/metrics';
import { ignoring } from '../checks.ts';
import { isOwnMetric } from '../metrics.ts';

export interface Answers {
  /** The classes or tags that the model knows, in the order of the probabilities. */
  classes: Label[] | undefined;
  predicted: Target;
  /** Absent if the model gives none. */
  probabilities: Matrix | undefined;
}

/** A sample of this many scores settles the baseline to about its last printed digit. */
const MOST_CELLS = 2 ** 22;

/** At most `count` of the rows, evenly spaced. */
export function spacedRows(rows: readonly number[], count: number): number[] {
  const length = Math.min(rows.length, Math.ceil(count));
  return Array.from({ length }, (_, i) => rows[Math.floor((i * rows.length) / length)]);
}

export async function answersOf(model: Step, X: AnyData): Promise<Answers> {
  const predicted = await runLater(predictWith(model, X));
  const probabilities = await runLater(predictProbaWith(model, X)).catch(ignoring('NOT_SUPPORTED'));
  return { classes: classesKnownTo(model), predicted, probabilities };
}

/** A metric asks a model, so it is given one that looks the answers up by row number. */
export function scoreAnswers(
  metric: MetricName,
  { classes, predicted, probabilities }: Answers & { probabilities: Matrix },
  Y: Target,
): Promise<number> {
  const model = {
    classes,
    predict: (X: Matrix): Target => takeTargetRows(predicted, X.getColumn(0)),
    predictProba: (X: Matrix): Matrix => takeRows(probabilities, X.getColumn(0)),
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
  const guesses = { classes, probabilities, predicted: likeliestLabels(probabilities, classes) };
  return scoreAnswers(metric, guesses, takeTargetRows(Y, rows)).catch(ignoring());
}
