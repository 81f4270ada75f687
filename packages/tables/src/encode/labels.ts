// A label's column to the rows that the label is on.
import { show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { setting } from '../messages.ts';
import type { InputSchema } from '../schema/schema.ts';
import type { Column } from '../table/column.ts';
import { type Table, placeOfCell } from '../table/table.ts';
import { type Cell, isMissing, truthOf } from '../table/words.ts';

export type TargetSchema = Pick<InputSchema, 'labelNames' | 'target' | 'tags'>;

export interface LabelContext {
  readonly notes: string[];
  readonly tagSeparator?: string;
  /** From the schema, when the file is read for prediction. */
  readonly known?: TargetSchema;
}

export interface LabelRows {
  readonly name: string;
  /** Ascending. */
  readonly rows: number[];
}

export function badLabel(table: Table, column: Column, row: number, fault: string): OrtholearnError {
  return new OrtholearnError('INVALID_LABELS', `${placeOfCell(table, column, row)}: ${fault}`);
}

export function missingLabel(table: Table, column: Column, row: number, cell: Cell): OrtholearnError {
  const isWord = typeof cell === 'string';
  const isClass = column.use.role === 'target';
  let advice = '';
  if (isClass && isWord && cell !== '?')
    advice = ` If ${show(cell)} is a class, set ${setting('categories', 'NAME')}.`;
  if (!isClass && !isWord) advice = ' If a mark means yes and a blank no, write them as 1 and 0.';
  const typed = isWord ? show(cell) : column.declared ? "'?'" : 'empty';
  const fault = `the label is missing (the cell is ${typed}). Rows without labels can be predicted, but not learnt from: to leave them out, set skipMissingLabels (--skip-missing-labels).`;
  return badLabel(table, column, row, fault + advice);
}

export function readBinaryLabel(table: Table, column: Column): LabelRows {
  const rows = [];
  let hasZero = column.length < table.rows;
  let minusRow: number | undefined;
  for (let index = 0; index < column.length; index++) {
    const cell = column.cellAt(index);
    const truth = truthOf(cell);
    const row = column.rowAt(index);
    if (truth === 1) rows.push(row);
    else if (truth === 0) hasZero = true;
    else if (truth === -1) minusRow ??= row;
    else if (isMissing(cell)) throw missingLabel(table, column, row, cell);
    else {
      const fault = `a label must be binary (0/1, true/false, yes/no or ±1), but is ${show(cell)}.`;
      const advice = `Write marks and blanks as 1 and 0. For a column of classes, set ${setting('target', 'NAME')}.`;
      throw badLabel(table, column, row, `${fault} ${advice}`);
    }
  }
  // Beside 0, some sets write -1 for "unknown".
  if (hasZero && minusRow !== undefined)
    throw badLabel(table, column, minusRow, 'the label has both -1 and 0, so it is not binary.');
  return { name: column.name, rows };
}
