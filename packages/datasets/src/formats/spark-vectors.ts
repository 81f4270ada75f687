// The struct in which Spark stores a vector: `type` 0 is sparse, with `size`, `indices` and `values`, and 1 is dense.
import { isList } from '@ortholearn/core';
import { StoredVector, Unreadable } from '@ortholearn/tables';

const PARTS = new Set(['type', 'size', 'indices', 'values']);

/** Undefined for any other object. */
export function asSparkVector(object: Record<string, unknown>): StoredVector | Unreadable | undefined {
  const { type, size, indices, values } = object;
  if (!isList(values) || !Object.keys(object).every((key) => PARTS.has(key))) return undefined;
  const kind = String(type);
  if (kind !== '1' && !(kind === '0' && isList(indices))) return undefined;
  // Spark writes NaN to JSON as text.
  const numbers = Array.from(values, (value) => (value === null ? NaN : Number(value)));
  const isMissing = (i: number): boolean => /^(?:NaN|null)$/.test(String(values[i]));
  if (numbers.some((value, i) => !Number.isFinite(value) && !isMissing(i)))
    return new Unreadable('the vector holds a value that is not a finite number.');
  if (kind === '1') return new StoredVector(numbers.length, numbers);

  const [length, positions] = [Number(size), Array.from(indices as ArrayLike<unknown>, Number)];
  const isWhole =
    Number.isInteger(length) &&
    length > 0 &&
    positions.length === numbers.length &&
    positions.every((position) => Number.isInteger(position) && position >= 0 && position < length) &&
    new Set(positions).size === positions.length;
  return isWhole
    ? new StoredVector(length, numbers, positions)
    : new Unreadable('the size, the indices and the values of the sparse vector do not fit together.');
}
