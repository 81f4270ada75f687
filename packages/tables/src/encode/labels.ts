// Label columns, and columns of tags, to the rows that each label is on.
import { show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { requireWidth } from '../limits.ts';
import { ambiguousFile, setting, showSome } from '../messages.ts';
import { noteRareTags } from '../schema/rare-values.ts';
import { distinctValues, positionFinder } from '../schema/spellings.ts';
import type { Column } from '../table/column.ts';
import { type Table, placeOfCell } from '../table/table.ts';
import { type Cell, LIST_SEPARATOR, isMissing, truthOf } from '../table/words.ts';

export interface LabelRows {
  readonly name: string;
  /** Ascending. */
  readonly rows: number[];
}

const TAG_SEPARATORS = [';', '|', ','];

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
  const fault = `the label is missing (the cell is ${typed}). Rows without labels can be predicted, but not learnt from.`;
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
      throw badLabel(
        table,
        column,
        row,
        `${fault} Write marks and blanks as 1 and 0. For a column of classes, set ${setting('target', 'NAME')}.`,
      );
    }
  }
  // Beside 0, some sets write -1 for "unknown".
  if (hasZero && minusRow !== undefined)
    throw badLabel(table, column, minusRow, 'the label has both -1 and 0, so it is not binary.');
  return { name: column.name, rows };
}

/** What separates the tags of a lone label column, or undefined if the column is one binary label. */
export function detectTagSeparator(table: Table, column: Column): string | undefined {
  const cells = column.cells(table.rows).filter((cell) => !isMissing(cell));
  const texts = [...new Set(cells)].map(String);
  if (texts.some((text) => text.includes(LIST_SEPARATOR))) return TAG_SEPARATORS[0];
  const used = TAG_SEPARATORS.filter((separator) => texts.some((text) => text.includes(separator)));
  if (used.length > 1) {
    throw ambiguousFile(
      `${table.header.file}, column ${show(column.name)}`,
      `its tags could be separated by any of ${showSome(used)}. Set ${setting('tagSeparator', 'CHARACTER')}.`,
    );
  }
  // One stray word among 0s and 1s is an error, not three tags.
  const isBinary = 2 * cells.filter((cell) => truthOf(cell) !== undefined).length >= cells.length;
  return used.at(0) ?? (isBinary ? undefined : TAG_SEPARATORS[0]);
}

function splitTags(cell: Cell, separator: string): string[] {
  if (Number.isNaN(cell)) return [];
  const text = String(cell);
  // Python prints a list as ['rock', 'live'].
  const printed = /^\[(.*)\]$/s.exec(text)?.[1];
  const tags = (printed ?? text)
    .split(text.includes(LIST_SEPARATOR) ? LIST_SEPARATOR : separator)
    .map((tag) => tag.trim());
  return (printed === undefined ? tags : tags.map((tag) => tag.replace(/^(['"])(.*)\1$/s, '$2'))).filter(
    Boolean,
  );
}

/** One label for each tag, sorted, or for each of `known`. An empty cell is a row with no label. */
export function readTags(
  table: Table,
  column: Column,
  separator: string,
  notes: string[],
  known?: readonly string[],
): LabelRows[] {
  const place = `${table.header.file}, column ${show(column.name)}`;
  const tagsByRow = column.cells(table.rows).map((cell, row) => {
    if (typeof cell === 'string' && isMissing(cell)) throw missingLabel(table, column, row, cell);
    return splitTags(cell, separator);
  });
  if (tagsByRow.every((tags) => tags.length === 0)) throw missingLabel(table, column, 0, NaN);
  const names = known ?? distinctValues(tagsByRow.flat(), (merged) => notes.push(`${place}: ${merged}`));
  requireWidth(names.length, place);
  if (!known) noteRareTags(table, column, tagsByRow.flat(), notes);

  const labels = names.map((name): LabelRows => ({ name, rows: [] }));
  const find = positionFinder(names);
  const unseen = new Set<string>();
  tagsByRow.forEach((tags, row) => {
    for (const tag of tags) {
      const position = find(tag);
      if (position === undefined) unseen.add(tag);
      else if (labels[position].rows.at(-1) !== row) labels[position].rows.push(row);
    }
  });
  if (unseen.size > 0) notes.push(`${place}: unseen tags (${showSome([...unseen])}) are left out of Y.`);
  return labels;
}
