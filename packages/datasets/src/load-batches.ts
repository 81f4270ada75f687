// New rows by a schema, a batch at a time, so that memory does not grow with the file.
import { PassThrough } from 'node:stream';
import {
  type EncodingRules,
  FeatureEncoder,
  type InputSchema,
  SchemaPlan,
  type Table,
  columnsOfFeatures,
  invalidFile,
} from '@ortholearn/tables';
import { readLastRows } from './formats/shards.ts';
import type { Dataset } from './load.ts';
import { arrangeBySchema, idsBySchema, noteOverruled, requireViews } from './load-tables.ts';
import { type LoadOptions, checkLoadOptions } from './options.ts';

export type Batch = Pick<Dataset, 'X' | 'ids' | 'missingCells' | 'notes'>;

/** For a schema of one table. The labels are not read. */
export function loadBatches(path: string, schema: InputSchema, given: LoadOptions): AsyncIterable<Batch> {
  const options = checkLoadOptions('loadDataset', { ...given, schema });
  requireViews([{ paths: [path] }], schema);
  const features = { columns: schema.columns ?? [], texts: schema.texts };
  const notes: string[] = [];
  noteOverruled(options, notes);

  const batches = new PassThrough({ objectMode: true, highWaterMark: 0 });
  const rules: EncodingRules = { ...options, provenOrders: new Map() };
  let rows = 0;
  const takeRows = (found: Table): Promise<void> => {
    const table = arrangeBySchema(found, plan, true, rows === 0 ? notes : []);
    const encoder = new FeatureEncoder(rules, notes);
    const X = encoder.encode(table, features);
    const ids = idsBySchema([table], options);
    const batch: Batch = { X, ids, missingCells: encoder.missingCells, notes: notes.splice(0) };
    rows += table.rows;
    return new Promise((resolve, reject) =>
      batches.write(batch, (error) => (error ? reject(error) : resolve())),
    );
  };
  const plan = new SchemaPlan(columnsOfFeatures(features), schema, options.id);
  void readLastRows(path, plan, takeRows, options, notes)
    .then(async (rest) => {
      if (rest.rows > 0) await takeRows(rest);
      if (rows === 0) throw invalidFile(rest.header.file, 'it has a header but no rows.');
      batches.end();
    })
    .catch((error: Error) => batches.destroy(error));
  return batches;
}
