import { inspect } from 'node:util';
import { DEFINITION, Encoder, hasMethod, isPlainObject, rawBytes, sha256 } from '@ortholearn/core';

const IN_FULL = { depth: 8, maxArrayLength: null, maxStringLength: null, customInspect: false };

/** A user's class with those it extends, a function, or an object's functions and values, as source text. */
function sourceOf(value: object): unknown {
  if (typeof value === 'function') {
    if (Object.hasOwn(value, DEFINITION))
      return sourceOf((value as unknown as { [DEFINITION]: object })[DEFINITION]);
    const parent = Object.getPrototypeOf(value) as object;
    return [String(value), parent === Function.prototype ? null : sourceOf(parent)];
  }
  const fields: [string, unknown][] = Object.entries(value);
  if (hasMethod(value, 'getParams')) {
    return [
      fields.map(([key, part]) => [key, typeof part === 'function' ? String(part) : part]),
      (value as { getParams(): unknown }).getParams(),
    ];
  }
  // JSON would show nothing of a Map, a Set or a RegExp, and fail on a cycle.
  return [
    isPlainObject(value) ? null : sourceOf(value.constructor),
    fields.flatMap(([, part]) => (typeof part === 'function' ? String(part) : [])),
    inspect(value, IN_FULL),
  ];
}

/** A hash of settings and data. A user's code counts by its source, so editing it changes the hash. */
export function fingerprint(value: unknown, revisionOf: (part: object) => number): string {
  const encoder = new Encoder({ purpose: 'cluster', describeUnknown: sourceOf, revisionOf });
  const [encoded, arrays] = [encoder.encode(value), [...encoder.arrays]];
  const tree = JSON.stringify([encoded, arrays.map(([name, { shape }]) => [name, shape])]);
  return sha256(Buffer.from(tree), ...arrays.map(([, { values }]) => rawBytes(values)));
}
