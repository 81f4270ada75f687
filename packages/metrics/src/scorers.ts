import {
  type AnyData,
  type Constraint,
  type Data,
  type MatrixInput,
  type Predicted,
  type Step,
  type Target,
  type Work,
  callFunction,
  callable,
  classesKnownTo,
  copyTarget,
  either,
  hasMethod,
  oneOf,
  predictProbaWith,
  predictWith,
  predictedBy,
  requireQuantities,
  requireMatrix,
  requireNumbers,
  tagsOf,
  text,
  transformWith,
  withTags,
  writeTarget,
} from '@ortholearn/core';
import { type Matrix, OrtholearnError, isMatrix } from '@ortholearn/linalg';
import { accuracy, f1Score, hammingLoss } from './classification.ts';
import { needsBlocks, predictionsInBlocks, totalsInBlocks } from './in-blocks.ts';
import { logLoss, precisionAtK, rocAuc } from './probabilistic.ts';
import { type RankingMetric, meanOfTotals, rankingTotals } from './ranking.ts';
import { meanSquaredError, r2Score } from './regression.ts';
import { RETRIEVED_ITEMS, retrievalPrecision } from './retrieval.ts';
import type { ScoreColumnOptions } from './scored-labels.ts';

/** Scores a fitted estimator on held-out rows. Losses are reported as they are, never negated. */
export interface Scorer<E = never> {
  /** The name under which its scores are reported. */
  readonly name: string;
  /** Whether a search looks for the greatest score, or the least. */
  readonly greaterIsBetter: boolean;
  /** Gives the score of a fitted estimator on the test rows. */
  score(estimator: E, X: Data, Y: Target): number;
}

/**
 * A scorer as a function, for which greater is better. X and Y come in the form in which the search was given
 * them, so they can be passed to the estimator and to the metrics. It may be asynchronous.
 */
export type ScoreFunction<E = never> = AsyncScorer<E>['score'];

/** A scorer whose `score` may be asynchronous. */
export interface AsyncScorer<E = never> extends Omit<Scorer, 'score'> {
  score(estimator: E, X: Data, Y: Target): number | PromiseLike<number>;
}

export type ScorerChoice<E = never> = MetricName | AsyncScorer<E> | ScoreFunction<E>;

/** The rows that an estimator was fitted on. */
interface TrainingRows {
  X: AnyData;
  Y: Target | undefined;
}

interface Rule {
  greaterIsBetter: boolean;
  /** By default it takes Y for labels. */
  judges?: Predicted;
  score(estimator: Step, X: AnyData, Y: Target, train?: TrainingRows): Work<number>;
}

function ofLabels(greaterIsBetter: boolean, metric: (Y: Target, predicted: Target) => number): Rule {
  return {
    greaterIsBetter,
    *score(estimator, X, Y) {
      return metric(
        Y,
        yield* needsBlocks(Y) ? predictionsInBlocks(estimator, X, Y) : predictWith(estimator, X),
      );
    },
  };
}

function ofNumbers(
  greaterIsBetter: boolean,
  metric: (Y: Matrix, predicted: Matrix) => number,
  name: string,
): Rule {
  return {
    greaterIsBetter,
    judges: 'numbers',
    *score(estimator, X, Y) {
      const predicted = yield* predictWith(estimator, X);
      return metric(requireQuantities(name, Y), requireQuantities(name, predicted, 'the prediction'));
    },
  };
}

function ofRanks(greaterIsBetter: boolean, metric: RankingMetric): Rule {
  return {
    greaterIsBetter,
    *score(estimator, X, Y) {
      const totals = needsBlocks(Y)
        ? yield* totalsInBlocks(metric, estimator, X, Y)
        : rankingTotals(metric, Y, yield* predictProbaWith(estimator, X));
      return meanOfTotals(metric, totals);
    },
  };
}

/** For metrics that also take class labels, and so must know which class each column of scores is. */
function ofColumns(
  greaterIsBetter: boolean,
  metric: (Y: Target, scores: MatrixInput, options: ScoreColumnOptions) => number,
): Rule {
  return {
    greaterIsBetter,
    *score(estimator, X, Y) {
      const classes = isMatrix(Y) ? undefined : classesKnownTo(estimator);
      return metric(Y, yield* predictProbaWith(estimator, X), { classes });
    },
  };
}

const precisionAt = (k: number): Rule =>
  ofColumns(true, (Y, scores, options) => precisionAtK(Y, scores, { ...options, k }));

/** The test rows are the queries, and the training rows are the items. */
const ofRetrieval: Rule = {
  greaterIsBetter: true,
  *score(estimator, X, Y, train) {
    if (!train?.Y)
      throw new OrtholearnError(
        'NOT_SUPPORTED',
        'retrievalPrecision searches the training rows, so only a search or a cross-validation can score by it.',
      );
    const embedded = (data: AnyData): Matrix =>
      requireMatrix('retrievalPrecision', requireNumbers('retrievalPrecision', data));
    const queries = embedded(yield* transformWith(estimator, X));
    const items = embedded(yield* transformWith(estimator, train.X));
    return retrievalPrecision(queries, Y, items, train.Y, { k: Math.min(RETRIEVED_ITEMS, items.rows) });
  },
};

/** Refuses a metric that has no value for a target of this kind, so that a caller can find out before any fit. */
export function checkMetric(metric: string, Y: Target): void {
  const refuse = (fault: string): never => {
    throw new OrtholearnError('INVALID_LABELS', `${metric} ${fault}.`);
  };
  const outputs = isMatrix(Y) ? Y.columns : new Set(Y).size;
  if (['averagePrecision', 'rankingLoss', 'oneError', 'coverage'].includes(metric) && !isMatrix(Y))
    refuse("ranks a row's labels, but the data has classes. Try accuracy, f1Macro, rocAuc or logLoss");
  if (Number(/^precisionAt(\d+)$/.exec(metric)?.[1]) > outputs)
    refuse(`needs more labels or classes than the data's ${outputs}`);
  // A scorer's name cannot say which of two words is the positive class.
  const isBinary = isMatrix(Y)
    ? outputs === 1
    : Y.every((label) => typeof label !== 'string' && [0, 1].includes(Number(label)));
  if (metric === 'f1Binary' && !isBinary)
    refuse('needs one label, or classes that are 0 and 1 or booleans. Try f1Macro');
}

const RULES = {
  hammingLoss: ofLabels(false, hammingLoss),
  rankingLoss: ofRanks(false, 'rankingLoss'),
  oneError: ofRanks(false, 'oneError'),
  coverage: ofRanks(false, 'coverage'),
  averagePrecision: ofRanks(true, 'averagePrecision'),
  accuracy: ofLabels(true, accuracy),
  f1Micro: ofLabels(true, (Y, predicted) => f1Score(Y, predicted, { average: 'micro' })),
  f1Macro: ofLabels(true, (Y, predicted) => f1Score(Y, predicted, { average: 'macro' })),
  f1Samples: ofLabels(true, (Y, predicted) => f1Score(Y, predicted, { average: 'samples' })),
  f1Weighted: ofLabels(true, (Y, predicted) => f1Score(Y, predicted, { average: 'weighted' })),
  f1Binary: ofLabels(true, (Y, predicted) => {
    checkMetric('f1Binary', Y);
    return f1Score(Y, predicted, { average: 'binary' });
  }),
  rocAuc: ofColumns(true, rocAuc),
  logLoss: ofColumns(false, logLoss),
  precisionAt1: precisionAt(1),
  precisionAt3: precisionAt(3),
  precisionAt5: precisionAt(5),
  retrievalPrecision: ofRetrieval,
  r2Score: ofNumbers(true, r2Score, 'r2Score'),
  meanSquaredError: ofNumbers(false, meanSquaredError, 'meanSquaredError'),
};

/**
 * The metrics that `scoring` takes by name. 'f1Binary' needs one label, or classes that are 0 and 1 or booleans.
 * 'retrievalPrecision' scores a transformer: a fold's test rows are the queries, and its training rows the items.
 * 'r2Score' and 'meanSquaredError' score a regressor, and no other name does.
 */
export type MetricName = keyof typeof RULES;

export const judgedBy = (metric: MetricName): Predicted => RULES[metric].judges ?? 'labels';

/** The metrics for labels and classes. */
export const metricNames = (): MetricName[] =>
  (Object.keys(RULES) as MetricName[]).filter((metric) => judgedBy(metric) === 'labels');

/** Refuses a metric of labels for a regressor, and one of numbers for a classifier. */
export function checkMetricSuits(metric: MetricName, predicted: Predicted | undefined): void {
  if (predicted === undefined || predicted === judgedBy(metric)) return;
  const cure =
    predicted === 'numbers' ? 'r2Score or meanSquaredError' : 'accuracy or f1Micro, or fit a RidgeRegressor';
  throw new OrtholearnError(
    'INVALID_OPTION',
    `${metric} scores ${judgedBy(metric)}, but the estimator predicts ${predicted}. Score by ${cure}.`,
  );
}

const isScorerObject = (value: unknown): value is AsyncScorer<Step> =>
  hasMethod(value, 'score') &&
  text.accepts((value as Scorer).name) &&
  typeof (value as Scorer).greaterIsBetter === 'boolean';

export const scorer: Constraint = either(
  oneOf(...Object.keys(RULES)),
  { expected: 'a scorer, with name, greaterIsBetter and score', accepts: isScorerObject },
  { ...callable, expected: 'a function (estimator, X, Y) => number' },
);

/** The name under which each is reported, and its direction. Functions without a name are numbered. */
export function describeScorers(choices: readonly ScorerChoice[]): Omit<Scorer, 'score'>[] {
  let unnamed = 0;
  return choices.map((given) => {
    if (typeof given === 'string') return { name: given, greaterIsBetter: RULES[given].greaterIsBetter };
    if (isScorerObject(given)) return { name: given.name, greaterIsBetter: given.greaterIsBetter };
    // A function that is written in place takes the option's name.
    const isNamed = given.name !== '' && given.name !== 'scoring';
    return { name: isNamed ? given.name : `score${++unnamed > 1 ? unnamed : ''}`, greaterIsBetter: true };
  });
}

export function scoreByMetric(
  metric: MetricName,
  estimator: Step,
  X: AnyData,
  Y: Target,
  train?: TrainingRows,
): Work<number> {
  checkMetricSuits(metric, predictedBy(estimator));
  return RULES[metric].score(estimator, X, Y, train);
}

/** A user's scorer gets copies of the rows, in the form in which they were given. */
export function scoreByUser(
  given: AsyncScorer | ScoreFunction,
  estimator: Step,
  X: AnyData,
  Y: Target | undefined,
): Work<number> {
  const target = (Y && withTags(writeTarget(copyTarget(Y)), tagsOf(Y))) as Target;
  return callFunction('The scorer', X, (data) =>
    isScorerObject(given)
      ? given.score(estimator as never, data, target)
      : (given as ScoreFunction<Step>)(estimator, data, target),
  );
}
