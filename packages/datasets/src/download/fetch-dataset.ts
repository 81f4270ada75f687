import { homedir } from 'node:os';
import path from 'node:path';
import {
  type Label,
  type OptionSpec,
  abortSignal,
  checkOptions,
  show,
  suggest,
  text,
} from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { type Dataset, type ViewsDataset, loadDataset, loadViews } from '../load.ts';
import { ensureCached } from './cache.ts';
import { DEFAULT_HOST, MFEAT, MULTILABEL_SETS, type RemoteSet } from './catalogue.ts';

export interface FetchOptions {
  /**
   * Where the files are kept. By default it is ORTHOLEARN_CACHE, or `ortholearn` in XDG_CACHE_HOME or
   * `~/.cache`.
   */
  cacheDir?: string;
  /** A server with the same paths as https://raw.githubusercontent.com. By default it is ORTHOLEARN_MIRROR. */
  mirror?: string;
  /** Stops the download. */
  signal?: AbortSignal;
}

const OPTIONS: OptionSpec<FetchOptions> = { cacheDir: text, mirror: text, signal: abortSignal };
const SETS = new Map<string, RemoteSet>([...Object.entries(MULTILABEL_SETS), ['mfeat', MFEAT]]);

function defaultCache(): string {
  const { ORTHOLEARN_CACHE, XDG_CACHE_HOME } = process.env;
  return ORTHOLEARN_CACHE || path.join(XDG_CACHE_HOME || path.join(homedir(), '.cache'), 'ortholearn');
}

function checkHost(address: string): URL {
  const url = URL.canParse(address) ? new URL(address.replace(/\/?$/, '/')) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url;
  // The address is not repeated, since it may hold a password.
  throw new OrtholearnError(
    'INVALID_OPTION',
    'The mirror must be an http or https address without a user name or password.',
  );
}

/**
 * Loads one of the paper's public data sets, which is downloaded once, checked by its hash and then read from
 * the cache. They are emotions, yeast, scene, birds, corel5k, bibtex and delicious, and the views of mfeat.
 *
 * @example
 * const { X, Y } = await fetchDataset('emotions');
 */
export function fetchDataset(name: 'mfeat', options?: FetchOptions): Promise<ViewsDataset<Label[]>>;
export function fetchDataset(
  name: keyof typeof MULTILABEL_SETS | 'Corel5k',
  options?: FetchOptions,
): Promise<Dataset>;
export function fetchDataset(name: string, options?: FetchOptions): Promise<Dataset | ViewsDataset<Label[]>>;
export async function fetchDataset(
  name: string,
  options?: FetchOptions,
): Promise<Dataset | ViewsDataset<Label[]>> {
  const { cacheDir = defaultCache(), mirror, signal } = checkOptions('fetchDataset', OPTIONS, options);
  const key = String(name).toLowerCase();
  const set = SETS.get(key);
  if (!set) {
    const known = [...SETS.keys()];
    throw new OrtholearnError(
      'INVALID_OPTION',
      `There is no data set ${show(name)}.${suggest(key, known)} The sets are ${known.join(', ')}.`,
    );
  }
  const host = checkHost(mirror ?? (process.env.ORTHOLEARN_MIRROR || DEFAULT_HOST));
  const paths = set.files.map(([file]) => path.join(cacheDir, key, file));
  for (const [i, file] of set.files.entries()) {
    const [fileName] = file;
    await ensureCached(file, new URL(`${set.folder}/${fileName}`, host), paths[i], signal);
  }
  if (set !== MFEAT) return loadDataset(paths.slice(0, -1), { labels: paths[paths.length - 1] });
  const views = paths.map((file) => [path.basename(file, '.csv').replace('mfeat-', ''), file] as const);
  return loadViews(Object.fromEntries(views), { target: 'last', header: true });
}
