// Tells a file's format and hands it to that format's reader.
import { type Plan, type Table, invalidFile, joinTables } from '@ortholearn/tables';
import type { LoadOptions } from '../options.ts';
import { Source, peek } from '../source/bytes.ts';
import { readLines } from '../source/lines.ts';
import { readArff } from './arff/read.ts';
import { readCsv } from './csv/read.ts';
import { readJsonLines } from './json-lines.ts';
import { NPY_MAGIC, readNpyHeader } from './npy/header.ts';
import { readNpy } from './npy/read.ts';

const OTHER_FORMATS = [
  ['PK\x03\x04', 'a zip archive, such as .xlsx or .npz'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook'],
  ['PAR1\x15', 'a Parquet file'],
  ['\x89HDF', 'an HDF5 file'],
  ['MATLAB 5.0', 'a MATLAB file'],
  ['%PDF-', 'a PDF file'],
  ['BZh91AY', 'compressed with bzip2'],
  ['\xfd7zXZ', 'compressed with xz'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd'],
] as const;

function textReader(path: string, lines: readonly string[]): typeof readCsv {
  const opening = lines.find((line) => /^\s*[^\s%]/.test(line)) ?? '';
  if (/^\s*@(?:relation|attribute)\s/i.test(opening) || /\.arff(?:\.gz)?$/i.test(path)) return readArff;
  if (/^\s*\{\s*"/.test(opening) || /\.(?:jsonl?|ndjson)(?:\.gz)?$/i.test(path)) return readJsonLines;
  return readCsv;
}

async function readFile(source: Source, plan: Plan, options: LoadOptions): Promise<Table> {
  const [first, chunks] = await peek(source.bytes());
  try {
    if (!first) throw invalidFile(source.name, 'the file is empty.');
    const start = first.toString('latin1', 0, 16);
    if (start.startsWith(NPY_MAGIC))
      return await readNpy(readNpyHeader(first, source.name), chunks, source, plan);
    if (/\.npy(?:\.gz)?$/i.test(source.path))
      throw invalidFile(source.name, 'it does not start as a .npy file does.');
    const other = OTHER_FORMATS.find(([magic]) => start.startsWith(magic))?.[1];
    if (other)
      throw invalidFile(source.name, `it is ${other}. Save the data as CSV, ARFF, JSON Lines or .npy.`);

    const [opening, batches] = await peek(readLines(chunks, source, options.encoding));
    return await textReader(source.path, opening?.lines ?? [])(batches, source, plan, options);
  } finally {
    await chunks.return(undefined);
  }
}

/** The rows of all the files, in order. */
export async function readTable(
  paths: readonly string[],
  plan: Plan,
  options: LoadOptions,
  notes: string[],
): Promise<Table> {
  const tables = [];
  for (const path of paths) {
    const table = await readFile(new Source(path, notes), plan, options);
    if (table.rows === 0) throw invalidFile(table.header.file, 'it has a header but no rows.');
    tables.push(table);
  }
  return tables.reduce(joinTables);
}
