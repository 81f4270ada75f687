import { basename } from 'node:path';
import { type Data, type Target, countOf, matricesOf, rowCount, show } from '@ortholearn/core';
import { type Dataset, type LoadOptions, loadDataset, loadViews } from '@ortholearn/datasets';
import { isMatrix, sum } from '@ortholearn/linalg';
import { type InputFlags, READING_FLAGS } from './flags.ts';
import { usageError } from './setup.ts';
import { tell } from './terminal.ts';

export interface Loaded<Y = Target>
  extends Pick<Dataset, 'labelNames' | 'ids' | 'missingCells' | 'notes'>, Partial<Pick<Dataset, 'schema'>> {
  name: string;
  X: Data;
  Y: Y;
  featureNames: string[] | Record<string, string[]>;
}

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

export function inputFiles(files: readonly string[], { view = [] }: InputFlags): string[] {
  return [...files, ...Object.values(viewFiles(view)).flat()];
}

export async function loadInput(
  files: readonly string[],
  flags: InputFlags,
  more: LoadOptions = {},
): Promise<Loaded<Target | undefined>> {
  const { view } = flags;
  if (files.length > 0 === (view !== undefined))
    throw usageError(`Give a FILE, or --view NAME=FILE for each view${view ? ', but not both' : ''}.`);
  const options: LoadOptions = {
    ...Object.fromEntries(READING_FLAGS.map((name) => [name, flags[name]])),
    missing: 'keep',
    ...more,
  };
  const data = await (view ? loadViews(viewFiles(view), options) : loadDataset(files, options));
  for (const note of data.notes) tell(`note: ${note}`);
  return {
    ...data,
    name: view ? `views ${Object.keys(data.X).join(', ')}` : files.map((file) => basename(file)).join(', '),
  };
}

export function requireLabels(data: Loaded<Target | undefined>): Loaded {
  if (data.Y === undefined)
    throw usageError('This needs labels: name them with --labels, or the column of classes with --target.');
  return { ...data, Y: data.Y };
}

export function missingNotes({ missingCells }: Loaded<unknown>): string[] {
  return missingCells > 0
    ? [`${countOf(missingCells, 'missing cell')}, to be filled in from the training rows.`]
    : [];
}

export function tellOfMissing(data: Loaded<unknown>): void {
  for (const note of missingNotes(data)) tell(`note: ${note}`);
}

/** "593 rows, 72 features, 6 labels". */
export function describeData({ X, Y, labelNames }: Loaded<Target | undefined>): string {
  const features = sum(matricesOf(X).map(({ columns }) => columns));
  const targets =
    Y === undefined
      ? []
      : [isMatrix(Y) ? countOf(Y.columns, 'label') : countOf(labelNames.length, 'class', 'classes')];
  return [countOf(rowCount(X), 'row'), countOf(features, 'feature'), ...targets].join(', ');
}
