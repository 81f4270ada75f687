// A value of another form than in training would land in no known column, and pass for a gap.
import { fieldOf, isList, isPlainObject, show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { count } from '../messages.ts';
import { isMissing } from '../table/words.ts';
import { type Fields, placeOfRecord } from './table-of-records.ts';

/** One value, an object, or the length of a list. */
export type Form = 'value' | 'object' | number;

/** Undefined for a gap. A list of strings is one cell, whatever its length. */
function formOf(value: unknown): Form | undefined {
  if (isList(value))
    return value.length === 0 ? undefined : typeof value[0] === 'string' ? 'value' : value.length;
  if (isPlainObject(value)) return 'object';
  const isGap = value === null || value === '' || isMissing(value as string);
  return isGap ? undefined : 'value';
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
    const forms = new Set(records.flatMap((record) => formOf(fieldOf(record, field)) ?? []));
    return forms.size === 1 ? [[field, [...forms][0]]] : [];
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
