// What the reports of evaluate and fit share.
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
import { hasKind } from '../methods/method.ts';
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
  return data.X instanceof ItemList || hasKind(data.X, 'term') ? undefined : { ...data, X: data.X };
}

export const describeFold = ({ train, test }: Fold): string =>
  `${formatCount(train.length)} training and ${countOf(test.length, 'held-out row')}`;

/** How `judged` does on the rows, which it was not fitted on. */
export async function detailsOf(
  { data, files, flags }: Input,
  models: Parameters<typeof heldOutSections>[1],
  rows: readonly number[],
): ReturnType<typeof heldOutSections> {
  const { X, Y, ids, labelNames } = data;
  const texts = await loadTexts(files, flags, data);
  return heldOutSections('The report', models, {
    X,
    Y,
    rows,
    labelNames,
    origin: 'held-out',
    nameOf: (row) => (ids ? `${ids.name} ${ids.values[row]}` : `Row ${row + 1}`),
    textOf: (row) => texts?.[row],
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
