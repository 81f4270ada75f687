// The parts of a report that describe one fitted model.
import { AutoClassifier } from '@ortholearn/auto';
import { MLkNN } from '@ortholearn/classifiers';
import {
  type AnyData,
  IS_FITTED,
  ItemList,
  Pipeline,
  type Step,
  type Target,
  activeSteps,
  classNameOf,
  classesKnownTo,
  classesOf,
  countOf,
  formatCount,
  requireNumbers,
  runLater,
  stepsWithin,
  tagsOf,
  takeDataRows,
  takeTargetRows,
  transformWith,
} from '@ortholearn/core';
import {
  type Matrix,
  type SparseMatrix,
  indexRange,
  isMatrix,
  sliceColumns,
  sum,
  toDense,
} from '@ortholearn/linalg';
import { accuracy, averagePrecision, f1Score, scoresByLabel } from '@ortholearn/metrics';
import { type Answers, answersOf, canScore } from '@ortholearn/model-selection';
import { KernelOCCA, OCCA, RCOMCCA } from '@ortholearn/transformers';
import { formatPercent } from '../numbers.ts';
import type { ReportData } from '../page/report-data.ts';
import { type RareClass, isRankedWell } from '../words/rare-classes.ts';
import type { Score } from '../words/scores.ts';
import { describeBlend, describeSettings } from '../words/settings.ts';
import { baselineScore, spacedRows } from './answers.ts';
import { calibrationOf, mistakesOf, tradeOffOf } from './diagnostics.ts';
import { type Predictions, predictionsOf } from './predictions.ts';
import { rareClassesOf } from './rare-classes.ts';

/** No more probabilities than this are held, so thousands of labels are judged on a sample of the rows. */
const MOST_CELLS = 2 ** 23;

/** More dots than this add nothing to a picture. */
const MOST_DOTS = 5000;

export interface HeldOutRows {
  X: AnyData;
  Y: Target;
  /** Those of X and Y to judge on. */
  rows: readonly number[];
  /** What the model said of those rows while its own fit held them out. Without these, it is asked. */
  answers?: Answers | undefined;
  /** Whether the model only stands in for another, which was fitted on those rows too. */
  isStandIn?: boolean;
  labelNames?: readonly string[] | undefined;
  /** 'given' where the caller chose the rows, which may then be training rows. */
  origin: 'held-out' | 'given';
  /** What the reader knows a row by, such as "Row 12". */
  nameOf: (row: number) => string;
  /** A row's text, where X does not hold it. */
  textOf?: ((row: number) => string | undefined) | undefined;
}

function lastStepOf(model: Step): Step {
  const last = model instanceof Pipeline ? activeSteps(model.steps).at(-1)?.[1] : undefined;
  return last ? lastStepOf(last) : model;
}

/** The AutoClassifier that a model is, or ends in. */
export function blendOf(model: Step): AutoClassifier | undefined {
  const last = lastStepOf(model);
  return last instanceof AutoClassifier ? last : undefined;
}

/** In sentences: the settings that a search chose, and what an AutoClassifier settled on. */
export function describeChoices(model: Step, params: object = {}): string[] {
  const blend = blendOf(model);
  // What auto is tuned for is the user's setting, and no finding.
  const chosen = Object.fromEntries(Object.entries(params).filter(([key]) => !key.endsWith('__tuneFor')));
  return [
    ...(Object.keys(chosen).length > 0 ? [`The search chose ${describeSettings(chosen)}.`] : []),
    ...(blend ? describeBlend(blend) : []),
  ];
}

/** What the fitted steps themselves hold. */
export function fittedSections(model: Step): Partial<ReportData> {
  const steps = stepsWithin(model).filter((step) => IS_FITTED in step && step[IS_FITTED]);
  const solved = steps.find(
    (step) => step instanceof OCCA || step instanceof KernelOCCA || step instanceof RCOMCCA,
  );
  const fusion = steps.find((step) => step instanceof RCOMCCA);
  const members = blendOf(model)?.members;
  return {
    ...(members && { members }),
    ...(solved && {
      convergence: { caption: `The model's ${classNameOf(solved)}`, convergence: solved.convergence },
    }),
    ...(fusion && { viewWeights: { pairWeights: fusion.pairWeights, viewNames: fusion.viewNames } }),
  };
}

function textOfItem(item: unknown): string {
  if (typeof item !== 'object' || item === null) return typeof item === 'string' ? item : '';
  return Object.entries(item)
    .filter(([, value]) => ['string', 'number', 'boolean'].includes(typeof value))
    .map(([field, value]) => `${field}: ${String(value)}`)
    .join(' · ');
}

async function mainScoreOf(
  { truth, predicted, probabilities, isClasses }: Predictions,
  Y: Target,
): Promise<Score> {
  const [metric, value] = isClasses
    ? ['accuracy', accuracy(truth, predicted)]
    : probabilities && canScore('averagePrecision', truth, indexRange(0, truth.rows))
      ? ['averagePrecision', averagePrecision(truth, probabilities)]
      : ['f1Micro', f1Score(truth, predicted)];
  return { metric, value, baseline: await baselineScore(metric, isClasses ? Y : truth) };
}

/** The first two columns of an AutoClassifier's own embedding. */
async function ownEmbedding(model: Step, given: HeldOutRows): Promise<Partial<ReportData>> {
  if (!blendOf(model)) return {};
  const [rows, { labelNames }] = [spacedRows(given.rows, MOST_DOTS), given];
  const [X, Y] = [takeDataRows(given.X, rows), takeTargetRows(given.Y, rows)];
  const embedded = toDense(requireNumbers('The report', await runLater(transformWith(model, X))) as Matrix);
  if (embedded.columns < 2) return {};
  const plane = { inputs: sliceColumns(embedded, 0, 2) };
  const names = isMatrix(Y) ? (tagsOf(Y) ?? labelNames ?? classesKnownTo(model)?.map(String)) : undefined;
  const which = rows.length < given.rows.length ? 'A sample of the' : 'The';
  const caption = `${which} ${given.answers && given.origin === 'held-out' ? 'training' : given.origin} rows in the model's OCCA embedding`;
  return { embedding: { caption, plane, Y, labelNames: names } };
}

/** How a model does on rows that it was not fitted on. */
export async function heldOutSections(
  owner: string,
  model: Step,
  given: HeldOutRows,
): Promise<{
  sections: Partial<ReportData>;
  score: Score;
  rare: RareClass[];
  summary: string;
  notes: string[];
}> {
  const { X } = given;
  const outputs = isMatrix(given.Y) ? given.Y.columns : classesOf(given.Y).length;
  const rows = given.answers ? given.rows : spacedRows(given.rows, MOST_CELLS / outputs);
  const Y = takeTargetRows(given.Y, rows);
  const answers = given.answers ?? (await runLater(answersOf(model, takeDataRows(X, rows))));
  const predictions = predictionsOf(owner, answers, Y, given.labelNames);
  const { names, truth, predicted, probabilities, isClasses } = predictions;

  const mistakes = mistakesOf(predictions, (i) => ({
    name: given.nameOf(rows[i]),
    text: given.textOf?.(rows[i]) ?? (X instanceof ItemList ? textOfItem(X.items[rows[i]]) : ''),
  }));
  const byLabel = scoresByLabel(truth, predicted).map((scores, label) => ({
    ...scores,
    label: names[label],
  }));
  const hits = sum(byLabel.map(({ support, recall }) => support * recall));
  const shareOf = ({ nonZeros }: SparseMatrix): string => formatPercent(hits / (nonZeros.length || 1));
  const last = lastStepOf(model);
  const chosen = last instanceof MLkNN ? last.getParams().threshold : blendOf(model)?.threshold;
  const counted = countOf(rows.length, `${given.origin} row`);
  const opening = given.isStandIn
    ? `Fitted again without ${countOf(given.rows.length, 'row')} and tried on those, it`
    : `On ${counted} it`;
  const [score, rare] = [await mainScoreOf(predictions, Y), rareClassesOf(predictions)];
  return {
    score: { ...score, ranksRareClass: rare.some(isRankedWell) },
    rare,
    summary: isClasses
      ? ''
      : `${opening} finds ${shareOf(truth)} of the true labels, and ${shareOf(predicted)} of those that it gives are right.`,
    notes:
      rows.length < given.rows.length
        ? [
            `With so many labels, the details are from ${countOf(rows.length, 'evenly spaced row')} of ${formatCount(given.rows.length)}.`,
          ]
        : [],
    sections: {
      ...(await ownEmbedding(model, given)),
      labelResults: {
        caption: `Results by ${isClasses ? 'class' : 'label'}, on ${given.origin} rows`,
        rows: byLabel,
      },
      mistakes: { ...mistakes, rows: counted, isClasses },
      calibration: probabilities && { bins: calibrationOf(predictions, probabilities), isClasses },
      threshold:
        probabilities && !isClasses ? { points: tradeOffOf(predictions, probabilities), chosen } : undefined,
    },
  };
}
