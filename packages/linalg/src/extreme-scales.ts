// Values near 1e-160 or 1e160 have squares that float64 cannot hold, and columns that differ greatly in
// scale hide each other. Dividing by a power of two, a "unit", cures the first and rounds nothing.
import { storedCounts, totalVariance } from './column-statistics.ts';
import { type Matrix, mapStored, storedValues } from './reshape.ts';
import { SparseMatrix } from './sparse-matrix.ts';
import { magnitudeOf } from './unit-scale.ts';

/** Data that varies by less than this is given a unit. */
const TINY = 2 ** -100;

/** Variances further apart than this leave ordinary decompositions no digits for the smaller. */
const EXTREME_SPREAD = 1e16;

/** Each column's greatest distance from its centre. */
export function columnRanges(x: Matrix, centres: ArrayLike<number> = x.getRow(0)): Float64Array {
  const ranges = new Float64Array(x.columns);
  const values = storedValues(x);
  const columnIndices = x instanceof SparseMatrix ? x.columnIndices : undefined;
  for (let at = 0; at < values.length; at++) {
    const column = columnIndices ? columnIndices[at] : at % x.columns;
    const distance = Math.abs(values[at] - centres[column]);
    if (distance > ranges[column]) ranges[column] = distance;
  }
  if (!(x instanceof SparseMatrix)) return ranges;
  const counts = storedCounts(x);
  return ranges.map((range, j) => (counts[j] < x.rows ? Math.max(range, Math.abs(centres[j])) : range));
}

/** 1, or a power of two near a range that is tiny. A range of 0 fits any unit, and has none. */
export function unitOfRange(range: number): number | undefined {
  if (range === 0) return undefined;
  return range < TINY ? magnitudeOf({ data: Float64Array.of(range) }) : 1;
}

/** The unit of a matrix's widest column. */
export function unitOf(x: Matrix, centres: ArrayLike<number> = x.getRow(0)): number | undefined {
  // Nearly always the first rows settle it.
  for (let row = 0; row < Math.min(x.rows, 8); row++)
    if (x.getRow(row).some((value, j) => Math.abs(value - centres[j]) >= TINY)) return 1;
  return unitOfRange(columnRanges(x, centres).reduce((widest, range) => Math.max(widest, range)));
}

/** The unit that serves two sets of rows together. */
export function commonUnit(a: number | undefined, b: number | undefined): number {
  return Math.max(a ?? 0, b ?? 0) || 1;
}

export function inUnit<M extends Matrix>(x: M, unit: number): M {
  return unit === 1 ? x : mapStored(x, (value) => value / unit);
}

/** The root of the sum of the columns' variances, at any scale. */
export function totalDeviation(x: Matrix): number {
  const plain = Math.sqrt(totalVariance(x));
  if (plain > TINY && plain < Infinity) return plain;
  const unit = magnitudeOf({ data: columnRanges(x) });
  return Math.sqrt(totalVariance(inUnit(x, unit))) * unit;
}

/** The ratio of the largest value to the smallest that is above 0. */
export function spreadOf(values: Float64Array): number {
  const positive = values.filter((value) => value > 0).sort();
  return positive.length === 0 ? 1 : positive[positive.length - 1] / positive[0];
}

export const isExtremeSpread = (variances: Float64Array): boolean => spreadOf(variances) > EXTREME_SPREAD;

/** Whether any column is tiny, or the columns' scales lie extremely far apart. NaN is passed over. */
export function hasExtremeScales(x: Matrix): boolean {
  const firstRow = x.getRow(0).map((value) => value || 0);
  const ranges = columnRanges(x, firstRow);
  return (
    ranges.some((range) => range > 0 && range < TINY) || isExtremeSpread(ranges.map((range) => range * range))
  );
}
