// Parquet, a group of rows at a time. The sizes that the file declares are held to the limits before any is read.
import { requireMemory, sum } from '@ortholearn/linalg';
import {
  BYTES_PER_CELL,
  LIMITS,
  type Plan,
  type OpenTable,
  invalidFile,
  overLimit,
  requireDistinct,
  requireWidth,
  showSome,
  tidyName,
  truthOf,
} from '@ortholearn/tables';
import type { AsyncBuffer, ColumnMetaData, RowGroup } from 'hyparquet';
import type { Source } from '../../source/bytes.ts';
import { asFileFault, library } from '../../source/library.ts';
import { FileRecords } from '../file-records.ts';
import { withRowName } from '../pandas-index.ts';
import { classNamesIn, withClassNames } from './class-names.ts';
import { codecsFor } from './codecs.ts';
import { columnName, describedByPandas } from './metadata.ts';
import { type Converter, converterFor, isDecodable, isFlat } from './values.ts';

export const PARQUET_MAGIC = 'PAR1';
/** A value and its two levels, while its group is being put together. */
const HEAP_BYTES_PER_VALUE = 32;

function inMemory(content: Buffer): AsyncBuffer {
  return {
    byteLength: content.length,
    slice: (start, end) => new Uint8Array(content.subarray(start, end)).buffer,
  };
}

const chunksOf = ({ columns }: RowGroup, names: ReadonlySet<string>): ColumnMetaData[] =>
  columns.flatMap(({ meta_data: chunk }) => (chunk && names.has(chunk.path_in_schema[0]) ? chunk : []));
const valuesIn = (chunks: readonly ColumnMetaData[]): number =>
  sum(chunks.map((chunk) => Number(chunk.num_values)));
const bytesIn = (chunks: readonly ColumnMetaData[]): number =>
  sum(chunks.map((chunk) => Number(chunk.total_uncompressed_size)));

async function readGroups(content: Buffer | undefined, source: Source, plan: Plan): Promise<OpenTable> {
  const parquet = await library('hyparquet', () => import('hyparquet'));
  const file = content ? inMemory(content) : await parquet.asyncBufferFromFile(source.path);
  const metadata = await parquet.parquetMetadataAsync(file);
  const fields = parquet.parquetSchema(metadata).children;
  const stored = fields.map(({ element }) => element.name);
  const names = stored.map(columnName);
  requireWidth(names.length, source.name);
  requireDistinct(names, source.name);
  const whole = {
    name: source.name,
    progress: 1,
    checkHeap: () => source.checkHeap(),
    constants: source.constants,
  };
  const table = new FileRecords(whole, plan, (row) => `${source.name}, row ${row + 1}`);
  const classNames = classNamesIn(metadata);
  const { index, range, categoricals } = describedByPandas(metadata, names);
  const declared = [...categoricals.map((name) => [name, []] as const), ...classNames];
  table.description = {
    index,
    names: new Map<string, readonly string[]>(declared.map(([name, listed]) => [tidyName(name), listed])),
  };
  const named = withRowName(names, index, range);

  const isSkipped = fields.map((field, i) => table.skips(names[i], isFlat(field)));
  const read = new Set(stored.filter((_, i) => !isSkipped[i] && isDecodable(fields[i])));
  const converters = fields.map((field, i): Converter => {
    const known = classNames.get(stored[i]);
    if (!known) return converterFor(field, names[i], plan);
    // A lone class that is asked for as a tag is one tag, whatever marks its name has in it.
    const isTag =
      plan.wantsItems?.(names[i]) && !plan.isLabelsFile && known.some((name) => truthOf(name) === undefined);
    return (value) => {
      const classes = withClassNames(value, known);
      return isTag && typeof classes === 'string' ? [classes] : classes;
    };
  });
  const groups = metadata.row_groups.map((group) => ({
    rows: Number(group.num_rows),
    chunks: chunksOf(group, read),
  }));
  const chunks = groups.flatMap((group) => group.chunks);
  if (sum(groups.map(({ rows }) => rows)) > LIMITS.rows)
    throw overLimit(`${source.name} has more than the limit of ${LIMITS.rows} rows.`);
  source.requireExpansion(bytesIn(chunks), file.byteLength);
  if (!plan.takeRows) requireMemory(valuesIn(chunks) * BYTES_PER_CELL, `Reading ${source.name}`);

  let expanded = 0;
  const compressors = await codecsFor(new Set(chunks.map(({ codec }) => codec)), (length) =>
    source.requireExpansion((expanded += length), file.byteLength),
  );
  const numbered = [...read].filter((name) => classNames.has(name));
  if (numbered.length > 0)
    source.note(`the numbers in ${showSome(numbered)} are read as the names that the file gives them.`);

  let rowStart = 0;
  for (const group of groups.filter(({ rows }) => rows > 0)) {
    source.checkHeap(valuesIn(group.chunks) * HEAP_BYTES_PER_VALUE + bytesIn(group.chunks));
    const records = await parquet.parquetReadObjects({
      file,
      metadata,
      compressors,
      columns: [...read],
      rowStart,
      rowEnd: rowStart + group.rows,
    });
    if (records.length !== group.rows)
      throw invalidFile(source.name, 'it holds fewer rows than it declares.');
    for (const record of records) {
      const values = stored.map((name, i) => converters[i](record[name]));
      table.addValues(named.names, named.valuesOf(values, rowStart), rowStart++);
    }
    await table.offerRows();
  }
  return table;
}

export async function readParquet(
  chunks: AsyncIterable<Buffer>,
  source: Source,
  plan: Plan,
): Promise<OpenTable> {
  const content = await source.wholeUnlessSeekable(chunks);
  return readGroups(content, source, plan).catch((cause: unknown) => {
    throw asFileFault(source, 'Parquet file', cause);
  });
}
