// What the reports of evaluate and fit share. The details come from one split, so that they are on held-out rows.
import {
  type AnyData,
  ItemList,
  type Pipeline,
  type Target,
  countOf,
  formatCount,
  takeDataRows,
  takeTargetRows,
} from '@ortholearn/core';
import type { Fold } from '@ortholearn/model-selection';
import { type ReportData, dataMap, fittedSections, heldOutSections, renderReport } from '@ortholearn/report';
import type { InputFlags } from '../flags.ts';
import { type AnyLoaded, type Loaded, describeData, inputFiles, loadTexts, missingNotes } from '../input.ts';
import { hasTerms } from '../methods/method.ts';
import { mergeNotes } from './notes.ts';

/** The data, with what it was read from. */
export interface Input {
  data: AnyLoaded;
  files: readonly string[];
  flags: InputFlags;
}

export function rowsOf<X extends AnyData>(
  { X, Y }: { X: X; Y: Target },
  rows: readonly number[],
): { X: X; Y: Target } {
  return { X: takeDataRows(X, rows), Y: takeTargetRows(Y, rows) };
}

/** Records and texts are numbers only within a pipeline. */
export function numbersOf(data: AnyLoaded): Loaded | undefined {
  return data.X instanceof ItemList || hasTerms(data.X) ? undefined : { ...data, X: data.X };
}

export const describeFold = ({ train, test }: Fold): string =>
  `${formatCount(train.length)} training and ${countOf(test.length, 'held-out row')}`;

/** How `judged`, which was fitted on the fold's training rows, does on its others. */
export async function detailsOf(
  { data, files, flags }: Input,
  models: { described: Pipeline; judged: Pipeline },
  fold: Fold,
): ReturnType<typeof heldOutSections> {
  const { ids, labelNames } = data;
  const texts = await loadTexts(files, flags, data);
  return heldOutSections('The report', models, {
    ...rowsOf(data, fold.test),
    labelNames,
    origin: 'held-out',
    nameOf: (i) => (ids ? `${ids.name} ${ids.values[fold.test[i]]}` : `Row ${fold.test[i] + 1}`),
    textOf: (i) => texts?.[fold.test[i]],
  });
}

/** The paper's figure of the data, if that is numbers. */
export function mapOf(data: AnyLoaded, fold: Fold): Partial<ReportData> {
  const numbers = numbersOf(data);
  const featureNames = Array.isArray(data.featureNames) ? data.featureNames : data.schema?.featureNames;
  const names = { labelNames: data.labelNames, featureNames };
  return numbers ? dataMap(rowsOf(numbers, fold.train), rowsOf(numbers, fold.test), names) : {};
}

/** The page, as HTML. */
export function pageOf(
  { data, files, flags }: Input,
  described: Pipeline,
  { facts = [], notes = [], ...sections }: Partial<ReportData>,
): string {
  return renderReport({
    ...sections,
    ...fittedSections(described),
    title: `ortholearn: ${data.name}`,
    facts: [['Data', describeData(data)], ...facts],
    notes: [...notes, ...mergeNotes(data.notes, inputFiles(files, flags)), ...missingNotes(data)],
  });
}
