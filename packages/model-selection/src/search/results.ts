// From each candidate's outcomes on the folds to the results that users read.
import { INSPECT, formatSettings } from '@ortholearn/core';
import { sum } from '@ortholearn/linalg';
import type { Candidate, Failure, Job, Outcome } from '../execution/job.ts';
import { type Summary, failureAmong, summarise } from './evaluation.ts';

/** How one candidate of a search did. `console.table(search.results)` shows them all. */
export interface SearchResult<P = Candidate> {
  /** The values that the candidate took from the grid. */
  params: P;
  /** The scores by each metric. It is empty for a candidate that failed. */
  metrics: Record<string, Summary>;
  /** The mean of the deciding metric. */
  score: number | undefined;
  /** The best has rank 1, and equal scores share a rank. */
  rank: number | undefined;
  /** The first error, if the candidate failed on any fold. It then has no score and no rank. */
  error: Failure | undefined;
  /** Its share of the time on all folds. Time for shared work is divided in step with what each would take alone. */
  seconds: number;
}

/** By candidate: each fold's time, divided in step with what the candidates would have taken without sharing. */
function secondsOf(outcomes: readonly Outcome[][]): number[] {
  const alone = ({ seconds, sparedSeconds = 0 }: Outcome): number => seconds + sparedSeconds;
  const rates = outcomes[0].map((_, fold) => {
    const ofFold = outcomes.map((each) => each[fold]);
    return sum(ofFold.map(({ seconds }) => seconds)) / (sum(ofFold.map(alone)) || 1);
  });
  return outcomes.map((each) => sum(each.map((outcome, fold) => rates[fold] * alone(outcome))));
}

export function resultsOf(
  job: Job,
  outcomes: readonly Outcome[][],
  deciding: { name: string; greaterIsBetter: boolean },
): SearchResult[] {
  const seconds = secondsOf(outcomes);
  const results = job.plan.candidates.map((params, i): SearchResult => {
    const error = failureAmong(outcomes[i]);
    const metrics = error ? {} : summarise(job, outcomes[i]);
    return {
      params,
      metrics,
      score: error ? undefined : metrics[deciding.name].mean,
      rank: undefined,
      error,
      seconds: Number(seconds[i].toPrecision(3)),
    };
  });
  const ranked = results
    .filter(({ error }) => !error)
    .sort((a, b) => (deciding.greaterIsBetter ? -1 : 1) * (Number(a.score) - Number(b.score)));
  ranked.forEach(
    (result, i) => (result.rank = i > 0 && result.score === ranked[i - 1].score ? ranked[i - 1].rank : i + 1),
  );
  return results;
}

/** A copy that Node shows as one line of text wherever it would show `[Object]`, as in a table's cell. */
function withSummary<T extends object>(value: T, summaryOf: (value: T) => string): T {
  return Object.defineProperty({ ...value }, INSPECT, {
    value(this: T, depth: number | null): unknown {
      return depth !== null && depth <= 0 ? summaryOf(this) : { ...this };
    },
  });
}

const formatParams = (params: Candidate): string =>
  formatSettings(params).replace(/,?\n\s*(?=[)\]}])|\n\s*/g, ' ');
const formatMetrics = (metrics: SearchResult['metrics']): string =>
  Object.entries(metrics)
    .map(([name, { mean, std }]) => `${name} ${mean.toFixed(4)} ± ${std.toFixed(4)}`)
    .join(', ');
const formatFailure = ({ message }: Failure): string => JSON.stringify(message);

export function readable(result: SearchResult): SearchResult {
  const { params, metrics, error } = result;
  return {
    ...result,
    params: withSummary(params, formatParams),
    metrics: withSummary(metrics, formatMetrics),
    error: error && withSummary(error, formatFailure),
  };
}
