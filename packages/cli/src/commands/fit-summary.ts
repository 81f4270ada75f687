// What fit says at its end.
import { type Pipeline, type Target, countOf, rowCount } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import { type Check, blendOf, describeChoices, explainScore, stateScore } from '@ortholearn/report';
import { rareClassesAsJson, rareClassesInWords } from '../held-out.ts';
import { type AnyLoaded, describeData, featureCount } from '../input.ts';
import { embeddingOf, retrievalInWords, retrievalOf } from '../methods/embedding.ts';
import { type Fitted, type Tuning, predictsLabels } from '../methods/tune.ts';
import { formatParams, formatSummary } from '../results.ts';
import { asParagraphs, inShell, printable } from '../terminal.ts';

type Data = AnyLoaded<Target | undefined>;

/** How the score was made, and what flatters it. `evaluate` takes no config. */
export function originOfScore({ method, results, heldOut }: Tuning, { groups, times }: Data): string[] {
  const byGroups = groups ? ['Each group was held out whole, so it is a score for new groups.'] : [];
  if (results.length === 0) {
    return heldOut
      ? [
          "The score is from the model's one fit, in which its members predicted rows that they had not seen.",
          ...byGroups,
          'Those rows also set their weights, so it may be a little optimistic. --folds 5 scores five further fits instead.',
        ]
      : byGroups;
  }
  const remedy = method.name === 'config' ? 'crossValidate' : 'ortholearn evaluate';
  return [
    times
      ? 'The score is from fitting on earlier rows, and predicting the latest.'
      : 'The score is from fitting again without the rows of each fold, and predicting those.',
    ...byGroups,
    ...(results.length > 1
      ? [`This score chose the settings, so it is a little optimistic. ${remedy} gives one that is not.`]
      : []),
  ];
}

const foldsIn = (scores: readonly number[]): number => scores.filter(Number.isFinite).length;

export function whereScored({ best, score, heldOut }: Tuning): string {
  const folds = foldsIn(best.metrics[score.metric].scores);
  if (folds > 1) return `on held-out rows, over ${folds} folds`;
  return heldOut ? `on ${countOf(heldOut.rows.length, 'held-out row')}` : 'on held-out rows';
}

/** The summary's first words on any rare class. */
export const leadOf = ({ model, tuning }: Fitted): string[] =>
  rareClassesInWords(tuning?.rare ?? [], blendOf(model)?.getParams().tuneFor);

const asPath = (path: string): string => inShell(path.replace(/^-/, './-'));

function nextCommand(
  { X, Y, featureNames, name }: Data,
  model: Pipeline,
  out: string,
  modules: readonly string[],
): string {
  const predicts = Y !== undefined && predictsLabels(model) && !embeddingOf(model);
  const input = Array.isArray(featureNames)
    ? [`new${/\.\w+(?=(\.gz)?$)/.exec(name)?.[0] ?? '.csv'}`]
    : Object.keys(X).flatMap((view) => ['--view', asPath(`${view}=new-${view}.csv`)]);
  const flags = [
    ...(predicts && isMatrix(Y) ? ['--tags'] : []),
    ...modules.flatMap((path) => ['--module', asPath(path)]),
  ];
  return ['npx ortholearn', predicts ? 'predict' : 'embed', asPath(out), ...input, ...flags].join(' ');
}

export function summaryAsJson(
  data: Data,
  { model, tuning }: Fitted,
  checks: readonly Check[],
  out: string,
): string {
  const blend = blendOf(model);
  const summary = {
    model: out,
    rows: rowCount(data.X),
    missingCells: data.missingCells,
    method: tuning?.best.method,
    params: tuning?.best.params[0],
    metrics: tuning?.best.metrics,
    heldOutRows: tuning?.results.length === 0 ? tuning.heldOut?.rows.length : undefined,
    rareClasses: rareClassesAsJson(tuning?.rare ?? []),
    retrieval: retrievalOf(model),
    checks: checks.filter(({ level }) => level !== 'passed'),
    members: blend?.members,
    threshold: blend?.threshold,
  };
  return JSON.stringify(summary, null, 2);
}

function figuresOf(tuning: Tuning): string[] {
  const { method, best } = tuning;
  const scores = Object.entries(best.metrics).map(
    ([name, summary]) =>
      `${name}: ${formatSummary(summary)} ${foldsIn(summary.scores) > 1 ? `over ${foldsIn(summary.scores)} folds` : whereScored(tuning)}`,
  );
  // The sentence on the interval is then missing, which tells what ± means.
  const { interval, scores: ofFolds } = best.metrics[tuning.score.metric];
  if (!interval && foldsIn(ofFolds) > 1) scores.push('The figure after ± is the deviation over the folds.');
  const setting = method.selfTuning ? '' : formatParams(best.params[0]);
  return setting ? [`Best setting of ${method.name}: ${setting}`, ...scores] : scores;
}

export function summaryInWords(
  data: Data,
  fitted: Fitted,
  checks: readonly Check[],
  { out, module = [] }: { out: string; module?: string[] },
): string[] {
  const { model, tuning } = fitted;
  const isRetrieval = tuning?.results.length === 0 && !tuning.heldOut;
  const isInDoubt = checks.some(({ level }) => level === 'warning');
  const paragraphs = [
    retrievalInWords(model, featureCount(data)),
    tuning && !isRetrieval
      ? [
          stateScore(tuning.score, 'on held-out rows'),
          ...explainScore(tuning.score),
          ...originOfScore(tuning, data),
        ]
      : [],
    tuning && isInDoubt ? ['The score may not hold on new rows: see the warning above.'] : [],
    describeChoices(model, tuning?.best.params[0]),
    [`Saved the model to ${out}. To apply it to new rows, run:`],
  ].filter((sentences) => sentences.length > 0);
  const lead = leadOf(fitted);
  return [
    printable(`${data.name}: ${describeData(data)}`),
    ...(lead.length > 0 ? [...asParagraphs(lead), ''] : []),
    ...(tuning ? figuresOf(tuning) : []).map(printable),
    ...asParagraphs(paragraphs.map((sentences) => sentences.join(' '))),
    `  ${printable(nextCommand(data, model, out, module))}`,
  ];
}
