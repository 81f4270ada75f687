// The limit that `ulimit -v` and many batch schedulers set. It counts what is reserved, used or not.
import type { AddressSpace } from '@ortholearn/linalg';
import { systemFile } from './system-file.ts';

/** With this flag, V8 checks each access to a WebAssembly memory, and so reserves no guard regions around it. */
export const NO_GUARDS_FLAG = '--disable-wasm-trap-handler';
/** What V8 reserves for a WebAssembly memory with its guard regions, whatever its size. */
export const GUARDED_BYTES: number = 10 * 2 ** 30;

let limit: number | undefined;

/** Undefined where there is no limit. */
export function addressSpace(): AddressSpace | undefined {
  limit ??= Number(/^Max address space +(\d+)/m.exec(systemFile('/proc/self/limits'))?.[1] ?? Infinity);
  if (limit === Infinity) return undefined;
  const reserved = 1024 * Number(/^VmSize:\s+(\d+)/m.exec(systemFile('/proc/self/status'))?.[1] ?? 0);
  // The flag holds for the whole process, but a thread's `execArgv` need not show it.
  const flags = `${systemFile('/proc/self/cmdline')} ${process.env.NODE_OPTIONS}`;
  return { limit, free: limit - reserved, guardedBytes: flags.includes(NO_GUARDS_FLAG) ? 0 : GUARDED_BYTES };
}
