// Fits a method on all rows, and finds out how good the model is.
import { type HeldOutAnswers, heldOutAnswers, heldOutRowsOf, metricFor, usualFolds } from '@ortholearn/auto';
import { type Pipeline, type Target, rowCount, takeTargetRows } from '@ortholearn/core';
import { indexRange } from '@ortholearn/linalg';
import type { MetricName } from '@ortholearn/metrics';
import { type Fold, type SearchResult, canScore, validateKeepingAnswers } from '@ortholearn/model-selection';
import { readCheckpoint } from '@ortholearn/node';
import { type RareClass, type Score, blendOf, scoreAnswers } from '@ortholearn/report';
import type { Ties } from '../checks/checks.ts';
import {
  type HeldOut,
  fitsInMemory,
  hasRareClass,
  pooled,
  rareClassesIn,
  scoreOf,
  withIntervals,
} from '../held-out.ts';
import type { AnyLoaded } from '../input.ts';
import { type MethodResult, bestResult, goalOf, ofOneFit } from '../results.ts';
import type { Running } from '../setup.ts';
import { foldsForFit } from '../splits.ts';
import { tell } from '../terminal.ts';
import { embeddingOf } from './embedding.ts';
import type { Method, Setting } from './method.ts';
import { fitOn, runMethod, searchOn, withTies } from './run.ts';

export interface Tuning {
  method: Method;
  /** Those of the search, or none if the model scored itself. */
  results: readonly SearchResult<object>[];
  best: MethodResult;
  /** The best setting's score by the measure that it was tuned for. */
  score: Score;
  /** What the model, or its fits on folds, said of the rows that they held out. */
  heldOut?: HeldOut | undefined;
  rare: RareClass[];
}

/** A model that was fitted on all rows, and how it was scored, if it was. */
export interface Fitted {
  model: Pipeline;
  tuning: Tuning | undefined;
}

interface Choices extends Pick<Setting, 'seed' | 'tuneFor'> {
  folds?: number;
  scoring?: MetricName[];
  /** The file for every row's held-out prediction. */
  heldOut?: string;
}

type Data = AnyLoaded<Target | undefined>;
type Found = Pick<Tuning, 'results' | 'best' | 'heldOut'> & { model: Pipeline };

/**
 * A stack weighs its members on the rows that it is then scored on, so on few rows it flatters itself. On
 * generated problems, its held-out score passed its score on fresh rows by 0.05 at 40 rows, 0.03 at 150, and 0.01
 * at 300 and 500. The interval allows for what is left.
 */
const LEAST_ROWS_TO_SCORE_ITSELF = 500;
/** With more candidates, fitting the best again on the folds costs less than asking each for its answers. */
const MOST_CANDIDATES_ASKED = 12;
/** Where one fold would do for the score, so many test every row. */
const FOLDS_FOR_ALL_ROWS = 3;

async function tellOfNoFolds({ name }: Method, { checkpoint, executor }: Running): Promise<void> {
  if (typeof checkpoint === 'string') await readCheckpoint(checkpoint);
  if (checkpoint || executor)
    tell(
      `note: ${name} needs only one fit, so there are no folds to keep in a checkpoint or to send to Redis. For folds, give --folds.`,
    );
}

/** One fit of a pipeline that holds rows out by itself: a stack, or an embedding. */
async function fitOnce(
  method: Method,
  data: AnyLoaded,
  ties: Ties,
  scoring: readonly MetricName[],
): Promise<Found> {
  const { pipeline, params } = method.selfTuning as NonNullable<Method['selfTuning']>;
  // A stack that is told of the copies needs no groups for them.
  const isTold = blendOf(pipeline) && ties.copies && !ties.hasGivenGroups;
  const model = await fitOn(
    method,
    method.name,
    pipeline,
    withTies(data, isTold ? { copies: ties.copies } : ties),
  );
  const best: MethodResult = { method: method.name, metrics: {}, params: [params] };
  const stack = blendOf(model);
  if (!stack) {
    const { score } = embeddingOf(model) ?? {};
    if (score !== undefined) best.metrics.retrievalPrecision = ofOneFit(score);
    return { model, results: [], best };
  }
  const heldOut = { ...(heldOutAnswers(stack) as HeldOutAnswers), classes: model.classes };
  const Y = takeTargetRows(data.Y, heldOut.rows);
  for (const metric of scoring) best.metrics[metric] = ofOneFit(await scoreAnswers(metric, heldOut, Y));
  return { model, results: [], best, heldOut };
}

/** What a pipeline says of each fold's test rows, if it is fitted on the others. */
export async function heldOutOn(
  method: Method | undefined,
  pipeline: Pipeline,
  data: AnyLoaded,
  ties: Ties,
  options: Running & { cv: Fold[] },
): Promise<HeldOut | undefined> {
  const { cv, workers, signal } = options;
  const { folds } = await runMethod(method, 'held-out rows', (listeners) =>
    validateKeepingAnswers(
      pipeline,
      withTies(data, ties),
      { cv, workers, signal, scoring: 'accuracy', ...listeners },
      () => true,
    ),
  );
  return pooled(folds, data.Y);
}

/** Undefined leaves the search its own folds. */
function foldsFor(
  method: Method,
  { X, Y }: Data,
  ties: Ties,
  { seed, folds, heldOut }: Choices,
): Fold[] | undefined {
  const needsOthers = method.selfTuning || folds || ties.groups || ties.times || (heldOut && !method.folds);
  if (method.ownFolds || !needsOthers) return undefined;
  const target = Y ?? Array<number>(rowCount(X)).fill(0);
  const cv = foldsForFit(target, ties, seed, folds ?? method.folds);
  return heldOut && cv.length === 1 && !ties.times ? foldsForFit(target, ties, seed, FOLDS_FOR_ALL_ROWS) : cv;
}

async function fitAfterFolds(
  method: Method,
  data: Data,
  ties: Ties,
  choices: Choices,
  running: Running,
): Promise<Found> {
  const [{ name }, { Y, labelNames }, { scoring }] = [method, data, choices];
  const cv = foldsFor(method, data, ties, choices);
  const options = {
    ...running,
    ...(cv && { cv }),
    ...(scoring && { scoring }),
    // One held-out fit leaves workers nothing to share out, and they would each hold a copy of the data.
    ...(cv?.length === 1 && { workers: 1 }),
  };
  const { search, folds } = await searchOn(
    method,
    name,
    withTies(data, ties),
    options,
    (plan) =>
      Y !== undefined &&
      plan.candidates.length <= MOST_CANDIDATES_ASKED &&
      fitsInMemory(plan, labelNames.length),
  );
  const { bestEstimator: model, results } = search;
  const found = { model, results, best: bestResult(name, results), heldOut: Y && pooled(folds, Y) };
  // Fitting the folds again undoes what a checkpoint or other machines have saved, which an interval is not worth.
  const isCheap =
    results.length > MOST_CANDIDATES_ASKED &&
    !running.checkpoint &&
    !running.executor &&
    fitsInMemory({ candidates: [{}], folds }, labelNames.length);
  if (found.heldOut || !Y || !predictsLabels(model) || !(choices.heldOut || isCheap || hasRareClass(Y)))
    return found;
  return {
    ...found,
    heldOut: await heldOutOn(method, model, { ...data, Y }, ties, { ...running, cv: folds }),
  };
}

export const predictsLabels = (model: Pipeline): boolean =>
  'predict' in Object(Object.values(model.steps).at(-1));

function canScoreItself(
  { selfTuning }: Method,
  { X, Y, labelNames }: Data,
  { times }: Ties,
  choices: Choices,
): boolean {
  if (!selfTuning || !Y || choices.folds || times) return false;
  if (embeddingOf(selfTuning.pipeline)) return !choices.scoring && !choices.heldOut;
  const rows = rowCount(X);
  // A search refuses a metric that has no value on these rows before it fits anything.
  const hasValue = (metric: MetricName): boolean =>
    metric !== 'retrievalPrecision' && canScore(metric, Y, indexRange(0, rows));
  return (
    blendOf(selfTuning.pipeline) !== undefined &&
    rows >= LEAST_ROWS_TO_SCORE_ITSELF &&
    (choices.scoring ?? []).every(hasValue) &&
    (!choices.heldOut || heldOutRowsOf(rows, labelNames.length) === rows)
  );
}

export async function tune(
  method: Method,
  data: Data,
  ties: Ties,
  choices: Choices,
  running: Running,
): Promise<Fitted> {
  const { Y } = data;
  const isOneFit = canScoreItself(method, data, ties, choices);
  const goal = Y && method.name === 'auto' && !choices.scoring ? goalOf(Y, choices.tuneFor) : undefined;
  const usual =
    Y &&
    method.selfTuning &&
    metricFor(method.name, Y, isOneFit ? 1 : (choices.folds ?? usualFolds(rowCount(data.X))));
  const scoring = choices.scoring ?? (usual && [...new Set([usual, goal ?? usual])]);
  if (isOneFit) await tellOfNoFolds(method, running);
  const { model, ...found } = isOneFit
    ? await fitOnce(method, data as AnyLoaded, ties, scoring as MetricName[])
    : await fitAfterFolds(method, data, ties, { ...choices, scoring }, running);

  const [first] = Object.keys(found.best.metrics) as (string | undefined)[];
  if (first === undefined) return { model, tuning: undefined };
  // Only the folds of a lone candidate have had no say in the model.
  const choseSettings = found.results.length !== 1;
  const best = Y ? await withIntervals(found.best, found.heldOut, Y, ties, choseSettings) : found.best;
  const rare = Y ? rareClassesIn(found.heldOut, { ...data, Y }) : [];
  // The latest rows may have other shares of the classes, and so another score for guessing.
  const tested = Y && ties.times && found.heldOut ? takeTargetRows(Y, found.heldOut.rows) : Y;
  return {
    model,
    tuning: { ...found, method, best, rare, score: await scoreOf(best, goal ?? first, tested, rare) },
  };
}
