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
} from '@ortholearn/linalg';

export interface Moments {
  rows: number;
  means: Float64Array[];
  /** `products[j][i]` is view i's transpose times view j, for i ≤ j. */
  products: DenseMatrix[][];
  /** The machine epsilon of the least exact product. */
  epsilon: number;
}

export interface MergedMeans {
  rows: number;
  means: Float64Array;
  /** The merged scatter is the parts' plus weight × shift shiftᵀ. */
  shift: Float64Array;
  weight: number;
}

export function mergeMeans(
  rowsA: number,
  meansA: Float64Array,
  rowsB: number,
  meansB: Float64Array,
): MergedMeans {
  const rows = rowsA + rowsB;
  const shift = meansB.map((mean, j) => mean - meansA[j]);
  return {
    rows,
    means: meansA.map((mean, j) => mean + (shift[j] * rowsB) / rows),
    shift,
    weight: (rowsA * rowsB) / rows,
  };
}

export function addBatch(before: Moments | undefined, views: readonly Matrix[]): Moments {
  const { rows } = views[0];
  const data = views.map((matrix) => ({ matrix, means: columnMeans(matrix) }));
  const products = data.map((right, j) =>
    data.slice(0, j + 1).map((left) => centredCrossProduct(left, right)),
  );
  const epsilon = activeBackend().dataEpsilon;
  if (before === undefined) return { rows, means: data.map(({ means }) => means), products, epsilon };

  const merged = data.map(({ means }, s) => mergeMeans(before.rows, before.means[s], rows, means));
  return {
    rows: before.rows + rows,
    means: merged.map(({ means }) => means),
    products: products.map((column, j) =>
      column.map((product, i) =>
        addOuterProduct(
          addScaled(product, 1, before.products[j][i]),
          merged[i].weight,
          merged[i].shift,
          merged[j].shift,
        ),
      ),
    ),
    epsilon: Math.max(epsilon, before.epsilon),
  };
}

/** Makes room for classes that a later batch brings: column j of the last view was at `positions[j]`, or was zero if that is −1. */
export function spreadLastView(moments: Moments, positions: readonly number[]): Moments {
  if (!positions.includes(-1)) return moments;
  const last = moments.means.length - 1;
  const spread = moments.products[last].map((product, view) => {
    const rows = view === last ? positions : Array.from({ length: product.rows }, (_, i) => i);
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
