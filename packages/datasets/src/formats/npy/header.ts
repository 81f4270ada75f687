// NumPy's .npy: a magic string, a version, the header's length, a Python dict, and then the raw values.
import { isUtf8 } from 'node:buffer';
import { show } from '@ortholearn/core';
import { fromFloat16 } from '@ortholearn/linalg';
import { type Cell, LIMITS, invalidFile, overLimit, requireWidth } from '@ortholearn/tables';
import type { ZipEntry } from '../../source/zip.ts';

export const NPY_MAGIC = '\x93NUMPY';

type ReadItem = (view: DataView, at: number, isLittleEndian: boolean) => Cell;

export interface NpyHeader {
  readonly shape: readonly number[];
  readonly isColumnMajor: boolean;
  readonly dataStart: number;
  readonly itemBytes: number;
  readonly isLittleEndian: boolean;
  readonly type: string;
  /** Undefined for a type that cannot be read. */
  readonly readItem: ReadItem | undefined;
}

/** One array of an .npz archive. */
export interface NamedArray {
  readonly name: string;
  /** The array as messages give it. */
  readonly place: string;
  readonly layout: NpyHeader;
  readonly entry: ZipEntry;
}

/** As text where a float64 would round it, which matters in an id. */
const fromBigInt = (value: bigint): Cell =>
  Number.isSafeInteger(Number(value)) ? Number(value) : String(value);

const NUMBER_TYPES: Partial<Record<string, ReadItem>> = {
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u8: (view, at, little) => fromBigInt(view.getBigUint64(at, little)),
  i8: (view, at, little) => fromBigInt(view.getBigInt64(at, little)),
  f2: (view, at, little) => fromFloat16(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

/** Text of a fixed length in UTF-32, padded with zeros. */
function textType(length: number): ReadItem {
  return (view, at, little) => {
    const codes = Array.from({ length }, (_, i) => view.getUint32(at + 4 * i, little));
    const characters = codes
      .filter(Boolean)
      .map((code) => String.fromCodePoint(code > 0x10ffff ? 0xfffd : code));
    return characters.join('').trim() || NaN;
  };
}

/** Bytes of a fixed length, padded with zeros. They are UTF-8 if they can be, and else Latin-1. */
function bytesType(length: number): ReadItem {
  return (view, at) => {
    const bytes = Buffer.from(view.buffer, view.byteOffset + at, length);
    const text = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
    return text.replaceAll('\0', '').trim() || NaN;
  };
}

/** `first` is the file's first chunk, which is longer than the longest header allowed. */
export function readNpyHeader(first: Buffer, file: string): NpyHeader {
  if (first.length < 12) throw invalidFile(file, 'the .npy header is cut off.');
  const version = first[NPY_MAGIC.length];
  if (version < 1 || version > 3)
    throw invalidFile(file, `.npy version ${version} is not one of 1, 2 and 3.`);
  const [start, length] = version === 1 ? [10, first.readUInt16LE(8)] : [12, first.readUInt32LE(8)];
  if (length > LIMITS.npyHeaderBytes) {
    throw overLimit(`${file}: the .npy header is longer than the limit of ${LIMITS.npyHeaderBytes} bytes.`);
  }
  const text = first.toString('latin1', start, start + length);
  const descr = /['"]descr['"]:\s*(\[|['"][^'"]*['"])/.exec(text)?.[1];
  const order = /['"]fortran_order['"]:\s*(True|False)/.exec(text)?.[1];
  const sizes = /['"]shape['"]:\s*\(([\d,L ]*)\)/.exec(text)?.[1];
  if (!descr || !order || sizes === undefined || start + length > first.length) {
    throw invalidFile(file, 'the .npy header is damaged or cut off.');
  }

  const [, byteOrder, kind, size] = /^.([<>|=])([a-zSU])([1-9]\d{0,5}).$/.exec(descr) ?? [];
  const ofText = { U: textType, S: bytesType }[kind];
  return {
    shape: Array.from(sizes.match(/\d+/g) ?? [], Number),
    isColumnMajor: order === 'True',
    dataStart: start + length,
    itemBytes: Number(size) * (kind === 'U' ? 4 : 1),
    isLittleEndian: byteOrder !== '>',
    type: descr,
    readItem: ofText ? ofText(Number(size)) : NUMBER_TYPES[`${kind}${size}`],
  };
}

export function itemReader({ type, readItem }: NpyHeader, file: string): ReadItem {
  if (readItem) return readItem;
  const what = type === '[' ? 'named fields' : `the type ${show(type.slice(1, -1))}`;
  const advice = type.includes('O')
    ? ' Python objects are pickled code: save array.astype(str) instead.'
    : '';
  throw invalidFile(
    file,
    `the array has ${what}. Only plain numbers, booleans and text can be read.${advice}`,
  );
}

export function tableShape(shape: readonly number[], file: string): [rows: number, columns: number] {
  if (shape.length < 1 || shape.length > 2 || shape.includes(0))
    throw invalidFile(
      file,
      `the array must have rows and at most two axes, but its shape is ${show(shape)}.`,
    );
  const [rows, columns = 1] = shape;
  requireWidth(columns, file);
  if (rows > LIMITS.rows) throw overLimit(`${file} has more than the limit of ${LIMITS.rows} rows.`);
  return [rows, columns];
}
