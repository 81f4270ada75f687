// Golub and Kahan's method: reflect to a bidiagonal matrix, then chase its off-diagonal away with rotations.
import type { SVD } from '../backend.ts';
import type { DenseMatrix } from '../dense-matrix.ts';
import { scale, scaleRows } from '../elementwise.ts';
import { identity, takeRows, transpose } from '../reshape.ts';
import { magnitudeOf } from '../unit-scale.ts';
import { applyReflectors, makeReflector } from './householder.ts';
import { multiply } from './product.ts';
import { qr } from './qr.ts';
import { ascendingOrder, lengthOf, sweepUntilDiagonal } from './tridiagonal-qr.ts';
import { withWorkspace } from './workspace.ts';

/** A = leftᵀ × B × right, where B has the diagonal d and the upper diagonal e. */
interface Bidiagonal {
  d: Float64Array;
  e: Float64Array;
  left: DenseMatrix;
  right: DenseMatrix;
}

function bidiagonalise(a: DenseMatrix): Bidiagonal {
  const n = a.rows;
  const [d, leftTaus] = [new Float64Array(n), new Float64Array(n)];
  const [e, rightTaus] = [new Float64Array(n - 1), new Float64Array(n - 1)];
  const [leftVectors, rightVectors] = withWorkspace(2 * n * n + n, (space) => {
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
    return [space.take(columns, n, n), space.take(matrix, n - 1, n)];
  });
  return {
    d,
    e,
    left: applyReflectors({ vectors: leftVectors, taus: leftTaus, shift: 0 }, identity(n)),
    right: applyReflectors({ vectors: rightVectors, taus: rightTaus, shift: 1 }, identity(n)),
  };
}

/** Drives e to zero in place, and gives the rotated `left` and `right`. */
function diagonalise({ d, e, left, right }: Bidiagonal): [DenseMatrix, DenseMatrix] {
  const n = d.length;
  // Entries are measured against their neighbours, which spares the small values of a graded matrix;
  // the floor, far below rounding for a norm near 1, ends the iteration on noise.
  const floor = Number.EPSILON ** 1.5;
  const isNegligible = (i: number): boolean =>
    Math.abs(e[i]) <= Number.EPSILON * (Math.abs(d[i]) + Math.abs(d[i + 1])) + floor;

  return withWorkspace(2 * n * n, (space) => {
    const [u, v] = [space.put(left.data), space.put(right.data)];
    let c = 1;
    let s = 0;
    /** Sets c and s to the rotation of (x, y) onto (r, 0), applies it to two vectors, and gives r. */
    const rotate = (x: number, y: number, vectors: number, i: number, j: number): number => {
      const r = lengthOf(x, y);
      c = r === 0 ? 1 : x / r;
      s = r === 0 ? 0 : y / r;
      space.kernels.rotate(n, c, s, vectors + i * n, vectors + j * n);
      return r;
    };

    /** A zero on the diagonal lets its row be cleared, which splits the matrix. */
    const clearRow = (row: number, last: number): void => {
      let bulge = e[row];
      d[row] = e[row] = 0;
      for (let i = row + 1; i <= last; i++) {
        d[i] = rotate(d[i], bulge, u, i, row);
        if (i === last) break;
        bulge = -s * e[i];
        e[i] *= c;
      }
    };

    const sweep = (first: number, last: number): void => {
      const above = last - 1 > first ? e[last - 2] : 0;
      const corner = d[last] ** 2 + e[last - 1] ** 2;
      const coupling = d[last - 1] * e[last - 1];
      const half = (d[last - 1] ** 2 + above ** 2 - corner) / 2;
      const shift = corner - coupling ** 2 / (half + (half < 0 ? -1 : 1) * lengthOf(half, coupling));
      let x = d[first] ** 2 - shift;
      let bulge = d[first] * e[first];
      for (let i = first; i < last; i++) {
        const r = rotate(x, bulge, v, i, i + 1);
        if (i > first) e[i - 1] = r;
        const [upper, lower] = [c * e[i] - s * d[i], c * d[i + 1]];
        d[i] = rotate(c * d[i] + s * e[i], s * d[i + 1], u, i, i + 1);
        x = e[i] = c * upper + s * lower;
        d[i + 1] = c * lower - s * upper;
        if (i + 1 === last) break;
        bulge = s * e[i + 1];
        e[i + 1] *= c;
      }
    };

    sweepUntilDiagonal(e, isNegligible, (first, last) => {
      let zero = last - 1;
      while (zero >= first && Math.abs(d[zero]) > Number.EPSILON * Math.abs(e[zero]) + floor) zero--;
      if (zero >= first) clearRow(zero, last);
      else sweep(first, last);
    });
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
  const bidiagonal = bidiagonalise(scale(a, 1 / magnitude));
  const [left, right] = diagonalise(bidiagonal);
  const { d } = bidiagonal;
  const order = ascendingOrder(d.map((value) => -Math.abs(value)));
  return {
    u: transpose(
      takeRows(
        scaleRows(
          left,
          d.map((value) => (value < 0 ? -1 : 1)),
        ),
        order,
      ),
    ),
    values: Float64Array.from(order, (i) => Math.abs(d[i]) * magnitude),
    v: transpose(takeRows(right, order)),
  };
}
