// Stands in for linalg's platform.ts. That package loads before this one, so the rest is imported on use.
import { constants } from 'node:buffer';
import { totalmem } from 'node:os';
import type { Backend, HelperSource } from '@ortholearn/linalg';
import { installedPackages } from './installed.ts';

export { addressSpace } from './address-space.ts';
export { withoutErrorListeners } from './error-listeners.ts';

/** The machine's memory, or the container's limit where that is lower. */
export const memoryLimit = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

export const MAX_ARRAY_LENGTH: number = constants.MAX_LENGTH;

export function loadPackage(name: string): void {
  installedPackages()(name);
}

export async function loadBlas(): Promise<Backend | undefined> {
  return (await import('../blas/blas-backend.ts')).loadBlasBackend();
}

export async function loadHelpers(): Promise<HelperSource | undefined> {
  return (await import('../threads/helpers.ts')).helperSource();
}
