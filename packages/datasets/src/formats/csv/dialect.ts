// Which character separates the cells.
import { OrtholearnError } from '@ortholearn/linalg';
import { isNumeral } from '@ortholearn/tables';
import type { LineBatch } from '../../source/lines.ts';
import { type CsvLibrary, type CsvRecord, RecordSplitter } from './records.ts';
import { type SampleRow, sampleOf, usualWidth } from './sample.ts';

export const DELIMITERS = [',', '\t', ';', '|', ' '];
const SNIFFED_LINES = 100;

/** The delimiter that gives most rows one width, and of those the one that leaves most cells numbers. */
export function detectDelimiter(batch: LineBatch, library: CsvLibrary): string | undefined {
  const lines = batch.lines.filter((line) => line.trim() !== '').slice(0, SNIFFED_LINES);
  const present = DELIMITERS.filter((delimiter) => lines.some((line) => line.includes(delimiter)));
  const candidates = present.flatMap((delimiter) => {
    const rows = trySample(lines, new RecordSplitter(library, delimiter, ''));
    const width = usualWidth(rows);
    const regular = rows.filter(({ cells }) => cells.length === width);
    const numeric = regular.flatMap(({ cells }) => cells).filter(isNumeral).length / (width * regular.length);
    // Spaces are everywhere in text, so they separate cells only in a file of numbers.
    if (width < 2 || (delimiter === ' ' && numeric < 0.75)) return [];
    return [{ delimiter, regular: regular.length, numeric }];
  });
  candidates.sort((a, b) => b.regular - a.regular || b.numeric - a.numeric);
  // A broken quote spoils the sample. The first line then decides, so that the fault is reported as it is.
  const inFirstLine = present.find((delimiter) => delimiter !== ' ' && lines[0].includes(delimiter));
  return candidates.at(0)?.delimiter ?? inFirstLine;
}

/** Whether the delimiter parts the items of lists, and not cells: the rows then have one cell, or differ in width. */
export function isOneColumn({ lines }: LineBatch, library: CsvLibrary, delimiter: string): boolean {
  const rows = trySample(lines.slice(0, SNIFFED_LINES), new RecordSplitter(library, delimiter, ''));
  if (lines.slice(1, SNIFFED_LINES).every((line) => /^(?:\[.*\]|\s*)$/.test(line))) return true;
  const width = usualWidth(rows);
  if (width === 1) return true;
  const irregular = rows.filter(({ cells }) => cells.length !== width).length;
  return (
    (irregular > 0 && rows.filter(({ cells }) => cells.length === 1).length > 1) ||
    irregular > rows.length / 5
  );
}

function trySample(lines: string[], splitter: RecordSplitter): SampleRow[] {
  let records: CsvRecord[] = [];
  try {
    records = splitter.split({ lines, first: 1 });
    // The sample may end within a quoted cell, and then the rows above it stand.
    records = records.concat(splitter.end());
  } catch (error) {
    if (!(error instanceof OrtholearnError)) throw error;
  }
  return sampleOf(records, splitter.delimiter);
}
