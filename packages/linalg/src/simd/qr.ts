import type { QR } from '../backend.ts';
import { DenseMatrix } from '../dense-matrix.ts';
import { scale } from '../elementwise.ts';
import { transpose } from '../reshape.ts';
import { magnitudeOf } from '../unit-scale.ts';
import { PANEL, PanelReflector, applyReflectors, makeReflector } from './householder.ts';
import { type Workspace, withWorkspace } from './workspace.ts';

/** Moves the first `count` entries of the transposed column at `at` into R's column j. */
function moveToR(heap: Float64Array, at: number, count: number, r: DenseMatrix, j: number): void {
  for (let i = 0; i < count; i++) r.data[i * r.columns + j] = heap[at + i];
  heap.fill(0, at, at + count);
}

/** Fills R and the taus, and gives the reflectors. It works on the transpose, so that each column is contiguous. */
function reflectColumns(space: Workspace, a: DenseMatrix, r: DenseMatrix, taus: Float64Array): DenseMatrix {
  const { heap, kernels } = space;
  const [{ rows: m, columns: n }, size] = [a, r.rows];
  const columns = space.put(transpose(a).data);
  const panel = new PanelReflector(space, m, n);
  for (let start = 0; start < size; start += PANEL) {
    const end = Math.min(size, start + PANEL);
    for (let j = start; j < end; j++) {
      const v = columns + j * m + j;
      moveToR(heap, columns + j * m, j, r, j);
      ({ tau: taus[j], beta: r.data[j * n + j] } = makeReflector(space, v, m - j));
      kernels.reflect(m - j, taus[j], v, v + m, m, end - j - 1);
    }
    panel.apply(
      columns + start * m + start,
      taus.subarray(start, end),
      m - start,
      columns + end * m + start,
      n - end,
      true,
    );
  }
  for (let j = size; j < n; j++) moveToR(heap, columns + j * m, size, r, j);
  return space.take(columns, size, m);
}

/** Blocked Householder QR. */
export function qr(a: DenseMatrix): QR {
  const { rows: m, columns: n } = a;
  const size = Math.min(m, n);
  const magnitude = magnitudeOf(a);
  const r = new DenseMatrix(size, n);
  const taus = new Float64Array(size);
  const vectors = withWorkspace(m * n + PanelReflector.floatsFor(n), (space) =>
    reflectColumns(space, scale(a, 1 / magnitude), r, taus),
  );

  const signs = new DenseMatrix(size, m);
  for (let i = 0; i < size; i++) {
    const sign = r.data[i * n + i] < 0 ? -1 : 1;
    signs.data[i * m + i] = sign;
    for (let j = i; j < n; j++) r.data[i * n + j] *= sign * magnitude;
  }
  return { q: transpose(applyReflectors({ vectors, taus, shift: 0 }, signs)), r };
}
