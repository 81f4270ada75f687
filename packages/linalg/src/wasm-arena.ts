import { OrtholearnError } from './errors.ts';
import { formatBytes } from './memory.ts';

const PAGE_BYTES = 65536;
const MAX_BYTES = 2 ** 32 - PAGE_BYTES;
/** Memory up to this size is kept for the next call, to spare it the page faults. */
const KEPT_BYTES = 2 ** 25;

/** Lends a WebAssembly module's memory for one job. That memory cannot shrink, so a large one is dropped whole. */
export class WasmArena<Kernels> {
  readonly #base64: string;
  #module: WebAssembly.Module | undefined;
  #idle: WebAssembly.Exports | undefined;

  constructor(base64: string) {
    this.#base64 = base64;
  }

  /** The memory holds whatever the last job left. */
  use<T>(bytes: number, job: (kernels: Kernels, buffer: ArrayBuffer) => T): T {
    if (bytes > MAX_BYTES) {
      throw new OrtholearnError(
        'LIMIT_EXCEEDED',
        `This step needs ${formatBytes(bytes)} at once, but WebAssembly holds ${formatBytes(MAX_BYTES)}. Use fewer columns, or the blas backend.`,
      );
    }
    this.#module ??= new WebAssembly.Module(
      Uint8Array.from(atob(this.#base64), (character) => character.charCodeAt(0)),
    );
    const exports = this.#idle ?? new WebAssembly.Instance(this.#module).exports;
    this.#idle = undefined;
    const memory = exports.memory as WebAssembly.Memory;
    const lacking = bytes - memory.buffer.byteLength;
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE_BYTES));
    try {
      return job(exports as Kernels, memory.buffer);
    } finally {
      if (memory.buffer.byteLength <= KEPT_BYTES) this.#idle = exports;
    }
  }
}
