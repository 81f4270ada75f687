// What each field of the training records is for, going by a RecordEncoder's options.
import { isList, isPlainObject } from '@ortholearn/core';
import type { ColumnChoice } from '../options.ts';
import { Selector } from '../schema/selector.ts';
import type { Use } from '../table/column.ts';
import { NameIndex, parentsOf, rootOf, tidyName } from '../table/names.ts';
import { type Header, INDEX_NAME, type Plan } from '../table/table.ts';
import type { Fields, IsRead } from './table-of-records.ts';

export const CHOICES = ['columns', 'ignore', 'categories', 'text'] as const;
type Choice = (typeof CHOICES)[number];

export class FieldPlan implements Plan {
  readonly expectedNames = [];
  readonly #selectors = new Map<Choice, Selector>();
  readonly #areAllChosen: boolean;

  /** `areAllChosen` says that the user has already picked these fields by name. */
  constructor(options: Readonly<Record<Choice, ColumnChoice | undefined>>, areAllChosen: boolean) {
    for (const option of CHOICES)
      if (options[option]) this.#selectors.set(option, new Selector(option, options[option]));
    this.#areAllChosen = areAllChosen;
  }

  /** Whether the features were picked by name, so that one which looks like an id is meant. */
  get areChosen(): boolean {
    return this.#areAllChosen || this.#selectors.has('columns');
  }

  /** Tells, before any value is read, which fields cannot give a feature. */
  readerOf(records: readonly Fields[]): IsRead {
    const [fields, nested] = [new Set<string>(), new Set<string>()];
    for (const record of records) {
      for (const key of Object.keys(record)) {
        const value = record[key];
        fields.add(key);
        if (typeof value === 'object' && (isPlainObject(value) || isList(value))) nested.add(key);
      }
    }
    const keys = [...fields];
    const names = keys.map(tidyName);
    const { isUsed, isIgnored } = this.#select({ file: 'X', names });
    const wanted = (['columns', 'categories', 'text'] as const).flatMap(
      (option) => this.#selectors.get(option)?.items ?? [],
    );
    const mayHoldChosen = (name: string): boolean =>
      wanted.some(
        (item) => typeof item !== 'string' || /^[^.[]*[*?]/.test(item) || rootOf(item) === rootOf(name),
      );
    const read = new Set(
      names.filter((name, i) => isUsed(i) || (!isIgnored(i) && nested.has(keys[i]) && mayHoldChosen(name))),
    );
    return (name, depth) => (depth === 1 ? read.has(name) : !this.#selectors.get('ignore')?.includes(name));
  }

  uses(header: Header): Use[] {
    const { isUsed, categories, text } = this.#select(header);
    return header.names.map((_, i) => {
      const role = isUsed(i) ? 'feature' : 'ignored';
      return text?.has(i)
        ? { role, isText: true, holds: 'text' }
        : { role, isText: categories?.has(i) === true };
    });
  }

  requireMatches(): void {
    for (const selector of this.#selectors.values()) selector.requireMatches('field');
  }

  #select(header: Header) {
    const index = new NameIndex(header);
    const [columns, ignore, categories, text] = CHOICES.map((option) => {
      const selector = this.#selectors.get(option);
      const positions = selector?.select(header, index).positions;
      // A name stands for its parts too, also where a null has given it a column of its own.
      const parents = new Set(Array.from(positions ?? [], (i) => header.names[i]));
      header.names.forEach(
        (name, i) => parentsOf(name).some((each) => parents.has(each)) && positions?.add(i),
      );
      return positions;
    });
    const ids = this.#areAllChosen ? [] : [index.find('id'), header.names.indexOf(INDEX_NAME)];
    const isIgnored = (i: number): boolean => ignore?.has(i) === true;
    const isUsed = (i: number): boolean =>
      !isIgnored(i) && (text?.has(i) || (columns ? columns.has(i) : categories?.has(i) || !ids.includes(i)));
    return { isUsed, isIgnored, categories, text };
  }
}
