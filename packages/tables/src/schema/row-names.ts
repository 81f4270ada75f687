// Numbers that are names or codes. Rows are often sorted by class, so an id among the features leaks it.
import { show } from '@ortholearn/core';
import { ambiguousFile, setting } from '../messages.ts';
import type { Inference } from '../options.ts';
import type { Column } from '../table/column.ts';
import { type Table, columnsFor, placeOfColumn, settingFor } from '../table/table.ts';
import { numberOf } from '../table/words.ts';
import { isRowCounter } from './counters.ts';

/** With fewer rows, counts may all differ by chance. */
const FEWEST_ROWS = 10;

export const endsInId = (name: string): boolean =>
  /(?:^|\P{L})id$/iu.test(name) || /\p{Ll}I[dD]$/u.test(name);

function isDistinctWhole(table: Table, column: Column): boolean {
  const values = column.cells(table.rows).map(numberOf);
  return values.every(Number.isInteger) && new Set(values).size === values.length;
}

/** Refuses a feature of numbers that looks like an id, unless the user chose it, and tells of counters and lost zeros. */
export function checkNumberFeature(
  table: Table,
  column: Column,
  { areChosen, notes, refuse }: Inference,
): void {
  const { name, zeroPadded } = column;
  const isSuspect = zeroPadded ? table.rows > 1 : table.rows >= FEWEST_ROWS && endsInId(name);
  const isNominal = typeof column.declared === 'object' && column.declared.length >= FEWEST_ROWS;
  // The only feature is meant.
  const isCounter = !areChosen && isRowCounter(table, column) && columnsFor(table, 'feature').length > 1;
  if (!isSuspect && !zeroPadded && !isNominal && !isCounter) return;
  const place = placeOfColumn(table, column);
  if (isSuspect && !areChosen && isDistinctWhole(table, column)) {
    const choices = table.isRecords
      ? 'Set ignore to leave it out, or name it in columns'
      : `Set ${setting('id', 'NAME')} if it names the rows, ${setting('ignore', 'NAME')} to leave it out, or id: false (--no-id)`;
    const fault = 'it looks like an id, with a different whole number in each row.';
    return refuse(ambiguousFile(place, `${fault} ${choices} to keep it as a feature.`));
  }
  if (isNominal && !areChosen && table.rows >= FEWEST_ROWS && isDistinctWhole(table, column)) {
    notes.push(
      `${place}: read as numbers, though it is nominal with a different value in each row. ` +
        `Set ${setting('id', 'NAME')} if it names the rows, or ${setting('ignore', 'NAME')} to leave it out.`,
    );
  } else if (isCounter) {
    notes.push(
      `${place}: it only counts the rows, so it can flatter a score and tell nothing of new rows. Set ${settingFor(table, 'ignore')} to leave it out.`,
    );
  }
  if (zeroPadded) {
    notes.push(
      `${place}: read as numbers, though ${show(zeroPadded)} has a leading zero. If they are codes, set ${settingFor(table, 'categories')}.`,
    );
  }
}
