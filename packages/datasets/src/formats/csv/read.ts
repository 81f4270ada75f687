import { Column, type Plan, RowLog, type Table, invalidFile } from '@ortholearn/tables';
import type { LoadOptions } from '../../options.ts';
import type { Source } from '../../source/bytes.ts';
import type { LineBatch } from '../../source/lines.ts';
import { drainRows } from '../drain.ts';
import { detectDelimiter, isOneColumn } from './dialect.ts';
import { findHeader } from './header.ts';
import { type CsvLibrary, type CsvRecord, RecordSplitter } from './records.ts';
import { CsvRows } from './rows.ts';
import { sampleOf } from './sample.ts';
import { withoutComments } from './savetxt.ts';

/** Excel's way to state the delimiter. */
const DELIMITER_LINE = /^"?sep=([^"])"?\s*$/i;
/** A delimiter that leaves each line whole, since text does not hold it. */
const NO_DELIMITER = '\0';

function without(lineCount: number, { lines, first }: LineBatch): LineBatch {
  const dropped = Math.max(0, lineCount - first + 1);
  return { lines: lines.slice(dropped), first: first + dropped };
}

/** Finds the header among the first records, and reads the others. Undefined if they are all empty. */
function startTable(
  records: readonly CsvRecord[],
  splitter: RecordSplitter,
  source: Source,
  plan: Plan,
  options: LoadOptions,
) {
  const sample = sampleOf(records, splitter);
  if (sample.length === 0) {
    splitter.end();
    return undefined;
  }
  const { header, lastHeaderLine } = findHeader(sample, source, plan, options.header);
  const columns = plan.uses(header).map((use, i) => new Column(header.names[i], use));
  const rows = new CsvRows(columns, splitter, source, new RowLog(source, plan), options.decimal);
  rows.add(records.filter(({ line }) => line > lastHeaderLine));
  return { header, columns, splitter, rows };
}

function finishTable(started: ReturnType<typeof startTable>, source: Source): Table {
  if (!started) throw invalidFile(source.name, 'it has no rows.');
  const { header, columns, splitter, rows } = started;
  splitter.end();
  rows.refuseTotals();
  const { note } = rows.emptyRows;
  if (note) source.note(note);
  return drainRows(header, columns, rows.log, false);
}

function startText(
  opening: LineBatch,
  library: CsvLibrary,
  source: Source,
  plan: Plan,
  options: LoadOptions,
) {
  const stated = DELIMITER_LINE.exec(opening.lines.at(0) ?? '')?.[1];
  const batch = stated ? without(opening.first, opening) : opening;
  const detected = (): string => {
    const likeliest = detectDelimiter(batch, library);
    return plan.isLabelsFile && isOneColumn(batch, library, likeliest) ? NO_DELIMITER : likeliest;
  };
  const splitter = new RecordSplitter(library, options.delimiter ?? stated ?? detected(), source.name);
  return startTable(splitter.split(batch), splitter, source, plan, options);
}

export async function readCsv(
  batches: AsyncIterable<LineBatch>,
  source: Source,
  plan: Plan,
  options: LoadOptions,
): Promise<Table> {
  const library = await import('csv-parse/sync');
  let table: ReturnType<typeof startTable>;
  let comments: ReturnType<typeof withoutComments>;
  for await (const whole of batches) {
    const batch = without(options.skipLines ?? 0, whole);
    if (table) table.rows.add(table.splitter.split(comments?.tidy(batch) ?? batch));
    else {
      comments = withoutComments(batch, source, plan, options);
      const header = comments?.hasNames || options.header;
      table = startText(comments?.opening ?? batch, library, source, plan, { ...options, header });
    }
    if (table?.rows.log.hasBatch)
      await plan.takeRows?.(drainRows(table.header, table.columns, table.rows.log, false));
  }
  return finishTable(table, source);
}

/** For rows that are already split into cells, as a sheet's are. */
export async function tableOfCells(
  records: readonly CsvRecord[],
  source: Source,
  plan: Plan,
  options: LoadOptions,
): Promise<Table> {
  const splitter = new RecordSplitter(await import('csv-parse/sync'), ',', source.name);
  return finishTable(startTable(records, splitter, source, plan, options), source);
}
