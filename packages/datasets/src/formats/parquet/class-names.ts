// Hugging Face stores a class as its number, and the names of the classes in the file's metadata.
import { isPlainObject } from '@ortholearn/core';
import type { FileMetaData } from 'hyparquet';
import { metadataUnder } from './metadata.ts';

/** A list of classes is written `{ feature }` or `[feature]`. */
function namesOf(feature: unknown): string[] | undefined {
  const inner: unknown = Array.isArray(feature)
    ? feature[0]
    : isPlainObject(feature) && (feature.feature ?? feature);
  if (!isPlainObject(inner) || inner._type !== 'ClassLabel' || !Array.isArray(inner.names)) return undefined;
  return inner.names.map(String);
}

/** By column. */
export function classNamesIn(metadata: FileMetaData): Map<string, string[]> {
  const { info } = metadataUnder('huggingface', metadata);
  const features = isPlainObject(info) && info.features;
  return new Map(
    Object.entries(isPlainObject(features) ? features : {}).flatMap(([column, feature]) => {
      const names = namesOf(feature);
      return names ? [[column, names]] : [];
    }),
  );
}

/** -1 marks a row without a label, as in a test set. */
export function withClassNames(value: unknown, names: readonly string[]): unknown {
  if (Array.isArray(value)) return value.map((item) => withClassNames(item, names));
  if (typeof value !== 'number' && typeof value !== 'bigint') return value;
  return Number(value) === -1 ? null : (names[Number(value)] ?? String(value));
}
