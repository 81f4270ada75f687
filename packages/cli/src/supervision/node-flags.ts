import { GUARDED_BYTES, NO_GUARDS_FLAG, addressSpace, coreCount } from '@ortholearn/node';

/**
 * Node's flags for a command's process. Guard regions make WebAssembly faster, so they are given up only where
 * the address space is too small for a memory on each worker, on the main thread, among its helpers and for a library.
 */
export function nodeFlags(): string[] {
  const space = addressSpace();
  const isTight = space !== undefined && space.free < (coreCount() + 4) * GUARDED_BYTES;
  return isTight && process.allowedNodeEnvironmentFlags.has(NO_GUARDS_FLAG)
    ? [...process.execArgv, NO_GUARDS_FLAG]
    : process.execArgv;
}
