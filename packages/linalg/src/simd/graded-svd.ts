// The SVD of diag(scales) × G, for a G with rows of length 1 and scales that differ by any factor. Golub and
// Kahan's method leaves an error of rounding times the largest scale in every value, which swamps the small
// ones. Pivoted QR and Jacobi rotations keep each row's error at that row's own scale (Demmel and others,
// "Computing the singular value decomposition with high relative accuracy", 1999).
import type { SVD } from '../backend.ts';
import { DenseMatrix } from '../dense-matrix.ts';
import { reciprocals, scaleColumns, scaleRows } from '../elementwise.ts';
import { identity, sliceColumns, takeRows, transpose } from '../reshape.ts';
import { multiply } from './product.ts';
import { qr } from './qr.ts';
import { ascendingOrder } from './tridiagonal-qr.ts';
import { withWorkspace } from './workspace.ts';

/** Jacobi's method converges quadratically, and after QR takes under ten sweeps. */
const MAX_SWEEPS = 40;

/** G = coefficients × basis, by Gram–Schmidt on the rows, each time on the one with the most left at its scale. */
function pivotedRows(g: DenseMatrix, scales: Float64Array, tolerance: number) {
  const { rows, columns } = g;
  const coefficients = new DenseMatrix(rows, columns);
  const pivots: number[] = [];
  const basis = withWorkspace(g.data.length, (space) => {
    const { heap, kernels } = space;
    const start = space.put(g.data);
    const at = (row: number): number => start + row * columns;
    const lengthOf = (row: number): number => Math.sqrt(kernels.dot(columns, at(row), at(row)));
    let open = Array.from(scales.keys());
    while (pivots.length < columns) {
      // What is left of a large row that depends on others is rounding, and must not pass for a small direction.
      const left = open
        .map((row) => ({ row, length: lengthOf(row) }))
        .filter(({ length }) => length > tolerance);
      if (left.length === 0) break;
      const pivot = left.reduce((best, each) =>
        scales[each.row] * each.length > scales[best.row] * best.length ? each : best,
      );
      open = left.map(({ row }) => row).filter((row) => row !== pivot.row);
      for (let j = 0; j < columns; j++) heap[at(pivot.row) + j] /= pivot.length;
      coefficients.set(pivot.row, pivots.length, pivot.length);
      for (const row of open) {
        const part = kernels.dot(columns, at(row), at(pivot.row));
        kernels.axpy(columns, -part, at(pivot.row), at(row));
        coefficients.set(row, pivots.length, part);
      }
      pivots.push(pivot.row);
    }
    return takeRows(space.take(start, rows, columns), pivots);
  });
  return { coefficients: sliceColumns(coefficients, 0, pivots.length), basis, pivots };
}

/** Rotates pairs of rows until all are orthogonal: `rotation` × a = `rows`. */
function orthogonaliseRows(a: DenseMatrix): { rotation: DenseMatrix; rows: DenseMatrix } {
  const n = a.rows;
  return withWorkspace(2 * n * n, (space) => {
    const { kernels } = space;
    const [rows, rotation] = [space.put(a.data), space.put(identity(n).data)];
    const dot = (i: number, j: number): number => kernels.dot(n, rows + i * n, rows + j * n);
    for (let sweep = 0, hasRotated = true; hasRotated && sweep < MAX_SWEEPS; sweep++) {
      hasRotated = false;
      for (let i = 0; i < n; i++) {
        for (let j = i + 1; j < n; j++) {
          const [first, second, mixed] = [dot(i, i), dot(j, j), dot(i, j)];
          if (Math.abs(mixed) <= n * Number.EPSILON * Math.sqrt(first) * Math.sqrt(second)) continue;
          const cotangent = (first - second) / (2 * mixed);
          const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.hypot(1, cotangent));
          const cosine = 1 / Math.hypot(1, tangent);
          for (const matrix of [rows, rotation])
            kernels.rotate(n, cosine, cosine * tangent, matrix + i * n, matrix + j * n);
          hasRotated = true;
        }
      }
    }
    return { rotation: space.take(rotation, n, n), rows: space.take(rows, n, n) };
  });
}

/** A row within `tolerance` of the span of larger ones counts as lying in it. The scales may span up to 1e130. */
export function gradedSvd(g: DenseMatrix, scales: Float64Array, tolerance: number): SVD {
  const largest = scales.reduce((most, scale) => Math.max(most, scale));
  const relative = scales.map((scale) => scale / largest);
  const { coefficients, basis, pivots } = pivotedRows(g, relative, tolerance);

  // Householder's QR is accurate row by row only if the pivots come first.
  const order = [...new Set([...pivots, ...scales.keys()])];
  const sizes = Float64Array.from(pivots, (row, j) => relative[row] * coefficients.get(row, j));
  const lower = scaleColumns(scaleRows(coefficients, relative), reciprocals(sizes));
  const { q, r } = qr(takeRows(lower, order));
  const { rotation, rows } = orthogonaliseRows(scaleColumns(r, sizes));

  const lengths = Float64Array.from(sizes, (_, row) => Math.hypot(...rows.getRow(row)));
  const descending = ascendingOrder(lengths).reverse();
  const directions = takeRows(scaleRows(rows, reciprocals(lengths)), descending);
  return {
    u: multiply(takeRows(q, ascendingOrder(Float64Array.from(order))), takeRows(rotation, descending), {
      transposeB: true,
    }),
    values: Float64Array.from(descending, (row) => lengths[row] * largest),
    v: transpose(multiply(directions, basis)),
  };
}
