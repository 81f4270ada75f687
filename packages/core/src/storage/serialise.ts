import { OrtholearnError } from '@ortholearn/linalg';
import { decode } from './decode.ts';
import { type EncodeOptions, Encoder } from './encode.ts';
import type { BuiltInClass } from './registry.ts';
import { type Container, invalidModel, readContainer, writeContainer } from './safetensors.ts';

export function decodeContainer({ metadata, arrays }: Container, builtIns: readonly BuiltInClass[]): unknown {
  try {
    return decode(JSON.parse(metadata.model), arrays, builtIns);
  } catch (error) {
    if (!(error instanceof OrtholearnError))
      throw invalidModel('a part of it is missing or malformed', error);
    if (error.code === 'INVALID_MODEL' || error.code === 'UNKNOWN_STEP') throw error;
    throw invalidModel(error.message.replace(/\.$/, ''), error);
  }
}

/** Estimators and data as bytes, and the modules that a thread must import to read them. */
export interface Serialised {
  bytes: Uint8Array;
  modules: string[];
}

/** For threads the bytes lie in shared memory, so sending them copies nothing. */
export function serialise(value: unknown, purpose: EncodeOptions['purpose']): Serialised {
  const encoder = new Encoder({ purpose });
  const model = JSON.stringify(encoder.encode(value));
  const modules = new Set([...encoder.used].flatMap(({ module }) => module ?? []));
  return {
    bytes: writeContainer({ metadata: { model }, arrays: encoder.arrays }, purpose === 'thread'),
    modules: [...modules],
  };
}

export function deserialise(bytes: Uint8Array, builtIns: readonly BuiltInClass[] = []): unknown {
  return decodeContainer(readContainer(bytes), builtIns);
}
