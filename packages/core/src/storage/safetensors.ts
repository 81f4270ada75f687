// The safetensors layout: the header's length as 8 little-endian bytes, a JSON header, then the arrays
// back to back. Our metadata adds a format version and a SHA-256 of the whole file.
import { OrtholearnError, formatBytes } from '@ortholearn/linalg';
import { sha256, show } from '../platform.ts';
import { isPlainObject, rawBytes } from '../values.ts';

export const FORMAT_VERSION = 1;
/** The bound that the format's other readers set. */
const MAX_HEADER_BYTES = 100_000_000;
const MAX_FILE_BYTES = 2 ** 32 - 1;

const ARRAY_TYPES = {
  F64: Float64Array,
  F32: Float32Array,
  I32: Int32Array,
  U32: Uint32Array,
  I16: Int16Array,
  U16: Uint16Array,
  I8: Int8Array,
  U8: Uint8Array,
};
type DType = keyof typeof ARRAY_TYPES;
export type StoredArray = InstanceType<(typeof ARRAY_TYPES)[DType]> | Float64Array | Int32Array;

export interface NamedArray {
  values: StoredArray;
  shape: number[];
}

export interface Container {
  metadata: Record<string, string>;
  arrays: Map<string, NamedArray>;
}

/** The checksum is taken with its own place holding this. */
const BLANK_CHECKSUM = '0'.repeat(64);

export function dtypeOf(values: unknown): DType | undefined {
  return (Object.keys(ARRAY_TYPES) as DType[]).find((dtype) => values instanceof ARRAY_TYPES[dtype]);
}

export function invalidModel(fault: string, cause?: unknown): OrtholearnError {
  return new OrtholearnError(
    'INVALID_MODEL',
    `The model is damaged, or is not one of ortholearn's: ${fault}.`,
    { cause },
  );
}

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);
const numbersIn = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Where in the file a checksum that stands in the header's text starts. */
const placeOfChecksum = (json: string, checksum: string): number =>
  8 + utf8(json.slice(0, json.indexOf(checksum))).length;

function checksumOf(bytes: Uint8Array, at: number): string {
  return sha256(bytes.subarray(0, at), utf8(BLANK_CHECKSUM), bytes.subarray(at + BLANK_CHECKSUM.length));
}

function checkSize(what: string, bytes: number, limit: number): void {
  if (bytes > limit)
    throw new OrtholearnError(
      'LIMIT_EXCEEDED',
      `${what} is ${formatBytes(bytes)}, above the limit of ${formatBytes(limit)}.`,
    );
}

/** Shared memory lets threads read the arrays without a copy. */
export function writeContainer({ metadata, arrays }: Container, inSharedMemory = false): Uint8Array {
  // Widest entries first, which keeps every array aligned.
  const ordered = [...arrays].sort(([, a], [, b]) => b.values.BYTES_PER_ELEMENT - a.values.BYTES_PER_ELEMENT);
  let end = 0;
  const entries = ordered.map(
    ([name, { values, shape }]) =>
      [name, { dtype: dtypeOf(values), shape, data_offsets: [end, (end += values.byteLength)] }] as const,
  );
  const json = JSON.stringify({
    __metadata__: {
      format: 'ortholearn',
      formatVersion: String(FORMAT_VERSION),
      checksum: BLANK_CHECKSUM,
      ...metadata,
    },
    ...Object.fromEntries(entries),
  });
  const header = utf8(json);
  const headerBytes = Math.ceil(header.length / 8) * 8;
  checkSize("The model's header", headerBytes, MAX_HEADER_BYTES);
  checkSize('The model', 8 + headerBytes + end, MAX_FILE_BYTES);

  const bytes = new Uint8Array(new (inSharedMemory ? SharedArrayBuffer : ArrayBuffer)(8 + headerBytes + end));
  numbersIn(bytes).setBigUint64(0, BigInt(headerBytes), true);
  bytes.fill(' '.charCodeAt(0), 8, 8 + headerBytes).set(header, 8);
  ordered.forEach(([, { values }], i) =>
    bytes.set(rawBytes(values), 8 + headerBytes + entries[i][1].data_offsets[0]),
  );
  const at = placeOfChecksum(json, BLANK_CHECKSUM);
  bytes.set(utf8(checksumOf(bytes, at)), at);
  return bytes;
}

/** Checks the first 9 bytes against the file's size, so that a wrong file is refused before it is read. */
export function headerLength(start: Uint8Array, fileBytes: number): number {
  if (start.length < 9 || start[8] !== '{'.charCodeAt(0))
    throw invalidModel('it does not start as a safetensors file does');
  const length = Number(numbersIn(start).getBigUint64(0, true));
  if (length > MAX_HEADER_BYTES)
    throw invalidModel(
      `it declares a header of ${formatBytes(length)}, above the limit of ${formatBytes(MAX_HEADER_BYTES)}`,
    );
  if (8 + length > fileBytes) throw invalidModel('it is cut off within its header');
  checkSize('The model', fileBytes, MAX_FILE_BYTES);
  return length;
}

function parseHeader(json: string): [metadata: Record<string, string>, entries: Record<string, unknown>] {
  let header: Record<string, unknown>;
  try {
    header = JSON.parse(json) as Record<string, unknown>;
  } catch (cause) {
    throw invalidModel('its header is not JSON', cause);
  }
  const { __metadata__: metadata, ...entries } = header;
  if (
    !isPlainObject(metadata) ||
    metadata.format !== 'ortholearn' ||
    !Object.values(metadata).every((value) => typeof value === 'string')
  ) {
    throw invalidModel("its metadata does not give the format as 'ortholearn'");
  }
  if (Number(metadata.formatVersion) > FORMAT_VERSION) {
    throw new OrtholearnError(
      'NEWER_FORMAT',
      `The model has format version ${Number(metadata.formatVersion)}, but this release reads up to ${FORMAT_VERSION}. Upgrade ortholearn.`,
    );
  }
  if (metadata.formatVersion !== String(FORMAT_VERSION))
    throw invalidModel(`its format version is ${show(metadata.formatVersion)}`);
  return [metadata as Record<string, string>, entries];
}

function readArray(name: string, entry: unknown, body: Uint8Array): NamedArray {
  const { dtype, shape, data_offsets: offsets } = Object(entry) as Record<string, unknown>;
  const isCounts = (list: unknown): list is number[] =>
    Array.isArray(list) && list.every((each) => Number.isSafeInteger(each) && each >= 0);
  const type = Object.entries(ARRAY_TYPES).find(([known]) => known === dtype)?.[1];
  if (!type || !isCounts(shape) || !isCounts(offsets))
    throw invalidModel(`the entry of the array ${show(name)} is malformed`);
  const length = shape.reduce((product, size) => product * size, 1);
  const [start, end] = offsets;
  if (end > body.length) throw invalidModel(`it is cut off: the array ${show(name)} ends beyond the file`);
  if (end - start !== length * type.BYTES_PER_ELEMENT || start % type.BYTES_PER_ELEMENT !== 0) {
    throw invalidModel(`the array ${show(name)} does not lie where its shape says`);
  }
  return { values: new type(body.buffer as ArrayBuffer, body.byteOffset + start, length), shape };
}

/** The arrays are views of `source`, if that is aligned. */
export function readContainer(source: Uint8Array): Container {
  const bytes = source.byteOffset % 8 === 0 ? source : new Uint8Array(source);
  const bodyStart = 8 + headerLength(bytes, bytes.length);
  const json = new TextDecoder().decode(bytes.subarray(8, bodyStart));
  const [metadata, entries] = parseHeader(json);
  if (bodyStart % 8 !== 0) throw invalidModel('its header is not padded to 8 bytes');
  const arrays = new Map(
    Object.entries(entries).map(([name, entry]) => [name, readArray(name, entry, bytes.subarray(bodyStart))]),
  );

  if (!metadata.checksum || checksumOf(bytes, placeOfChecksum(json, metadata.checksum)) !== metadata.checksum)
    throw invalidModel('its checksum does not match, so it was changed after saving');
  return { metadata, arrays };
}
