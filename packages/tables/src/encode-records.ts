import { checkOptions, isPlainObject, show } from '@ortholearn/core';
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';
import { FeatureEncoder } from './encode/features.ts';
import { ENCODE_OPTIONS, type EncodeOptions } from './options.ts';
import { SchemaPlan, columnsOfFeatures } from './schema/schema-plan.ts';
import { type Features, type InputSchema, checkSchema, featuresByView } from './schema/schema.ts';
import { joinTables } from './table/join.ts';
import { RecordTable } from './table/records.ts';
import { type Table, columnsFor } from './table/table.ts';

/** A record holds a view's columns under the view's name, or beside those of the other views. */
function partFor(record: unknown, view: string | undefined, firstName: string): unknown {
  if (view === undefined || !isPlainObject(record) || !Object.hasOwn(record, view)) return record;
  const isOwnColumn = [`${view}[`, `${view}.`].some((prefix) => firstName.startsWith(prefix));
  return typeof record[view] === 'object' && record[view] !== null && !isOwnColumn ? record[view] : record;
}

/** Each record must have every feature's key, whatever the other records hold. */
function tableOf(
  records: readonly unknown[],
  view: string | undefined,
  features: Features,
  schema: InputSchema,
): Table {
  const placeOf = (i: number) => `records[${i}]${view === undefined ? '' : `, view ${show(view)}`}`;
  const columns = columnsOfFeatures(features);
  const plan = new SchemaPlan(columns, schema, false);
  const gather = (start: number, end: number) => {
    const gathered = new RecordTable({ name: placeOf(start), progress: 1 }, plan, placeOf);
    for (let i = start; i < end; i++) gathered.add(partFor(records[i], view, columns[0].name), i);
    return gathered;
  };
  const finish = (gathered: RecordTable): Table => {
    const table = plan.arrange(gathered.finish());
    return { ...table, columns: columnsFor(table, 'feature') };
  };
  const all = gather(0, records.length);
  if (all.isUniform) return finish(all);
  let table = finish(gather(0, 1));
  for (let i = 1; i < records.length; i++)
    table = { ...joinTables(table, finish(gather(i, i + 1))), placeOf };
  return table;
}

/**
 * Makes X from plain objects, such as a request's JSON, for a model that was fitted on a file. Each record has
 * the file's column names as keys, and gives one row. With views, the result is a record of views. It works in a
 * browser.
 *
 * @example
 * const model = await loadModel('tickets.model');
 * const X = encodeRecords([{ body: 'I was charged twice' }], savedSchema(model));
 * X.rows; // 1
 */
export function encodeRecords(
  records: readonly unknown[],
  schema: InputSchema,
  options?: EncodeOptions,
): Matrix | Record<string, Matrix> {
  checkSchema(schema);
  const encoder = new FeatureEncoder(checkOptions('encodeRecords', ENCODE_OPTIONS, options), []);
  if (!Array.isArray(records) || records.length === 0) {
    throw new OrtholearnError(
      'INVALID_INPUT',
      `encodeRecords needs a list of one or more records, but got ${show(records)}.`,
    );
  }
  const matrices = Array.from(featuresByView(schema), ([view, features]) => {
    return [view ?? '', encoder.encode(tableOf(records, view, features, schema), features)] as const;
  });
  return schema.views ? Object.fromEntries(matrices) : matrices[0][1];
}
