// The kernels on a memory that the calling thread and its helpers share, so that nothing is copied between them.
import { sharedKernelsBase64 } from '../kernels.generated.ts';
import type { HelperTask, Helpers } from '../threads.ts';
import { compileKernels } from '../wasm-arena.ts';
import { type KernelCall, type Kernels, SCRATCH_FLOATS, call } from './kernels.ts';

interface Setting {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

const instantiate = ({ module, memory }: Setting): Kernels =>
  new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;

let module: WebAssembly.Module | undefined;

/** It lives as long as its helpers, since it cannot shrink and they hold on to it. */
export class SharedKernels {
  readonly memory = new WebAssembly.Memory({ initial: 1, maximum: 65_536, shared: true });
  readonly kernels: Kernels;
  isInUse = false;
  readonly #helpers: Helpers;
  readonly #setting: Setting;

  constructor(helpers: Helpers) {
    this.#helpers = helpers;
    this.#setting = { module: (module ??= compileKernels(sharedKernelsBase64)), memory: this.memory };
    this.kernels = instantiate(this.#setting);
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
  if (!ofHelper) (ofHelper = instantiate(data)).moveScratch(helper * SCRATCH_FLOATS);
  return (part) => call(ofHelper as Kernels, data.calls[part]);
};
