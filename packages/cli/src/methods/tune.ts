// Fits a method on all rows, and finds out how good the model is.
import { type HeldOutAnswers, heldOutAnswers, metricFor, validationFor } from '@ortholearn/auto';
import { type Pipeline, type Target, rowCount, takeTargetRows } from '@ortholearn/core';
import { indexRange } from '@ortholearn/linalg';
import type { MetricName } from '@ortholearn/metrics';
import { type SearchResult, canScore } from '@ortholearn/model-selection';
import { readCheckpoint } from '@ortholearn/node';
import { type Answers, type Score, baselineScore, blendOf, scoreAnswers } from '@ortholearn/report';
import type { AnyLoaded } from '../input.ts';
import { type MethodResult, bestResult } from '../results.ts';
import type { Running } from '../setup.ts';
import { tell } from '../terminal.ts';
import type { Method } from './method.ts';
import { fitOn, searchOn } from './run.ts';

export interface Tuning {
  method: Method;
  /** Those of the search, or none if the model scored itself. */
  results: readonly SearchResult<object>[];
  best: MethodResult;
  /** The best setting's score by the metric that chose it. */
  score: Score;
  /** If the model scored itself: what it said of the rows that it held out. */
  heldOut?: Answers & HeldOutAnswers;
}

/** A model that was fitted on all rows, and how it was scored, if it was. */
export interface Fitted {
  model: Pipeline;
  tuning: Tuning | undefined;
}

interface Choices {
  seed: number;
  folds?: number;
  scoring?: MetricName[];
}

/**
 * A stack weighs its members on the rows that it is then scored on, so on few rows it flatters itself. On
 * generated problems, its held-out score passed its score on fresh rows by 0.05 at 40 rows, 0.03 at 150, and 0.01
 * at 300 and 500. At 500 nearly all of that came from problems of pure noise, and at 800 none was left to measure.
 */
const LEAST_ROWS_TO_SCORE_ITSELF = 500;

/** The first metric is the one that decides. */
async function scoreOf({ metrics }: MethodResult, Y: Target | undefined): Promise<Score> {
  const [[metric, { mean }]] = Object.entries(metrics);
  return { metric, value: mean, baseline: Y && (await baselineScore(metric, Y)) };
}

/** One fit of a pipeline that ends in a stack, scored by the stack's held-out answers. */
async function fitOnce(
  method: Method,
  { pipeline, params }: NonNullable<Method['selfTuning']>,
  data: AnyLoaded,
  scoring: readonly MetricName[],
): Promise<Fitted> {
  const model = await fitOn(method, method.name, pipeline, data);
  const stack = blendOf(model);
  const heldOut = { ...((stack && heldOutAnswers(stack)) as HeldOutAnswers), classes: model.classes };
  const Y = takeTargetRows(data.Y, heldOut.rows);
  const best: MethodResult = { method: method.name, metrics: {}, params: [params] };
  for (const metric of scoring) {
    const score = await scoreAnswers(metric, heldOut, Y);
    best.metrics[metric] = { mean: score, std: 0, scores: [score] };
  }
  return { model, tuning: { method, results: [], best, score: await scoreOf(best, Y), heldOut } };
}

async function fitAfterFolds(
  method: Method,
  data: AnyLoaded<Target | undefined>,
  { seed, folds, scoring }: Choices,
  running: Running,
): Promise<Fitted> {
  const { name, selfTuning } = method;
  const own = selfTuning || folds ? validationFor(name, data, seed, folds) : undefined;
  const { bestEstimator, results } = await searchOn(method, name, data, {
    ...running,
    ...(selfTuning ? own : own && { cv: own.cv }),
    ...(scoring && { scoring }),
    // One held-out fit leaves workers nothing to share out, and they would each hold a copy of the data.
    ...(own?.cv.length === 1 && { workers: 1 }),
  });
  const best = bestResult(name, results);
  return { model: bestEstimator, tuning: { method, results, best, score: await scoreOf(best, data.Y) } };
}

export async function tune(
  method: Method,
  data: AnyLoaded<Target | undefined>,
  choices: Choices,
  running: Running,
): Promise<Fitted> {
  const [{ name, selfTuning }, { Y }, rows] = [method, data, rowCount(data.X)];
  const isStack = selfTuning && blendOf(selfTuning.pipeline);
  if (!isStack || !Y || choices.folds || rows < LEAST_ROWS_TO_SCORE_ITSELF)
    return fitAfterFolds(method, data, choices, running);
  const scoring = choices.scoring ?? [metricFor(name, Y)];
  // A search refuses a metric that has no value on these rows before it fits anything.
  if (!scoring.every((metric) => canScore(metric, Y, indexRange(0, rows))))
    return fitAfterFolds(method, data, choices, running);

  const { checkpoint, executor } = running;
  if (typeof checkpoint === 'string') await readCheckpoint(checkpoint);
  if (checkpoint || executor)
    tell(
      `note: ${name} needs only one fit, so there are no folds to keep in a checkpoint or to send to Redis. For folds, give --folds.`,
    );
  return fitOnce(method, selfTuning, { ...data, Y }, scoring);
}
