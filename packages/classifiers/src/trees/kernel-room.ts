// Room in the kernels' memory, in named parts.
import { WasmArena } from '@ortholearn/linalg';
import { kernelsBase64 } from '../kernels.generated.ts';

export interface Room<Kernels, Sizes> {
  kernels: Kernels;
  buffer: ArrayBuffer;
  /** The address of each part. */
  at: Sizes;
}

const arena = /* @__PURE__ */ new WasmArena<unknown>(kernelsBase64);

const aligned = (bytes: number): number => 16 * Math.ceil(bytes / 16);

/** Lends the job a part of zeros for each of the sizes, which are in bytes. */
export function withRoom<Kernels, Sizes extends Record<string, number>>(
  sizes: Sizes,
  job: (room: Room<Kernels, Sizes>) => void,
): void {
  const bytes = Object.values(sizes).reduce((total, size) => total + aligned(size), 0);
  arena.use(bytes, ({ kernels, heap }, start) => {
    heap.fill(0, start / 8, (start + bytes) / 8);
    let end = start;
    const places = Object.entries(sizes).map(([name, size]) => [
      name,
      (end += aligned(size)) - aligned(size),
    ]);
    job({ kernels: kernels as Kernels, buffer: heap.buffer, at: Object.fromEntries(places) as Sizes });
  });
}

export function copyInto(buffer: ArrayBuffer, address: number, values: ArrayBufferView): void {
  new Uint8Array(buffer, address, values.byteLength).set(
    new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
  );
}
