import { show } from '@ortholearn/core';
import type { OrtholearnError } from '@ortholearn/linalg';
import { invalidFile, showSome } from '../messages.ts';
import type { Column, Declared } from './column.ts';
import { NameIndex } from './names.ts';
import type { Table } from './table.ts';

/** The rows of a file that may lack some columns of its data set, so they are only settled once all its shards have come. */
export interface OpenTable {
  readonly rows: number;
  /** Puts the rows of `next` under its own, and uses it up. False if it is of another kind. */
  append(next: OpenTable): boolean;
  finish(notes?: string[]): Table;
}

export const cannotJoin = (file: string, earlier: string, fault: string): OrtholearnError =>
  invalidFile(file, `cannot be joined to ${earlier}: ${fault}.`);

const inUse = (table: Table): Column[] => table.columns.filter(({ use }) => use.role !== 'ignored');

function joinDeclared(a?: Declared, b?: Declared): Declared | undefined {
  if (typeof a === 'object' && typeof b === 'object') return [...new Set([...a, ...b])];
  // Where the files differ, the cells decide, as in a CSV file.
  return a === b ? a : undefined;
}

/** Puts the rows of `next` under those of `table`, matching columns by name. It uses both tables up. */
export function joinTables(table: Table, next: Table): Table {
  const [columns, added] = [inUse(table), inUse(next)];
  const refuse = (fault: string) => cannotJoin(next.header.file, table.header.file, fault);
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
    column.append(part, table.rows);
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
