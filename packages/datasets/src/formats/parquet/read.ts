// Parquet, a group of rows at a time. The sizes that the file declares are held to the limits before any is read.
import { requireMemory, sum } from '@ortholearn/linalg';
import {
  BYTES_PER_CELL,
  INDEX_NAME,
  LIMITS,
  type Plan,
  RecordTable,
  type Table,
  invalidFile,
  overLimit,
  requireDistinct,
  requireWidth,
  showSome,
} from '@ortholearn/tables';
import type { AsyncBuffer, ColumnMetaData, RowGroup } from 'hyparquet';
import type { Source } from '../../source/bytes.ts';
import { asFileFault, library } from '../../source/library.ts';
import { classNamesIn, withClassNames } from './class-names.ts';
import { codecsFor } from './codecs.ts';

export const PARQUET_MAGIC = 'PAR1';
const PANDAS_INDEX = '__index_level_0__';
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

async function readGroups(content: Buffer | undefined, source: Source, plan: Plan): Promise<Table> {
  const parquet = await library('hyparquet', () => import('hyparquet'));
  const file = content ? inMemory(content) : await parquet.asyncBufferFromFile(source.path);
  const metadata = await parquet.parquetMetadataAsync(file);
  const stored = parquet.parquetSchema(metadata).children.map(({ element }) => element.name);
  const names = stored.map((name) => (name === PANDAS_INDEX ? INDEX_NAME : name));
  requireWidth(names.length, source.name);
  requireDistinct(names, source.name);
  const read = new Set(stored.filter((_, i) => !plan.skips?.(names[i])));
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
  const classNames = classNamesIn(metadata);
  const numbered = [...read].filter((name) => classNames.has(name));
  if (numbered.length > 0)
    source.note(`the numbers in ${showSome(numbered)} are read as the names that the file gives them.`);

  const whole = { name: source.name, progress: 1, checkHeap: () => source.checkHeap() };
  const table = new RecordTable(whole, plan, (row) => `${source.name}, row ${row + 1}`);
  let rowStart = 0;
  for (const group of groups.filter(({ rows }) => rows > 0)) {
    source.checkHeap(valuesIn(group.chunks) * HEAP_BYTES_PER_VALUE + bytesIn(group.chunks));
    const range = { rowStart, rowEnd: rowStart + group.rows };
    const records = await parquet.parquetReadObjects({
      file,
      metadata,
      compressors,
      columns: [...read],
      ...range,
    });
    if (records.length !== group.rows)
      throw invalidFile(source.name, 'it holds fewer rows than it declares.');
    for (const record of records) {
      const values = stored.map((name): unknown => {
        const known = classNames.get(name);
        return !read.has(name) ? null : known ? withClassNames(record[name], known) : record[name];
      });
      table.addValues(names, values, rowStart++);
    }
    await table.offerRows();
  }
  return table.finish();
}

export async function readParquet(chunks: AsyncIterable<Buffer>, source: Source, plan: Plan): Promise<Table> {
  const content = source.isSeekable ? undefined : await source.whole(chunks);
  return readGroups(content, source, plan).catch((cause: unknown) => {
    throw asFileFault(source, 'Parquet file', cause);
  });
}
