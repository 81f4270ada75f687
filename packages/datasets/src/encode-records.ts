import { checkOptions, isPlainObject, show } from '@ortholearn/core';
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';
import { FeatureEncoder } from './encode/features.ts';
import { RecordTable } from './formats/records.ts';
import { ENCODE_OPTIONS, type EncodeOptions } from './options.ts';
import { SchemaPlan } from './schema/schema-plan.ts';
import { type FeatureColumn, type InputSchema, checkSchema, featuresByView } from './schema/schema.ts';

/** A record holds a view's columns under the view's name, or beside those of the other views. */
function partFor(record: unknown, view: string | undefined, features: readonly FeatureColumn[]): unknown {
  if (view === undefined || !isPlainObject(record) || !Object.hasOwn(record, view)) return record;
  const isOwnColumn = [`${view}[`, `${view}.`].some((prefix) => features[0].name.startsWith(prefix));
  return typeof record[view] === 'object' && record[view] !== null && !isOwnColumn ? record[view] : record;
}

/** X for a model from plain objects, such as a request's JSON. It is a record of views if the schema has views. */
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
    const within = view === undefined ? '' : `, view ${show(view)}`;
    const table = new RecordTable(
      { name: `The input${within}`, progress: 1 },
      (i) => `records[${i}]${within}`,
    );
    for (let i = 0; i < records.length; i++) table.add(partFor(records[i], view, features), i);
    const plan = new SchemaPlan(features, schema, false);
    return [view ?? '', encoder.encode(plan.arrange(table.finish(plan)), features)] as const;
  });
  return schema.views ? Object.fromEntries(matrices) : matrices[0][1];
}
