import { kernelsBase64 } from '../kernels.generated.ts';
import { WasmArena } from '../wasm-arena.ts';

/** See the assembly folder. Vectors and matrices are given as positions in the heap. */
export interface Kernels {
  // prettier-ignore
  gemm(
    m: number, n: number, k: number, alpha: number,
    a: number, aRowStride: number, aColumnStride: number,
    b: number, bRowStride: number, bColumnStride: number,
    c: number, cRowStride: number, lowerOnly: boolean,
  ): void;
  pack(m: number, k: number, a: number, aRowStride: number, aColumnStride: number, to: number): void;
  gemmPacked(m: number, n: number, k: number, a: number, b: number, bColumns: number, c: number): void;
  moveScratch(floats: number): void;
  dot(length: number, x: number, y: number): number;
  axpy(length: number, alpha: number, x: number, y: number): void;
  reflect(length: number, tau: number, v: number, rows: number, stride: number, count: number): void;
  rotate(length: number, c: number, s: number, x: number, y: number): void;
  blend(length: number, own: number, x: number, factor: number, y: number): void;
  addProducts(length: number, x: number, y: number, sums: number): void;
  largestMagnitude(length: number, x: number): number;
  scaleRows(rows: number, columns: number, x: number, factors: number): void;
  scaleColumns(rows: number, columns: number, x: number, factors: number): void;
  subtractFromRows(rows: number, columns: number, x: number, row: number): void;
  addRows(rows: number, columns: number, x: number, sums: number, isSquared: boolean): void;
  toDistances(rows: number, columns: number, x: number, ofRows: number, ofColumns: number): void;
  decay(length: number, rate: number, x: number): void;
  manhattan(m: number, n: number, width: number, a: number, b: number, out: number): void;
  manhattanOfBytes(m: number, n: number, width: number, a: number, b: number, out: number): void;
  // prettier-ignore
  sparseProduct(
    first: number, last: number, width: number, stride: number, starts: number, indices: number, values: number,
    b: number, c: number, transposeA: boolean,
  ): void;
  // prettier-ignore
  sparseTimesSparse(
    first: number, last: number, aStarts: number, aIndices: number, aValues: number,
    bStarts: number, bIndices: number, bValues: number, c: number, columns: number, lowerOnly: boolean,
  ): void;
  updateAndMultiply(n: number, start: number, a: number, v: number, w: number, x: number, y: number): void;
}

export type KernelCall = { [Name in keyof Kernels]: [Name, ...Parameters<Kernels[Name]>] }[keyof Kernels];

export const arena: WasmArena<Kernels> = /* @__PURE__ */ new WasmArena(kernelsBase64);

export function call(kernels: Kernels, [name, ...values]: KernelCall): void {
  (kernels[name] as (...all: unknown[]) => void)(...values);
}
