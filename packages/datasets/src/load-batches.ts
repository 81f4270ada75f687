// New rows by a schema, a batch at a time, so that memory does not grow with the file.
import { PassThrough } from 'node:stream';
import { type AnyData, ItemList } from '@ortholearn/core';
import {
  type EncodingRules,
  FeatureEncoder,
  type InputSchema,
  type RecordSchema,
  SchemaPlan,
  type Table,
  columnsOfFeatures,
  invalidFile,
  setting,
} from '@ortholearn/tables';
import { readLastRows, readTable } from './formats/shards.ts';
import type { Dataset } from './load.ts';
import { arrangeBySchema, idsBySchema, noteOverruled, requireViews } from './load-tables.ts';
import { type LoadOptions, checkLoadOptions } from './options.ts';
import { itemsOf } from './records-of-table.ts';

export type Batch = Pick<Dataset, 'ids' | 'missingCells' | 'notes'> & { X: AnyData };

/** Several files are one batch, since they are joined as wholes. */
function inBatches(
  paths: readonly string[],
  plan: SchemaPlan,
  options: LoadOptions,
  notes: string[],
  convert: (table: Table) => Pick<Batch, 'X' | 'missingCells'>,
): AsyncIterable<Batch> {
  noteOverruled(options, notes);
  const batches = new PassThrough({ objectMode: true, highWaterMark: 0 });
  let rows = 0;
  const takeRows = (found: Table): Promise<void> => {
    const table = arrangeBySchema(found, plan, true, rows === 0 ? notes : []);
    const batch: Batch = { ...convert(table), ids: idsBySchema([table], options), notes: notes.splice(0) };
    rows += table.rows;
    return new Promise((resolve, reject) =>
      batches.write(batch, (error) => (error ? reject(error) : resolve())),
    );
  };
  const lastRows =
    paths.length > 1
      ? readTable(paths, plan, options, notes)
      : readLastRows(paths[0], plan, takeRows, options, notes);
  void lastRows
    .then(async (rest) => {
      if (rest.rows > 0) await takeRows(rest);
      if (rows === 0) throw invalidFile(rest.header.file, 'it has a header but no rows.');
      batches.end();
    })
    .catch((error: Error) => batches.destroy(error));
  return batches;
}

/** For a schema of one table. The labels are not read. */
export function loadBatches(path: string, schema: InputSchema, given: LoadOptions): AsyncIterable<Batch> {
  const options = checkLoadOptions('loadDataset', { ...given, schema });
  requireViews([{ paths: [path] }], schema);
  const features = { columns: schema.columns ?? [], texts: schema.texts };
  const notes: string[] = [];
  const rules: EncodingRules = { ...options, provenOrders: new Map() };
  const plan = new SchemaPlan(columnsOfFeatures(features), schema, options.id);
  return inBatches([path], plan, options, notes, (table) => {
    const encoder = new FeatureEncoder(rules, notes);
    return { X: encoder.encode(table, features), missingCells: encoder.missingCells };
  });
}

/** Reads new rows as `loadRecords` read the training rows. Their labels are not read. */
export function loadRecordBatches(
  paths: readonly string[],
  schema: RecordSchema,
  given: LoadOptions,
): AsyncIterable<Batch> {
  const options = checkLoadOptions('loadRecords', given);
  const notes = given.unseen
    ? [`${setting('unseen', 'WHAT')} is not used: the model's own steps decide.`]
    : [];
  return inBatches(paths, new SchemaPlan(schema.columns, schema, options.id), options, notes, (table) => ({
    X: new ItemList(itemsOf(table, table.columns, schema.columns, schema.input)),
    missingCells: 0,
  }));
}
