// Which characters separate the cells and mark the decimals.
import { show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { type Decimal, ambiguousFile, atLine, isNumeral, setting, writtenNumber } from '@ortholearn/tables';
import type { LineBatch } from '../../source/lines.ts';
import { type CsvLibrary, RecordSplitter } from './records.ts';
import { type SampleRow, sampleOf, usualWidth } from './sample.ts';

const DELIMITERS = [',', '\t', ';', '|', ' '];
const SNIFFED_LINES = 100;

/** The delimiter that gives most rows one width, and of those the one that leaves most cells numbers. */
export function detectDelimiter(batch: LineBatch, library: CsvLibrary): string {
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
  return candidates.at(0)?.delimiter ?? inFirstLine ?? ',';
}

/** Whether the delimiter parts the items of lists, and not cells: the rows then differ in width. */
export function isOneColumn({ lines }: LineBatch, library: CsvLibrary, delimiter: string): boolean {
  const rows = trySample(lines.slice(0, SNIFFED_LINES), new RecordSplitter(library, delimiter, ''));
  if (lines.slice(1, SNIFFED_LINES).every((line) => /^(?:\[.*\]|\s*)$/.test(line))) return true;
  const width = usualWidth(rows);
  const irregular = rows.filter(({ cells }) => cells.length !== width).length;
  return (
    (irregular > 0 && rows.filter(({ cells }) => cells.length === 1).length > 1) ||
    irregular > rows.length / 5
  );
}

function trySample(lines: string[], splitter: RecordSplitter): SampleRow[] {
  try {
    return sampleOf(splitter.split({ lines, first: 1 }), splitter);
  } catch (error) {
    if (error instanceof OrtholearnError) return [];
    throw error;
  }
}

/**
 * The mark that the sample's numbers prove, as 0,5 and 1.25 do and 1,250 does not.
 * Without one, numbers are read with a point and no grouping.
 */
export function detectDecimal(
  rows: readonly SampleRow[],
  delimiter: string,
  file: string,
): Decimal | undefined {
  const proven = new Set<Decimal>();
  let doubtful: { cell: string; line: number } | undefined;
  for (const { cells, line } of rows) {
    for (const cell of cells.filter((each) => /[.,]/.test(each))) {
      const marks = (['.', ','] as const).filter((mark) => !Number.isNaN(writtenNumber(cell, mark)));
      if (marks.length === 1 && cell.includes(marks[0])) proven.add(marks[0]);
      // Semicolons are what spreadsheets write where the point groups thousands.
      if (marks.length === 2 && (cell.includes(',') || delimiter === ';')) doubtful ??= { cell, line };
    }
  }
  if (proven.size === 0 && doubtful) {
    throw ambiguousFile(
      atLine(file, doubtful.line),
      `${show(doubtful.cell)} may have decimals or thousands. Set ${setting('decimal', ', or --decimal .')}.`,
    );
  }
  return proven.size === 1 ? [...proven][0] : undefined;
}
