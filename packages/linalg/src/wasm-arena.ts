import { KernelMemory, compileKernels, threadMemory } from './wasm-memory.ts';

/** Each job's room starts on a line of the cache. */
const ALIGNMENT = 64;

/** A module's kernels, and all of the memory that they work on. */
export interface KernelView<Kernels> {
  kernels: Kernels;
  heap: Float64Array<ArrayBuffer>;
}

/** Lends a module's kernels room in the thread's memory. That room holds whatever the last job left. */
export class WasmArena<Kernels> {
  readonly #base64: string;
  #module: WebAssembly.Module | undefined;

  constructor(base64: string) {
    this.#base64 = base64;
  }

  /** For work in the scratch space alone. The view holds until the next job. */
  view(memory: KernelMemory = threadMemory()): KernelView<Kernels> {
    return { kernels: memory.kernelsOf((this.#module ??= compileKernels(this.#base64))), heap: memory.heap };
  }

  /** The job has `bytes` from the address `start`, and its view holds to its end. */
  use<T>(bytes: number, job: (view: KernelView<Kernels>, start: number) => T): T {
    return this.#lend(bytes, true, (memory, start) => job(this.view(memory), start));
  }

  /** For room that lasts over other jobs. They may grow the memory, so the view must be taken anew after each. */
  keep<T>(bytes: number, job: (view: () => KernelView<Kernels>, start: number) => T): T {
    return this.#lend(bytes, false, (memory, start) => job(() => this.view(memory), start));
  }

  #lend<T>(bytes: number, holdsView: boolean, job: (memory: KernelMemory, start: number) => T): T {
    const length = ALIGNMENT * Math.ceil(bytes / ALIGNMENT);
    let memory = threadMemory();
    if (!memory.hasRoomFor(length)) {
      if (memory.isViewed) memory = new KernelMemory();
      memory.makeRoomFor(length);
    }
    const { top, isViewed } = memory;
    memory.top += length;
    memory.isViewed ||= holdsView;
    try {
      return job(memory, top);
    } finally {
      memory.top = top;
      memory.isViewed = isViewed;
    }
  }
}
