import { type Plan, type Table, invalidFile } from '@ortholearn/tables';
import type { LoadOptions } from '../../options.ts';
import type { Source } from '../../source/bytes.ts';
import type { LineBatch } from '../../source/lines.ts';
import { detectDelimiter, isOneColumn } from './dialect.ts';
import { findHeader } from './header.ts';
import { type CsvLibrary, type CsvRecord, RecordSplitter } from './records.ts';
import { CsvRows } from './rows.ts';
import { SAMPLE_ROWS, sampleOf } from './sample.ts';
import { withoutComments } from './savetxt.ts';

/** Excel's way to state the delimiter. */
const DELIMITER_LINE = /^"?sep=([^"])"?\s*$/i;
/** A delimiter that leaves each line whole, since text does not hold it. */
const NO_DELIMITER = '\0';
const TSV_NAME = /\.(?:tsv|tab)(?:\.gz)?$/i;

function without(lineCount: number, { lines, first }: LineBatch): LineBatch {
  const dropped = Math.max(0, lineCount - first + 1);
  return { lines: lines.slice(dropped), first: first + dropped };
}

/** Works out from the first lines how all are split, and gives the first lines that hold cells. */
function startText(first: LineBatch, library: CsvLibrary, source: Source, plan: Plan, options: LoadOptions) {
  const comments = withoutComments(first, source, plan, options);
  const opening = comments?.opening ?? first;
  const stated = DELIMITER_LINE.exec(opening.lines.at(0) ?? '')?.[1];
  const batch = stated ? without(opening.first, opening) : opening;
  const detected = (): string => {
    if (comments?.hasNames) return comments.delimiter;
    const likeliest = detectDelimiter(batch, library) ?? (TSV_NAME.test(source.path) ? '\t' : ',');
    return plan.isLabelsFile && isOneColumn(batch, library, likeliest) ? NO_DELIMITER : likeliest;
  };
  const splitter = new RecordSplitter(library, options.delimiter ?? stated ?? detected(), source.name);
  return { batch, splitter, comments };
}

export async function readCsv(
  batches: AsyncIterable<LineBatch>,
  source: Source,
  plan: Plan,
  options: LoadOptions,
): Promise<Table> {
  const library = await import('csv-parse/sync');
  let text: ReturnType<typeof startText> | undefined;
  let rows: CsvRows | undefined;
  let waiting: CsvRecord[] = [];

  /** Finds the header once there are records enough to judge it by, which an open quote may hold back. */
  const take = ({ splitter, comments }: NonNullable<typeof text>, records: CsvRecord[]): void => {
    if (rows) return rows.add(records);
    waiting = waiting.concat(records);
    if (splitter.isOpen && waiting.length < SAMPLE_ROWS) return;
    const sample = sampleOf(waiting, splitter.delimiter);
    const opening = waiting.splice(0);
    // After nothing but empty rows, the layout is worked out again.
    if (sample.length === 0) return void (text = splitter.isOpen ? text : undefined);
    const header = findHeader(sample, source, plan, comments?.hasNames || options.header);
    rows = new CsvRows(header, splitter.delimiter, source, plan, options.decimal);
    rows.add(opening);
  };

  for await (const whole of batches) {
    let batch = without(options.skipLines ?? 0, whole);
    if (text) batch = text.comments?.tidy(batch) ?? batch;
    else ({ batch } = text = startText(batch, library, source, plan, options));
    take(text, text.splitter.split(batch));
    if (rows?.log.hasBatch) await plan.takeRows?.(rows.drain());
  }
  if (text) take(text, text.splitter.end());
  if (!rows) throw invalidFile(source.name, 'it has no rows.');
  for (const note of text?.splitter.notes ?? []) source.note(note);
  return rows.finish();
}
