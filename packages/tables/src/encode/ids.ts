import { invalidFile } from '../messages.ts';
import { INDEX_NAME, type Table, placeOfCell } from '../table/table.ts';
import { fold } from '../table/words.ts';
import { agreed, readEach } from './agreement.ts';

/** The column that names the rows, with its cells as typed. */
export interface Ids {
  name: string;
  values: string[];
}

export function readIds(tables: readonly Table[]): Ids | undefined {
  const readings = readEach(tables, 'id', (table, column) =>
    column.cells(table.rows).map((cell, row) => {
      const isExact = typeof cell === 'string' || !(Math.abs(cell) > Number.MAX_SAFE_INTEGER);
      if (isExact) return Number.isNaN(cell) ? '' : String(cell);
      const fault = 'the id has too many digits for a number. Write it as text.';
      throw invalidFile(placeOfCell(table, column, row), fault);
    }),
  );
  if (readings.length === 0) return undefined;
  // One view may have real ids and another only row numbers, under another name.
  const { name } = (readings.find(({ column }) => column.name !== INDEX_NAME) ?? readings[0]).column;
  const namesakes = readings.filter(({ column }) => fold(column.name) === fold(name));
  return { name, values: agreed(namesakes, 'the ids') };
}
