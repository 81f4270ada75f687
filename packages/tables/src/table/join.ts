import { show } from '@ortholearn/core';
import { invalidFile, showSome } from '../messages.ts';
import type { Column, Declared } from './column.ts';
import { NameIndex } from './names.ts';
import type { Table } from './table.ts';

const inUse = (table: Table): Column[] => table.columns.filter(({ use }) => use.role !== 'ignored');

function joinDeclared(a?: Declared, b?: Declared): Declared | undefined {
  if (typeof a === 'object' && typeof b === 'object') return [...new Set([...a, ...b])];
  // Where the files differ, the cells decide, as in a CSV file.
  return a === b ? a : undefined;
}

/** Puts the rows of `next` under those of `table`, matching columns by name. It uses both tables up. */
export function joinTables(table: Table, next: Table): Table {
  const [columns, added] = [inUse(table), inUse(next)];
  const refuse = (fault: string) =>
    invalidFile(next.header.file, `cannot be joined to ${table.header.file}: ${fault}.`);
  const index = new NameIndex({ ...next.header, names: added.map(({ name }) => name) });
  const positions = index.findEach(columns.map(({ name }) => name));
  const matched = new Set(positions);
  const extra = added.filter((_, position) => !matched.has(position));

  columns.forEach((column, i) => {
    const position = positions[i];
    if (position === undefined) throw refuse(`it has no column ${show(column.name)}`);
    const part = added[position];
    if (part.use.role !== column.use.role) throw refuse(`its column ${show(part.name)} has another role`);
    column.declared = joinDeclared(column.declared, part.declared);
    column.field ??= part.field;
    column.zeroPadded ??= part.zeroPadded;
    for (let at = 0; at < part.length; at++) column.add(table.rows + part.rowAt(at), part.cellAt(at));
  });
  if (extra.length > 0) throw refuse(`only it has ${showSome(extra.map(({ name }) => name))}`);

  const { rows, placeOf } = table;
  const placeInNext = next.placeOf;
  return {
    ...table,
    rows: rows + next.rows,
    isSparse: table.isSparse || next.isSparse,
    placeOf: (row) => (row < rows ? placeOf(row) : placeInNext(row - rows)),
  };
}
