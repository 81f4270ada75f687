import { DenseMatrix } from '../dense-matrix.ts';
import { kernelsBase64 } from '../kernels.generated.ts';
import { WasmArena } from '../wasm-arena.ts';

/** See the assembly folder. Vectors and matrices are given as positions in the heap. */
interface Kernels {
  // prettier-ignore
  gemm(
    m: number, n: number, k: number, alpha: number,
    a: number, aRowStride: number, aColumnStride: number,
    b: number, bRowStride: number, bColumnStride: number,
    c: number, cRowStride: number, lowerOnly: boolean,
  ): void;
  dot(length: number, x: number, y: number): number;
  axpy(length: number, alpha: number, x: number, y: number): void;
  reflect(length: number, tau: number, v: number, rows: number, stride: number, count: number): void;
  rotate(length: number, c: number, s: number, x: number, y: number): void;
  decay(length: number, rate: number, x: number): void;
  manhattan(m: number, n: number, width: number, a: number, b: number, out: number): void;
  manhattanOfBytes(m: number, n: number, width: number, a: number, b: number, out: number): void;
  // prettier-ignore
  sparseProduct(
    rows: number, width: number, starts: number, indices: number, values: number,
    b: number, c: number, transposeA: boolean,
  ): void;
  updateAndMultiply(n: number, start: number, a: number, v: number, w: number, x: number, y: number): void;
}

/** The product kernel packs its operands here. */
const RESERVED_FLOATS = 160_000;
const arena = new WasmArena<Kernels>(kernelsBase64);

/** WebAssembly memory for one operation, handed out from the bottom up. */
export class Workspace {
  readonly kernels: Kernels;
  readonly heap: Float64Array;
  #top = RESERVED_FLOATS;

  constructor(kernels: Kernels, heap: Float64Array) {
    this.kernels = kernels;
    this.heap = heap;
  }

  /** Room that is not cleared. */
  reserve(length: number): number {
    this.#top += length;
    return this.#top - length;
  }

  zeros(length: number): number {
    const at = this.reserve(length);
    this.heap.fill(0, at, at + length);
    return at;
  }

  put(values: Float64Array): number {
    const at = this.reserve(values.length);
    this.heap.set(values, at);
    return at;
  }

  putIntegers(values: Int32Array): number {
    const at = this.reserve(Math.ceil(values.length / 2));
    new Int32Array(this.heap.buffer, at * 8, values.length).set(values);
    return at;
  }

  take(at: number, rows: number, columns: number): DenseMatrix {
    return new DenseMatrix(rows, columns, this.heap.slice(at, at + rows * columns));
  }
}

export function withWorkspace<T>(floats: number, job: (space: Workspace) => T): T {
  const length = RESERVED_FLOATS + floats;
  return arena.use(length * 8, (kernels, buffer) =>
    job(new Workspace(kernels, new Float64Array(buffer, 0, length))),
  );
}
