// A value of another form than in training would land in no known column, and pass for a gap.
import { fieldOf, isList, show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { count } from '../messages.ts';
import { type Cell, isMissing } from '../table/words.ts';
import { type Fields, placeOfRecord } from './table-of-records.ts';

/** One value, an object, or the length of a list. */
export type Form = 'value' | 'object' | number;

/** Undefined for a gap. A list of strings is one cell, whatever its length. */
function formOf(value: unknown): Form | undefined {
  if (typeof value !== 'object') return value === '' || isMissing(value as Cell) ? undefined : 'value';
  if (!isList(value)) return value === null ? undefined : 'object';
  return value.length === 0 ? undefined : typeof value[0] === 'string' ? 'value' : value.length;
}

const describe = (form: Form): string =>
  typeof form === 'number'
    ? `a list of ${count(form, 'item')}`
    : form === 'object'
      ? 'an object'
      : 'one value';

export const isForm = (value: unknown): boolean =>
  value === 'value' || value === 'object' || Number.isInteger(value);

/** The form of each field that has the same one in all the records. */
export function commonForms(records: readonly Fields[], fields: readonly string[]): [string, Form][] {
  return fields.flatMap((field): [string, Form][] => {
    let common: Form | undefined;
    for (const record of records) {
      const form = formOf(fieldOf(record, field)) ?? common;
      if (form !== (common ??= form)) return [];
    }
    return common === undefined ? [] : [[field, common]];
  });
}

export function requireForms(records: readonly Fields[], forms: readonly [string, Form][]): void {
  for (const [field, expected] of forms) {
    records.forEach((record, row) => {
      const form = formOf(fieldOf(record, field)) ?? expected;
      if (form === expected) return;
      throw new OrtholearnError(
        'SHAPE_MISMATCH',
        `${placeOfRecord(row)}, field ${show(field)}: it holds ${describe(form)}, but in training it held ${describe(expected)}.`,
      );
    });
  }
}
