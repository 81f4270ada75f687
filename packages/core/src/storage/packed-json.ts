// JSON in which a long list of strings, such as a vocabulary, does not repeat how each string's neighbour starts.
import { isPlainObject } from '../values.ts';

const LEAST_PACKED = 10_000;
/** JSON writes this as one byte, and so it does the characters from '(' to 'Z', which stand for 0 to 50. */
const SEPARATOR = '\x7f';
const [ZERO, MOST_SHARED] = [0x28, 50];

const isPackable = (value: unknown): value is string[] =>
  Array.isArray(value) &&
  value.length >= LEAST_PACKED &&
  value.every((item) => typeof item === 'string' && !item.includes(SEPARATOR));

function pack(items: readonly string[]): string {
  const parts = items.map((item, i) => {
    const previous = i > 0 ? items[i - 1] : '';
    let shared = 0;
    while (shared < Math.min(MOST_SHARED, item.length) && item[shared] === previous[shared]) shared++;
    return String.fromCharCode(ZERO + shared) + item.slice(shared);
  });
  return parts.join(SEPARATOR);
}

function unpack(packed: string): string[] {
  let item = '';
  return packed
    .split(SEPARATOR)
    .map((part) => (item = item.slice(0, Math.min(MOST_SHARED, part.charCodeAt(0) - ZERO)) + part.slice(1)));
}

export const toPackedJson = (data: object): string =>
  JSON.stringify(data, (_, value: unknown) => (isPackable(value) ? { $packed: pack(value) } : value));

/** Also reads plain JSON. */
export const fromPackedJson = (json: string): unknown =>
  json.includes('{"$packed":')
    ? JSON.parse(json, (_, value: unknown) =>
        isPlainObject(value) && typeof value.$packed === 'string' ? unpack(value.$packed) : value,
      )
    : JSON.parse(json);
