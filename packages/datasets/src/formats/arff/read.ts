import {
  Column,
  type Plan,
  RowLog,
  type Table,
  invalidFile,
  needsSpelling,
  requireDistinct,
  tidyName,
} from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import type { LineBatch } from '../../source/lines.ts';
import { drainRows } from '../drain.ts';
import { Escapes } from './escapes.ts';
import { ArffHeader } from './header.ts';
import { ArffRows } from './rows.ts';
import { Scanner } from './scanner.ts';

function startData({ names, types, relation }: ArffHeader, file: string, plan: Plan, escapes: Escapes) {
  requireDistinct(names, file);
  const header = { file, names, ...relation };
  const columns = plan.uses(header).map((use, i) => {
    const type = types[i];
    const isSpelt = use.role === 'target' && typeof type === 'object' && needsSpelling(type);
    return new Column(names[i], isSpelt ? { ...use, isText: true } : use, type);
  });
  return { header, columns, reader: new ArffRows(columns, escapes) };
}

export async function readArff(
  batches: AsyncIterable<LineBatch>,
  source: Source,
  plan: Plan,
): Promise<Table> {
  const escapes = new Escapes(source);
  const isExpected = (name: string) => plan.expectedNames.includes(tidyName(name));
  const declarations = new ArffHeader((name) => escapes.spelling(name, isExpected));
  const log = new RowLog(source, plan);
  let data: ReturnType<typeof startData> | undefined;
  for await (const { lines, first } of batches) {
    for (let i = 0; i < lines.length; i++) {
      const scanner = new Scanner(lines[i], source.name, first + i, escapes);
      if (scanner.peek() === '') continue;
      if (data) log.add(scanner.line, data.reader.read(scanner, log.rows));
      else if (declarations.read(scanner)) data = startData(declarations, source.name, plan, escapes);
    }
    if (data && log.hasBatch)
      await plan.takeRows?.(drainRows(data.header, data.columns, log, data.reader.isSparse));
  }
  if (!data) throw invalidFile(source.name, 'it has no @data line.');
  const { header, columns, reader } = data;
  if (reader.hasWeights) source.note('the weights of its rows are not used.');
  return drainRows(header, columns, log, reader.isSparse);
}
