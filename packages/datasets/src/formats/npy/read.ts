import { requireMemory } from '@ortholearn/linalg';
import {
  BYTES_PER_CELL,
  Column,
  type Plan,
  type Table,
  invalidFile,
  placeOfCell,
  positionalName,
} from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import type { NpyHeader } from './header.ts';

/** The columns grow with the values that arrive, so a false shape allocates nothing. */
export async function readNpy(
  layout: NpyHeader,
  chunks: AsyncIterable<Buffer>,
  source: Source,
  plan: Plan,
): Promise<Table> {
  const { rows, columns: width, isColumnMajor, itemBytes, isLittleEndian, readItem } = layout;
  const file = source.name;
  requireMemory(rows * width * BYTES_PER_CELL, `Reading ${file} (${rows} × ${width})`);
  const header = {
    file,
    names: Array.from({ length: width }, (_, i) => positionalName(i)),
    isPositional: true,
  };
  const columns = plan.uses(header).map((use, i) => new Column(header.names[i], use));
  const table = {
    header,
    columns,
    rows,
    isSparse: false,
    placeOf: (row: number) => `${file}, row ${row + 1}`,
  };
  const wrongLength = (fault: string) =>
    invalidFile(file, `it holds ${fault} than the ${rows} × ${width} values that it declares.`);

  let items = 0;
  const addItems = (bytes: Buffer): Buffer => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const count = Math.floor(bytes.length / itemBytes);
    if (items + count > rows * width) throw wrongLength('more');
    for (let i = 0; i < count; i++, items++) {
      const column = columns[isColumnMajor ? Math.floor(items / rows) : items % width];
      if (column.use.role === 'ignored') continue;
      const cell = readItem(view, i * itemBytes, isLittleEndian);
      if (cell === Infinity || cell === -Infinity) {
        throw invalidFile(placeOfCell(table, column, column.length), `${cell} is not a finite number.`);
      }
      column.add(column.length, cell);
    }
    return bytes.subarray(count * itemBytes);
  };

  let held: Buffer | undefined;
  for await (const chunk of chunks) {
    held = addItems(held ? Buffer.concat([held, chunk]) : chunk.subarray(layout.dataStart));
  }
  if (items < rows * width) throw wrongLength('fewer');
  return table;
}
