// Golub and Kahan's method: reflect to a bidiagonal matrix, then chase its off-diagonal away with rotations.
import type { SVD } from '../backend.ts';
import type { DenseMatrix } from '../dense-matrix.ts';
import { scale, scaleRows } from '../elementwise.ts';
import { identity, takeRows, transpose } from '../reshape.ts';
import { magnitudeOf } from '../unit-scale.ts';
import { type Reflectors, applyReflectors, makeReflector } from './householder.ts';
import type { Kernels } from './kernels.ts';
import { multiply } from './product.ts';
import { qr } from './qr.ts';
import { type QrIteration, ascendingOrder, lengthOf, sweepUntilDiagonal } from './tridiagonal-qr.ts';
import { type Workspace, withWorkspace } from './workspace.ts';

/** A = Q B Pᵀ for the left and right reflectors' Q and P, where B has the diagonal d and the upper diagonal e. */
interface Bidiagonal {
  d: Float64Array;
  e: Float64Array;
  left: Reflectors;
  right: Reflectors;
}

function bidiagonalise(space: Workspace, a: DenseMatrix): Bidiagonal {
  const n = a.rows;
  const [d, leftTaus] = [new Float64Array(n), new Float64Array(n)];
  const [e, rightTaus] = [new Float64Array(n - 1), new Float64Array(n - 1)];
  const { heap, kernels } = space;
  const matrix = space.put(a.data);
  const columns = space.zeros(n * n);
  const sums = space.reserve(n);
  for (let j = 0; j < n; j++) {
    const v = columns + j * n;
    for (let i = j; i < n; i++) heap[v + i] = heap[matrix + i * n + j];
    ({ tau: leftTaus[j], beta: d[j] } = makeReflector(space, v + j, n - j));
    const [rest, length] = [matrix + j + 1, n - j - 1];
    if (length === 0) break;
    heap.fill(0, sums, sums + length);
    for (let i = j; i < n; i++) kernels.axpy(length, heap[v + i], rest + i * n, sums);
    for (let i = j; i < n; i++) kernels.axpy(length, -leftTaus[j] * heap[v + i], sums, rest + i * n);

    const row = rest + j * n;
    heap.fill(0, matrix + j * n, row);
    ({ tau: rightTaus[j], beta: e[j] } = makeReflector(space, row, length));
    kernels.reflect(length, rightTaus[j], row, row + n, n, length);
  }
  return {
    d,
    e,
    left: { vectors: space.take(columns, n, n), taus: leftTaus, shift: 0 },
    right: { vectors: space.take(matrix, n - 1, n), taus: rightTaus, shift: 1 },
  };
}

/** Far below rounding for a norm near 1. It ends the iteration on noise. */
const FLOOR = 2 ** -78;

/** Drives e to zero in place, and rotates the rows that lie at `u` and `v` with it. */
class BidiagonalIteration implements QrIteration {
  readonly e: Float64Array;
  readonly #d: Float64Array;
  readonly #kernels: Kernels;
  readonly #u: number;
  readonly #v: number;
  /** The cosine and sine of the last rotation. */
  #c = 1;
  #s = 0;

  constructor({ d, e }: Bidiagonal, kernels: Kernels, u: number, v: number) {
    this.#d = d;
    this.e = e;
    this.#kernels = kernels;
    this.#u = u;
    this.#v = v;
  }

  /** Entries are measured against their neighbours, which spares the small values of a graded matrix. */
  isNegligible(i: number): boolean {
    return Math.abs(this.e[i]) <= Number.EPSILON * (Math.abs(this.#d[i]) + Math.abs(this.#d[i + 1])) + FLOOR;
  }

  sweep(first: number, last: number): void {
    let zero = last - 1;
    while (zero >= first && Math.abs(this.#d[zero]) > Number.EPSILON * Math.abs(this.e[zero]) + FLOOR) zero--;
    if (zero >= first) this.#clearRow(zero, last);
    else this.#chaseBulge(first, last);
  }

  /** Finds the rotation of (x, y) onto (r, 0), applies it to two vectors, and gives r. */
  #rotate(x: number, y: number, vectors: number, i: number, j: number): number {
    const n = this.#d.length;
    const r = lengthOf(x, y);
    this.#c = r === 0 ? 1 : x / r;
    this.#s = r === 0 ? 0 : y / r;
    this.#kernels.rotate(n, this.#c, this.#s, vectors + i * n, vectors + j * n);
    return r;
  }

  /** A zero on the diagonal lets its row be cleared, which splits the matrix. */
  #clearRow(row: number, last: number): void {
    const d = this.#d;
    const { e } = this;
    let bulge = e[row];
    d[row] = e[row] = 0;
    for (let i = row + 1; i <= last; i++) {
      d[i] = this.#rotate(d[i], bulge, this.#u, i, row);
      if (i === last) break;
      bulge = -this.#s * e[i];
      e[i] *= this.#c;
    }
  }

  #chaseBulge(first: number, last: number): void {
    const d = this.#d;
    const { e } = this;
    const above = last - 1 > first ? e[last - 2] : 0;
    const corner = d[last] ** 2 + e[last - 1] ** 2;
    const coupling = d[last - 1] * e[last - 1];
    const half = (d[last - 1] ** 2 + above ** 2 - corner) / 2;
    const shift = corner - coupling ** 2 / (half + (half < 0 ? -1 : 1) * lengthOf(half, coupling));
    let x = d[first] ** 2 - shift;
    let bulge = d[first] * e[first];
    for (let i = first; i < last; i++) {
      const r = this.#rotate(x, bulge, this.#v, i, i + 1);
      if (i > first) e[i - 1] = r;
      const upper = this.#c * e[i] - this.#s * d[i];
      const lower = this.#c * d[i + 1];
      d[i] = this.#rotate(this.#c * d[i] + this.#s * e[i], this.#s * d[i + 1], this.#u, i, i + 1);
      x = e[i] = this.#c * upper + this.#s * lower;
      d[i + 1] = this.#c * lower - this.#s * upper;
      if (i + 1 === last) break;
      bulge = this.#s * e[i + 1];
      e[i + 1] *= this.#c;
    }
  }
}

/** Gives the left and the right singular vectors as rows. The singular values are left in d, with either sign. */
function diagonalise(bidiagonal: Bidiagonal): [DenseMatrix, DenseMatrix] {
  const n = bidiagonal.d.length;
  const [left, right] = [bidiagonal.left, bidiagonal.right].map((side) => applyReflectors(side, identity(n)));
  return withWorkspace(2 * n * n, (space) => {
    const [u, v] = [space.put(left.data), space.put(right.data)];
    sweepUntilDiagonal(new BidiagonalIteration(bidiagonal, space.kernels, u, v));
    return [space.take(u, n, n), space.take(v, n, n)];
  });
}

export function svd(a: DenseMatrix): SVD {
  if (a.rows < a.columns) {
    const { u, values, v } = svd(transpose(a));
    return { u: v, values, v: u };
  }
  if (a.rows > a.columns) {
    const { q, r } = qr(a);
    const square = svd(r);
    return { ...square, u: multiply(q, square.u) };
  }
  if (a.rows === 0) return { u: a, values: new Float64Array(0), v: a };

  const magnitude = magnitudeOf(a);
  const bidiagonal = withWorkspace(a.rows * (2 * a.rows + 1), (space) =>
    bidiagonalise(space, scale(a, 1 / magnitude)),
  );
  const [left, right] = diagonalise(bidiagonal);
  const { d } = bidiagonal;
  const order = ascendingOrder(d.map((value) => -Math.abs(value)));
  const signs = d.map((value) => (value < 0 ? -1 : 1));
  return {
    u: transpose(takeRows(scaleRows(left, signs), order)),
    values: Float64Array.from(order, (i) => Math.abs(d[i]) * magnitude),
    v: transpose(takeRows(right, order)),
  };
}
