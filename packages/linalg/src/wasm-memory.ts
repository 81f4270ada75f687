// V8 reserves about 10 GB of address space for each WebAssembly memory, so all kernels on a thread share one.
import { OrtholearnError } from './errors.ts';
import { allocationError, formatBytes } from './memory.ts';
import { addressSpace } from './platform.ts';

const PAGE_BYTES = 65536;
export const MAX_BYTES: number = 2 ** 32 - PAGE_BYTES;
/** Memory up to this size is kept for good, to spare the next call the page faults. */
const KEPT_BYTES = 2 ** 25;

/**
 * The start of memory is scratch space, which holds nothing from one operation to the next. The product kernel
 * packs its operands there, in this much for each thread.
 */
export const SCRATCH_FLOATS = 160_000;

export const pagesFor = (bytes: number): number => Math.ceil(bytes / PAGE_BYTES);

export const compileKernels = (base64: string): WebAssembly.Module =>
  new WebAssembly.Module(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));

export const instantiate = <Kernels>(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels =>
  new WebAssembly.Instance(module, { env: { memory } }).exports as Kernels;

export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  const lacking = bytes - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(pagesFor(lacking));
}

function allocating<T>(bytes: number, allocate: () => T): T {
  try {
    return allocate();
  } catch (cause) {
    throw cause instanceof RangeError ? allocationError(bytes, cause) : cause;
  }
}

/** Without guard regions a memory reserves its maximum, so under a limit that starts low. */
function createMemory(bytes: number): { memory: WebAssembly.Memory; mostBytes: number } {
  const isTight = addressSpace()?.guardedBytes === 0;
  const mostBytes = isTight ? Math.min(MAX_BYTES, Math.max(KEPT_BYTES, 1.5 * bytes)) : MAX_BYTES;
  const size = { initial: pagesFor(bytes), maximum: pagesFor(mostBytes) };
  return { memory: allocating(bytes, () => new WebAssembly.Memory(size)), mostBytes };
}

/** A memory, handed out as a stack, with the kernels that work on it. */
export class KernelMemory {
  /** Where the room that no job holds begins, in bytes. */
  top: number = 8 * SCRATCH_FLOATS;
  /** Whether a job holds views of the memory, which growth would empty. */
  isViewed = false;
  /** All of the memory. It is another array after growth. */
  heap: Float64Array<ArrayBuffer>;
  #own = createMemory(this.top);
  readonly #instances = new Map<WebAssembly.Module, unknown>();

  constructor() {
    this.heap = new Float64Array(this.#own.memory.buffer);
  }

  kernelsOf<Kernels>(module: WebAssembly.Module): Kernels {
    let kernels = this.#instances.get(module);
    if (!kernels) this.#instances.set(module, (kernels = instantiate(module, this.#own.memory)));
    return kernels as Kernels;
  }

  hasRoomFor(bytes: number): boolean {
    return this.top + bytes <= this.heap.byteLength;
  }

  makeRoomFor(bytes: number): void {
    const end = this.top + bytes;
    if (end > MAX_BYTES) {
      throw new OrtholearnError(
        'LIMIT_EXCEEDED',
        `This step needs ${formatBytes(end)} at once, but WebAssembly holds ${formatBytes(MAX_BYTES)}. Use fewer columns, or the blas backend.`,
      );
    }
    if (end <= this.#own.mostBytes) allocating(end, () => growTo(this.#own.memory, end));
    else {
      this.#own = createMemory(end);
      new Float64Array(this.#own.memory.buffer).set(this.heap.subarray(0, this.top / 8));
      this.#instances.clear();
    }
    this.heap = new Float64Array(this.#own.memory.buffer);
    // Under a limit, another thread could take the place of a guarded memory that was let go.
    if (end > KEPT_BYTES && held?.deref() === this && !addressSpace()?.guardedBytes) held = new WeakRef(this);
  }
}

/** A memory cannot shrink, so a large one is held weakly: until the running fit has returned, and no longer. */
let held: { deref(): KernelMemory | undefined } | undefined;

export function threadMemory(): KernelMemory {
  const existing = held?.deref();
  if (existing) return existing;
  const memory = new KernelMemory();
  held = { deref: () => memory };
  return memory;
}

/** Under a limit on the address space, takes this thread's memory before other threads can take its place. */
export function claimThreadMemory(): void {
  if (addressSpace()) threadMemory();
}
