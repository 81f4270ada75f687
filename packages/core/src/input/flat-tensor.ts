// Tensors of transformers.js and ONNX Runtime. Their `type`, `dims` and `data` may be getters on the prototype.
import { OrtholearnError, fromBfloat16, fromFloat16 } from '@ortholearn/linalg';
import { show } from '../platform.ts';
import { isList } from '../values.ts';
import type { FlatTensor } from './types.ts';

const HALF_DECODERS = new Map([
  ['float16', fromFloat16],
  ['bfloat16', fromBfloat16],
]);

/** The types whose data is not one real number to an entry, such as `int4` and `float8e4m3fn`. */
const UNREADABLE_TYPE = /^(u?int[24]|float[468](\D.*)?|complex\d+)$/;

/** Unlike `instanceof`, this knows an array from another realm, and a polyfill's. */
const isArrayOf = (type: string, data: unknown): boolean =>
  Object.prototype.toString.call(data) === `[object ${type}Array]`;

export function isFlatTensor(value: unknown): value is FlatTensor {
  const { dims } = (value ?? {}) as Partial<FlatTensor>;
  if (!Array.isArray(dims) || !dims.every(Number.isInteger)) return false;
  try {
    const { data } = value as FlatTensor;
    return isList(data) || isArrayOf('Float16', data);
  } catch {
    // Its data is on a GPU or has been disposed, which reading it will report.
    return true;
  }
}

/** A tensor of one dimension, as iterating over a 2-D one gives. */
export const isFlatVector = (value: unknown): boolean => isFlatTensor(value) && value.dims.length === 1;

function dataOf(tensor: FlatTensor, name: string): ArrayLike<unknown> {
  try {
    return tensor.data;
  } catch (cause) {
    throw new OrtholearnError(
      'INVALID_INPUT',
      `${name} is a tensor whose data cannot be read. ${(cause as Error).message}`,
      { cause },
    );
  }
}

/** A tensor's data, with numbers in place of the bits of 16-bit floats. */
export function decodedData(tensor: FlatTensor, name: string): ArrayLike<unknown> {
  const { type = '' } = tensor;
  if (UNREADABLE_TYPE.test(type)) {
    throw new OrtholearnError(
      'INVALID_INPUT',
      `${name} is a tensor of the type ${show(type)}, which cannot be read. Convert it to float32.`,
    );
  }
  const [data, decode] = [dataOf(tensor, name), HALF_DECODERS.get(type)];
  if (!decode || !(isArrayOf('Uint16', data) || isArrayOf('Int16', data))) return data;
  return new Float32Array(data as Uint16Array).map(decode);
}

/** The values of a tensor that has the shape `wanted`, which messages name. */
export function valuesOfShape(
  tensor: FlatTensor,
  name: string,
  wanted: string,
  hasShape: boolean,
): ArrayLike<unknown> {
  const [{ dims }, values] = [tensor, decodedData(tensor, name)];
  if (hasShape && dims.reduce((size, length) => size * length, 1) === values.length) return values;
  const cure = dims.length === 3 ? " Pool an embedding model's tokens, as with pooling: 'mean'." : '';
  throw new OrtholearnError(
    'INVALID_INPUT',
    `${name} must be ${wanted}, but has dims [${dims.join(', ')}] and ${values.length} values.${cure}`,
  );
}

/** The values of a tensor that is one row. A whole number stays a bigint if a number would round it. */
export function rowOfTensor(tensor: FlatTensor, name: string): unknown[] {
  const { dims } = tensor;
  const isRow = dims.length === 1 || (dims.length === 2 && dims[0] === 1);
  return Array.from(valuesOfShape(tensor, name, 'a tensor of dims [d] or [1, d]', isRow), (value) =>
    typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value,
  );
}
