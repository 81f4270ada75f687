// A column that stands in several views must say the same in each, or their rows are not the same samples.
import { show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { setting } from '../messages.ts';
import type { Column, Role } from '../table/column.ts';
import { type Table, columnsFor, placeOfCell } from '../table/table.ts';

interface Reading<T> {
  readonly table: Table;
  readonly column: Column;
  readonly values: T[];
}

/** A reading of each column that has this role. */
export function readEach<T>(
  tables: readonly Table[],
  role: Role,
  read: (table: Table, column: Column) => T[],
): Reading<T>[] {
  return tables.flatMap((table) =>
    columnsFor(table, role).map((column) => ({ table, column, values: read(table, column) })),
  );
}

export function agreed<T>([first, ...others]: readonly Reading<T>[], what: string): T[] {
  for (const other of others) {
    const row = first.values.findIndex((value, i) => value !== other.values[i]);
    if (row < 0) continue;
    const [here, there] = [first, other].map(
      ({ table, column, values }) => `${placeOfCell(table, column, row)} has ${show(values[row])}`,
    );
    throw new OrtholearnError('INVALID_INPUT', `The views disagree about ${what}: ${here}, but ${there}.`);
  }
  return first.values;
}

export function requireSameRows([first, ...others]: readonly Table[], what = 'Views'): void {
  const other = others.find(({ rows }) => rows !== first.rows);
  if (!other) return;
  const hint =
    Math.abs(first.rows - other.rows) === 1
      ? ` If a first row is misread, set ${setting('header', 'or --no-header')}.`
      : '';
  throw new OrtholearnError(
    'SHAPE_MISMATCH',
    `${what} must have the same rows, but ${first.header.file} has ${first.rows} and ${other.header.file} has ${other.rows}.${hint}`,
  );
}
