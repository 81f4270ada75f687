import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import {
  type AnyData,
  type Data,
  ItemList,
  type Target,
  countOf,
  matricesOf,
  rowCount,
  show,
} from '@ortholearn/core';
import {
  type Dataset,
  type LoadOptions,
  type RecordNeeds,
  type RecordsDataset,
  STANDARD_INPUT,
  areRegularFiles,
  loadDataset,
  loadOptionsAmong,
  loadRecords,
  loadViews,
} from '@ortholearn/datasets';
import { isMatrix, sum } from '@ortholearn/linalg';
import { ignoring } from '@ortholearn/report';
import { type RecordSchema, showSome } from '@ortholearn/tables';
import type { InputFlags } from './flags.ts';
import { usageError } from './setup.ts';
import { tell } from './terminal.ts';

export interface Loaded<Y = Target, X = Data>
  extends
    Pick<Dataset, 'labelNames' | 'ids' | 'missingCells' | 'notes'>,
    Partial<Pick<Dataset, 'schema' | 'groups' | 'times' | 'counters' | 'keptRows'>> {
  name: string;
  X: X;
  Y: Y;
  featureNames: string[] | Record<string, string[]>;
  /** Whether the terms have their TF-IDF weights already. */
  isWeighted?: boolean | undefined;
}

/** Rows as numbers, or as the records or texts that a pipeline encodes itself. */
export type AnyLoaded<Y = Target> = Loaded<Y, AnyData> & { recordSchema?: RecordSchema };

/** A name given twice joins its files' rows. */
function viewFiles(specs: readonly string[]): Record<string, string[]> {
  const views = new Map<string, string[]>();
  for (const spec of specs) {
    const [, name, file] = /^([^=]+)=(.+)$/s.exec(spec) ?? [];
    if (!file) throw usageError(`--view takes NAME=FILE, but got ${show(spec)}.`);
    views.set(name, [...(views.get(name) ?? []), file]);
  }
  return Object.fromEntries(views);
}

export function inputFiles(files: readonly string[], { view = [], labelsFile }: InputFlags): string[] {
  return [
    ...files,
    ...Object.values(viewFiles(view)).flat(),
    ...(labelsFile === undefined ? [] : [labelsFile]),
  ].filter((file) => file !== STANDARD_INPUT);
}

/** A pipe does not tell its size, and a file that cannot be read is left for its reader to refuse. */
export async function inputBytes(files: readonly string[], flags: InputFlags): Promise<number> {
  const found = await Promise.allSettled(inputFiles(files, flags).map((file) => stat(file)));
  return sum(found.map((each) => (each.status === 'fulfilled' ? each.value.size : 0)));
}

const nameOf = (files: readonly string[]): string =>
  files.map((file) => (file === STANDARD_INPUT ? 'standard input' : basename(file))).join(', ');

export async function loadInput(
  files: readonly string[],
  flags: InputFlags,
  more: LoadOptions = {},
): Promise<Loaded<Target | undefined>> {
  const { view } = flags;
  if (files.length > 0 === (view !== undefined))
    throw usageError(
      `Give a FILE (- for standard input), or --view NAME=FILE for each view${view ? ', but not both' : ''}.`,
    );
  const options: LoadOptions = {
    ...loadOptionsAmong(flags),
    missing: 'keep',
    // The pipeline weighs the terms, so that test rows have no part in it.
    idf: false,
    ...more,
  };
  const data = await (view ? loadViews(viewFiles(view), options) : loadDataset(files, options));
  for (const note of data.notes) tell(`note: ${note}`);
  const name = view ? `views ${Object.keys(data.X).join(', ')}` : nameOf(files);
  return { ...data, name, isWeighted: options.idf };
}

export function requireTable(files: readonly string[], { view }: InputFlags, input: string): void {
  if (files.length === 0 || view)
    throw usageError(`The pipeline takes ${input}, so give a FILE, and no --view.`);
}

/** The feature columns as records or texts, as a pipeline needs them. */
export async function loadItems(
  files: readonly string[],
  flags: InputFlags,
  needs: RecordNeeds,
): Promise<AnyLoaded<Target | undefined>> {
  requireTable(files, flags, needs.input);
  return asItems(files, await loadRecords(files, loadOptionsAmong(flags), needs));
}

export function asItems(
  files: readonly string[],
  { items, schema, ...data }: RecordsDataset,
): AnyLoaded<Target | undefined> {
  for (const note of data.notes) tell(`note: ${note}`);
  return {
    ...data,
    name: nameOf(files),
    X: new ItemList(items),
    featureNames: schema.columns.map(({ name }) => name),
    labelNames: schema.labelNames,
    missingCells: 0,
    recordSchema: schema,
  };
}

/** Each row's free text, which its features no longer show. The files are read again, so a pipe gives nothing. */
export async function loadTexts(
  files: readonly string[],
  flags: InputFlags & { model?: string },
  { X, schema, recordSchema }: AnyLoaded,
): Promise<string[] | undefined> {
  if (recordSchema?.input === 'texts') return (X as ItemList).items.map(String);
  const fields = schema?.texts?.map(({ name }) => name);
  if (!fields?.length || !(await areRegularFiles([...files, flags.labelsFile ?? []].flat())))
    return undefined;
  const needs: RecordNeeds = { input: 'records', textColumns: [fields], numberColumns: [], fields };
  // A saved model's schema, and not the flags, may have said where the labels are.
  const labels =
    flags.model === undefined
      ? {}
      : {
          target: schema?.target?.name,
          labels: schema?.target
            ? undefined
            : (schema?.tags?.slots ?? schema?.tags?.name ?? schema?.labelNames),
        };
  const records = await loadRecords(files, { ...loadOptionsAmong(flags), ...labels }, needs).catch(
    ignoring(),
  );
  return records?.items.map((record) =>
    Object.values(record as object)
      .filter(Boolean)
      .join(' · '),
  );
}

export function requireLabels<X>(data: Loaded<Target | undefined, X>): Loaded<Target, X> {
  if (data.Y === undefined)
    throw usageError('This needs labels: name them with --labels, or the column of classes with --target.');
  return { ...data, Y: data.Y };
}

export function missingNotes({ missingCells }: Pick<Loaded, 'missingCells'>): string[] {
  return missingCells > 0
    ? [
        `${countOf(missingCells, 'missing cell')}, to be filled in from the training rows where the model needs that.`,
      ]
    : [];
}

export function tellOfMissing(data: Pick<Loaded, 'missingCells'>): void {
  for (const note of missingNotes(data)) tell(`note: ${note}`);
}

const countOfLabels = (Y: Target, { length }: readonly string[]): string =>
  isMatrix(Y) ? countOf(length, 'label') : countOf(length, 'class', 'classes');

/** A misread column of labels shows in their number and their names. */
export function tellOfLabels({ Y, labelNames }: AnyLoaded<Target | undefined>): void {
  if (Y === undefined) return;
  tell(`Found ${countOfLabels(Y, labelNames)}: ${showSome(labelNames)}.`);
  if (isMatrix(Y)) return;
  const classes = new Set(labelNames);
  const joined = labelNames.find(
    (name) => /[;|]/.test(name) && name.split(/[;|]/).every((part) => classes.has(part.trim())),
  );
  if (joined !== undefined)
    tell(
      `note: ${show(joined)} counts as a class of its own. If it is a list of tags, give --labels in place of --target.`,
    );
}

/** The features of numbers, or the columns of records. */
export const featureCount = ({ X, featureNames }: AnyLoaded<unknown>): number =>
  X instanceof ItemList ? Object.keys(featureNames).length : sum(matricesOf(X).map(({ columns }) => columns));

/** "593 rows, 72 features, 6 labels". */
export function describeData(data: AnyLoaded<Target | undefined>): string {
  const { X, Y, labelNames } = data;
  const features = countOf(featureCount(data), X instanceof ItemList ? 'column' : 'feature');
  return [countOf(rowCount(X), 'row'), features, ...(Y ? [countOfLabels(Y, labelNames)] : [])].join(', ');
}
