// Files of records that were read as one table: what each of them lacks, and whether they belong together.
import { show } from '@ortholearn/core';
import { showSome } from '../messages.ts';
import type { Column } from './column.ts';
import { cannotJoin } from './join.ts';
import type { Table } from './table.ts';

export interface RecordShard {
  readonly file: string;
  /** Its first row in the table. */
  readonly start: number;
  readonly placeOf: (position: number) => string;
  /** The columns that its records gave. */
  readonly columns: readonly Column[];
}

const fieldOf = ({ name, field }: Column): string => field ?? name;

/** Notes what each shard lacks. One that has under half its fields in common with the widest is of another data set. */
export function checkShards(table: Table, shards: readonly RecordShard[], notes: string[]): void {
  const inUse = table.columns.filter((column) => column.use.role !== 'ignored' && column.hasValues);
  // Data sets that have nothing to do with each other often give their ids and labels the same names.
  const telling = new Set(
    table.columns.filter(({ use }) => /^(?:feature|ignored)$/.test(use.role)).map(fieldOf),
  );
  const fields = shards.map(({ columns }) =>
    [...new Set(columns.map(fieldOf))].filter((each) => telling.has(each)),
  );
  const widest = fields.reduce((best, { length }, i) => (length > fields[best].length ? i : best), 0);
  const ofWidest = new Set(fields[widest]);
  // Lists of items and vectors are cut into other columns than those that the shards had.
  const stored = new Set(shards.flatMap(({ columns }) => columns.map(({ name }) => name)));

  const lacking = shards.map(({ columns }) => {
    const own = new Set(columns.map(({ name }) => name));
    const ownFields = new Set(columns.map(fieldOf));
    const lacked = inUse.flatMap((column) => {
      if (!ownFields.has(fieldOf(column))) return fieldOf(column);
      const isPart = column.field !== undefined && stored.has(column.name);
      return isPart && !own.has(column.name) ? column.name : [];
    });
    return [...new Set(lacked)];
  });
  shards.forEach(({ file }, i) => {
    const foreign = fields[i].filter((field) => !ofWidest.has(field));
    const [earlier, later] = [Math.min(i, widest), Math.max(i, widest)];
    if (2 * foreign.length > fields[i].length && lacking[i].length + lacking[widest].length > 0) {
      const absent = fields[earlier].find((field) => !fields[later].includes(field));
      const extra = fields[later].filter((field) => !fields[earlier].includes(field));
      throw cannotJoin(
        shards[later].file,
        shards[earlier].file,
        `it has no column ${show(absent)}, and only it has ${showSome(extra)}`,
      );
    }
    if (lacking[i].length > 0)
      notes.push(`${file}: it lacks ${showSome(lacking[i])}, so its rows have empty cells there.`);
  });
}
