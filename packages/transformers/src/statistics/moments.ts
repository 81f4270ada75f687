// Running means and centred cross-products, merged a batch at a time by Chan, Golub and LeVeque's
// update. Raw sums of squares would cancel when a column's mean dwarfs its spread.
import {
  DenseMatrix,
  type Matrix,
  activeBackend,
  addOuterProduct,
  addScaled,
  centredCrossProduct,
  columnMeans,
  commonUnit,
  inUnit,
  indexRange,
  trace,
  unitOf,
} from '@ortholearn/linalg';

export interface Moments {
  rows: number;
  means: Float64Array[];
  /** `products[j][i]` is view i's transpose times view j, for i ≤ j. */
  products: DenseMatrix[][];
  /** The machine epsilon of the least exact product. */
  epsilon: number;
  /** What each view was divided by for the products. Absent unless one has tiny values. */
  units?: number[];
}

/** The merged scatter is the parts' plus weight × shift shiftᵀ. */
export function mergeMeans(rowsA: number, meansA: Float64Array, rowsB: number, meansB: Float64Array) {
  const rows = rowsA + rowsB;
  const shift = meansB.map((mean, j) => mean - meansA[j]);
  return {
    rows,
    means: meansA.map((mean, j) => mean + (shift[j] * rowsB) / rows),
    shift,
    weight: (rowsA * rowsB) / rows,
  };
}

/** The unit of each view, for a batch together with the rows before it. */
function unitsFor(before: Moments | undefined, views: readonly Matrix[]): number[] {
  return views.map((matrix, s) => {
    const hasVaried = before !== undefined && trace(before.products[s][s]) > 0;
    return commonUnit(hasVaried ? (before.units?.[s] ?? 1) : undefined, unitOf(matrix, before?.means[s]));
  });
}

export function addBatch(before: Moments | undefined, views: readonly Matrix[]): Moments {
  const { rows } = views[0];
  const units = unitsFor(before, views);
  const data = views
    .map((view, s) => inUnit(view, units[s]))
    .map((matrix) => ({ matrix, means: columnMeans(matrix) }));
  const batch = {
    rows,
    means: data.map(({ means }, s) => means.map((mean) => mean * units[s])),
    products: data.map((right, j) => data.slice(0, j + 1).map((left) => centredCrossProduct(left, right))),
    epsilon: activeBackend().dataEpsilon,
    ...(units.some((unit) => unit !== 1) && { units }),
  };
  if (before === undefined) return batch;

  const merged = batch.means.map((means, s) => mergeMeans(before.rows, before.means[s], rows, means));
  const shifts = merged.map(({ shift }, s) => shift.map((value) => value / units[s]));
  // A unit falls only for a view that had not varied, whose products are zero.
  const conversions = units.map((unit, s) => Math.min(1, (before.units?.[s] ?? 1) / unit));
  return {
    ...batch,
    rows: before.rows + rows,
    means: merged.map(({ means }) => means),
    products: batch.products.map((column, j) =>
      column.map((product, i) => {
        const parts = addScaled(product, conversions[i] * conversions[j], before.products[j][i]);
        return addOuterProduct(parts, merged[i].weight, shifts[i], shifts[j]);
      }),
    ),
    epsilon: Math.max(batch.epsilon, before.epsilon),
  };
}

/** Makes room for classes that a later batch brings: column j of the last view was at `positions[j]`, or was zero if that is −1. */
export function spreadLastView(moments: Moments, positions: readonly number[]): Moments {
  if (!positions.includes(-1)) return moments;
  const last = moments.means.length - 1;
  const spread = moments.products[last].map((product, view) => {
    const rows = view === last ? positions : indexRange(0, product.rows);
    const entries = rows.flatMap((i) => positions.map((j) => (i < 0 || j < 0 ? 0 : product.get(i, j))));
    return new DenseMatrix(rows.length, positions.length, Float64Array.from(entries));
  });
  const means = Float64Array.from(positions, (j) => moments.means[last][j] ?? 0);
  return {
    ...moments,
    means: moments.means.with(last, means),
    products: moments.products.with(last, spread),
  };
}
