import { type Plan, type OpenTable, atLine } from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import type { LineBatch } from '../../source/lines.ts';
import { parseJson } from './parse.ts';
import { JsonRecords } from './records.ts';

const ONE_A_LINE = ' JSON Lines has one whole record on each line.';

export async function readJsonLines(
  batches: AsyncIterable<LineBatch>,
  source: Source,
  plan: Plan,
): Promise<OpenTable> {
  const placeOf = (line: number) => atLine(source.name, line);
  const table = new JsonRecords(source, plan, placeOf);
  for await (const { lines, first } of batches) {
    for (const [i, text] of lines.entries()) {
      if (text.trim() === '') continue;
      const record = parseJson(text, () => placeOf(first + i), ONE_A_LINE);
      table.add(record, first + i);
    }
    await table.offerRows();
  }
  return table;
}
