import { OrtholearnError } from '@ortholearn/linalg';
import { hasMethod } from '../options.ts';
import { decode } from './decode.ts';
import { type EncodeOptions, Encoder } from './encode.ts';
import { type Container, invalidModel, readContainer, sha256, writeContainer } from './safetensors.ts';

export function decodeContainer({ metadata, arrays }: Container): unknown {
  try {
    return decode(JSON.parse(metadata.model), arrays);
  } catch (error) {
    if (error instanceof OrtholearnError && ['INVALID_MODEL', 'UNKNOWN_STEP'].includes(error.code))
      throw error;
    throw invalidModel(
      error instanceof OrtholearnError
        ? error.message.replace(/\.$/, '')
        : 'a part of it is missing or malformed',
      error,
    );
  }
}

/** Estimators and data as bytes, and the modules that a thread must import to read them. */
export interface Parcel {
  bytes: Uint8Array;
  modules: string[];
}

/** For threads the bytes lie in shared memory, so sending them copies nothing. */
export function pack(value: unknown, purpose: EncodeOptions['purpose']): Parcel {
  const encoder = new Encoder({ purpose });
  const model = JSON.stringify(encoder.encode(value));
  const modules = new Set([...encoder.used].flatMap(({ module }) => module ?? []));
  return {
    bytes: writeContainer({ metadata: { model }, arrays: encoder.arrays }, purpose === 'thread'),
    modules: [...modules],
  };
}

export function unpack(bytes: Uint8Array): unknown {
  return decodeContainer(readContainer(bytes));
}

/** A user's class with those it extends, a function, or an object's functions and values, as source text. */
function sourceOf(value: object): unknown {
  if (typeof value === 'function') {
    const parent = Object.getPrototypeOf(value) as object;
    return [String(value), parent === Function.prototype ? null : sourceOf(parent)];
  }
  return [
    Object.entries(value).map(
      ([key, part]) => [key, typeof part === 'function' ? String(part) : part] as unknown,
    ),
    hasMethod(value, 'getParams') ? (value as { getParams(): unknown }).getParams() : null,
  ];
}

/** A hash of settings and data. A user's code counts by its source, so editing it changes the hash. */
export function fingerprint(value: unknown): string {
  const encoder = new Encoder({ purpose: 'cluster', describeUnknown: sourceOf, omitsDefaults: true });
  const tree = JSON.stringify([
    encoder.encode(value),
    [...encoder.arrays].map(([name, { shape }]) => [name, shape]),
  ]);
  return sha256(
    Buffer.from(tree),
    ...[...encoder.arrays.values()].map(
      ({ values }) => new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    ),
  );
}
