// V8 ends the whole process if a new thread finds no address space, so under a limit threads are counted first.
import type { ResourceLimits } from 'node:worker_threads';
import { addressSpace } from '../platform/address-space.ts';

/** A thread's stack, its compiled code, its first heap and its share of the allocator's pools, with some to spare. */
const THREAD_BYTES = 2 ** 28;
/** What is left for the calling thread to grow into. */
const SPARE_BYTES = 2 ** 29;

/** By default V8 reserves up to 512 MB for each thread's compiled code, of which a fit fills a few. */
export const threadLimits = (): ResourceLimits => (addressSpace() ? { codeRangeSizeMb: 64 } : {});

/** How many of the wanted threads there is room for, if each takes `bytes` for its work. It may be none. */
export function threadsWithRoom(wanted: number, bytes = 0): number {
  const free = (addressSpace()?.free ?? Infinity) - SPARE_BYTES;
  return Math.max(0, Math.min(wanted, Math.floor(free / (THREAD_BYTES + bytes))));
}

/** The same for workers, each of which has a WebAssembly memory too. */
export const workersWithRoom = (wanted: number, bytes = 0): number =>
  threadsWithRoom(wanted, bytes + (addressSpace()?.guardedBytes || THREAD_BYTES));
