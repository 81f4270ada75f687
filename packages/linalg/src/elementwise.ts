// Entry-by-entry arithmetic. Only `blendInto` changes an argument.
import { DenseMatrix } from './dense-matrix.ts';
import { blend, innerProduct, overTiles } from './simd/tiles.ts';

/** tr(AᵀB). */
export function dot({ data: a }: DenseMatrix, { data: b }: DenseMatrix): number {
  return innerProduct(a, b);
}

export function frobeniusNorm(a: DenseMatrix): number {
  return Math.sqrt(dot(a, a));
}

export function trace({ rows, columns, data }: DenseMatrix): number {
  let sum = 0;
  for (let i = 0; i < Math.min(rows, columns); i++) sum += data[i * columns + i];
  return sum;
}

export function scale({ rows, columns, data }: DenseMatrix, factor: number): DenseMatrix {
  const result = new DenseMatrix(rows, columns);
  const asOneRow = { rows: 1, columns: data.length, data };
  overTiles('scaleRows', asOneRow, { ofRows: Float64Array.of(factor), target: result.data });
  return result;
}

/** A + factor × B. */
export function addScaled(a: DenseMatrix, factor: number, b: DenseMatrix): DenseMatrix {
  const result = new DenseMatrix(a.rows, a.columns);
  blend(result.data, 1, a.data, factor, b.data);
  return result;
}

/** Overwrites a temporary A with own × A + factor × B. In iterations, allocating costs more than the arithmetic. */
export function blendInto(a: DenseMatrix, own: number, factor: number, b: DenseMatrix): DenseMatrix {
  blend(a.data, own, a.data, factor, b.data);
  return a;
}

export const reciprocals = (values: Float64Array): Float64Array => values.map((value) => 1 / value);

/** 1/√x of each value. */
export const inverseRoots = (values: Float64Array): Float64Array =>
  values.map((value) => 1 / Math.sqrt(value));

const asFloats = (values: ArrayLike<number>): Float64Array =>
  values instanceof Float64Array ? values : new Float64Array(values);

/** diag(factors) × A. */
export function scaleRows(a: DenseMatrix, factors: ArrayLike<number>): DenseMatrix {
  const result = new DenseMatrix(a.rows, a.columns);
  overTiles('scaleRows', a, { ofRows: asFloats(factors), target: result.data });
  return result;
}

/** A × diag(factors). */
export function scaleColumns(a: DenseMatrix, factors: ArrayLike<number>): DenseMatrix {
  const result = new DenseMatrix(a.rows, a.columns);
  overTiles('scaleColumns', a, { ofColumns: asFloats(factors), target: result.data });
  return result;
}

export function subtractFromRows(a: DenseMatrix, row: Float64Array): DenseMatrix {
  const result = new DenseMatrix(a.rows, a.columns);
  overTiles('subtractFromRows', a, { ofColumns: row, target: result.data });
  return result;
}

/** (A + Aᵀ) / 2. */
export function symmetricPart({ rows: n, data }: DenseMatrix): DenseMatrix {
  const result = new Float64Array(data.length);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++)
      result[i * n + j] = result[j * n + i] = (data[i * n + j] + data[j * n + i]) / 2;
  }
  return new DenseMatrix(n, n, result);
}
