import type { DenseMatrix } from '@ortholearn/linalg';

/** Rows no longer than this keep every score, and its sums on the way, within 32 bits. */
const MAX_LENGTH = 30_000;
const SAMPLE_ROWS = 63;

/** Maps rows to integers: (row − centre) / step, pulled in to `radius` if it lies farther out, and rounded. */
export interface Grid {
  centre: Float64Array;
  step: number;
  radius: number;
}

export interface Quantised {
  /** Strips of rows, each holding its rows' coordinates two at a time; padded with rows of zeros. */
  packed: Int16Array;
  squaredLengths: Float64Array;
  /** How far rounding moved each row, in steps. */
  roundings: Float64Array;
  /** How far each row was pulled in, in steps. That never moves rows apart, so lower bounds need not count it. */
  pulls: Float64Array;
}

export const wordsOf = (columns: number): number => Math.ceil(columns / 2);

function centreRow(
  { data, columns }: DenseMatrix,
  row: number,
  centre: Float64Array,
  into: Float64Array,
): number {
  let squared = 0;
  for (let j = 0, at = row * columns; j < columns; j++, at++) {
    const offset = (into[j] = data[at] - centre[j]);
    squared += offset * offset;
  }
  return Math.sqrt(squared);
}

/** Medians and a quantile, so that a few outliers do not make the grid coarse for the rest. */
export function gridFor(points: DenseMatrix): Grid {
  const { rows, columns } = points;
  const count = Math.min(rows, SAMPLE_ROWS);
  const sample = new Float64Array(count);
  const centre = new Float64Array(columns);
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < count; i++) sample[i] = points.data[Math.floor((i * rows) / count) * columns + j];
    centre[j] = sample.sort()[count >> 1];
  }
  const [lengths, scratch] = [new Float64Array(rows), new Float64Array(columns)];
  for (let row = 0; row < rows; row++) lengths[row] = centreRow(points, row, centre, scratch);
  lengths.sort();
  const reach = Math.min(1.25 * lengths[rows - 1], 8 * lengths[Math.floor(rows * 0.9)] || Infinity);
  const radius = MAX_LENGTH - Math.sqrt(columns);
  return { centre, radius, step: Math.max(reach / radius, 1e-140) };
}

export function quantise(matrix: DenseMatrix, { centre, step, radius }: Grid, stripRows: number): Quantised {
  const { rows, columns } = matrix;
  const stripLength = 2 * wordsOf(columns) * stripRows;
  const packed = new Int16Array(Math.ceil(rows / stripRows) * stripLength);
  const [squaredLengths, roundings, pulls] = [
    new Float64Array(rows),
    new Float64Array(rows),
    new Float64Array(rows),
  ];
  const centred = new Float64Array(columns);
  for (let row = 0; row < rows; row++) {
    const length = centreRow(matrix, row, centre, centred);
    const factor = Math.min(1 / step, radius / length);
    const start = Math.floor(row / stripRows) * stripLength + 2 * (row % stripRows);
    let squared = 0;
    let error = 0;
    for (let j = 0; j < columns; j++) {
      const value = centred[j] * factor;
      const rounded = Math.floor(value + 0.5);
      packed[start + (j & ~1) * stripRows + (j & 1)] = rounded;
      squared += rounded * rounded;
      error += (value - rounded) * (value - rounded);
    }
    squaredLengths[row] = squared;
    // The last term stands for float64's own rounding on the way.
    roundings[row] = Math.sqrt(error) + 1e-4;
    pulls[row] = Math.max(0, length / step - radius);
  }
  return { packed, squaredLengths, roundings, pulls };
}
