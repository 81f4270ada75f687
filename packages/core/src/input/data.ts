// X as estimators see it: one matrix, views, or a list of records or strings.
import {
  type Matrix,
  OrtholearnError,
  copyMatrix,
  isMatrix,
  isTensor,
  storedValues,
  takeRows,
  toTensor,
} from '@ortholearn/linalg';
import { show } from '../platform.ts';
import { shared } from '../runtime/shared-work.ts';
import { isList, isPlainObject } from '../values.ts';
import { isFlatTensor, isFlatVector } from './flat-tensor.ts';
import { columnInfoOf, withColumnInfo } from './columns.ts';
import { ItemList, copyItem, isItemsInput, numbersOfItems, readItems } from './items.ts';
import { isMatrixObject, placeOf, readMatrix, widthOfLoneRow } from './matrix.ts';
import type { Data, Views } from './types.ts';

export type AnyData = Data | ItemList;

function isViewsInput(input: unknown): input is Record<string, unknown> {
  if (!Array.isArray(input)) return isPlainObject(input) && !isMatrixObject(input);
  const first: unknown = input[0];
  if (Array.isArray(first)) return isList(first[0]) || isFlatTensor(first[0]);
  return isMatrixObject(first) && !input.some(isFlatVector);
}

/** An object that holds no matrix, and so cannot be views. */
export const isLoneRecord = (input: unknown): boolean =>
  isPlainObject(input) &&
  !isMatrixObject(input) &&
  !Object.values(input).some(
    (part) => isMatrixObject(part) || (Array.isArray(part) && typeof part[0] === 'object'),
  );

/** A list of matrices of one row and one width, which could be the rows of a matrix or the views of one sample. */
export function isListOfLoneRows(input: unknown): input is unknown[] {
  const width = Array.isArray(input) ? widthOfLoneRow(input[0]) : undefined;
  return width !== undefined && (input as unknown[]).every((item) => widthOfLoneRow(item) === width);
}

export interface ReadOptions {
  acceptsMissing?: boolean;
  /** How messages call the input. */
  name?: string;
  /** Whether a list of lone rows is the views of one sample. By default it is the rows of a matrix. */
  expectsViews?: boolean;
}

export function holdsTensor(input: unknown): boolean {
  return (
    isTensor(input) ||
    (isViewsInput(input) &&
      Object.values(input).some((part) => isTensor(part) || (Array.isArray(part) && isTensor(part[0]))))
  );
}

/** Reads X for something that takes records and strings as well as numbers. */
export function readAnyData(input: unknown, options: ReadOptions = {}): AnyData {
  if (input instanceof ItemList) return input;
  return isItemsInput(input) ? readItems(input, options.name ?? 'X') : readData(input, options);
}

/** The data as numbers, for `owner`, which takes nothing else. NaN passes. */
export function requireNumbers(owner: string, data: AnyData): Data {
  return data instanceof ItemList ? shared(['numbers', data], () => numbersOfItems(owner, data)) : data;
}

/** Input that needs no conversion comes back as the same object, which shared work relies on. */
export function readData(
  input: unknown,
  { acceptsMissing = false, name = 'X', expectsViews = false }: ReadOptions = {},
): Data {
  if (!isViewsInput(input) || (!expectsViews && isListOfLoneRows(input)))
    return readMatrix(input, name, acceptsMissing);

  const views = mapViews(input as Views, (view, key) =>
    readMatrix(view, `${name}'s view ${show(key)}`, acceptsMissing),
  );
  const entries = viewEntries(views);
  if (entries.length === 0)
    throw new OrtholearnError('INVALID_INPUT', `${name} must hold at least one view, but is {}.`);
  const [firstName, first] = entries[0];
  for (const [key, view] of entries) {
    if (view.rows === first.rows) continue;
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `Views must have the same rows, but ${show(key)} has ${view.rows} and ${show(firstName)} has ${first.rows}.`,
    );
  }
  return Object.values(input).every(isMatrix) ? (input as Views) : views;
}

/** Views in a list are named by position. A lone matrix is one view, named ''. */
export function viewEntries(data: Data): [name: string, matrix: Matrix][] {
  return isMatrix(data) ? [['', data]] : Object.entries(data);
}

export function matricesOf(data: Data): Matrix[] {
  return isMatrix(data) ? [data] : Object.values(data);
}

/** Maps each matrix, keeping the form: one matrix, a record or a list. */
export function mapViews<T>(
  data: Data,
  map: (matrix: Matrix, name: string, index: number) => T,
): T | T[] | Record<string, T> {
  if (isMatrix(data)) return map(data, '', 0);
  const entries = viewEntries(data).map(([name, matrix], i) => [name, map(matrix, name, i)] as const);
  return Array.isArray(data) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

export function rowCount(data: AnyData): number {
  return data instanceof ItemList ? data.items.length : matricesOf(data)[0].rows;
}

export function takeDataRows<D extends AnyData>(data: D, rows: readonly number[]): D {
  if (data instanceof ItemList) return data.take(rows) as D;
  return mapViews(data, (matrix) => withColumnInfo(takeRows(matrix, rows), columnInfoOf(matrix))) as D;
}

/** Gives a result in the caller's form. All is checked before any tensor is made, so an error leaks none. */
export function writeData(data: AnyData, asTensors: boolean): unknown {
  if (data instanceof ItemList) return [...data.items];
  if (!asTensors) return data;
  for (const matrix of matricesOf(data)) checkFitsFloat32(matrix);
  return mapViews(data, toTensor);
}

function checkFitsFloat32(matrix: Matrix): void {
  const values = storedValues(matrix);
  const position = values.findIndex((value) => Math.abs(Math.fround(value)) === Infinity);
  if (position < 0) return;
  throw new OrtholearnError(
    'NOT_FINITE',
    `The result ${values[position]} at ${placeOf(matrix, position)} is too large for a tensor.`,
  );
}

export function copyData<D extends AnyData>(data: D): D {
  return (
    data instanceof ItemList
      ? new ItemList(data.items.map(copyItem), data.fields)
      : mapViews(data, (matrix) => withColumnInfo(copyMatrix(matrix), columnInfoOf(matrix)))
  ) as D;
}
