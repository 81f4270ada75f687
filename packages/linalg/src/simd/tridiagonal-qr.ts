import type { DenseMatrix } from '../dense-matrix.ts';
import { OrtholearnError } from '../errors.ts';
import { identity, takeRows } from '../reshape.ts';
import type { Kernels } from './kernels.ts';
import { withWorkspace } from './workspace.ts';

/** Ascending eigenvalues, and their eigenvectors as rows. */
export interface RowEigen {
  values: Float64Array;
  rows: DenseMatrix;
}

export function ascendingOrder(values: Float64Array): number[] {
  return Array.from(values.keys()).sort((i, j) => values[i] - values[j]);
}

export function sortEigen(values: Float64Array, rows: DenseMatrix): RowEigen {
  const order = ascendingOrder(values);
  return { values: Float64Array.from(order, (i) => values[i]), rows: takeRows(rows, order) };
}

/** The length of (x, y). Math.hypot is many times slower, and needed only where squares underflow. */
export function lengthOf(x: number, y: number): number {
  const squared = x * x + y * y;
  return squared > 1e-280 ? Math.sqrt(squared) : Math.hypot(x, y);
}

/** A QR iteration on a matrix with the off-diagonal `e`. */
export interface QrIteration {
  readonly e: Float64Array;
  isNegligible(i: number): boolean;
  sweep(first: number, last: number): void;
}

/** The outer loop of a QR iteration: sweeps the last block that the off-diagonal still couples, until none is left. */
export function sweepUntilDiagonal(iteration: QrIteration): void {
  const { e } = iteration;
  const n = e.length + 1;
  for (let last = n - 1, sweeps = 0; last > 0;) {
    if (iteration.isNegligible(last - 1)) {
      last--;
      continue;
    }
    // Two or three sweeps for each value are the rule.
    if (++sweeps > 60 * n)
      throw new OrtholearnError('NUMERICAL_FAILURE', `A decomposition of order ${n} did not converge.`);
    let first = last - 1;
    while (first > 0 && !iteration.isNegligible(first - 1)) first--;
    if (first > 0) e[first - 1] = 0;
    iteration.sweep(first, last);
  }
}

/** The implicit iteration with Wilkinson's shift. It rotates the rows that lie at `vectors` too. */
class TridiagonalIteration implements QrIteration {
  readonly e: Float64Array;
  readonly #d: Float64Array;
  readonly #kernels: Kernels;
  readonly #vectors: number;

  constructor(d: Float64Array, e: Float64Array, kernels: Kernels, vectors: number) {
    this.#d = d;
    this.e = e;
    this.#kernels = kernels;
    this.#vectors = vectors;
  }

  isNegligible(i: number): boolean {
    // The floor ends the iteration on blocks that are all rounding noise.
    const neighbours = Math.abs(this.#d[i]) + Math.abs(this.#d[i + 1]) + 1e-4;
    return Math.abs(this.e[i]) <= (Number.EPSILON / 2) * neighbours;
  }

  sweep(first: number, last: number): void {
    const d = this.#d;
    const { e } = this;
    const n = d.length;
    const half = (d[last - 1] - d[last]) / 2;
    const shift = d[last] - e[last - 1] ** 2 / (half + (half < 0 ? -1 : 1) * lengthOf(half, e[last - 1]));
    let x = d[first] - shift;
    let bulge = e[first];
    for (let i = first; i < last; i++) {
      const r = lengthOf(x, bulge);
      const c = r === 0 ? 1 : x / r;
      const s = r === 0 ? 0 : bulge / r;
      if (i > first) e[i - 1] = r;
      const mixed = s * (d[i + 1] - d[i]) + 2 * c * e[i];
      d[i] += s * mixed;
      d[i + 1] -= s * mixed;
      x = e[i] = c * mixed - e[i];
      if (i + 1 < last) {
        bulge = s * e[i + 1];
        e[i + 1] *= c;
      }
      this.#kernels.rotate(n, c, s, this.#vectors + i * n, this.#vectors + (i + 1) * n);
    }
  }
}

/** For small blocks of a matrix whose norm is about 1. */
export function smallTridiagonalEigen(diagonal: Float64Array, offDiagonal: Float64Array): RowEigen {
  const n = diagonal.length;
  const d = diagonal.slice();
  return withWorkspace(n * n, (space) => {
    const vectors = space.put(identity(n).data);
    sweepUntilDiagonal(new TridiagonalIteration(d, offDiagonal.slice(), space.kernels, vectors));
    return sortEigen(d, space.take(vectors, n, n));
  });
}
