// A model that was fitted on a file's features, and saved with the file's schema, takes that file's rows as records.
import type { ItemList } from './items.ts';
import type { Data } from './types.ts';

export interface RecordReader {
  /** The names of Y's columns, unless Y was classes. */
  readonly tags: readonly string[] | undefined;
  /** `owner` is the model, as messages name it. A gap is NaN if it accepts those, and otherwise an error. */
  encode(records: ItemList, owner: string, acceptsMissing: boolean): Data;
}

export const recordReaders = new WeakMap<object, RecordReader>();
