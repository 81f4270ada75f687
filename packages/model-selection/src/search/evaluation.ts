// What searches and crossValidate share: how candidates are scored, and how the scores are summed up.
import {
  type AnyInput,
  type FitOptions,
  type OptionSpec,
  type Predicted,
  RowResults,
  type Step,
  type TargetInput,
  type Warning,
  currentScope,
  either,
  holdsTensor,
  listOf,
  readAnyData,
  readFitOptions,
  readTargetFor,
  rowCount,
  show,
  warnOnce,
} from '@ortholearn/core';
import { OrtholearnError, backendChoice, isMatrix, sum } from '@ortholearn/linalg';
import {
  type MetricName,
  type ScorerChoice,
  checkMetricSuits,
  describeScorers,
  judgedBy,
  scorer,
} from '@ortholearn/metrics';
import type { Candidate, Failure, Job, JobData, Outcome } from '../execution/job.ts';
import { RUN_OPTIONS, type RunOptions } from '../execution/run-job.ts';
import { canScore, requirementOf } from '../execution/scorable.ts';
import type { SearchContext } from '../execution/task-runner.ts';
import { type CrossValidation, crossValidation, foldsOf } from '../splitters/cv.ts';

export type Scoring<E = never> = ScorerChoice<E> | readonly ScorerChoice<E>[];

export interface EvaluationOptions<E = never> extends RunOptions {
  /**
   * A metric's name, a function or a scorer, or a list of those, of which the first decides. By default it is
   * accuracy for classes and average precision for labels, or Hamming loss if they have nothing to rank. For a
   * regressor it is `r2Score`.
   */
  scoring: Scoring<E> | undefined;
  /**
   * A splitter, a list of folds, or a number of shuffled folds, by default 5. Those are by group if there are
   * `groups`, and else stratified for classes. A regressor's numbers are never taken for classes.
   */
  cv: CrossValidation | undefined;
}

export const EVALUATION_OPTIONS: OptionSpec<EvaluationOptions> = {
  scoring: either(scorer, { ...listOf(scorer), expected: 'a list of those' }),
  cv: crossValidation,
  ...RUN_OPTIONS,
};

export interface Summary {
  /** The mean over the folds. */
  mean: number;
  /** The standard deviation, with the number of folds as the divisor. */
  std: number;
  /** One for each fold. A fold with nothing to rank has NaN, and is left out of `mean` and `std`. */
  scores: number[];
}

export function readJobData(
  X: AnyInput,
  Y: TargetInput | undefined,
  options: FitOptions | undefined,
  acceptsMissing: boolean,
): JobData {
  const data = readAnyData(X, { acceptsMissing });
  return {
    X: data,
    Y: readTargetFor(rowCount(data), Y),
    ...readFitOptions(rowCount(data), options),
  };
}

/** Runs a search that stands in no other, and gives each kind of warning once. */
export async function atTopLevel<T>(X: AnyInput, run: (context: SearchContext) => Promise<T>): Promise<T> {
  const warnings: Warning[] = [];
  const rowResults = new RowResults();
  // As a step of a pipeline within another search, it stops with that one.
  const context = {
    backend: backendChoice(holdsTensor(X)),
    signal: currentScope().signal,
    warnings,
    rowResults,
  };
  const result = await run(context).finally(() => rowResults.close());
  warnOnce(warnings);
  return result;
}

function checkUnscoredFolds(metric: MetricName, unscored: number, folds: number, warnings: Warning[]): void {
  if (unscored === folds) {
    throw new OrtholearnError(
      'INVALID_LABELS',
      `${metric} needs ${requirementOf(metric)}, and no fold tests one. ${['rocAuc', 'retrievalPrecision', 'r2Score'].includes(metric) ? 'Use larger folds' : 'With one label, score by hammingLoss or accuracy'}.`,
    );
  }
  if (unscored === 0) return;
  warnings.push({
    code: 'ORTHOLEARN_UNSCORED_FOLDS',
    message: `${unscored} of ${folds} folds do not test ${requirementOf(metric)}, so the means of metrics that need one leave them out.`,
  });
}

export function jobOf(
  {
    estimator,
    candidates,
    predicted,
  }: { estimator: Step; candidates: readonly Candidate[]; predicted: Predicted | undefined },
  data: JobData,
  { scoring, cv = 5 }: Pick<EvaluationOptions, 'scoring' | 'cv'>,
  { backend, warnings, rowResults }: SearchContext,
): Job {
  const named = [scoring ?? []].flat().filter((each) => typeof each === 'string');
  for (const metric of named) checkMetricSuits(metric, predicted);
  // A user's own regressor does not say that it is one, but its metric does.
  const isNumeric = [predicted, ...named.map(judgedBy)].includes('numbers');
  const strata = isNumeric && typeof cv === 'number' ? undefined : data.Y;
  const folds = foldsOf(cv, data.X, { rows: rowCount(data.X), Y: strata, groups: data.groups });
  const unscoredBy = (metric: ScorerChoice): number =>
    folds.filter(({ test }) => !canScore(metric, data.Y, test)).length;
  const defaultScoring = (): MetricName =>
    !isMatrix(data.Y)
      ? 'accuracy'
      : unscoredBy('averagePrecision') < folds.length
        ? 'averagePrecision'
        : 'hammingLoss';
  const scorers = [scoring ?? (isNumeric ? 'r2Score' : defaultScoring())].flat();
  if (data.Y === undefined && scorers.some((each) => typeof each === 'string'))
    throw new OrtholearnError(
      'INVALID_INPUT',
      'A search needs a target Y, but got none. Without one, give a function of your own as scoring.',
    );
  const repeated = describeScorers(scorers)
    .map(({ name }) => name)
    .find((name, i, names) => names.indexOf(name) !== i);
  if (repeated !== undefined)
    throw new OrtholearnError(
      'INVALID_OPTION',
      `scoring must have distinct names, but ${show(repeated)} stands twice.`,
    );
  for (const metric of scorers.filter(requirementOf))
    checkUnscoredFolds(metric as MetricName, unscoredBy(metric), folds.length, warnings);
  return { data, plan: { estimator, candidates, folds, scoring: scorers, backend }, rowResults };
}

export function summarise({ plan }: Job, outcomes: readonly Outcome[]): Record<string, Summary> {
  const entries = describeScorers(plan.scoring).map(({ name }, i): [string, Summary] => {
    const scores = outcomes.map((outcome) => outcome.scores[i] ?? NaN);
    const known = scores.filter(Number.isFinite);
    const mean = sum(known) / known.length;
    return [
      name,
      { mean, std: Math.sqrt(sum(known.map((score) => (score - mean) ** 2)) / known.length), scores },
    ];
  });
  return Object.fromEntries(entries);
}

/** The first fold's error, if any fold failed. Rebuilt, so that it is the same whichever way it travelled. */
export function failureAmong(outcomes: readonly Outcome[]): Failure | undefined {
  const error = outcomes.find((outcome) => outcome.error)?.error;
  return error && { name: error.name, code: error.code, message: error.message };
}

/** A failure as an error to throw, under the cause's own code. */
export function errorFrom({ name, code, message }: Failure, introduction: string): OrtholearnError {
  const cause = code ? new OrtholearnError(code, message) : Object.assign(new Error(message), { name });
  return new OrtholearnError(code ?? 'SEARCH_FAILED', `${introduction} ${message}`, { cause });
}
