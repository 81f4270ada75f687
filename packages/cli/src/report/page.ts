// What the reports of evaluate and fit share.
import {
  type AnyData,
  type Data,
  ItemList,
  type Pipeline,
  type Target,
  countOf,
  formatCount,
  takeDataRows,
  takeTargetRows,
} from '@ortholearn/core';
import type { Fold } from '@ortholearn/model-selection';
import {
  type HeldOutRows,
  type ReportData,
  dataMap,
  fittedSections,
  heldOutSections,
  renderReport,
} from '@ortholearn/report';
import type { InputFlags } from '../flags.ts';
import { type AnyLoaded, describeData, inputFiles, loadTexts, missingNotes } from '../input.ts';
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
export const isNumbers = (X: AnyData): X is Data => !(X instanceof ItemList || hasKind(X, 'term'));

export const describeFold = ({ train, test }: Fold): string =>
  `${formatCount(train.length)} training and ${countOf(test.length, 'held-out row')}`;

/** How the model does on the rows, which it was not fitted on. */
export async function detailsOf(
  { data, files, flags }: Input,
  model: Pipeline,
  judged: Pick<HeldOutRows, 'rows' | 'answers' | 'isStandIn'>,
): ReturnType<typeof heldOutSections> {
  const { X, Y, ids, labelNames } = data;
  const texts = await loadTexts(files, flags, data);
  return heldOutSections('The report', model, {
    ...judged,
    X,
    Y,
    labelNames,
    origin: 'held-out',
    nameOf: (row) => (ids ? `${ids.name} ${ids.values[row]}` : `Row ${row + 1}`),
    textOf: (row) => texts?.[row],
  });
}

/** The paper's figure of the data, if that is numbers. */
export function mapOf(
  { X, Y, labelNames, featureNames, schema }: AnyLoaded,
  fold: Fold,
): Partial<ReportData> {
  const names = Array.isArray(featureNames) ? featureNames : schema?.featureNames;
  return isNumbers(X) ? dataMap({ X, Y, labelNames, featureNames: names }, fold) : {};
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
