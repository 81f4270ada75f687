// What a folder holds: the shards of one table, or texts, with or without a subfolder for each class.
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { show } from '@ortholearn/core';
import { showPath } from '@ortholearn/node';
import { LIMITS, invalidFile, overLimit, showSome } from '@ortholearn/tables';
import { STANDARD_INPUT, asAccessFault } from '../../source/bytes.ts';

/** A file, with the names that lead to it from the folder. */
export interface Entry {
  readonly path: string;
  readonly steps: readonly string[];
}

export interface Listing {
  readonly holds: 'shards' | 'texts';
  readonly files: readonly Entry[];
}

const HIDDEN = /^(?:\..*|__MACOSX|Thumbs\.db|desktop\.ini)$/is;
const TABLE_FILE =
  /\.(parquet|[ct]sv|jsonl?|ndjson|svm|libsvm|svmlight|arff|np[yz]|xlsx)(?:\.gz)?$|^(part)-(?:[mr]-)?\d{5}/i;
const SPLIT = /^(?:train(?:ing)?|test(?:ing)?|val(?:id(?:ation)?)?|dev)$/i;
export const PARTITION = /^([^=]+)=(.*)$/s;

export async function isFolder(path: string): Promise<boolean> {
  return path !== STANDARD_INPUT && (await stat(path).catch(() => undefined))?.isDirectory() === true;
}

/** In the order of their names' code units, which is the same on every system. Links are followed, but not in circles. */
async function walk(
  folder: string,
  steps: readonly string[],
  above: readonly string[],
  files: Entry[],
): Promise<void> {
  const refuse = (path: string) => (cause: unknown) => Promise.reject(asAccessFault(showPath(path), cause));
  const real = await realpath(folder).catch(refuse(folder));
  if (above.includes(real)) return;
  const entries = await readdir(folder, { withFileTypes: true }).catch(refuse(folder));
  for (const entry of entries
    .filter(({ name }) => !HIDDEN.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = join(folder, entry.name);
    const found = entry.isSymbolicLink() ? await stat(path).catch(refuse(path)) : entry;
    if (found.isDirectory()) await walk(path, [...steps, entry.name], [...above, real], files);
    else if (found.isFile()) files.push({ path, steps: [...steps, entry.name] });
    if (files.length > LIMITS.rows)
      throw overLimit(`${showPath(folder)} has more than the limit of ${LIMITS.rows} files.`);
  }
}

export const nameOf = ({ steps }: Entry): string => steps.join('/');
const formatOf = ({ steps }: Entry): string | undefined =>
  TABLE_FILE.exec(steps[steps.length - 1])
    ?.slice(1)
    .find(Boolean)
    ?.toLowerCase();
const distinct = <T>(items: readonly T[]): T[] => [...new Set(items)];

function requireOneTable(shards: readonly Entry[], name: string): void {
  const formats = distinct(shards.map(formatOf));
  if (formats.length > 1)
    throw invalidFile(
      name,
      `it holds files of several formats (${showSome(formats)}). Name the files to read.`,
    );
  // Hugging Face names its shards as in train-00000-of-00004.parquet.
  const splits = distinct(
    shards
      .map(({ steps }) => steps[steps.length - 1].split(/[-_.\d]/, 1)[0])
      .filter((word) => SPLIT.test(word)),
  );
  if (splits.length > 1)
    throw invalidFile(
      name,
      `it holds the parts ${showSome(splits)} of a data set, which are not shards of one table. Name the files to read.`,
    );
}

export async function listFolder(folder: string, notes: string[]): Promise<Listing> {
  const name = showPath(folder);
  const all: Entry[] = [];
  await walk(folder, [], [], all);
  if (all.some(({ steps }) => steps[0] === '_delta_log'))
    throw invalidFile(
      name,
      'it is a Delta table, whose files also hold rows that were deleted. Save it as plain Parquet.',
    );
  // Spark and Hadoop keep their own records in such files as _SUCCESS.
  const isOfWriter = ({ steps }: Entry): boolean =>
    steps.some((step) => step.startsWith('_') && !PARTITION.test(step));
  const visible = all.filter((file) => !isOfWriter(file));
  const shards = visible.filter(
    (file) => formatOf(file) && file.steps.slice(0, -1).every((step) => PARTITION.test(step)),
  );
  const inSubfolders = all.filter(({ steps }) => steps.length > 1);
  const subfolders = distinct(inSubfolders.map(({ steps }) => steps[0]));
  const holdsTexts = inSubfolders.some(
    (file) => !formatOf(file) && !isOfWriter(file) && !PARTITION.test(file.steps[0]),
  );
  const keep = (holds: Listing['holds'], files: readonly Entry[], among: readonly Entry[]): Listing => {
    const kept = new Set(files);
    const others = among.filter((file) => !kept.has(file));
    if (others.length > 0) notes.push(`${name}: left out ${showSome(others.map(nameOf))}.`);
    return { holds, files };
  };

  if (shards.length > 0 && !(holdsTexts && subfolders.length > 1)) {
    requireOneTable(shards, name);
    return keep('shards', shards, visible);
  }
  if (visible.length === 0) throw asAccessFault(name, 'it is a folder with no files to read');
  if (inSubfolders.length === 0) return { holds: 'texts', files: all };
  const table = inSubfolders.find(formatOf);
  if (table && 2 * inSubfolders.filter(formatOf).length > inSubfolders.length)
    throw invalidFile(
      name,
      `its subfolders hold tables, such as ${show(nameOf(table))}, and not texts. Name the files to read.`,
    );
  const split = inSubfolders.find(({ steps }) => steps.length > 2 && SPLIT.test(steps[0]));
  if (split)
    throw invalidFile(
      name,
      `${show(split.steps[0])} looks like a part of a data set, and not a class. Give the folder that has a subfolder for each class.`,
    );
  return keep('texts', inSubfolders, all);
}
