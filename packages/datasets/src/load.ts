import { fileURLToPath } from 'node:url';
import { type ColumnKind, type Label, isPlainObject, show } from '@ortholearn/core';
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';
import type { Ids, InputSchema } from '@ortholearn/tables';
import type { RowFacts } from './columns-aside.ts';
import { loadTables } from './load-tables.ts';
import { type LoadOptions, checkLoadOptions } from './options.ts';

/** One file, or several whose rows are joined. */
export type Paths = string | URL | readonly (string | URL)[];

/** What `loadDataset` gives. */
export interface Dataset<Y = Matrix> extends RowFacts {
  /** The features. They are sparse for a sparse format or with `text`, and otherwise dense. */
  X: Matrix;
  /**
   * A 0/1 matrix of rows × labels, which is sparse for a sparse format or with over 16 million cells. With
   * `target`, a list of classes.
   */
  Y: Y;
  /** The names of X's columns. */
  featureNames: string[];
  /** What each of X's columns holds: a 'measurement', a 'category' or a 'term'. X tells the steps the same. */
  featureKinds: ColumnKind[];
  /** The columns of Y or, with a target, its classes as text. */
  labelNames: string[];
  /**
   * The columns and their encodings, as plain JSON. Give it back as an option to read another file into the same
   * features.
   */
  schema: InputSchema;
  /** The `name` and the `values` of the id column, as typed. It is never a feature. */
  ids?: Ids;
  /** How many cells are NaN in X, under `missing: 'keep'`. */
  missingCells: number;
  /** What was guessed, skipped or left out. Show these to the user. */
  notes: string[];
}

/** What `loadViews` gives. */
export interface ViewsDataset<Y = Matrix, View extends string = string> extends Omit<
  Dataset<Y>,
  'X' | 'featureNames' | 'featureKinds'
> {
  /** The features of each view. */
  X: Record<View, Matrix>;
  /** The names of each view's columns. Any string may index it, as when looping over the entries of X. */
  featureNames: Record<View, string[]> & Record<string, string[]>;
  /** What each view's columns hold. */
  featureKinds: Record<View, ColumnKind[]> & Record<string, ColumnKind[]>;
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

/**
 * Reads a file of features and labels: CSV, xlsx, Parquet, JSON, ARFF, LIBSVM, fastText, .npy or .npz,
 * gzipped or not. A list of paths or a folder joins the files' rows, a folder with a subfolder for each class
 * gives texts, and the path `-` is standard input. Words become 0/1 columns, and
 * whatever is unclear is refused with its line and the option that settles it.
 *
 * Options name columns by a list, a comma-separated string, patterns such as `tag_*`, or a RegExp, whatever
 * their letter case and spacing.
 *
 * @example
 * const { X, Y, labelNames } = await loadDataset('tickets.csv', { labels: 'tags', text: 'body' });
 * labelNames; // ['billing', 'bug', 'login', 'urgent']
 */
export function loadDataset(paths: Paths, options?: WithLabels): Promise<Dataset>;
export function loadDataset(paths: Paths, options: WithTarget): Promise<Dataset<Label[]>>;
export function loadDataset(paths: Paths, options?: LoadOptions): Promise<Dataset<AnyTarget>>;
export async function loadDataset(paths: Paths, options?: LoadOptions): Promise<Dataset<AnyTarget>> {
  const input = { paths: checkPaths('loadDataset', paths) };
  const { parts, ...rest } = await loadTables([input], checkLoadOptions('loadDataset', options));
  const [{ X, featureNames, featureKinds }] = parts;
  return { X, featureNames, featureKinds, ...rest };
}

/**
 * Reads a file for each view of the same rows, with the options of `loadDataset`. The labels and the ids may
 * stand in any of the files.
 *
 * @example
 * const { X, Y } = await loadViews({ image: 'image.csv', text: 'text.csv' }, { target: 'animal' });
 */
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
    featureKinds: Object.fromEntries(parts.map(({ view = '', featureKinds }) => [view, featureKinds])),
    ...rest,
  };
}
