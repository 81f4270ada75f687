import { type Column, type Header, type RowLog, type Table, atLine } from '@ortholearn/tables';

/** The rows that a reader of lines has gathered. Its columns and its log start again, empty. */
export function drainRows(header: Header, columns: readonly Column[], log: RowLog, isSparse: boolean): Table {
  const lines = log.drain();
  return {
    header,
    columns: columns.map((column) => column.drain()),
    rows: lines.length,
    isSparse,
    placeOf: (row) => atLine(header.file, lines[row]),
  };
}
