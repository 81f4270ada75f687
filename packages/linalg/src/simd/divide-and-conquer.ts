// Cuppen's method: a tridiagonal matrix is two halves plus a rank-one term, and most of the work of
// joining the halves' eigenvectors is matrix products.
import { DenseMatrix } from '../dense-matrix.ts';
import { multiply } from './product.ts';
import { rankOneEigen } from './secular.ts';
import {
  type RowEigen,
  ascendingOrder,
  lengthOf,
  smallTridiagonalEigen,
  sortEigen,
} from './tridiagonal-qr.ts';

const LEAF_SIZE = 40;
/** Bits for the halves in which an eigenvector has entries. */
const [UPPER, LOWER] = [1, 2];

/** For a matrix whose norm is about 1. */
export function tridiagonalEigen(diagonal: Float64Array, offDiagonal: Float64Array): RowEigen {
  if (diagonal.length <= LEAF_SIZE) return smallTridiagonalEigen(diagonal, offDiagonal);
  const middle = diagonal.length >> 1;
  const link = offDiagonal[middle - 1];
  const torn = diagonal.slice();
  torn[middle - 1] -= Math.abs(link);
  torn[middle] -= Math.abs(link);
  return join(
    tridiagonalEigen(torn.subarray(0, middle), offDiagonal.subarray(0, middle - 1)),
    tridiagonalEigen(torn.subarray(middle), offDiagonal.subarray(middle)),
    link,
  );
}

function join(upper: RowEigen, lower: RowEigen, link: number): RowEigen {
  const middle = upper.values.length;
  const n = middle + lower.values.length;
  const d = Float64Array.from([...upper.values, ...lower.values]);
  const rows = new DenseMatrix(n, n);
  for (const [{ columns, data }, start] of [
    [upper.rows, 0],
    [lower.rows, middle],
  ] as const) {
    for (let i = 0; i < columns; i++)
      rows.data.set(data.subarray(i * columns, (i + 1) * columns), (start + i) * n + start);
  }
  const z = d.map(
    (_, i) => Math.SQRT1_2 * (i < middle ? rows.get(i, middle - 1) : Math.sign(link) * rows.get(i, middle)),
  );
  const rho = 2 * Math.abs(link);
  const halves = Uint8Array.from(d, (_, i) => (i < middle ? UPPER : LOWER));

  const coupled = deflate(d, z, rho, rows, halves);
  const pick = (values: Float64Array): Float64Array => Float64Array.from(coupled, (i) => values[i]);
  const mixing = rankOneEigen(pick(d), pick(z), rho);
  coupled.forEach((row, i) => (d[row] = mixing.values[i]));
  mixHalf(rows, 0, middle, coupled, mixing.rows, (row) => (halves[row] & UPPER) !== 0);
  mixHalf(rows, middle, n, coupled, mixing.rows, (row) => (halves[row] & LOWER) !== 0);
  return sortEigen(d, rows);
}

/** Sets aside the pairs that the rank-one term leaves as they are, and gives the others by ascending d. */
function deflate(
  d: Float64Array,
  z: Float64Array,
  rho: number,
  { data, columns: n }: DenseMatrix,
  halves: Uint8Array,
): number[] {
  const tolerance =
    4 *
    Number.EPSILON *
    d.reduce((largest, value) => Math.max(largest, Math.abs(value)), Math.max(rho, 1e-4));
  const coupled: number[] = [];
  for (const i of ascendingOrder(d)) {
    if (rho * Math.abs(z[i]) <= tolerance) continue;
    const previous = coupled.at(-1);
    if (previous !== undefined) {
      const r = lengthOf(z[previous], z[i]);
      const [c, s] = [z[i] / r, -z[previous] / r];
      // Where two values nearly meet, a rotation moves all of their coupling into one.
      if (Math.abs((d[i] - d[previous]) * c * s) <= tolerance) {
        for (let x = previous * n, y = i * n; y < (i + 1) * n; x++, y++) {
          const entry = data[x];
          data[x] = c * entry + s * data[y];
          data[y] = c * data[y] - s * entry;
        }
        [d[previous], d[i]] = [c * c * d[previous] + s * s * d[i], s * s * d[previous] + c * c * d[i]];
        z[i] = r;
        halves[i] |= halves[previous];
        coupled.pop();
      }
    }
    coupled.push(i);
  }
  return coupled;
}

/** Replaces columns `start` to `end` of the coupled rows by their mixtures, leaving out rows that are zero there. */
function mixHalf(
  rows: DenseMatrix,
  start: number,
  end: number,
  coupled: number[],
  mixing: DenseMatrix,
  hasEntries: (row: number) => boolean,
): void {
  const width = end - start;
  const used = Array.from(coupled.keys()).filter((i) => hasEntries(coupled[i]));
  const factors = new DenseMatrix(coupled.length, used.length);
  for (let i = 0, to = 0; i < coupled.length; i++) {
    for (let j = 0; j < used.length; j++) factors.data[to++] = mixing.data[i * coupled.length + used[j]];
  }
  const sources = new DenseMatrix(used.length, width);
  used.forEach((i, j) => {
    const from = coupled[i] * rows.columns + start;
    sources.data.set(rows.data.subarray(from, from + width), j * width);
  });
  const { data } = multiply(factors, sources);
  coupled.forEach((row, i) =>
    rows.data.set(data.subarray(i * width, (i + 1) * width), row * rows.columns + start),
  );
}
