import {
  type Constraint,
  type Data,
  type MatrixInput,
  type Step,
  type Target,
  either,
  hasMethod,
  oneOf,
  predictProbaWith,
  predictWith,
  text,
} from '@ortholearn/core';
import { accuracy, f1Score, hammingLoss } from './classification.ts';
import { averagePrecision, coverage, oneError, rankingLoss } from './ranking.ts';

/** Scores a fitted estimator on held-out rows. Losses are reported as they are, never negated. */
export interface Scorer<E = never> {
  readonly name: string;
  readonly greaterIsBetter: boolean;
  score(estimator: E, X: Data, Y: Target): number;
}

type Rule = Omit<Scorer<Step>, 'name'>;

function ofLabels(greaterIsBetter: boolean, metric: (Y: Target, predicted: Target) => number): Rule {
  return { greaterIsBetter, score: (estimator, X, Y) => metric(Y, predictWith(estimator, X)) };
}

function ofScores(greaterIsBetter: boolean, metric: (Y: MatrixInput, scores: MatrixInput) => number): Rule {
  return {
    greaterIsBetter,
    score: (estimator, X, Y) => metric(Y as MatrixInput, predictProbaWith(estimator, X)),
  };
}

const RULES = {
  hammingLoss: ofLabels(false, hammingLoss),
  rankingLoss: ofScores(false, rankingLoss),
  oneError: ofScores(false, oneError),
  coverage: ofScores(false, coverage),
  averagePrecision: ofScores(true, averagePrecision),
  accuracy: ofLabels(true, accuracy),
  f1Micro: ofLabels(true, (Y, predicted) => f1Score(Y, predicted, { average: 'micro' })),
  f1Macro: ofLabels(true, (Y, predicted) => f1Score(Y, predicted, { average: 'macro' })),
  f1Samples: ofLabels(true, (Y, predicted) => f1Score(Y, predicted, { average: 'samples' })),
};

export type MetricName = keyof typeof RULES;

export const scorer: Constraint = either(oneOf(...Object.keys(RULES)), {
  expected: 'a scorer, with name, greaterIsBetter and score',
  accepts: (value) =>
    hasMethod(value, 'score') &&
    text.accepts((value as Scorer).name) &&
    typeof (value as Scorer).greaterIsBetter === 'boolean',
});

export function scorerOf(given: MetricName | Scorer): Scorer<Step> {
  return typeof given === 'string' ? { name: given, ...RULES[given] } : given;
}

/** Whether a metric has no value on rows that have no label, or every label. */
export function needsRowToRank(given: MetricName | Scorer): boolean {
  return given === 'averagePrecision' || given === 'rankingLoss' || given === 'oneError';
}
