// A sheet of an Excel workbook, read by the rules for the same cells in a CSV file.
import { show } from '@ortholearn/core';
import { requireMemory } from '@ortholearn/linalg';
import { BYTES_PER_CELL, type Plan, type Table, count, invalidFile } from '@ortholearn/tables';
import type { LoadOptions } from '../../options.ts';
import type { Source } from '../../source/bytes.ts';
import type { ZipEntry } from '../../source/zip.ts';
import { findHeader } from '../csv/header.ts';
import type { CsvRecord } from '../csv/records.ts';
import { CsvRows } from '../csv/rows.ts';
import { SAMPLE_ROWS, sampleOf } from '../csv/sample.ts';
import { type SheetRow, readCells, showAddress } from './cells.ts';
import { likeliestSheet, namedSheet } from './choose-sheet.ts';
import { fillAcross, fillDown } from './merges.ts';
import { readWorkbook } from './workbook.ts';

/** A few cells beyond this many empty columns are no part of the table. */
const WIDEST_GAP = 100;
/** Text cells that may be numbers are judged as in a file with commas. */
const DELIMITER = ',';

/** The columns from the first that is filled to the last, without any that hold only stray cells far to the right. */
function columnsOf(rows: readonly SheetRow[], source: Source): { start: number; end: number } {
  const filled: (number | undefined)[] = [];
  for (const { cells } of rows) cells.forEach((_, column) => (filled[column] = (filled[column] ?? 0) + 1));
  const columns = Object.keys(filled).map(Number);
  const cellsIn = (some: readonly number[]): number =>
    some.reduce((sum, column) => sum + (filled[column] ?? 0), 0);
  const gap = columns.findIndex((column, i) => i > 0 && column - columns[i - 1] > WIDEST_GAP);
  const hasStrays =
    gap > 0 && cellsIn(columns.slice(gap)) < Math.min(rows.length, cellsIn(columns.slice(0, gap)));
  if (!hasStrays) return { start: columns[0], end: filled.length };
  const { line } = rows.find(({ cells }) => columns[gap] in cells) as SheetRow;
  source.note(
    `left out ${count(cellsIn(columns.slice(gap)), 'cell')} far to the right of the table, at ${showAddress({ line, column: columns[gap] })}.`,
  );
  return { start: columns[0], end: columns[gap - 1] + 1 };
}

export async function readXlsx(
  entries: readonly ZipEntry[],
  source: Source,
  plan: Plan,
  options: LoadOptions,
): Promise<Table> {
  const book = await readWorkbook(entries, source);
  const { name, part } =
    options.sheet === undefined
      ? await likeliestSheet(book, source, plan)
      : namedSheet(book, options.sheet, source.name);
  if (book.sheets.length > 1) source.name += `, sheet ${show(name)}`;
  if (!part) throw invalidFile(source.name, 'it is a chart or another kind of sheet that has no cells.');

  const sheet = await readCells(part, book, source);
  const { uncomputed } = sheet;
  if (uncomputed.length > 0) {
    source.note(
      `no value is saved for ${count(uncomputed.length, 'formula')}, the first in ${showAddress(uncomputed[0])}. ` +
        'Such cells are read as empty, until a spreadsheet program saves the workbook.',
    );
  }
  fillDown(sheet, source.name);
  const kept = sheet.rows.filter(({ line }) => line > (options.skipLines ?? 0));
  if (kept.length === 0) throw invalidFile(source.name, 'it has no rows.');
  const { start, end } = columnsOf(kept, source);
  requireMemory(kept.length * (end - start) * BYTES_PER_CELL, `Reading ${source.name}`);
  const recordOf = ({ line, cells }: SheetRow): CsvRecord => {
    const content = [];
    for (let column = start; column < end; column++) content.push(cells[column] ?? '');
    return { line, content };
  };

  const sample = sampleOf(kept.slice(0, SAMPLE_ROWS).map(recordOf), DELIMITER);
  const header = findHeader(sample, source, plan, options.header, end - start);
  const headerRow = kept.find(({ line }) => line === header.lastLine);
  if (headerRow) fillAcross(sheet, headerRow);
  const rows = new CsvRows(header, DELIMITER, source, plan, options.decimal);
  for (let first = 0; first < kept.length; first += SAMPLE_ROWS)
    rows.add(kept.slice(first, first + SAMPLE_ROWS).map(recordOf));
  return rows.finish();
}
