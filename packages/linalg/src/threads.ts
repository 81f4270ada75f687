// Threads within one computation. The calling thread cuts the work into parts, and it and its helpers each take
// the next part that is left. No part depends on who does it, so results are the same on any number of threads.
import { OrtholearnError } from './errors.ts';
import { type HelperSource, type Helpers, loadHelpers } from './platform.ts';
import { rowRanges } from './reshape.ts';
import { claimThreadMemory } from './wasm-memory.ts';

/** Sets a helper up for a task's data, and gives the function that does one part. `helper` counts from 1. */
export type HelperTask<Data> = (data: Data, helper: number) => (part: number) => void;

/** The options of `setBackend`. */
export interface BackendOptions {
  /**
   * How many threads one fit or prediction may use, or 'all' for one on each core. Results do not depend on it.
   * @default 1
   */
  threads?: number | 'all' | undefined;
}

const MOST_THREADS = 64;

let source: HelperSource | undefined;
let helpers: Helpers | undefined;
let threads = 1;

export const backendThreads = (): number => threads;

/** Where threads cannot be started, as in a browser, there stays one. */
export async function setBackendThreads(options: BackendOptions = {}): Promise<void> {
  const { threads: given = 1, ...others } = { ...options };
  if (typeof options !== 'object' || Object.keys(others).length > 0)
    throw new OrtholearnError(
      'UNKNOWN_OPTION',
      "setBackend has one option, as in setBackend('simd', { threads: 4 }).",
    );
  if (given !== 'all' && !(Number.isInteger(given) && given >= 1))
    throw new OrtholearnError(
      'INVALID_OPTION',
      `setBackend: threads must be a whole number of at least 1 or 'all', but got ${String(given)}.`,
    );
  if (given !== 1) source ??= await loadHelpers();
  const wanted = source ? Math.min(MOST_THREADS, given === 'all' ? source.cores : given) : 1;
  if (wanted !== threads) helpers?.stop();
  threads = wanted;
}

/** Undefined on one thread. */
export function activeHelpers(): Helpers | undefined {
  if (threads === 1) return undefined;
  if (helpers?.isStopped !== false) {
    claimThreadMemory();
    helpers = source?.create(threads - 1);
  }
  return helpers;
}

/** Consecutive ranges that cover `length`, about two for each thread. All but the last are a multiple of `step` long. */
export function rangesForThreads(length: number, step: number): [start: number, end: number][] {
  return rowRanges(length, step * Math.ceil(length / step / (2 * threads)));
}
