// Tells a file's format and hands it to that format's reader.
import { type OpenTable, type Plan, type Table, invalidFile, showSome } from '@ortholearn/tables';
import type { LoadOptions } from '../options.ts';
import { type Source, peek } from '../source/bytes.ts';
import { placed, readLines, readText } from '../source/lines.ts';
import { withZipEntries } from '../source/zip.ts';
import { readArff } from './arff/read.ts';
import { readCsv } from './csv/read.ts';
import { readJsonDocument } from './json/document.ts';
import { readJsonLines } from './json/lines.ts';
import { looksLikeLibsvm, readLibsvm } from './libsvm.ts';
import { NPY_MAGIC, readNpyHeader } from './npy/header.ts';
import { readNpz } from './npy/npz.ts';
import { readNpy } from './npy/read.ts';
import { PARQUET_MAGIC, readParquet } from './parquet/read.ts';
import { looksLikeTextLines, readTextLines } from './text-lines.ts';
import { readXlsx } from './xlsx/read.ts';

const ZIP_MAGIC = 'PK\x03\x04';
const OTHER_FORMATS = [
  ['\xd0\xcf\x11\xe0', 'an old Excel workbook (.xls), or one with a password'],
  ['ARROW1', 'an Arrow or Feather file'],
  ['\xff\xff\xff\xff', 'an Arrow stream'],
  ['\x89HDF', 'an HDF5 file'],
  ['MATLAB 5.0', 'a MATLAB file'],
  ['%PDF-', 'a PDF file'],
  ['BZh91AY', 'compressed with bzip2'],
  ['\xfd7zXZ', 'compressed with xz'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd'],
] as const;
/** A first batch with fewer lines than this, and no long ones, is the whole file. */
const FEW_LINES = 100;
const SAVE_AS = 'Save the data as CSV, xlsx, Parquet, JSON, ARFF, LIBSVM, .npy or .npz.';

const extensionOf = ({ path }: Source): string => /\.(\w+)(?:\.gz)?$/i.exec(path)?.[1].toLowerCase() ?? '';

type LineReader = (...given: Parameters<typeof readCsv>) => Promise<Table | OpenTable>;

/** A file with nothing in it, which is an error unless it is one of several shards. */
function noRows({ name }: Source, fault: string): OpenTable {
  return {
    rows: 0,
    append: () => false,
    finish() {
      throw invalidFile(name, fault);
    },
  };
}

function lineReader(
  extension: string,
  lines: readonly string[],
  plan: Plan,
  options: LoadOptions,
): LineReader {
  const opening = lines.find((line) => /^\s*[^\s%]/.test(line)) ?? '';
  if (/^\s*@(?:relation|attribute)\s/i.test(opening) || extension === 'arff') return readArff;
  if (/^\s*\{\s*"/.test(opening) || /^(?:jsonl?|ndjson)$/.test(extension)) return readJsonLines;
  if (/^(?:svm|libsvm|svmlight)$/.test(extension) || looksLikeLibsvm(lines)) return readLibsvm;
  return looksLikeTextLines(lines, extension, plan, options) ? readTextLines : readCsv;
}

/** Whether the text is one JSON value, or values that are not each on a line. */
function isJsonDocument(extension: string, start: string, { isLabelsFile }: Plan): boolean {
  if (/^\s*\{\s*"/.test(start)) {
    const isByLine = /^\s*\{.*\}[ \t]*[\r\n]\s*\S/.test(start);
    return !isByLine && (!/^(?:jsonl|ndjson)$/.test(extension) || /^\s*\{\s*[\r\n]/.test(start));
  }
  const isNamedJson = extension.includes('json');
  if (isNamedJson && /^\s*\[.*\][ \t]*[\r\n]\s*\[/.test(start)) return false;
  if (isLabelsFile && extension === 'json') return start.trimStart().startsWith('[');
  return isNamedJson
    ? /^\s*\[\s*[[{\]]/.test(start)
    : !/^[ct]sv$/.test(extension) && /^\s*\[\s*(?:\{\s*"|\[[^,\]]*,.*?\]\s*,\s*\[)/.test(start);
}

async function readTextFile(
  chunks: AsyncIterable<Buffer>,
  source: Source,
  plan: Plan,
  options: LoadOptions,
): Promise<Table | OpenTable> {
  const [start = '', texts] = await peek(readText(chunks, source, options.encoding)).catch(
    (error: unknown) => {
      throw placed(error, source, 1);
    },
  );
  const extension = extensionOf(source);
  if (isJsonDocument(extension, start, plan))
    return readJsonDocument(texts, start.trimStart().startsWith('['), source, plan);
  const [opening, batches] = await peek(readLines(texts, source));
  const lines = opening?.lines ?? [];
  if (lines.length < FEW_LINES && lines.every((line) => line === ''))
    return noRows(source, 'it has no rows.');
  return lineReader(extension, lines, plan, options)(batches, source, plan, options);
}

async function readArchive(
  chunks: AsyncIterable<Buffer>,
  source: Source,
  plan: Plan,
  options: LoadOptions,
): Promise<Table> {
  const content = await source.wholeUnlessSeekable(chunks);
  return withZipEntries(source, content, async (entries) => {
    const names = entries.map(({ name }) => name);
    if (names.includes('xl/workbook.xml')) return readXlsx(entries, source, plan, options);
    if (names.length > 0 && names.every((name) => name.endsWith('.npy')))
      return readNpz(entries, source, plan);
    throw invalidFile(
      source.name,
      `it is a zip archive of ${showSome(names)}, and no .xlsx or .npz file. Unpack it first.`,
    );
  });
}

export async function readFile(source: Source, plan: Plan, options: LoadOptions): Promise<Table | OpenTable> {
  const [first, chunks] = await peek(source.bytes());
  try {
    if (!first) return noRows(source, 'the file is empty.');
    const start = first.toString('latin1', 0, 16);
    const extension = extensionOf(source);
    if (start.startsWith(NPY_MAGIC))
      return await readNpy(readNpyHeader(first, source.name), chunks, source.name, plan);
    if (start.startsWith(ZIP_MAGIC)) return await readArchive(chunks, source, plan, options);
    // A CSV file's first name may be PAR1 too, but no control character follows it.
    if (start.startsWith(PARQUET_MAGIC) && (extension === 'parquet' || start[4] === '\x15'))
      return await readParquet(chunks, source, plan);
    const other = OTHER_FORMATS.find(([magic]) => start.startsWith(magic))?.[1];
    if (other) throw invalidFile(source.name, `it is ${other}. ${SAVE_AS}`);
    if (['npy', 'npz', 'parquet'].includes(extension))
      throw invalidFile(source.name, `it does not start as a .${extension} file does.`);
    return await readTextFile(chunks, source, plan, options);
  } finally {
    await chunks.return(undefined);
  }
}
