// What the program that wrote a Parquet file left in its metadata.
import { isPlainObject } from '@ortholearn/core';
import { type Header, INDEX_NAME, tidyName } from '@ortholearn/tables';
import type { FileMetaData } from 'hyparquet';
import { type Range, indexOfLevels } from '../pandas-index.ts';

/** Metadata that cannot be read says nothing, and leaves the values as they are stored. */
export function metadataUnder(
  key: string,
  { key_value_metadata: pairs = [] }: FileMetaData,
): Record<string, unknown> {
  try {
    const described: unknown = JSON.parse(pairs.find((pair) => pair.key === key)?.value ?? '{}');
    return isPlainObject(described) ? described : {};
  } catch {
    return {};
  }
}

/** An index without a name has the one that it would have in a CSV file. */
export const columnName = (stored: string): string =>
  stored === '__index_level_0__' ? INDEX_NAME : tidyName(stored);

const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** A range of whole numbers is described and not stored. It names the rows only if it has a name itself. */
function namedRange(
  described: unknown,
  names: readonly string[],
  rows: number,
): (Range & { name: string }) | undefined {
  if (!isPlainObject(described) || typeof described.name !== 'string' || names.includes(described.name))
    return undefined;
  const [start, stop, step] = [described.start, described.stop, described.step].map(Number);
  // Another program may have filtered the rows and kept the metadata.
  return Math.ceil((stop - start) / step) === rows
    ? { name: tidyName(described.name), start, step }
    : undefined;
}

export function describedByPandas(
  metadata: FileMetaData,
  names: readonly string[],
): { index: Header['index']; range: Range | undefined; categoricals: string[] } {
  const { index_columns: indexColumns, columns } = metadataUnder('pandas', metadata);
  const levels = listIn(indexColumns)
    .filter((level) => typeof level === 'string')
    .map(columnName);
  const range = namedRange(listIn(indexColumns)[0], names, Number(metadata.num_rows));
  const stored = levels.filter((level) => names.includes(level));
  return {
    index: range ? { name: range.name, levels: [] } : indexOfLevels(stored, names),
    range,
    categoricals: listIn(columns)
      .filter(isPlainObject)
      .filter((column) => column.pandas_type === 'categorical')
      .map((column) => columnName(String(column.field_name ?? column.name))),
  };
}
