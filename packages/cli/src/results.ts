import type { AutoClassifierOptions } from '@ortholearn/auto';
import type { Target } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import { type MetricName, describeScorers } from '@ortholearn/metrics';
import {
  type Fold,
  type SearchResult,
  type Summary,
  canScore,
  plainParams,
} from '@ortholearn/model-selection';
import { type ScoredFolds, formatScore } from '@ortholearn/report';
import type { AnyLoaded } from './input.ts';
import { formatTable } from './terminal.ts';

export interface MethodResult {
  method: string;
  metrics: Record<string, Summary & ScoredFolds>;
  /** The setting that won: one in the paper's protocol, and one for each split in the nested. */
  params: Record<string, unknown>[];
}

export const ofOneFit = (score: number): Summary => ({ mean: score, std: 0, scores: [score] });

/** A search's winning setting, with its scores. */
export function bestResult(method: string, results: readonly SearchResult<object>[]): MethodResult {
  const [{ metrics, params }] = results.filter(({ rank }) => rank === 1);
  return { method, metrics, params: [plainParams(params)] };
}

/** The first decides between settings. Labels are ranked only if a test row has something to rank, as one label alone never has. */
export function mainMetricsFor({ Y }: Pick<AnyLoaded, 'Y'>, folds: readonly Fold[]): MetricName[] {
  if (!isMatrix(Y)) return ['accuracy', 'f1Macro'];
  return folds.some(({ test }) => canScore('averagePrecision', Y, test))
    ? ['averagePrecision', 'hammingLoss', 'rankingLoss', 'oneError', 'coverage']
    : ['accuracy', 'f1Micro'];
}

/** The measure that auto's predictions are tuned for, where it is not the usual one that tells how good they are. */
export function goalOf(
  Y: Target,
  tuneFor: AutoClassifierOptions['tuneFor'] | undefined,
): MetricName | undefined {
  // For classes, the other goals come to accuracy. Several labels are first judged by their ranking.
  if (!isMatrix(Y)) return tuneFor === 'f1Macro' ? tuneFor : undefined;
  return tuneFor ?? (Y.columns === 1 ? 'f1Micro' : undefined);
}

const arrowOf = (name: string): string =>
  describeScorers([name as MetricName])[0].greaterIsBetter ? '↑' : '↓';

export const formatSummary = (summary: ScoredFolds): string => formatScore(summary, 4);

/** One table, or several below each other where the terminal is too narrow for one. */
export function formatResults(
  results: readonly MethodResult[],
  width = process.stdout.columns || Infinity,
): string[] {
  const tableOf = (names: string[]): string[] =>
    formatTable([
      ['method', ...names.map((name) => `${name} ${arrowOf(name)}`)],
      ...results.map(({ method, metrics }) => [
        method,
        ...names.map((name) => (name in metrics ? formatSummary(metrics[name]) : '–')),
      ]),
    ]);
  const groups: string[][] = [];
  for (const name of new Set(results.flatMap(({ metrics }) => Object.keys(metrics)))) {
    const last = groups.at(-1);
    if (last && tableOf([...last, name]).every((line) => line.length <= width)) last.push(name);
    else groups.push([name]);
  }
  return groups.flatMap((names) => ['', ...tableOf(names)]).slice(1);
}

export function formatParams(params: object): string {
  return Object.entries(plainParams(params))
    .map(([key, value]) => `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`)
    .join(', ');
}
