// Columns that are read, but are no features: groups, times, and counters of the rows.
import {
  type Column,
  INDEX_NAME,
  NameIndex,
  type Table,
  columnsFor,
  endsInId,
  isRowCounter,
  placeOfColumn,
  readGroupColumn,
  readTimeColumn,
  setting,
} from '@ortholearn/tables';
import type { LoadOptions } from './options.ts';

export interface RowFacts {
  /** With the option `groups`: each row's group, as typed, for `fit` or a split. */
  groups?: string[];
  /** With the option `time`: each row's number, or its date in days since 1970. */
  times?: number[];
  /** The names of the columns that `ignoreCounters` left out, if any. */
  counters?: string[];
  /** If `skipMissingLabels` left any rows out: which of the file's rows each row of X is, from 0. */
  keptRows?: number[];
}

/** Groups and times come from the first table that has their column. */
export function rowFactsIn(tables: readonly Table[], options: LoadOptions, notes: string[]): RowFacts {
  const find = (name: string | undefined): [Table, Column] | undefined => {
    for (const table of name === undefined ? [] : tables) {
      const names = table.columns.map((column) => column.name);
      const position = new NameIndex({ ...table.header, names }).find(name as string);
      if (position !== undefined) return [table, table.columns[position]];
    }
    return undefined;
  };
  const [ofGroups, ofTimes] = [options.groups, options.time].map(find);
  const counters = tables
    .flatMap((table) => columnsFor(table, 'aside'))
    .filter(({ name }) => name !== ofGroups?.[1].name && name !== ofTimes?.[1].name);
  const [{ keptRows }] = tables;
  return {
    ...(counters.length > 0 && { counters: counters.map(({ name }) => name) }),
    ...(keptRows && { keptRows: [...keptRows] }),
    ...(ofGroups && { groups: readGroupColumn(...ofGroups, notes) }),
    ...(ofTimes && { times: readTimeColumn(...ofTimes, options.dateOrder) }),
  };
}

export function setCountersAside(
  table: Table,
  { ignoreCounters, columns, id }: LoadOptions,
  notes: string[],
): void {
  if (!ignoreCounters || columns) return;
  // `id: false` is how a user asks for a column that looks like an id.
  const isAsked = ({ name }: Column): boolean => id === false && (endsInId(name) || name === INDEX_NAME);
  const features = columnsFor(table, 'feature');
  const counters = features.filter((column) => !isAsked(column) && isRowCounter(table, column));
  for (const column of counters.length < features.length ? counters : []) {
    column.use = { role: 'aside', isText: false };
    notes.push(
      `${placeOfColumn(table, column)}: left out, because it only counts the rows. To keep it, name it among the features in ${setting('columns', 'NAMES')}.`,
    );
  }
}
