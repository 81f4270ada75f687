import { isPlainObject } from '@ortholearn/core';
import { type Plan, RecordTable, type Table, atLine, invalidFile, reasonOf } from '@ortholearn/tables';
import type { Source } from '../source/bytes.ts';
import type { LineBatch } from '../source/lines.ts';

const ONE_A_LINE = 'JSON Lines has one whole record on each line, with no list around them.';

/** Python writes a missing number as NaN, which JSON does not have. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!text.includes('NaN')) throw error;
    return JSON.parse(
      text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|NaN/g, (token) => (token === 'NaN' ? 'null' : token)),
    );
  }
}

export async function readJsonLines(
  batches: AsyncIterable<LineBatch>,
  source: Source,
  plan: Plan,
): Promise<Table> {
  const placeOf = (line: number) => atLine(source.name, line);
  const table = new RecordTable(source, placeOf);
  for await (const { lines, first } of batches) {
    for (const [i, text] of lines.entries()) {
      if (text.trim() === '') continue;
      let record: unknown;
      try {
        record = parse(text);
      } catch (error) {
        throw invalidFile(placeOf(first + i), `not valid JSON (${reasonOf(error)}). ${ONE_A_LINE}`);
      }
      if (Array.isArray(record) && (isPlainObject(record[0]) || Array.isArray(record[0]))) {
        throw invalidFile(placeOf(first + i), `this is a list of records. ${ONE_A_LINE}`);
      }
      table.add(record, first + i);
    }
  }
  return table.finish(plan);
}
