// An iteration uses the same matrices and vectors at every step. Kept in the kernels' memory, they are copied once.
import { DenseMatrix } from '../dense-matrix.ts';
import { kernelsBase64 } from '../kernels.generated.ts';
import { WasmArena } from '../wasm-arena.ts';
import type { Kernels } from './kernels.ts';
import { type Workspace, withWorkspaceIn } from './workspace.ts';

type KeptProduct = (b: DenseMatrix, transposeA: boolean) => DenseMatrix;

/** With a wider factor, copying and packing the matrix are a small part of a product, and threads gain more. */
const MOST_WIDTH = 24;
const [LEAST_FLOATS, MOST_FLOATS] = [2 ** 12, 2 ** 22];

const [ofMatrices, ofVectors] = [
  new WasmArena<Kernels>(kernelsBase64),
  new WasmArena<Kernels>(kernelsBase64),
];
let kept: { width: number; products: Map<DenseMatrix, KeptProduct> } | undefined;

const inTiles = (length: number): number => 4 * Math.ceil(length / 4);

/** A B or Aᵀ B, if A is being kept for a B as wide. It has the same bits as the plain product. */
export const keptProduct = (a: DenseMatrix, b: DenseMatrix, transposeA: boolean): DenseMatrix | undefined =>
  kept && b.columns <= kept.width ? kept.products.get(a)?.(b, transposeA) : undefined;

function keep(
  space: Workspace,
  { rows, columns, data }: DenseMatrix,
  [spare, result]: number[],
): KeptProduct {
  const { kernels, heap } = space;
  const [plain, transposed] = [
    space.reserve(inTiles(rows) * columns),
    space.reserve(inTiles(columns) * rows),
  ];
  heap.set(data, spare);
  kernels.pack(rows, columns, spare, columns, 1, plain);
  kernels.pack(columns, rows, spare, 1, columns, transposed);
  return (b, transposeA) => {
    const product = new DenseMatrix(transposeA ? columns : rows, b.columns);
    const [m, n] = [inTiles(product.rows), inTiles(b.columns)];
    heap.set(b.data, spare);
    heap.fill(0, result, result + m * n);
    kernels.gemmPacked(m, n, b.rows, transposeA ? transposed : plain, spare, b.columns, result);
    for (let to = 0, from = result; to < product.data.length; from += n - b.columns)
      for (let j = 0; j < b.columns; j++) product.data[to++] = heap[from++];
    return product;
  };
}

/** Within `job`, simd multiplies these matrices by others up to `width` wide more quickly. They must not change meanwhile. */
export function withKeptMatrices<T>(matrices: readonly DenseMatrix[], width: number, job: () => T): T {
  const worthwhile = matrices.filter(({ data }) => data.length >= LEAST_FLOATS && data.length <= MOST_FLOATS);
  if (kept || width > MOST_WIDTH || worthwhile.length === 0) return job();
  const sizes = worthwhile.map(({ rows, columns }) => inTiles(rows) * inTiles(columns));
  const ofResult =
    inTiles(width) * inTiles(Math.max(...worthwhile.flatMap(({ rows, columns }) => [rows, columns])));
  const ofSpare = Math.max(ofResult, ...sizes);
  return withWorkspaceIn(
    ofMatrices,
    sizes.reduce((total, size) => total + 2 * size, ofSpare + ofResult),
    (space) => {
      const scratch = [space.reserve(ofSpare), space.reserve(ofResult)];
      kept = { width, products: new Map(worthwhile.map((matrix) => [matrix, keep(space, matrix, scratch)])) };
      try {
        return job();
      } finally {
        kept = undefined;
      }
    },
  );
}

/** Numbered vectors of one length. Each holds the entries of some matrices, one after the other. */
export interface KeptVectors {
  set(vector: number, parts: readonly DenseMatrix[]): void;
  /** In the shapes of `like`. */
  get(vector: number, like: readonly DenseMatrix[]): DenseMatrix[];
  dot(x: number, y: number): number;
  /** y += factor × x. */
  add(y: number, factor: number, x: number): void;
}

export function withKeptVectors<T>(count: number, length: number, job: (vectors: KeptVectors) => T): T {
  return withWorkspaceIn(ofVectors, count * length, (space) => {
    const first = space.reserve(count * length);
    const startOf = (vector: number): number => first + vector * length;
    return job({
      set: (vector, parts) =>
        void parts.reduce((at, { data }) => (space.heap.set(data, at), at + data.length), startOf(vector)),
      get(vector, like) {
        let end = startOf(vector);
        return like.map(({ rows, columns }) =>
          space.take((end += rows * columns) - rows * columns, rows, columns),
        );
      },
      dot: (x, y) => space.kernels.dot(length, startOf(x), startOf(y)),
      add: (y, factor, x) => space.kernels.axpy(length, factor, startOf(x), startOf(y)),
    });
  });
}
