// A sheet of an Excel workbook, read by the rules for the same cells in a CSV file.
import { show, suggest } from '@ortholearn/core';
import { OrtholearnError, formatBytes, requireMemory } from '@ortholearn/linalg';
import {
  BYTES_PER_CELL,
  LIMITS,
  type Plan,
  type Table,
  fold,
  invalidFile,
  overLimit,
  setting,
  showSome,
} from '@ortholearn/tables';
import type { LoadOptions } from '../options.ts';
import type { Source } from '../source/bytes.ts';
import { asFileFault, library } from '../source/library.ts';
import type { ZipEntry } from '../source/zip.ts';
import { tableOfCells } from './csv/read.ts';

interface Sheet {
  sheet: string;
  data: unknown[][];
}

const FILLED_CELL = /<(?:\w+:)?c\s(?:[^<>]*?\s)?r=["']([A-Z]+)(\d+)["'][^<>]*(?<!\/)>/g;
const ROW = /<(?:\w+:)?row\s(?:[^<>]*?\s)?r=["'](\d+)/g;
/** A value in a list of a row's values, and then its text. */
const HEAP_BYTES_PER_CELL = 48;
const HEADER_ROWS = 20;

const columnNumber = (letters: string): number =>
  Array.from(letters).reduce((number, letter) => 26 * number + Number.parseInt(letter, 36) - 9, 0);

/** The library fills in the rectangle around a sheet's cells, so two cells far apart could ask for any amount of memory. */
async function cellsSpannedBy(entry: ZipEntry): Promise<number> {
  let [rows, filledRows, columns, unfinished] = [0, 0, 0, ''];
  for await (const chunk of entry.bytes()) {
    const text = unfinished + chunk.toString('latin1');
    for (const [, row] of text.matchAll(ROW)) rows = Math.max(rows, Number(row));
    for (const [, letters, row] of text.matchAll(FILLED_CELL)) {
      columns = Math.max(columns, columnNumber(letters));
      filledRows = Math.max(filledRows, Number(row));
    }
    unfinished = text.slice(-1000);
  }
  return rows + filledRows * columns;
}

async function requireRoom(entries: readonly ZipEntry[], source: Source): Promise<void> {
  let [cells, length] = [0, 0];
  for (const entry of entries.filter(({ name }) => /\.(?:xml|rels)$/.test(name))) {
    if (entry.size > LIMITS.documentLength) {
      throw overLimit(
        `${source.name} has a part of more than the limit of ${formatBytes(LIMITS.documentLength)}. Save the sheet as CSV.`,
      );
    }
    length += entry.size;
    cells += await cellsSpannedBy(entry);
  }
  requireMemory(3 * length + cells * (HEAP_BYTES_PER_CELL + BYTES_PER_CELL), `Reading ${source.name}`);
  source.checkHeap(length + cells * HEAP_BYTES_PER_CELL);
}

function namedSheet(sheets: readonly Sheet[], choice: string | number, file: string): Sheet {
  const names = sheets.map(({ sheet }) => sheet);
  const found = [
    names.indexOf(String(choice)),
    names.map(fold).indexOf(fold(String(choice))),
    Number(choice) - 1,
  ];
  const position = found.slice(typeof choice === 'number' ? 2 : 0).find((each) => each in names);
  if (position !== undefined) return sheets[position];
  throw new OrtholearnError(
    'INVALID_OPTION',
    `${file} has no sheet ${show(choice)}, only ${showSome(names, 10)}.${suggest(String(choice), names)}`,
  );
}

/** The first sheet among those that have most of the columns which the user named. */
function likeliestSheet(sheets: readonly Sheet[], source: Source, plan: Plan): Sheet {
  const filled = sheets.filter(({ data }) => data.length > 0);
  if (filled.length === 0) throw invalidFile(source.name, 'it has no rows.');
  const expected = new Set(plan.expectedNames.filter((name) => name !== 'id').map(fold));
  const hitsIn = (row: readonly unknown[]): number =>
    row.filter((cell) => typeof cell === 'string' && expected.has(fold(cell))).length;
  const hits = filled.map(({ data }) => Math.max(...data.slice(0, HEADER_ROWS).map(hitsIn)));
  const chosen = filled[hits.indexOf(Math.max(...hits))];
  const others = filled.filter((each) => each !== chosen).map(({ sheet }) => sheet);
  if (others.length > 0)
    source.note(
      `read the sheet ${show(chosen.sheet)}, and not ${showSome(others)}. For another, set ${setting('sheet', 'NAME')}.`,
    );
  return chosen;
}

function textOf(value: unknown, decimal: string): string {
  if (typeof value === 'number') return String(value).replace('.', decimal);
  if (value instanceof Date) return (value.toJSON() as string | null)?.replace('T00:00:00.000Z', '') ?? '';
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : '';
}

export async function readXlsx(
  content: Buffer,
  entries: readonly ZipEntry[],
  source: Source,
  plan: Plan,
  options: LoadOptions,
): Promise<Table> {
  await requireRoom(entries, source);
  const { readSheets } = await library('read-excel-file', async () => {
    const loaded = (await import('read-excel-file/universal')).default;
    // Where the package is required, its default export lies one level down.
    return {
      readSheets: typeof loaded === 'function' ? loaded : (loaded as { default: typeof loaded }).default,
    };
  });
  const sheets: Sheet[] = await readSheets(new Uint8Array(content).buffer).catch((cause: unknown) => {
    throw asFileFault(source, 'workbook', cause);
  });
  const { sheet, data } =
    options.sheet === undefined
      ? likeliestSheet(sheets, source, plan)
      : namedSheet(sheets, options.sheet, source.name);

  // A table need not start in the first column.
  const starts = data.map((row) => row.findIndex((cell) => cell !== null)).filter((start) => start >= 0);
  const margin = starts.reduce((least, start) => Math.min(least, start), Infinity);
  const records = data
    .map((row, i) => ({
      line: i + 1,
      content: row.slice(margin).map((cell) => textOf(cell, options.decimal ?? '.')),
    }))
    .slice(options.skipLines ?? 0);
  if (sheets.length > 1) source.name += `, sheet ${show(sheet)}`;
  return tableOfCells(records, source, plan, options);
}
