// What the reports of evaluate and fit share.
import {
  type AnyData,
  type Data,
  ItemList,
  type Step,
  countOf,
  formatCount,
  takeDataRows,
  takeTargetRows,
} from '@ortholearn/core';
import type { Fold, JobData } from '@ortholearn/model-selection';
import {
  type HeldOutRows,
  type ReportData,
  dataMap,
  fittedSections,
  heldOutSections,
  renderReport,
} from '@ortholearn/report';
import type { Checked, Ties } from '../checks/checks.ts';
import type { InputFlags } from '../flags.ts';
import { type AnyLoaded, describeData, inputFiles, loadTexts, missingNotes } from '../input.ts';
import { hasKind } from '../methods/method.ts';
import { mergeNotes } from './notes.ts';

/** The data, with what it was read from and what was found in it. */
export interface Input extends Checked {
  data: AnyLoaded;
  files: readonly string[];
  flags: InputFlags;
}

export function rowsOf({ X, Y }: AnyLoaded, rows: readonly number[], { groups }: Ties): JobData {
  return {
    X: takeDataRows(X, rows),
    Y: takeTargetRows(Y, rows),
    groups: groups && rows.map((row) => groups[row]),
  };
}

/** Records and texts are numbers only within a pipeline. */
export const isNumbers = (X: AnyData): X is Data => !(X instanceof ItemList || hasKind(X, 'term'));

export const describeFold = ({ train, test }: Fold): string =>
  `${formatCount(train.length)} training and ${countOf(test.length, 'held-out row')}`;

/** How the model does on the rows, which it was not fitted on. */
export async function detailsOf(
  { data, files, flags }: Input,
  model: Step,
  judged: Pick<HeldOutRows, 'rows' | 'answers' | 'isStandIn'> & Partial<Pick<HeldOutRows, 'origin'>>,
): ReturnType<typeof heldOutSections> {
  const { X, Y, ids, labelNames, keptRows } = data;
  const texts = await loadTexts(files, flags, data);
  return heldOutSections('The report', model, {
    X,
    Y,
    labelNames,
    origin: 'held-out',
    ...judged,
    nameOf: (row) => (ids ? `${ids.name} ${ids.values[row]}` : `Row ${(keptRows?.[row] ?? row) + 1}`),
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
  { data, files, flags, checks }: Input,
  described: Step,
  { facts = [], notes = [], ...sections }: Partial<ReportData>,
): string {
  return renderReport({
    ...sections,
    ...fittedSections(described),
    checks,
    title: `ortholearn: ${data.name}`,
    facts: [['Data', describeData(data)], ...facts],
    notes: [...notes, ...mergeNotes(data.notes, inputFiles(files, flags)), ...missingNotes(data)],
  });
}
