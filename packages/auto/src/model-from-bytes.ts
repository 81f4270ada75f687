import { type LoadedModel, type Step, decodeModel, show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { builtInClasses } from './built-ins.ts';

/**
 * Reads a model that `modelToBytes`, `saveModel` or `ortholearn fit` wrote, as in a page that has fetched it. It
 * runs no code from the bytes.
 *
 * @example
 * const response = await fetch('tagger.model');
 * const model = await modelFromBytes(await response.arrayBuffer());
 */
export async function modelFromBytes<M extends Step = LoadedModel>(
  bytes: Uint8Array | ArrayBuffer,
): Promise<M> {
  const isBuffer = Object.prototype.toString.call(bytes) === '[object ArrayBuffer]';
  if (!isBuffer && !ArrayBuffer.isView(bytes))
    throw new OrtholearnError(
      'INVALID_INPUT',
      `modelFromBytes takes a Uint8Array or an ArrayBuffer, but got ${show(bytes)}.`,
    );
  const view = ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new Uint8Array(bytes);
  // The model's arrays are views of the bytes, so those must be its own.
  return decodeModel(view.slice(), builtInClasses()) as M;
}
