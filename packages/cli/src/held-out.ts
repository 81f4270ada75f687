// What a model said of rows that it was not fitted on, and what follows from that.
import { groupBy } from '@ortholearn/classifiers';
import { type Label, type Target, classesOf, takeTargetRows } from '@ortholearn/core';
import { DenseMatrix, type Matrix, isMatrix, joinRows, toSparse } from '@ortholearn/linalg';
import type { Answers, FoldAnswers, Plan } from '@ortholearn/model-selection';
import {
  type Predictions,
  type RareClass,
  type Score,
  baselineScore,
  describeRareClasses,
  isRankedWell,
  intervalOf,
  predictionsOf,
  rareClassesOf,
  rareColumns,
  takeAnswers,
} from '@ortholearn/report';
import type { Ties } from './checks/checks.ts';
import { asLabels } from './checks/copies.ts';
import type { AnyLoaded } from './input.ts';
import type { MethodResult } from './results.ts';

export interface HeldOut extends Answers {
  /** The row that each answer is for. Random splits test a row more than once. */
  rows: number[];
}

/** No more probabilities than this are kept, unless the user asks for them. */
export const MOST_CELLS = 2 ** 24;

export const fitsInMemory = (
  { candidates, folds }: Pick<Plan, 'candidates'> & { folds: readonly { test: { length: number } }[] },
  outputs: number,
): boolean =>
  candidates.length * folds.reduce((rows, { test }) => rows + test.length, 0) * outputs <= MOST_CELLS;

/** A fold's model may have met only some of the classes. */
function withAllClasses(
  { classes: own, probabilities }: Answers,
  classes: readonly Label[] | undefined,
): Matrix | undefined {
  if (!classes || !probabilities) return probabilities;
  if (own?.length !== probabilities.columns) return undefined;
  const all = new DenseMatrix(probabilities.rows, classes.length);
  own.forEach((label, column) => {
    const place = classes.indexOf(label);
    for (let row = 0; row < all.rows; row++) all.set(row, place, probabilities.get(row, column));
  });
  return all;
}

/** The answers of all folds together, unless some fold has none. */
export function pooled(folds: readonly FoldAnswers[], Y: Target): HeldOut | undefined {
  const parts = folds.map(({ answers }) => answers).filter((answers) => answers !== undefined);
  if (parts.length < folds.length || parts.some(({ predicted }) => isMatrix(predicted) !== isMatrix(Y)))
    return undefined;
  const classes = isMatrix(Y) ? undefined : classesOf(Y);
  const scores = parts.map((part) => withAllClasses(part, classes));
  return {
    rows: folds.flatMap(({ test }) => test),
    classes,
    predicted: classes
      ? parts.flatMap(({ predicted }) => predicted as Label[])
      : joinRows(parts.map(({ predicted }) => toSparse(predicted as Matrix))),
    probabilities: scores.every((each) => each !== undefined) ? joinRows(scores) : undefined,
  };
}

/** The same result, with an interval for each metric that the rows can give one. */
export async function withIntervals(
  result: MethodResult,
  heldOut: HeldOut | undefined,
  Y: Target,
  { groups }: Ties,
  choseSettings = false,
): Promise<MethodResult> {
  if (!heldOut) return result;
  const [truth, { rows }] = [takeTargetRows(Y, heldOut.rows), heldOut];
  const metrics: MethodResult['metrics'] = {};
  for (const [metric, summary] of Object.entries(result.metrics)) {
    const interval = await intervalOf(
      { metric, value: summary.mean, choseSettings },
      heldOut,
      truth,
      (i) => groups?.[rows[i]] ?? rows[i],
    );
    metrics[metric] = { ...summary, ...(interval && { interval }) };
  }
  return { ...result, metrics };
}

/** A result's score by one of its metrics, with all that is known of it. */
export async function scoreOf(
  { metrics }: MethodResult,
  metric: string,
  Y: Target | undefined,
  rare: readonly RareClass[],
): Promise<Score> {
  const { mean: value, interval } = metrics[metric];
  const baseline = Y && (await baselineScore(metric, Y));
  return { metric, value, interval, baseline, ranksRareClass: rare.some(isRankedWell) };
}

export const predictionsIn = (
  heldOut: HeldOut,
  { Y, labelNames }: Pick<AnyLoaded, 'Y' | 'labelNames'>,
): Predictions => predictionsOf('The held-out rows', heldOut, takeTargetRows(Y, heldOut.rows), labelNames);

export const hasRareClass = (Y: Target): boolean => rareColumns(asLabels(Y).labels, !isMatrix(Y)).length > 0;

/** Each row counts once, however many splits tested it. */
export function rareClassesIn(
  heldOut: HeldOut | undefined,
  data: Pick<AnyLoaded, 'Y' | 'labelNames'>,
): RareClass[] {
  if (!heldOut || !hasRareClass(data.Y)) return [];
  const firsts = groupBy(heldOut.rows.keys(), (i) => heldOut.rows[i]).map(([first]) => first);
  const once =
    firsts.length === heldOut.rows.length
      ? heldOut
      : { ...takeAnswers(heldOut, firsts), rows: firsts.map((i) => heldOut.rows[i]) };
  return rareClassesOf(predictionsIn(once, data));
}

/** `tuneFor` is that of the method auto, and undefined for any other. */
export function rareClassesInWords(rare: readonly RareClass[], tuneFor: string | undefined): string[] {
  const retuning = `${tuneFor === undefined ? '--method auto ' : ''}--tune-for f1Macro`;
  return describeRareClasses(rare, tuneFor === 'f1Macro' ? undefined : retuning);
}

export const rareClassesAsJson = (rare: readonly RareClass[]): object[] | undefined =>
  rare.length === 0
    ? undefined
    : rare.map(({ name, rows, found, given, rocAuc }) => ({
        class: name,
        rows,
        recall: found / rows,
        precision: found / (given || 1),
        rocAuc,
      }));
