// The files and folders of one input, to one table.
import { showPath } from '@ortholearn/node';
import { type OpenTable, type Plan, type Table, count, invalidFile, joinTables } from '@ortholearn/tables';
import type { LoadOptions } from '../options.ts';
import { Source } from '../source/bytes.ts';
import { FileRecords } from './file-records.ts';
import { type Entry, PARTITION, isFolder, listFolder } from './folder/listing.ts';
import { readTexts } from './folder/texts.ts';
import { readFile } from './read-table.ts';

type Shard = Table | OpenTable;

const isOpen = (shard: Shard): shard is OpenTable => 'finish' in shard;
const finished = (shard: Shard, notes: string[]): Table => (isOpen(shard) ? shard.finish(notes) : shard);

/** Hive's folders, such as `city=New%20York`, hold a column that their files do not. */
function partitionsOf({ steps }: Entry): Map<string, string | null> {
  const unescaped = (text: string): string =>
    text.replace(/(?:%[\dA-F]{2})+/gi, (escapes) =>
      Buffer.from(escapes.replaceAll('%', ''), 'hex').toString(),
    );
  return new Map(
    steps.slice(0, -1).map((step) => {
      const [, name, value] = PARTITION.exec(step) as RegExpExecArray;
      return [unescaped(name), value === '__HIVE_DEFAULT_PARTITION__' ? null : unescaped(value)];
    }),
  );
}

async function* shardsAt(
  path: string,
  plan: Plan,
  options: LoadOptions,
  notes: string[],
): AsyncGenerator<[Shard, string], void, void> {
  if (!(await isFolder(path))) return yield [await readFile(new Source(path, notes), plan, options), path];
  const { holds, files } = await listFolder(path, notes);
  if (holds === 'texts') return yield [await readTexts(path, files, plan, options, notes), path];
  if (files.length > 1)
    notes.push(`${showPath(path)}: its ${count(files.length, 'file')} are read as one table.`);
  for (const file of files) {
    const source = Object.assign(new Source(file.path, notes), { constants: partitionsOf(file) });
    const shard = await readFile(source, plan, options);
    if (source.constants.size > 0 && shard.rows > 0 && !(shard instanceof FileRecords))
      throw invalidFile(
        source.name,
        "the column in its folder's name can be added only to Parquet and JSON. Save the table without partitions.",
      );
    yield [shard, file.path];
  }
}

/** The rows of all the files, in order. */
export async function readTable(
  paths: readonly string[],
  plan: Plan,
  options: LoadOptions,
  notes: string[],
): Promise<Table> {
  const shards: Shard[] = [];
  const empty: [Shard, string][] = [];
  for (const path of paths) {
    for await (const [shard, file] of shardsAt(path, plan, options, notes)) {
      const last = shards.at(-1);
      if (shard.rows === 0) empty.push([shard, file]);
      else if (!(last && isOpen(last) && isOpen(shard) && last.append(shard))) shards.push(shard);
    }
  }
  if (shards.length === 0)
    throw invalidFile(finished(empty[0][0], notes).header.file, 'it has a header but no rows.');
  for (const [, file] of empty) notes.push(`${showPath(file)}: it has no rows, and adds none.`);
  return shards.map((shard) => finished(shard, notes)).reduce(joinTables);
}

/** Hands a file's rows to `takeRows` in batches, and gives those that are left. A folder is read at once. */
export async function readLastRows(
  path: string,
  plan: Plan,
  takeRows: Plan['takeRows'],
  options: LoadOptions,
  notes: string[],
): Promise<Table> {
  if (await isFolder(path)) return readTable([path], plan, options, notes);
  return finished(await readFile(new Source(path, notes), Object.assign(plan, { takeRows }), options), notes);
}
