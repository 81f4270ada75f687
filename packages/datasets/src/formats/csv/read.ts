import { Column, type Plan, type Table, atLine, invalidFile } from '@ortholearn/tables';
import type { LoadOptions } from '../../options.ts';
import type { Source } from '../../source/bytes.ts';
import type { LineBatch } from '../../source/lines.ts';
import { detectDelimiter } from './dialect.ts';
import { findHeader } from './header.ts';
import { type CsvLibrary, RecordSplitter } from './records.ts';
import { CsvRows } from './rows.ts';
import { sampleOf } from './sample.ts';

/** Excel's way to state the delimiter. */
const DELIMITER_LINE = /^"?sep=([^"])"?\s*$/i;

function without(lineCount: number, { lines, first }: LineBatch): LineBatch {
  const dropped = Math.max(0, lineCount - first + 1);
  return { lines: lines.slice(dropped), first: first + dropped };
}

/** Works out the layout from the first lines, and reads them. Undefined if they are all empty. */
function startTable(
  opening: LineBatch,
  library: CsvLibrary,
  source: Source,
  plan: Plan,
  options: LoadOptions,
) {
  const stated = DELIMITER_LINE.exec(opening.lines.at(0) ?? '')?.[1];
  const batch = stated ? without(opening.first, opening) : opening;
  const delimiter = options.delimiter ?? stated ?? detectDelimiter(batch, library);
  const splitter = new RecordSplitter(library, delimiter, source.name);
  const records = splitter.split(batch);
  const sample = sampleOf(records, splitter);
  if (sample.length === 0) {
    splitter.end();
    return undefined;
  }

  const { header, lastHeaderLine } = findHeader(sample, source, plan.expectedNames, options.header);
  const columns = plan.uses(header).map((use, i) => new Column(header.names[i], use));
  const rows = new CsvRows(columns, splitter, source, options.decimal);
  rows.add(records.filter(({ line }) => line > lastHeaderLine));
  return { header, columns, splitter, rows };
}

export async function readCsv(
  batches: AsyncIterable<LineBatch>,
  source: Source,
  plan: Plan,
  options: LoadOptions,
): Promise<Table> {
  const library = await import('csv-parse/sync');
  let table: ReturnType<typeof startTable>;
  for await (const batch of batches) {
    if (table) table.rows.add(table.splitter.split(batch));
    else table = startTable(without(options.skipLines ?? 0, batch), library, source, plan, options);
  }
  if (!table) throw invalidFile(source.name, 'it has no rows.');
  table.splitter.end();
  table.rows.refuseTotals();
  const { note } = table.rows.emptyRows;
  if (note) source.note(note);
  const { header, columns } = table;
  const { lines } = table.rows.log;
  return {
    header,
    columns,
    rows: lines.length,
    isSparse: false,
    placeOf: (row) => atLine(source.name, lines[row]),
  };
}
