import { checkOptions, isPlainObject, show, storedSchema } from '@ortholearn/core';
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';
import { FeatureEncoder } from './encode/features.ts';
import { ENCODE_OPTIONS, type EncodeOptions } from './options.ts';
import { tableOfRecords } from './records/table-of-records.ts';
import { SchemaPlan, columnsOfFeatures } from './schema/schema-plan.ts';
import { type InputSchema, checkSchema, featuresByView } from './schema/schema.ts';

/** A record holds a view's columns under the view's name, or beside those of the other views. */
export function partFor(record: unknown, view: string | undefined, firstName: string): unknown {
  if (view === undefined || !isPlainObject(record) || !Object.hasOwn(record, view)) return record;
  const isOwnColumn = [`${view}[`, `${view}.`].some((prefix) => firstName.startsWith(prefix));
  return typeof record[view] === 'object' && record[view] !== null && !isOwnColumn ? record[view] : record;
}

/**
 * Makes X from plain objects, such as a request's JSON, for a model that was fitted on a file. Each record has
 * the file's column names as keys, and gives one row. With views, the result is a record of views. It works in a
 * browser. A model that was loaded with a schema needs none of this: it takes the records themselves.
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
    const columns = columnsOfFeatures(features);
    const parts = Array.from(records, (record) => partFor(record, view, columns[0].name));
    const placeOf = (row: number) => `records[${row}]${view === undefined ? '' : `, view ${show(view)}`}`;
    const table = tableOfRecords(parts, new SchemaPlan(columns, schema, false), { placeOf });
    return [view ?? '', encoder.encode(table, features)] as const;
  });
  return schema.views ? Object.fromEntries(matrices) : matrices[0][1];
}

/**
 * The schema that a loaded model was saved with, for `encodeRecords` or `loadDataset`. It throws if there is
 * none.
 *
 * @example
 * savedSchema(await loadModel('tickets.model')).labelNames; // ['billing', 'bug', 'login', 'urgent']
 */
export function savedSchema(model: object): InputSchema {
  const schema = storedSchema(model);
  if (schema) return schema as InputSchema;
  throw new OrtholearnError(
    'NOT_SUPPORTED',
    "This model was not loaded with a schema. Save it with a data set's: saveModel(model, path, { schema }).",
  );
}
