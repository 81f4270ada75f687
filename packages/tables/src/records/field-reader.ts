// How a fitted encoding meets new records: an absent field is a gap, and an extra one may hold anything.
import { type AnyData, ItemList, isPlainObject, show, suggest } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { showSome } from '../messages.ts';
import type { Encoding } from '../schema/feature-layout.ts';
import { SchemaPlan, columnsOfFeatures } from '../schema/schema-plan.ts';
import { tidyName, withParents } from '../table/names.ts';
import type { Table } from '../table/table.ts';
import { type Form, requireForms } from './field-forms.ts';
import { type Fields, IN_X, placeOfRecord, plainRecords, tableOfRecords } from './table-of-records.ts';

export const listColumnsOf = ({ columns }: Encoding): string[] =>
  columns.flatMap((column) => (column.encoding === 'one-hot' && column.listSeparator ? column.name : []));

export class FieldReader {
  /** The columns' names, and those of the lists and objects that hold them. */
  readonly names: ReadonlySet<string>;
  readonly #lists: ReadonlySet<string>;
  readonly #plan: SchemaPlan;

  /** `lists` are the fields in which a list is one cell. */
  constructor(encoding: Encoding, lists: readonly string[]) {
    const columns = columnsOfFeatures(encoding);
    this.names = withParents(columns.map(({ name }) => name));
    this.#lists = new Set(lists);
    this.#plan = Object.assign(new SchemaPlan(columns, { labelNames: [] }, false), {
      allowsAbsent: true,
      wantsItems: (field: string) => this.#lists.has(field),
    });
  }

  tableOf(given: readonly Fields[], forms: readonly [string, Form][]): Table {
    const records = plainRecords(
      given,
      (name, depth) => this.names.has(name) || (depth > 1 && this.#lists.has(name.split('[', 1)[0])),
    );
    requireForms(records, forms);
    return tableOfRecords(records, this.#plan, IN_X);
  }
}

/** `fields` are those that the message names. */
export function requireSomeField(
  records: readonly Fields[],
  isKnown: (key: string) => boolean,
  fields: readonly string[],
): void {
  const row = records.findIndex(
    (record) => !Object.keys(record).some((key) => isKnown(key) || isKnown(tidyName(key))),
  );
  if (row < 0) return;
  const key = Object.keys(records[row]).at(0);
  throw new OrtholearnError(
    'SHAPE_MISMATCH',
    `${placeOfRecord(row)} has none of the fields ${showSome(fields)}.${key === undefined ? '' : ` It has ${show(key)}.${suggest(key, fields)}`}`,
  );
}

/** `what` is "records" or "strings". */
export function requireItems(owner: string, X: AnyData, what: string): ItemList {
  if (X instanceof ItemList) return X;
  throw new OrtholearnError('INVALID_INPUT', `${owner} takes a list of ${what}, but X holds numbers.`);
}

export function requireRecords(owner: string, { items }: ItemList, adviceForTexts = ''): readonly Fields[] {
  const row = items.findIndex((item) => !isPlainObject(item));
  if (row < 0) return items as Fields[];
  const advice = typeof items[row] === 'string' ? adviceForTexts : '';
  throw new OrtholearnError(
    'INVALID_INPUT',
    `${owner} takes a list of records, but row ${row} is ${show(items[row])}.${advice}`,
  );
}

/** The readers blame a file, where the fault here lies in the input of `owner`. */
export function asErrorsOf<T>(owner: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof OrtholearnError)) throw error;
    const code =
      error.code === 'INVALID_FILE' || error.code === 'AMBIGUOUS_FILE' ? 'INVALID_INPUT' : error.code;
    throw new OrtholearnError(code, `${owner}: ${error.message}`);
  }
}
