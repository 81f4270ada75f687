import { type Matrix, OrtholearnError, isMatrix } from '@ortholearn/linalg';
import { show } from '../platform.ts';
import { type AnyData, mapViews, viewEntries } from './data.ts';
import { ItemList, kindOfItems } from './items.ts';
import type { Data } from './types.ts';

/** The columns of the training matrix, or of each training view, or a word for a list of records or strings. */
export type InputShape = 'items' | number | readonly number[] | Readonly<Record<string, number>>;

export function shapeOf(data: AnyData): InputShape {
  return data instanceof ItemList ? 'items' : mapViews(data, (matrix) => matrix.columns);
}

export function listNames(names: readonly string[]): string {
  return names.map(show).join(', ');
}

export function checkWidth(owner: string, name: string, matrix: Matrix, columns: number): void {
  if (matrix.columns === columns) return;
  throw new OrtholearnError(
    'SHAPE_MISMATCH',
    `${owner} was fitted on ${columns} columns, but ${name} has ${matrix.columns}.`,
  );
}

/** Checks data against the training shape, and puts its views in the training order. */
export function matchShape(owner: string, data: AnyData, shape: InputShape, allowsSubset = false): AnyData {
  const refuse = (fitted: string, fault: string): never => {
    throw new OrtholearnError('SHAPE_MISMATCH', `${owner} was fitted on ${fitted}, but X ${fault}.`);
  };
  if (data instanceof ItemList)
    return shape === 'items'
      ? data
      : refuse(
          'numbers',
          `is a list of ${kindOfItems(data)}. Only a model that is loaded with a schema can encode records itself`,
        );
  if (shape === 'items') return refuse('a list of records or strings', 'holds numbers');
  const given = new Map(viewEntries(data));
  if (typeof shape === 'number') {
    if (!isMatrix(data)) return refuse('one matrix', `holds the views ${listNames([...given.keys()])}`);
    checkWidth(owner, 'X', data, shape);
    return data;
  }

  const widths = new Map<string, number>(Object.entries(shape));
  const fitted = `the views ${listNames([...widths.keys()])}`;
  if (isMatrix(data)) return refuse(fitted, 'is one matrix');
  const absent = [...widths.keys()].filter((name) => !given.has(name));
  if (absent.length > 0 && !allowsSubset) refuse(fitted, `lacks ${listNames(absent)}`);
  for (const [name, view] of given) {
    const width = widths.get(name) ?? refuse(fitted, `has a view ${show(name)}`);
    checkWidth(owner, `view ${show(name)}`, view, width);
  }
  const names = [...widths.keys()].filter((name) => given.has(name));
  if ([...given.keys()].every((name, i) => name === names[i])) return data;
  return Object.fromEntries(names.map((name) => [name, given.get(name) as Matrix]));
}

export function requireMatrix(owner: string, data: Data): Matrix {
  if (isMatrix(data)) return data;
  throw new OrtholearnError(
    'INVALID_INPUT',
    `${owner} takes one matrix, but X holds the views ${listNames(Object.keys(data))}. Fuse them first, with RCOMCCA or Concatenator.`,
  );
}
