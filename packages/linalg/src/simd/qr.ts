import type { QR } from '../backend.ts';
import { DenseMatrix } from '../dense-matrix.ts';
import { scale } from '../elementwise.ts';
import { transpose } from '../reshape.ts';
import { magnitudeOf } from '../unit-scale.ts';
import { PANEL, PanelReflector, applyReflectors, makeReflector } from './householder.ts';
import { withWorkspace } from './workspace.ts';

/** Blocked Householder QR, on the transpose so that each column is contiguous. */
export function qr(a: DenseMatrix): QR {
  const { rows: m, columns: n } = a;
  const size = Math.min(m, n);
  const magnitude = magnitudeOf(a);
  const r = new DenseMatrix(size, n);
  const taus = new Float64Array(size);

  const vectors = withWorkspace(m * n + PanelReflector.floatsFor(n), (space) => {
    const { heap, kernels } = space;
    const columns = space.put(transpose(scale(a, 1 / magnitude)).data);
    const panel = new PanelReflector(space, m, n);
    const moveToR = (j: number, count: number): void => {
      for (let i = 0; i < count; i++) r.data[i * n + j] = heap[columns + j * m + i];
      heap.fill(0, columns + j * m, columns + j * m + count);
    };
    for (let start = 0; start < size; start += PANEL) {
      const end = Math.min(size, start + PANEL);
      for (let j = start; j < end; j++) {
        const v = columns + j * m + j;
        moveToR(j, j);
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
    for (let j = size; j < n; j++) moveToR(j, size);
    return space.take(columns, size, m);
  });

  const signs = new DenseMatrix(size, m);
  for (let i = 0; i < size; i++) {
    const sign = r.data[i * n + i] < 0 ? -1 : 1;
    signs.data[i * m + i] = sign;
    for (let j = i; j < n; j++) r.data[i * n + j] *= sign * magnitude;
  }
  return { q: transpose(applyReflectors({ vectors, taus, shift: 0 }, signs)), r };
}
