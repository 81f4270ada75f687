// fit --held-out: each training row's prediction by a model that did not see it, with the surest mistakes first.
import { usualFolds } from '@ortholearn/auto';
import { type Copies, type Label, countOf, rowCount } from '@ortholearn/core';
import { formatRow } from '@ortholearn/datasets';
import { type Matrix, indexRange } from '@ortholearn/linalg';
import type { Fold } from '@ortholearn/model-selection';
import { type Predictions, labelsOfRow } from '@ortholearn/report';
import { type HeldOut, predictionsIn } from './held-out.ts';
import { type AnyLoaded, loadTexts } from './input.ts';
import { type Fitted, heldOutOn, predictsLabels } from './methods/tune.ts';
import type { Outputs } from './outputs.ts';
import type { Input } from './report/page.ts';
import { tagsInOneCell } from './result-rows.ts';
import { type Running, usageError } from './setup.ts';
import { foldsForFit } from './splits.ts';
import { inPieces } from './terminal.ts';

interface Verdict {
  predicted: string[];
  isMistake: boolean;
  /** Absent if the model gives no probabilities. */
  confidence: number | undefined;
}

/** For classes, the confidence is in the predicted one. For tags it is in the surest wrong decision, or else in the least sure. */
function verdictOn(
  { names, truth, predicted, probabilities, isClasses }: Predictions,
  answer: number,
): Verdict {
  const [own, given] = [labelsOfRow(truth, answer), labelsOfRow(predicted, answer)];
  const wrong = [...own, ...given].filter((label) => own.includes(label) !== given.includes(label));
  const sureness = probabilities
    ?.getRow(answer)
    .map((value, label) => (given.includes(label) ? value : 1 - value));
  const ofTags = (all: number[]): number =>
    wrong.length > 0 ? Math.max(...wrong.map((label) => all[label])) : all.reduce((a, b) => Math.min(a, b));
  return {
    predicted: given.map((label) => names[label]),
    isMistake: wrong.length > 0,
    confidence: sureness && (isClasses ? sureness[given[0]] : ofTags(sureness)),
  };
}

/** Mistakes come from the surest down, then right answers from the least sure up, then rows that were never held out. */
function rankOf(verdict: Verdict | undefined): number {
  if (!verdict) return 3;
  return verdict.isMistake ? -1 - (verdict.confidence ?? 0) : (verdict.confidence ?? 0);
}

/** The text of the CSV file, and how many rows have no prediction in it. */
function heldOutFile(
  data: AnyLoaded,
  heldOut: HeldOut,
  copies: Copies | undefined,
  texts: readonly string[] | undefined,
): { text: Iterable<string>; mistakes: number; unanswered: number } {
  const { Y, ids, keptRows, labelNames } = data;
  const predictions = predictionsIn(heldOut, data);
  const verdicts = Array<Verdict | undefined>(rowCount(data.X)).fill(undefined);
  heldOut.rows.forEach((row, answer) => (verdicts[row] ??= verdictOn(predictions, answer)));
  for (const rows of copies?.exact ?? []) for (const row of rows) verdicts[row] ??= verdicts[rows[0]];

  // A class such as -1 is written as the number that it is, and not as text that a spreadsheet must be kept from running.
  const classOf = new Map(heldOut.classes?.map((label) => [String(label), label]));
  const inOneCell = tagsInOneCell(labelNames, (data.schema ?? data.recordSchema)?.tags?.separator);
  const cellOf = (labels: string[]): Label =>
    predictions.isClasses ? (classOf.get(labels[0]) ?? labels[0]) : inOneCell(labels);
  const givenTo = (row: number): string[] =>
    Array.isArray(Y)
      ? [String(Y[row])]
      : (Y as Matrix).getRow(row).flatMap((isOn, label) => (isOn ? labelNames[label] : []));
  const own = ['row', 'label', 'predicted', 'mistake', 'confidence', ...(texts ? ['text'] : [])];
  const header = ids ? [own.includes(ids.name) ? `_${ids.name}` : ids.name, ...own] : own;

  function* lines(): Iterable<string> {
    yield formatRow(header);
    const ranks = verdicts.map(rankOf);
    for (const row of indexRange(0, verdicts.length).sort((a, b) => ranks[a] - ranks[b])) {
      const verdict = verdicts[row];
      const answer: Label[] = verdict
        ? [
            cellOf(verdict.predicted),
            Number(verdict.isMistake),
            verdict.confidence === undefined ? '' : Number(verdict.confidence.toFixed(4)),
          ]
        : ['', '', ''];
      const place = (keptRows?.[row] ?? row) + 1;
      yield formatRow([
        ...(ids ? [ids.values[row]] : []),
        place,
        cellOf(givenTo(row)),
        ...answer,
        ...(texts ? [texts[row]] : []),
      ]);
    }
  }
  return {
    text: inPieces(lines()),
    mistakes: verdicts.filter((verdict) => verdict?.isMistake).length,
    unanswered: verdicts.filter((verdict) => !verdict).length,
  };
}

/** Fits on folds if the tuning kept no answers. Gives what to tell of the file. */
export async function writeHeldOut(
  outputs: Outputs,
  path: string,
  { data, files, flags, ties }: Input & { flags: { seed: number } },
  { model, tuning }: Fitted,
  running: Running,
): Promise<string> {
  const cv = (): Fold[] => foldsForFit(data.Y, ties, flags.seed, usualFolds(rowCount(data.X)));
  const heldOut =
    tuning?.heldOut ??
    (predictsLabels(model) && (await heldOutOn(undefined, model, data, ties, { ...running, cv: cv() })));
  if (!heldOut) throw usageError('--held-out needs a model that predicts, but the pipeline only transforms.');
  const { text, mistakes, unanswered } = heldOutFile(
    data,
    heldOut,
    ties.copies,
    await loadTexts(files, flags, data),
  );
  await outputs.write(path, text);
  const rest = unanswered > 0 ? ` It ends with ${countOf(unanswered, 'row')} that no fold tested.` : '';
  return `Wrote the held-out predictions to ${path}, with ${countOf(mistakes, 'mistake')} first.${rest}`;
}
