// What fit says at its end.
import { type Pipeline, type Target, countOf, rowCount } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import type { SearchResult } from '@ortholearn/model-selection';
import { type Score, blendOf, describeChoices, explainScore, stateScore } from '@ortholearn/report';
import { type AnyLoaded, describeData } from '../input.ts';
import type { Method } from '../methods/method.ts';
import { type MethodResult, formatParams, formatSummary } from '../results.ts';
import { printable, wrapped } from '../terminal.ts';

export interface Tuning {
  method: Method;
  results: readonly SearchResult<object>[];
  best: MethodResult;
  /** The best setting's score by the metric that chose it. */
  score: Score;
}

/** A model that was fitted on all rows, and the search that led to it, if there was one. */
export interface Fitted {
  model: Pipeline;
  tuning: Tuning | undefined;
}

type Data = AnyLoaded<Target | undefined>;

/** A score that chose among several settings flatters the winner. `evaluate` takes no config. */
export function optimismOf({ method, results }: Tuning): string[] {
  if (results.length === 1) return [];
  const remedy = method.name === 'config' ? 'crossValidate' : 'ortholearn evaluate';
  return [`This score chose the settings, so it is a little optimistic. ${remedy} gives one that is not.`];
}

const foldsIn = (scores: readonly number[]): string => countOf(scores.filter(Number.isFinite).length, 'fold');

export const whereScored = ({ best, score }: Tuning): string =>
  `on held-out rows, over ${foldsIn(best.metrics[score.metric].scores)}`;

const inShell = (word: string): string =>
  /^[\w@%+=:,./][\w@%+=:,./-]*$/.test(word)
    ? word
    : `'${word.replace(/^-/, './-').replaceAll("'", "'\\''")}'`;

function nextCommand(
  { X, Y, featureNames, name }: Data,
  model: Pipeline,
  out: string,
  modules: readonly string[],
): string {
  const predicts = Y !== undefined && 'predict' in Object(Object.values(model.steps).at(-1));
  const input = Array.isArray(featureNames)
    ? [`new${/\.\w+(?=(\.gz)?$)/.exec(name)?.[0] ?? '.csv'}`]
    : Object.keys(X).flatMap((view) => ['--view', inShell(`${view}=new-${view}.csv`)]);
  const flags = [
    ...(predicts && isMatrix(Y) ? ['--tags'] : []),
    ...modules.flatMap((path) => ['--module', inShell(path)]),
  ];
  return ['npx ortholearn', predicts ? 'predict' : 'embed', inShell(out), ...input, ...flags].join(' ');
}

export function summaryAsJson(data: Data, { model, tuning }: Fitted, out: string): string {
  const blend = blendOf(model);
  const summary = {
    model: out,
    rows: rowCount(data.X),
    missingCells: data.missingCells,
    method: tuning?.best.method,
    params: tuning?.best.params[0],
    metrics: tuning?.best.metrics,
    members: blend?.members,
    threshold: blend?.threshold,
  };
  return JSON.stringify(summary, null, 2);
}

export function summaryInWords(
  data: Data,
  { model, tuning }: Fitted,
  { out, module = [] }: { out: string; module?: string[] },
): string[] {
  const isSearched =
    tuning !== undefined && !tuning.method.selfTuning && Object.keys(tuning.best.params[0]).length > 0;
  const figures = [
    `${data.name}: ${describeData(data)}`,
    ...(isSearched ? [`Best setting of ${tuning.method.name}: ${formatParams(tuning.best.params[0])}`] : []),
    ...Object.entries(tuning?.best.metrics ?? {}).map(
      ([name, summary]) => `${name}: ${formatSummary(summary)} over ${foldsIn(summary.scores)}`,
    ),
  ];
  const paragraphs = [
    tuning
      ? [stateScore(tuning.score, 'on held-out rows'), ...explainScore(tuning.score), ...optimismOf(tuning)]
      : [],
    describeChoices(model, tuning?.best.params[0]),
    [`Saved the model to ${out}. To apply it to new rows, run:`],
  ].filter((sentences) => sentences.length > 0);
  return [
    ...figures.map(printable),
    ...paragraphs.flatMap((sentences) => ['', ...wrapped(sentences.join(' '))]),
    `  ${printable(nextCommand(data, model, out, module))}`,
  ];
}
