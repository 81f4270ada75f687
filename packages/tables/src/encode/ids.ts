import { invalidFile } from '../messages.ts';
import { INDEX_NAME, type Table, columnsFor, placeOfCell } from '../table/table.ts';
import { fold } from '../table/words.ts';
import { agreed } from './agreement.ts';

/** The column that names the rows, with its cells as typed. */
export interface Ids {
  name: string;
  values: string[];
}

export function readIds(tables: readonly Table[]): Ids | undefined {
  const readings = tables.flatMap((table) =>
    columnsFor(table, 'id').map((column) => {
      const values = column.cells(table.rows).map((cell, row) => {
        if (typeof cell === 'number' && Math.abs(cell) > Number.MAX_SAFE_INTEGER) {
          throw invalidFile(
            placeOfCell(table, column, row),
            'the id has too many digits for a number. Write it as text.',
          );
        }
        return Number.isNaN(cell) ? '' : String(cell);
      });
      return { table, column, values };
    }),
  );
  if (readings.length === 0) return undefined;
  // One view may have real ids and another only row numbers, under another name.
  const { name } = (readings.find(({ column }) => column.name !== INDEX_NAME) ?? readings[0]).column;
  return {
    name,
    values: agreed(
      readings.filter(({ column }) => fold(column.name) === fold(name)),
      'the ids',
    ),
  };
}
