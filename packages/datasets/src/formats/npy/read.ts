import { show } from '@ortholearn/core';
import { requireMemory } from '@ortholearn/linalg';
import {
  BYTES_PER_CELL,
  type Cell,
  Column,
  type Header,
  type Plan,
  RowLog,
  type Table,
  invalidFile,
  placeOfCell,
  positionalName,
} from '@ortholearn/tables';
import { type NpyHeader, itemReader, tableShape } from './header.ts';

/** Visits the values in the order of the file. A false shape allocates nothing, and is refused. */
export async function forEachValue(
  layout: NpyHeader,
  chunks: AsyncIterable<Buffer>,
  file: string,
  visit: (value: Cell, index: number) => void | Promise<void>,
): Promise<void> {
  const { shape, itemBytes, isLittleEndian } = layout;
  const readItem = itemReader(layout, file);
  const size = shape.reduce((product, length) => product * length, 1);
  const declared = shape.length === 1 ? `${shape[0]} × 1` : shape.join(' × ') || show(1);
  const wrongLength = (fault: string) =>
    invalidFile(file, `it holds ${fault} than the ${declared} values that it declares.`);

  let index = 0;
  let held: Buffer | undefined;
  for await (const chunk of chunks) {
    const bytes: Buffer = held ? Buffer.concat([held, chunk]) : chunk.subarray(layout.dataStart);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const count = Math.floor(bytes.length / itemBytes);
    if (index + count > size) throw wrongLength('more');
    for (let i = 0; i < count; i++) {
      const waiting = visit(readItem(view, i * itemBytes, isLittleEndian), index++);
      if (waiting) await waiting;
    }
    held = bytes.subarray(count * itemBytes);
  }
  if (index < size) throw wrongLength('fewer');
}

/** A table whose columns are still to be filled. */
export function emptyTable(header: Header, plan: Plan, rows: number, isSparse = false): Table {
  const columns = plan.uses(header).map((use, i) => new Column(header.names[i], use));
  return { header, columns, rows, isSparse, placeOf: (row) => `${header.file}, row ${row + 1}` };
}

export const matrixHeader = (file: string, width: number, isMatrix = true): Header => ({
  file,
  names: Array.from({ length: width }, (_, i) => positionalName(i)),
  isPositional: true,
  isMatrix,
});

export function requireFinite(table: Table, column: Column, row: number, cell: Cell): void {
  if (cell === Infinity || cell === -Infinity)
    throw invalidFile(placeOfCell(table, column, row), `${cell} is not a finite number.`);
}

/** Fills some columns of the table from one array. */
export function fillColumns(
  table: Table,
  columns: readonly Column[],
  layout: NpyHeader,
  chunks: AsyncIterable<Buffer>,
  file: string,
): Promise<void> {
  return forEachValue(layout, chunks, file, (cell, index) => {
    const column = columns[layout.isColumnMajor ? Math.floor(index / table.rows) : index % columns.length];
    if (column.use.role === 'ignored') return;
    requireFinite(table, column, column.length, cell);
    column.add(column.length, cell);
  });
}

async function readInBatches(
  table: Table,
  layout: NpyHeader,
  chunks: AsyncIterable<Buffer>,
  plan: Plan,
): Promise<Table> {
  const { header, columns } = table;
  const log = new RowLog({ name: header.file, progress: 1 }, plan);
  const drain = (): Table => {
    const rows = log.drain();
    return {
      ...table,
      columns: columns.map((column) => column.drain()),
      rows: rows.length,
      placeOf: (row) => table.placeOf(rows[row]),
    };
  };
  await forEachValue(layout, chunks, header.file, (cell, index) => {
    const [column, row] = [columns[index % columns.length], Math.floor(index / columns.length)];
    if (column.use.role !== 'ignored') {
      requireFinite(table, column, row, cell);
      column.add(log.rows, cell);
    }
    if (column !== columns[columns.length - 1]) return undefined;
    log.add(row, columns.length);
    return log.hasBatch ? plan.takeRows?.(drain()) : undefined;
  });
  return drain();
}

export async function readNpy(
  layout: NpyHeader,
  chunks: AsyncIterable<Buffer>,
  file: string,
  plan: Plan,
): Promise<Table> {
  itemReader(layout, file);
  const [rows, width] = tableShape(layout.shape, file);
  const table = emptyTable(matrixHeader(file, width, !/[SU]/.test(layout.type)), plan, rows);
  if (plan.takeRows && !layout.isColumnMajor) return readInBatches(table, layout, chunks, plan);
  requireMemory(rows * width * BYTES_PER_CELL, `Reading ${file} (${rows} × ${width})`);
  await fillColumns(table, table.columns, layout, chunks, file);
  return table;
}
