// Householder reflectors H = I − tau × v vᵀ. The decompositions keep vectors as rows, so that each is
// contiguous: reflector j is row j of a matrix, with zeros before its leading 1.
import type { DenseMatrix } from '../dense-matrix.ts';
import { rowRanges } from '../reshape.ts';
import { type Workspace, withWorkspace } from './workspace.ts';

/** So many reflectors are applied at once, as matrix products. */
export const PANEL = 32;
/** Matrices are scaled to entries near 1, beside which a squared norm this small is zero. */
const NEGLIGIBLE = 1e-280;

/** Q = H₀ H₁ …, where reflector j starts at column j + `shift`. */
export interface Reflectors {
  vectors: DenseMatrix;
  taus: Float64Array;
  shift: number;
}

/** Overwrites the vector x with the v for which H x = (beta, 0, …). */
export function makeReflector(
  { heap, kernels }: Workspace,
  x: number,
  length: number,
): { tau: number; beta: number } {
  const head = heap[x];
  const tail = kernels.dot(length - 1, x + 1, x + 1);
  heap[x] = 1;
  if (tail < NEGLIGIBLE) return { tau: 0, beta: head };
  const beta = (head > 0 ? -1 : 1) * Math.sqrt(head * head + tail);
  const factor = 1 / (head - beta);
  for (let i = 1; i < length; i++) heap[x + i] *= factor;
  return { tau: (beta - head) / beta, beta };
}

/** Applies panels of reflectors to blocks of rows, all `stride` long, as I − Vᵀ T V with T upper triangular. */
export class PanelReflector {
  readonly #space: Workspace;
  readonly #stride: number;
  readonly #scratch: number;

  static floatsFor(rows: number): number {
    return 2 * PANEL * (PANEL + rows);
  }

  constructor(space: Workspace, stride: number, maxRows: number) {
    this.#space = space;
    this.#stride = stride;
    this.#scratch = space.reserve(PanelReflector.floatsFor(maxRows));
  }

  /** Each row z becomes Q z, or Qᵀ z. `v` and `z` point at the first of the `length` columns that change. */
  apply(v: number, taus: Float64Array, length: number, z: number, rows: number, isTransposed: boolean): void {
    const { heap, kernels } = this.#space;
    const stride = this.#stride;
    const count = taus.length;
    if (rows < 16 || length < 64) {
      for (let step = 0; step < count; step++) {
        const j = isTransposed ? step : count - 1 - step;
        kernels.reflect(length - j, taus[j], v + j * stride + j, z + j, stride, rows);
      }
      return;
    }

    const gram = this.#scratch;
    const t = gram + count * count;
    const zv = t + count * count;
    const zvt = zv + rows * count;
    heap.fill(0, gram, zvt + rows * count);
    this.#space.gemm(count, count, length, 1, v, stride, 1, v, 1, stride, gram, count, true);
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < j; i++)
        heap[t + i * count + j] = -taus[j] * kernels.dot(j - i, t + i * count + i, gram + j * count + i);
      heap[t + j * count + j] = taus[j];
    }
    const [tRow, tColumn] = isTransposed ? [count, 1] : [1, count];
    this.#space.gemm(rows, count, length, 1, z, stride, 1, v, 1, stride, zv, count, false);
    this.#space.gemm(rows, count, count, 1, zv, count, 1, t, tRow, tColumn, zvt, count, false);
    this.#space.gemm(rows, length, count, -1, zvt, count, 1, v, stride, 1, z, stride, false);
  }
}

/** Q z, or Qᵀ z, for each row z of `rows`. */
export function applyReflectors(
  { vectors, taus, shift }: Reflectors,
  rows: DenseMatrix,
  isTransposed = false,
): DenseMatrix {
  const n = rows.columns;
  return withWorkspace(PANEL * n + rows.data.length + PanelReflector.floatsFor(rows.rows), (space) => {
    const z = space.put(rows.data);
    const v = space.reserve(PANEL * n);
    const panel = new PanelReflector(space, n, rows.rows);
    const panels = rowRanges(taus.length, PANEL);
    for (const [j, end] of isTransposed ? panels : panels.reverse()) {
      space.heap.set(vectors.data.subarray(j * n, end * n), v);
      panel.apply(
        v + j + shift,
        taus.subarray(j, end),
        n - j - shift,
        z + j + shift,
        rows.rows,
        isTransposed,
      );
    }
    return space.take(z, rows.rows, n);
  });
}
