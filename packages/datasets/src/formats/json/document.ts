// JSON that is not a record on each line: a list of records, which is streamed, or an object that holds a table.
import { type Plan, type OpenTable, atLine, requireDistinct } from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import { placed } from '../../source/lines.ts';
import { layoutOf } from './layouts.ts';
import { type Member, MemberSplitter } from './members.ts';
import { parseJson } from './parse.ts';
import { JsonRecords } from './records.ts';

/** The objects that JSON.parse makes, for each character of their text. */
const HEAP_BYTES_PER_CHARACTER = 6;

function tableInObject({ text, line }: Member, source: Source, plan: Plan): OpenTable {
  source.checkHeap(HEAP_BYTES_PER_CHARACTER * text.length);
  const object = parseJson(text, () => atLine(source.name, line)) as Record<string, unknown>;
  const layout = layoutOf(object, text, source, plan);
  const table = new JsonRecords(source, plan, (row) => `${source.name}, row ${row + 1}`);
  if ('records' in layout) layout.records.forEach((record, row) => table.add(record, row));
  else {
    requireDistinct(layout.names, source.name);
    table.description = layout.description ?? {};
    layout.rows.forEach((values, row) => table.addValues(layout.names, values, row));
  }
  return table;
}

export async function readJsonDocument(
  texts: AsyncIterable<string>,
  isList: boolean,
  source: Source,
  plan: Plan,
): Promise<OpenTable> {
  const splitter = new MemberSplitter(source.name, isList);
  const lines: number[] = [];
  // Many records may share a line.
  const placeOf = (record: number): string => `${atLine(source.name, lines[record])}, record ${record + 1}`;
  const table = new JsonRecords(source, plan, placeOf);
  const add = ({ text, line }: Member): void => {
    const record = lines.push(line) - 1;
    table.add(
      parseJson(text, () => placeOf(record)),
      record,
    );
  };

  // An object is a record if another follows it, and else may be the whole table.
  let first: Member | undefined;
  try {
    for await (const text of texts) {
      for (const member of splitter.split(text)) {
        if (!isList && !first) first = member;
        else {
          if (first && lines.length === 0) add(first);
          add(member);
        }
      }
      source.checkHeap();
      await table.offerRows();
    }
  } catch (error) {
    throw placed(error, source, splitter.line);
  }
  splitter.end();
  return first && lines.length === 0 ? tableInObject(first, source, plan) : table;
}
