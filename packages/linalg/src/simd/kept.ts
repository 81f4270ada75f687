// An iteration uses the same matrices and vectors at every step. Kept in the kernels' memory, they are copied once.
import { DenseMatrix } from '../dense-matrix.ts';
import type { KernelView } from '../wasm-arena.ts';
import { type Kernels, arena } from './kernels.ts';

/** Where a matrix lies packed, as it is and transposed. */
interface Packed {
  plain: number;
  transposed: number;
}

interface KeptMatrices {
  view: () => KernelView<Kernels>;
  width: number;
  /** Room for the other factor, and for the product. */
  spare: number;
  result: number;
  places: Map<DenseMatrix, Packed>;
}

/** With a wider factor, copying and packing the matrix are a small part of a product, and threads gain more. */
const MOST_WIDTH = 24;
const [LEAST_FLOATS, MOST_FLOATS] = [2 ** 12, 2 ** 22];

let kept: KeptMatrices | undefined;

const inTiles = (length: number): number => 4 * Math.ceil(length / 4);

/** A B or Aᵀ B, if A is being kept for a B as wide. It has the same bits as the plain product. */
export function keptProduct(a: DenseMatrix, b: DenseMatrix, transposeA: boolean): DenseMatrix | undefined {
  const packed = kept?.places.get(a);
  if (!kept || !packed || b.columns > kept.width) return undefined;
  const { view, spare, result } = kept;
  const { kernels, heap } = view();
  const product = new DenseMatrix(transposeA ? a.columns : a.rows, b.columns);
  const [m, n] = [inTiles(product.rows), inTiles(b.columns)];
  heap.set(b.data, spare);
  heap.fill(0, result, result + m * n);
  kernels.gemmPacked(m, n, b.rows, transposeA ? packed.transposed : packed.plain, spare, b.columns, result);
  const { columns, data } = product;
  for (let to = 0, from = result; to < data.length; from += n - columns)
    for (let j = 0; j < columns; j++) data[to++] = heap[from++];
  return product;
}

function pack(
  { kernels, heap }: KernelView<Kernels>,
  { rows, columns, data }: DenseMatrix,
  spare: number,
  plain: number,
): Packed {
  const transposed = plain + inTiles(rows) * columns;
  heap.set(data, spare);
  kernels.pack(rows, columns, spare, columns, 1, plain);
  kernels.pack(columns, rows, spare, 1, columns, transposed);
  return { plain, transposed };
}

/** Within `job`, simd multiplies these matrices by others up to `width` wide more quickly. They must not change meanwhile. */
export function withKeptMatrices<T>(matrices: readonly DenseMatrix[], width: number, job: () => T): T {
  const worthwhile = matrices.filter(({ data }) => data.length >= LEAST_FLOATS && data.length <= MOST_FLOATS);
  if (kept || width > MOST_WIDTH || worthwhile.length === 0) return job();
  const sizes = worthwhile.map(({ rows, columns }) => inTiles(rows) * inTiles(columns));
  const ofResult =
    inTiles(width) * inTiles(Math.max(...worthwhile.flatMap(({ rows, columns }) => [rows, columns])));
  const ofSpare = Math.max(ofResult, ...sizes);
  const floats = sizes.reduce((total, size) => total + 2 * size, ofSpare + ofResult);
  return arena.keep(8 * floats, (view, start) => {
    const [spare, result] = [start / 8, start / 8 + ofSpare];
    const places = new Map<DenseMatrix, Packed>();
    for (let i = 0, at = result + ofResult; i < sizes.length; at += 2 * sizes[i++])
      places.set(worthwhile[i], pack(view(), worthwhile[i], spare, at));
    kept = { view, width, spare, result, places };
    try {
      return job();
    } finally {
      kept = undefined;
    }
  });
}

/** Numbered vectors of one length. Each holds the entries of some matrices, one after the other. */
export interface KeptVectors {
  set(vector: number, parts: readonly DenseMatrix[]): void;
  /** Gives the vector as matrices of the shapes of `like`. */
  get(vector: number, like: readonly DenseMatrix[]): DenseMatrix[];
  dot(x: number, y: number): number;
  /** y += factor × x. */
  add(y: number, factor: number, x: number): void;
}

export function withKeptVectors<T>(count: number, length: number, job: (vectors: KeptVectors) => T): T {
  return arena.keep(8 * count * length, (view, start) => {
    const startOf = (vector: number): number => start / 8 + vector * length;
    return job({
      set: (vector, parts) =>
        void parts.reduce((at, { data }) => (view().heap.set(data, at), at + data.length), startOf(vector)),
      get(vector, like) {
        let end = startOf(vector);
        return like.map(
          ({ rows, columns }) =>
            new DenseMatrix(rows, columns, view().heap.slice(end, (end += rows * columns))),
        );
      },
      dot: (x, y) => view().kernels.dot(length, startOf(x), startOf(y)),
      add: (y, factor, x) => view().kernels.axpy(length, factor, startOf(x), startOf(y)),
    });
  });
}
