// What fit says at its end.
import { type Pipeline, type Target, countOf, rowCount } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import { blendOf, describeChoices, explainScore, stateScore } from '@ortholearn/report';
import { type AnyLoaded, describeData } from '../input.ts';
import type { Fitted, Tuning } from '../methods/tune.ts';
import { formatParams, formatSummary } from '../results.ts';
import { printable, wrapped } from '../terminal.ts';

type Data = AnyLoaded<Target | undefined>;

/** How the score was made, and what flatters it. `evaluate` takes no config. */
export function originOfScore({ method, results, heldOut }: Tuning): string[] {
  if (heldOut)
    return [
      "The score is from the model's one fit, in which its members predicted rows that they had not seen.",
      'Those rows also set their weights, so it may be a little optimistic. --folds 5 scores five further fits instead.',
    ];
  if (results.length === 1)
    return ['The score is from fitting again without the rows of each fold, and predicting those.'];
  const remedy = method.name === 'config' ? 'crossValidate' : 'ortholearn evaluate';
  return [`This score chose the settings, so it is a little optimistic. ${remedy} gives one that is not.`];
}

const foldsIn = (scores: readonly number[]): string => countOf(scores.filter(Number.isFinite).length, 'fold');

export const whereScored = ({ best, score, heldOut }: Tuning): string =>
  heldOut
    ? `on ${countOf(heldOut.rows.length, 'held-out row')}`
    : `on held-out rows, over ${foldsIn(best.metrics[score.metric].scores)}`;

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
    heldOutRows: tuning?.heldOut?.rows.length,
    members: blend?.members,
    threshold: blend?.threshold,
  };
  return JSON.stringify(summary, null, 2);
}

function figuresOf(tuning: Tuning): string[] {
  const { method, best, heldOut } = tuning;
  const scores = Object.entries(best.metrics).map(([name, summary]) =>
    heldOut
      ? `${name}: ${summary.mean.toFixed(4)} ${whereScored(tuning)}`
      : `${name}: ${formatSummary(summary)} over ${foldsIn(summary.scores)}`,
  );
  const setting = method.selfTuning ? '' : formatParams(best.params[0]);
  return setting ? [`Best setting of ${method.name}: ${setting}`, ...scores] : scores;
}

export function summaryInWords(
  data: Data,
  { model, tuning }: Fitted,
  { out, module = [] }: { out: string; module?: string[] },
): string[] {
  const figures = [`${data.name}: ${describeData(data)}`, ...(tuning ? figuresOf(tuning) : [])];
  const paragraphs = [
    tuning
      ? [
          stateScore(tuning.score, 'on held-out rows'),
          ...explainScore(tuning.score),
          ...originOfScore(tuning),
        ]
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
