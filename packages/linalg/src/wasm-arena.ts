import { OrtholearnError } from './errors.ts';
import { formatBytes } from './memory.ts';

const PAGE_BYTES = 65536;
const MAX_BYTES = 2 ** 32 - PAGE_BYTES;
/** Memory up to this size is kept for good, to spare the next call the page faults. */
const KEPT_BYTES = 2 ** 25;

export const compileKernels = (base64: string): WebAssembly.Module =>
  new WebAssembly.Module(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));

export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  if (bytes > MAX_BYTES) {
    throw new OrtholearnError(
      'LIMIT_EXCEEDED',
      `This step needs ${formatBytes(bytes)} at once, but WebAssembly holds ${formatBytes(MAX_BYTES)}. Use fewer columns, or the blas backend.`,
    );
  }
  const lacking = bytes - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
}

/** Lends a WebAssembly module's memory for one job. That memory cannot shrink, so a large one is let go whole. */
export class WasmArena<Kernels> {
  readonly #base64: string;
  #module: WebAssembly.Module | undefined;
  /** A weak reference holds until the running fit has returned, and no longer. */
  #idle: { deref(): WebAssembly.Exports | undefined } | undefined;

  constructor(base64: string) {
    this.#base64 = base64;
  }

  /** The memory holds whatever the last job left. */
  use<T>(bytes: number, job: (kernels: Kernels, buffer: ArrayBuffer) => T): T {
    this.#module ??= compileKernels(this.#base64);
    const exports = this.#idle?.deref() ?? new WebAssembly.Instance(this.#module).exports;
    const memory = exports.memory as WebAssembly.Memory;
    growTo(memory, bytes);
    this.#idle = undefined;
    try {
      return job(exports as Kernels, memory.buffer);
    } finally {
      this.#idle = memory.buffer.byteLength <= KEPT_BYTES ? { deref: () => exports } : new WeakRef(exports);
    }
  }
}
