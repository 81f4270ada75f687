import { atLine, invalidFile } from '../../messages.ts';
import { needsSpelling } from '../../schema/spellings.ts';
import type { Source } from '../../source/bytes.ts';
import type { LineBatch } from '../../source/lines.ts';
import { Column } from '../../table/column.ts';
import { requireDistinct } from '../../table/names.ts';
import { type Plan, RowLog, type Table } from '../../table/table.ts';
import { ArffHeader } from './header.ts';
import { ArffRows } from './rows.ts';
import { Scanner } from './scanner.ts';

function startData({ names, types, labelCount }: ArffHeader, file: string, plan: Plan) {
  requireDistinct(names, file);
  const header = { file, names, labelCount };
  const columns = plan.uses(header).map((use, i) => {
    const type = types[i];
    const isSpelt = use.role === 'target' && typeof type === 'object' && needsSpelling(type);
    return new Column(names[i], isSpelt ? { ...use, isText: true } : use, type);
  });
  return { header, columns, reader: new ArffRows(columns) };
}

export async function readArff(
  batches: AsyncIterable<LineBatch>,
  source: Source,
  plan: Plan,
): Promise<Table> {
  const declarations = new ArffHeader();
  const log = new RowLog(source);
  let data: ReturnType<typeof startData> | undefined;
  for await (const { lines, first } of batches) {
    for (let i = 0; i < lines.length; i++) {
      const scanner = new Scanner(lines[i], source.name, first + i);
      if (scanner.peek() === '') continue;
      if (data) log.add(scanner.line, data.reader.read(scanner, log.rows));
      else if (declarations.read(scanner)) data = startData(declarations, source.name, plan);
    }
  }
  if (!data) throw invalidFile(source.name, 'it has no @data line.');
  const { header, columns, reader } = data;
  if (reader.hasWeights) source.note('the weights of its rows are not used.');
  const placeOf = (row: number) => atLine(source.name, log.lines[row]);
  return { header, columns, rows: log.rows, isSparse: reader.isSparse, placeOf };
}
