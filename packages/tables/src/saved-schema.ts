import { storedSchema } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import type { InputSchema } from './schema/schema.ts';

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
