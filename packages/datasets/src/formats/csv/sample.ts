// The first rows of a file, from which its layout is worked out.
import { type CsvRecord, cellsOf } from './records.ts';

export interface SampleRow {
  readonly line: number;
  readonly cells: readonly string[];
}

export const SAMPLE_ROWS = 200;
const SAMPLE_CELLS = 200_000;
/** However wide the file is, a header is judged against some rows. */
const FEWEST_ROWS = 3;

export const isFilled = (cell: string): boolean => cell !== '';

/** Leaves out empty rows. */
export function sampleOf(records: readonly CsvRecord[], delimiter: string): SampleRow[] {
  const rows: SampleRow[] = [];
  let total = 0;
  for (const record of records) {
    const cells = cellsOf(record, delimiter);
    if (!cells.some(isFilled)) continue;
    rows.push({ line: record.line, cells });
    total += cells.length;
    if (rows.length === SAMPLE_ROWS || (total > SAMPLE_CELLS && rows.length >= FEWEST_ROWS)) break;
  }
  return rows;
}

/** The most common number of cells in a row; of equally common ones, the largest. */
export function usualWidth(rows: readonly SampleRow[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]).at(0)?.[0] ?? 0;
}

/** The number of cells without the empty ones at the end. */
export const filledWidth = ({ cells }: SampleRow): number => cells.findLastIndex(isFilled) + 1;
