// The kernels on a memory that the calling thread and its helpers share, so that nothing is copied between them.
import { kernelsBase64 } from '../kernels.generated.ts';
import { type Helpers, addressSpace } from '../platform.ts';
import type { HelperTask } from '../threads.ts';
import { MAX_BYTES, SCRATCH_FLOATS, compileKernels, growTo, instantiate, pagesFor } from '../wasm-memory.ts';
import { type KernelCall, type Kernels, call } from './kernels.ts';

interface Setting {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

/** Under a limit on the address space, a memory that only saves time must leave this much of it. */
const SPARE_BYTES = 2 ** 30;

/** A module's import section: its length, the one import `env.memory`, and that memory's flags and sizes. */
const IMPORTS_OWN_MEMORY = '\x0f\x01\x03env\x06memory\x02\x00\x00';
/** The flags say "shared, with a maximum", and the maximum is 65,536 pages. */
const IMPORTS_SHARED_MEMORY = '\x12\x01\x03env\x06memory\x02\x03\x00\x80\x80\x04';

/** Compiling for shared memory would change only the import, so no bundle needs a second copy of the kernels. */
const forSharedMemory = (base64: string): string =>
  btoa(atob(base64).replace(IMPORTS_OWN_MEMORY, IMPORTS_SHARED_MEMORY));

let module: WebAssembly.Module | undefined;

/** Gives nothing where the runtime refuses the memory. */
function unlessRefused<T>(allocate: () => T): T | undefined {
  try {
    return allocate();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function createSharedMemory(): WebAssembly.Memory | undefined {
  const { free = Infinity, guardedBytes = 0 } = addressSpace() ?? {};
  if (free < guardedBytes + SPARE_BYTES) return undefined;
  // Without guard regions a memory reserves its maximum.
  const maximum = pagesFor(Math.min(MAX_BYTES, guardedBytes ? Infinity : free / 8));
  return unlessRefused(() => new WebAssembly.Memory({ initial: 1, maximum, shared: true }));
}

/** It lives as long as its helpers, since it cannot shrink and they hold on to it. */
export class SharedKernels {
  readonly memory: WebAssembly.Memory;
  readonly kernels: Kernels;
  isInUse = false;
  readonly #helpers: Helpers;
  readonly #setting: Setting;

  /** Undefined where there is no room for the memory. The calling thread then works alone. */
  static of(helpers: Helpers): SharedKernels | undefined {
    if (helpers.kept === undefined) {
      const memory = createSharedMemory();
      helpers.kept = memory ? new SharedKernels(helpers, memory) : null;
    }
    return (helpers.kept as SharedKernels | null) ?? undefined;
  }

  private constructor(helpers: Helpers, memory: WebAssembly.Memory) {
    this.memory = memory;
    this.#helpers = helpers;
    this.#setting = { module: (module ??= compileKernels(forSharedMemory(kernelsBase64))), memory };
    this.kernels = instantiate(module, memory);
  }

  /** False if the memory cannot be so large. */
  growTo(bytes: number): boolean {
    if (bytes <= MAX_BYTES) unlessRefused(() => growTo(this.memory, bytes));
    return bytes <= this.memory.buffer.byteLength;
  }

  /** The calls must write to different places. */
  callAll(calls: readonly KernelCall[]): void {
    this.#helpers.run('callKernels', { ...this.#setting, calls }, calls.length, (part) =>
      call(this.kernels, calls[part]),
    );
  }
}

let ofHelper: Kernels | undefined;

export const callKernels: HelperTask<Setting & { calls: KernelCall[] }> = (data, helper) => {
  if (!ofHelper)
    (ofHelper = instantiate<Kernels>(data.module, data.memory)).moveScratch(helper * SCRATCH_FLOATS);
  return (part) => call(ofHelper as Kernels, data.calls[part]);
};
