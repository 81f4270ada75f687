// The schema of a model that encodes a file's columns itself. Saved models hold this format.
import { isPlainObject } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import {
  type InputSchema,
  type RECORD_SCHEMA_VERSION,
  faultOfRoles,
  isDistinct,
  isRecordSchema,
  isString,
} from './schema.ts';

export interface RecordColumn {
  name: string;
  encoding: 'number' | 'text';
  /** The field that holds it, if it is a part of a list or an object, as `embedding[0]` is. */
  field?: string;
}

export interface RecordSchema extends Pick<InputSchema, 'labelNames' | 'target' | 'tags' | 'id'> {
  version: typeof RECORD_SCHEMA_VERSION;
  /** The model takes a record for each row, or the text of the one column. */
  input: 'records' | 'texts';
  columns: RecordColumn[];
}

function isRecordColumn(value: unknown): value is RecordColumn {
  return (
    isPlainObject(value) &&
    isString(value.name) &&
    (value.encoding === 'number' || value.encoding === 'text') &&
    (value.field === undefined || (isString(value.field) && value.name.startsWith(value.field)))
  );
}

function faultOf(schema: Record<string, unknown>): string | undefined {
  const { input, columns } = schema;
  if (input !== 'records' && input !== 'texts') return "input must be 'records' or 'texts'";
  const areColumns =
    Array.isArray(columns) && columns.every(isRecordColumn) && isDistinct(columns.map(({ name }) => name));
  if (!areColumns || columns.length === 0)
    return "columns must each have a name of their own, and the encoding 'number' or 'text'";
  return input === 'texts' && columns.length > 1 ? 'texts must be one column' : faultOfRoles(schema);
}

/** The schema, checked, if it is of this kind. */
export function asRecordSchema(schema: unknown): RecordSchema | undefined {
  if (!isRecordSchema(schema)) return undefined;
  const fault = faultOf(schema);
  if (fault) throw new OrtholearnError('INVALID_OPTION', `The schema is not valid: ${fault}.`);
  return schema as unknown as RecordSchema;
}
