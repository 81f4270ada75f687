// Whether a target's classes are numbers or text, and whether they are classes at all.
import type { Label } from '@ortholearn/core';
import { ambiguousFile, count, setting } from '../messages.ts';
import type { Column } from '../table/column.ts';
import { type Table, placeOfColumn } from '../table/table.ts';
import { isMissing, isNumber, tally } from '../table/words.ts';
import { DATE_OR_TIME, inferCategories } from './infer.ts';
import { distinctAsTyped, needsSpelling } from './spellings.ts';

/** With fewer rows, real classes may each come once. */
const FEWEST_ROWS = 20;

/** The classes as text, or undefined if they are numbers. */
export function inferClasses(table: Table, column: Column, notes: string[]): string[] | undefined {
  const words = inferCategories(table, column, notes);
  if (words || !column.hasText) return words;
  const typed = distinctAsTyped(column.tally(table.rows).filter(([cell]) => !isMissing(cell)));
  return needsSpelling(typed) ? typed : undefined;
}

/** Hugging Face and scikit-learn number their classes from 0, and give -1 to a row that has none. */
export function noteMinusOne(table: Table, column: Column, classes: readonly Label[], notes: string[]): void {
  const distinct = [...new Set(classes)];
  const isNumbered = distinct.every((each) => Number.isInteger(each) && Number(each) >= -1);
  if (!isNumbered || ![-1, 0, 1].every((each) => distinct.includes(each))) return;
  const rows = count(classes.filter((each) => each === -1).length, 'row');
  notes.push(
    `${placeOfColumn(table, column)}: -1 is taken as a class, in ${rows}, but it often means unlabelled. ` +
      'If it does here, empty those cells and set skipMissingLabels (--skip-missing-labels).',
  );
}

export function refuseQuantity(table: Table, column: Column, classes: readonly Label[]): void {
  const { declared, use } = column;
  if (use.isText || typeof declared === 'object') return;
  const refuse = (reason: string) =>
    ambiguousFile(
      placeOfColumn(table, column),
      `the target looks like a quantity, not classes: ${reason}. Set ${setting('target', 'NAME')} to another column, ` +
        `or ${setting('categories', 'NAME')} to take its values as classes anyway.`,
    );
  if (declared === 'date') throw refuse('it is a date attribute');
  if (classes.length < FEWEST_ROWS) return;
  const counts = tally(classes);
  const once = counts.filter(([, times]) => times === 1).length;
  const isMeasure = (value: Label) => isNumber(value) || DATE_OR_TIME.test(String(value));
  if (2 * once > counts.length && counts.every(([value]) => isMeasure(value)))
    throw refuse(`${once} of its ${counts.length} values occur only once`);
}
