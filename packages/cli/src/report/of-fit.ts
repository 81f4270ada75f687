// The report on a saved model. Its settings, members and tuning are its own. It was fitted on every row, so
// its mistakes are those on the rows that it or its folds held out. Where those were not kept, they are those of a
// stand-in: the same pipeline with the same settings, fitted on most of the rows.
import { type Pipeline, countOf, formatSettings, rowCount } from '@ortholearn/core';
import { type ErrorCode, OrtholearnError } from '@ortholearn/linalg';
import { blendOf, describeChoices, tuningPlots } from '@ortholearn/report';
import { leadOf, originOfScore, whereScored } from '../commands/fit-summary.ts';
import { featureCount } from '../input.ts';
import { retrievalInWords } from '../methods/embedding.ts';
import { fitOn } from '../methods/run.ts';
import type { Fitted } from '../methods/tune.ts';
import { splitsForEvaluate } from '../splits.ts';
import { type Input, describeFold, detailsOf, mapOf, pageOf, rowsOf } from './page.ts';

/** Settings that suit all rows, such as a large k, may be too much for fewer; and a model may only transform. */
const FAULTS: ErrorCode[] = ['TOO_FEW_SAMPLES', 'RANK_TOO_LOW', 'NOT_SUPPORTED'];

export async function reportOfFit(input: Input, fitted: Fitted, seed: number): Promise<string> {
  const [{ data, ties }, { model, tuning }] = [input, fitted];
  const [fold] = splitsForEvaluate(rowCount(data.X), ties, { nSplits: 1, trainSize: 0.75, seed });
  const notes: string[] = [];
  const heldOut = tuning?.heldOut;
  const judge = (standIn: Pipeline): ReturnType<typeof detailsOf> => {
    // The threshold is a setting too, though the fit finds it.
    const [own, saved] = [blendOf(standIn), blendOf(model)];
    if (own && saved?.threshold !== undefined) own.threshold = saved.threshold;
    return detailsOf(input, standIn, { rows: fold.test, isStandIn: true });
  };
  const details = heldOut
    ? await detailsOf(input, model, { rows: heldOut.rows, answers: heldOut })
    : await fitOn(tuning?.method, 'report', model, rowsOf(data, fold.train, ties))
        .then(judge)
        .catch((error: unknown) => {
          if (!(error instanceof OrtholearnError) || !FAULTS.includes(error.code)) throw error;
          notes.push(`There are no results on held-out rows. ${error.message}`);
          return undefined;
        });
  const source = heldOut
    ? tuning.results.length > 0
      ? 'models with the same settings, on the rows that each fold held out'
      : 'the rows that the saved model held out while it was fitted'
    : `a model with the same settings, on one split of ${describeFold(fold)}`;
  const score = tuning?.score ?? details?.score;
  return pageOf(input, model, {
    ...details?.sections,
    ...mapOf(data, fold),
    answer: score && {
      subject: `The saved model${tuning ? `: ${tuning.method.name}` : ''}`,
      lead: [...leadOf(fitted), ...retrievalInWords(model, featureCount(data)).slice(0, 1)],
      score,
      where: tuning ? whereScored(tuning) : 'on held-out rows',
      sentences: [details?.summary ?? '', ...describeChoices(model, tuning?.best.params[0])],
    },
    comparison: tuning && { metric: tuning.score.metric, results: [tuning.best] },
    scores: tuning && tuningPlots(tuning.method.name, tuning.results),
    facts: [
      ['Saved model', formatSettings(model)],
      ['Fitted on', `all ${countOf(rowCount(data.X), 'row')}`],
      ...(details ? [['Details from', source] as const] : []),
    ],
    notes: [...(tuning ? originOfScore(tuning, data) : []), ...notes, ...(details?.notes ?? [])],
  });
}
