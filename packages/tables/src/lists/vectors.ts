// A column whose cells are lists of numbers of one length, to a column for each position.
import { requireMemory } from '@ortholearn/linalg';
import { requireWidth } from '../limits.ts';
import { count, invalidFile, setting } from '../messages.ts';
import { Column } from '../table/column.ts';
import { BYTES_PER_CELL, placeOfCell, placeOfColumn } from '../table/table.ts';
import { type ListCells, badList } from './list-cells.ts';
import type { ParsedCell } from './parse-list.ts';
import { elementsOf } from './split-items.ts';

/** The name of the list that a column such as `embedding[3]` is a part of. */
export const listNameOf = (name: string): string | undefined => /^(.*)\[\d+\]$/s.exec(name)?.[1];

/** The columns `name[0]`, `name[1]`, …, as JSON's lists give them. An empty list is a gap in each feature, and has no label. */
export function splitVectors(lists: ListCells, length: number): Column[] {
  const { table, column } = lists;
  const { name, use, field = name } = column;
  requireWidth(length, placeOfColumn(table, column));
  requireMemory(length * table.rows * BYTES_PER_CELL, `Reading ${placeOfColumn(table, column)}`);
  const parts = Array.from({ length }, (_, i) =>
    Object.assign(new Column(`${name}[${i}]`, { role: use.role, isText: false }), { field }),
  );
  const mayBeItems = use.role === 'feature' && !use.isText && !table.isRecords;
  const advice = mayBeItems ? ` If the lists hold items, set ${setting('lists', 'NAME')}.` : '';
  lists.cells.forEach((cell, row) => {
    const reason = lists.broken.get(cell);
    if (reason !== undefined) throw badList(lists, cell, `is not a whole list: ${reason}.`);
    const elements = lists.parsed.has(cell) ? elementsOf(lists.parsed.get(cell) as ParsedCell) : [];
    if (!elements || elements.includes(Infinity))
      throw badList(lists, cell, 'is not a list of finite numbers.');
    if (elements.length > 0 && elements.length !== length)
      throw invalidFile(
        placeOfCell(table, column, row),
        `the list has ${count(elements.length, 'number')}, where ${length} are expected.${advice}`,
      );
    const gap = use.role !== 'feature' && lists.parsed.has(cell) ? 0 : NaN;
    for (let i = 0; i < length; i++) parts[i].add(row, elements[i] ?? gap);
  });
  return parts;
}
