import { DenseMatrix } from '../dense-matrix.ts';
import { activeHelpers, backendThreads, rangesForThreads } from '../threads.ts';
import { SCRATCH_FLOATS } from '../wasm-memory.ts';
import { type KernelCall, type Kernels, arena, call } from './kernels.ts';
import { SharedKernels } from './shared-kernels.ts';

/** Less work than this is done before a helper has woken. It counts multiplications. */
const LEAST_SHARED_WORK = 3e6;
const LEAST_SHARED_FLOATS = 2 ** 15;

/** WebAssembly memory for one operation, handed out from the bottom up. */
export class Workspace {
  readonly kernels: Kernels;
  readonly heap: Float64Array;
  readonly #shared: SharedKernels | undefined;
  #top: number;

  constructor(kernels: Kernels, heap: Float64Array, bottom: number, shared?: SharedKernels) {
    this.kernels = kernels;
    this.heap = heap;
    this.#top = bottom;
    this.#shared = shared;
  }

  /** Makes a call for all of `length` or, where `work` is worth threads, one for each of a few ranges of it. */
  inRanges(
    length: number,
    step: number,
    work: number,
    callFor: (start: number, end: number) => KernelCall,
  ): void {
    if (!this.#shared || work < LEAST_SHARED_WORK || length <= step)
      return call(this.kernels, callFor(0, length));
    this.#shared.callAll(rangesForThreads(length, step).map(([start, end]) => callFor(start, end)));
  }

  /** `kernels.gemm`, in strips for threads where that pays. Each entry is summed in the same order either way. */
  gemm(...parameters: Parameters<Kernels['gemm']>): void {
    const [m, n, k, alpha, a, aRow, aColumn, b, bRow, bColumn, c, cRow, lowerOnly] = parameters;
    if (!this.#shared) return this.kernels.gemm(...parameters);
    // A strip of a triangle's columns starts at the diagonal, and the longest come first.
    // prettier-ignore
    const ofColumns = (start: number, end: number, top = lowerOnly ? start : 0): KernelCall =>
      ['gemm', m - top, end - start, k, alpha, a + top * aRow, aRow, aColumn, b + start * bColumn, bRow, bColumn, c + top * cRow + start, cRow, lowerOnly];
    // prettier-ignore
    const ofRows = (start: number, end: number): KernelCall =>
      ['gemm', end - start, n, k, alpha, a + start * aRow, aRow, aColumn, b, bRow, bColumn, c + start * cRow, cRow, false];
    if (lowerOnly || n > m) this.inRanges(n, 16, m * n * k, ofColumns);
    else this.inRanges(m, 16, m * n * k, ofRows);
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

  /** Copies a block of a matrix to `at`, row after row. */
  putBlock(
    at: number,
    { columns, data }: DenseMatrix,
    row: number,
    column: number,
    height: number,
    width: number,
  ): void {
    if (width === columns) return this.heap.set(data.subarray(row * columns, (row + height) * columns), at);
    for (let i = 0, from = row * columns + column; i < height; i++, from += columns)
      this.heap.set(data.subarray(from, from + width), at + i * width);
  }

  putIntegers(values: Int32Array): number {
    const at = this.reserve(Math.ceil(values.length / 2));
    new Int32Array(this.heap.buffer, at * 8, values.length).set(values);
    return at;
  }

  takeBlock(
    at: number,
    { columns, data }: DenseMatrix,
    row: number,
    column: number,
    height: number,
    width: number,
  ): void {
    if (width === columns) return data.set(this.heap.subarray(at, at + height * width), row * columns);
    for (let i = 0, from = at; i < height; i++, from += width)
      data.set(this.heap.subarray(from, from + width), (row + i) * columns + column);
  }

  take(at: number, rows: number, columns: number): DenseMatrix {
    return new DenseMatrix(rows, columns, this.heap.slice(at, at + rows * columns));
  }
}

export function withWorkspace<T>(floats: number, job: (space: Workspace) => T): T {
  const helpers = floats >= LEAST_SHARED_FLOATS ? activeHelpers() : undefined;
  const shared = helpers && SharedKernels.of(helpers);
  const bottom = backendThreads() * SCRATCH_FLOATS;
  if (!shared || shared.isInUse || !shared.growTo((bottom + floats) * 8))
    return arena.use(floats * 8, ({ kernels, heap }, start) =>
      job(new Workspace(kernels, heap.subarray(0, start / 8 + floats), start / 8)),
    );
  shared.isInUse = true;
  try {
    const heap = new Float64Array(shared.memory.buffer, 0, bottom + floats);
    return job(new Workspace(shared.kernels, heap, bottom, shared));
  } finally {
    shared.isInUse = false;
  }
}
