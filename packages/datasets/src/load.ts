import { fileURLToPath } from 'node:url';
import { type Label, isPlainObject, show } from '@ortholearn/core';
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';
import type { Ids, InputSchema } from '@ortholearn/tables';
import { loadTables } from './load-tables.ts';
import { type LoadOptions, checkLoadOptions } from './options.ts';

/** One file, or several whose rows are joined. */
export type Paths = string | URL | readonly (string | URL)[];

export interface Dataset<Y = Matrix> {
  X: Matrix;
  Y: Y;
  featureNames: string[];
  /** The columns of Y or, with a target, its classes as text. */
  labelNames: string[];
  /** Give it back as an option to read another file into the same features. */
  schema: InputSchema;
  ids?: Ids;
  /** The cells that are NaN in X, under `missing: 'keep'`. */
  missingCells: number;
  /** What was guessed, skipped or left out, for the user to read. */
  notes: string[];
}

export interface ViewsDataset<Y = Matrix, View extends string = string> extends Omit<
  Dataset<Y>,
  'X' | 'featureNames'
> {
  X: Record<View, Matrix>;
  /** Any string may index it, as when looping over the entries of X. */
  featureNames: Record<View, string[]> & Record<string, string[]>;
}

type WithLabels = LoadOptions & {
  labels?: Exclude<LoadOptions['labels'], false>;
  target?: undefined;
  schema?: undefined;
};
type WithTarget = LoadOptions & { target: string; schema?: undefined };
type AnyTarget = Matrix | Label[] | undefined;

function checkPaths(owner: string, given: unknown): string[] {
  const paths = (Array.isArray(given) ? given : [given]).map((path: unknown) =>
    path instanceof URL && path.protocol === 'file:' ? fileURLToPath(path) : path,
  );
  if (paths.length > 0 && paths.every((path) => typeof path === 'string')) return paths;
  throw new OrtholearnError(
    'INVALID_INPUT',
    `${owner} needs a file's path or a list of paths, but got ${show(given)}.`,
  );
}

/** Reads CSV, xlsx, Parquet, JSON, ARFF, LIBSVM, .npy or .npz, gzipped or not. The path `-` is standard input. */
export function loadDataset(paths: Paths, options?: WithLabels): Promise<Dataset>;
export function loadDataset(paths: Paths, options: WithTarget): Promise<Dataset<Label[]>>;
export function loadDataset(paths: Paths, options?: LoadOptions): Promise<Dataset<AnyTarget>>;
export async function loadDataset(paths: Paths, options?: LoadOptions): Promise<Dataset<AnyTarget>> {
  const input = { paths: checkPaths('loadDataset', paths) };
  const { parts, ...rest } = await loadTables([input], checkLoadOptions('loadDataset', options));
  return { X: parts[0].X, featureNames: parts[0].featureNames, ...rest };
}

/** Reads a file for each view of the same samples. Labels and ids may stand in any of them. */
export function loadViews<View extends string>(
  views: Readonly<Record<View, Paths>>,
  options?: WithLabels,
): Promise<ViewsDataset<Matrix, View>>;
export function loadViews<View extends string>(
  views: Readonly<Record<View, Paths>>,
  options: WithTarget,
): Promise<ViewsDataset<Label[], View>>;
export function loadViews<View extends string>(
  views: Readonly<Record<View, Paths>>,
  options?: LoadOptions,
): Promise<ViewsDataset<AnyTarget, View>>;
export async function loadViews(
  views: Readonly<Record<string, Paths>>,
  options?: LoadOptions,
): Promise<ViewsDataset<AnyTarget>> {
  if (!isPlainObject(views) || Object.keys(views).length === 0) {
    throw new OrtholearnError(
      'INVALID_INPUT',
      `loadViews needs an object with a path for each view, but got ${show(views)}.`,
    );
  }
  const inputs = Object.entries(views).map(([view, paths]) => ({
    view,
    paths: checkPaths(`View ${show(view)}`, paths),
  }));
  const { parts, ...rest } = await loadTables(inputs, checkLoadOptions('loadViews', options));
  return {
    X: Object.fromEntries(parts.map(({ view = '', X }) => [view, X])),
    featureNames: Object.fromEntries(parts.map(({ view = '', featureNames }) => [view, featureNames])),
    ...rest,
  };
}
