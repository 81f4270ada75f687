// evaluate --model: a saved model's scores on new rows that have their labels.
import { basename } from 'node:path';
import {
  type LoadedModel,
  type Target,
  classNameOf,
  classesKnownTo,
  countOf,
  formatSettings,
  predictedBy,
  rowCount,
  runLater,
  takeDataRows,
  takeTargetRows,
  withTags,
} from '@ortholearn/core';
import { type Matrix, indexRange, isMatrix, takeRows } from '@ortholearn/linalg';
import { type MetricName, checkMetric } from '@ortholearn/metrics';
import { answersOf } from '@ortholearn/model-selection';
import { loadModel } from '@ortholearn/node';
import {
  type Predictions,
  blendOf,
  explainScore,
  predictionsOf,
  scoreAnswers,
  spacedRows,
  stateScore,
} from '@ortholearn/report';
import type { Checked } from '../checks/checks.ts';
import { checkNewRows } from '../checks/new-rows.ts';
import type { SearchFlags } from '../flags.ts';
import {
  type HeldOut,
  MOST_CELLS,
  rareClassesAsJson,
  rareClassesIn,
  rareClassesInWords,
  scoreOf,
  withIntervals,
} from '../held-out.ts';
import { type AnyLoaded, describeData, tellOfMissing } from '../input.ts';
import { loadLabelledFor } from '../new-rows.ts';
import { Outputs } from '../outputs.ts';
import { detailsOf, pageOf } from '../report/page.ts';
import { type MethodResult, formatResults, goalOf, mainMetricsFor, ofOneFit } from '../results.ts';
import { prepare, usageError } from '../setup.ts';
import { asParagraphs, print, printable, tell } from '../terminal.ts';

/** The model's answers, and the truth, both with a column for every label that either has. */
async function answersOn(
  model: LoadedModel,
  data: AnyLoaded,
): Promise<{ heldOut: HeldOut; judged: AnyLoaded }> {
  const all = indexRange(0, rowCount(data.X));
  const rows = spacedRows(all, MOST_CELLS / data.labelNames.length);
  if (rows.length < all.length)
    tell(
      `note: With so many rows and labels, the scores are from ${countOf(rows.length, 'evenly spaced row')}.`,
    );
  const answers = await runLater(
    answersOf(model, rows.length < all.length ? takeDataRows(data.X, rows) : data.X),
  );
  if (!isMatrix(data.Y) && !isMatrix(answers.predicted))
    return { heldOut: { ...answers, rows }, judged: data };
  const isByName = answers.classes !== undefined && isMatrix(data.Y);
  const Y = isByName ? withTags(data.Y as Matrix, data.labelNames) : data.Y;
  const { names, truth, predicted, probabilities }: Predictions = predictionsOf(
    'evaluate',
    answers,
    takeTargetRows(Y, rows),
    data.labelNames,
  );
  // The rows that were not judged are never looked at.
  const places = new Map(rows.map((row, i) => [row, i]));
  return {
    heldOut: { rows, classes: undefined, predicted, probabilities },
    judged: {
      ...data,
      labelNames: [...names],
      Y: takeRows(
        truth,
        all.map((row) => places.get(row) ?? 0),
      ),
    },
  };
}

async function scoresOf(
  name: string,
  heldOut: HeldOut,
  Y: Target,
  { ties }: Checked,
  metrics: readonly MetricName[],
): Promise<MethodResult> {
  const result: MethodResult = { method: name, metrics: {}, params: [] };
  const truth = takeTargetRows(Y, heldOut.rows);
  for (const metric of metrics) result.metrics[metric] = ofOneFit(await scoreAnswers(metric, heldOut, truth));
  return withIntervals(result, heldOut, Y, ties);
}

export async function evaluateModel(path: string, files: string[], flags: SearchFlags): Promise<void> {
  const outputs = await Outputs.check(files, flags);
  await prepare(flags);
  const model = await loadModel(path);
  if (!('predict' in model) || predictedBy(model) === 'numbers')
    throw usageError(`evaluate scores classes or labels, which this ${classNameOf(model)} does not predict.`);
  const given = await loadLabelledFor(model, files, flags);
  tellOfMissing(given);
  for (const metric of flags.scoring ?? []) checkMetric(metric, given.Y);
  const checked = checkNewRows(given, classesKnownTo(model));
  const { heldOut, judged: data } = await answersOn(model, given);

  const tuneFor = blendOf(model)?.getParams().tuneFor;
  const ranks = heldOut.probabilities
    ? mainMetricsFor(data, [{ train: [], test: heldOut.rows }])
    : ['accuracy' as const];
  const metrics = flags.scoring ?? [...new Set<MetricName>([...ranks, 'f1Micro', 'f1Macro'])];
  const result = await scoresOf(basename(path), heldOut, data.Y, checked, metrics);
  const rare = rareClassesIn(heldOut, data);
  // The default goal was not the user's choice.
  const goal = tuneFor && goalOf(data.Y, tuneFor === 'f1Micro' ? undefined : tuneFor);
  const deciding = !flags.scoring && goal && metrics.includes(goal) ? goal : metrics[0];
  const score = await scoreOf(result, deciding, takeTargetRows(data.Y, heldOut.rows), rare);
  const [lead, where] = [
    rareClassesInWords(rare, tuneFor),
    `on ${countOf(heldOut.rows.length, 'row')} of ${data.name}`,
  ];

  const summary = {
    data: data.name,
    rows: rowCount(data.X),
    missingCells: data.missingCells,
    model: path,
    results: [{ ...result, rareClasses: rareClassesAsJson(rare) }],
    checks: checked.checks.filter(({ level }) => level !== 'passed'),
  };
  await print(
    flags.json
      ? [JSON.stringify(summary, null, 2)]
      : [
          printable(`${data.name}: ${describeData(given)}`),
          ...asParagraphs([...lead, [stateScore(score, 'on these rows'), ...explainScore(score)].join(' ')]),
          '',
          'Score ± the margin of a 95% interval. Rows that the model was fitted on would flatter it.',
          ...formatResults([result]),
        ],
  );

  if (flags.report === undefined) return;
  const input = { data, files, flags, ...checked };
  const details = await detailsOf(input, model, { rows: heldOut.rows, answers: heldOut, origin: 'given' });
  const page = pageOf(input, model, {
    ...details.sections,
    answer: { subject: `The saved model ${result.method}`, lead, score, where, sentences: [details.summary] },
    comparison: { metric: deciding, results: [result] },
    facts: [['Saved model', formatSettings(model)]],
    notes: details.notes,
  });
  await outputs.write(flags.report, page);
  await outputs.commit();
  tell(`Wrote the report to ${flags.report}.`);
}
