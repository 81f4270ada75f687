// An iteration uses the same matrices and vectors at every step. Kept in the kernels' memory, they are copied once.
import { DenseMatrix } from '../dense-matrix.ts';
import { kernelsBase64 } from '../kernels.generated.ts';
import { WasmArena } from '../wasm-arena.ts';
import type { Kernels } from './kernels.ts';
import { type Workspace, withWorkspaceIn } from './workspace.ts';

/** Where a matrix lies packed, as it is and transposed. */
interface Packed {
  plain: number;
  transposed: number;
}

interface KeptMatrices {
  space: Workspace;
  width: number;
  /** Room for the other factor, and for the product. */
  spare: number;
  result: number;
  places: Map<DenseMatrix, Packed>;
}

/** With a wider factor, copying and packing the matrix are a small part of a product, and threads gain more. */
const MOST_WIDTH = 24;
const [LEAST_FLOATS, MOST_FLOATS] = [2 ** 12, 2 ** 22];

const [ofMatrices, ofVectors] = [
  new WasmArena<Kernels>(kernelsBase64),
  new WasmArena<Kernels>(kernelsBase64),
];
let kept: KeptMatrices | undefined;

const inTiles = (length: number): number => 4 * Math.ceil(length / 4);

/** A B or Aᵀ B, if A is being kept for a B as wide. It has the same bits as the plain product. */
export function keptProduct(a: DenseMatrix, b: DenseMatrix, transposeA: boolean): DenseMatrix | undefined {
  const packed = kept?.places.get(a);
  if (!kept || !packed || b.columns > kept.width) return undefined;
  const { space, spare, result } = kept;
  const { kernels, heap } = space;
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

function pack(space: Workspace, { rows, columns, data }: DenseMatrix, spare: number): Packed {
  const plain = space.reserve(inTiles(rows) * columns);
  const transposed = space.reserve(inTiles(columns) * rows);
  space.heap.set(data, spare);
  space.kernels.pack(rows, columns, spare, columns, 1, plain);
  space.kernels.pack(columns, rows, spare, 1, columns, transposed);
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
  return withWorkspaceIn(
    ofMatrices,
    sizes.reduce((total, size) => total + 2 * size, ofSpare + ofResult),
    (space) => {
      const [spare, result] = [space.reserve(ofSpare), space.reserve(ofResult)];
      const places = new Map(worthwhile.map((matrix) => [matrix, pack(space, matrix, spare)]));
      kept = { space, width, spare, result, places };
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
  /** Gives the vector as matrices of the shapes of `like`. */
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
