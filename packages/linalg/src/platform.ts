// What this package needs of the runtime, as a browser can give it. The build for Node
// puts packages/node/src/platform/linalg.ts in this file's place.
import type { Backend } from './backend.ts';
import type { AddressSpace } from './memory.ts';
import type { HelperSource } from './threads.ts';

/** Browsers do not say how much memory there is, and give a page no more than this. */
export const memoryLimit = (): number => 2 ** 34;

/** Gives nothing where the process has no limit on it. */
export const addressSpace = (): AddressSpace | undefined => undefined;

export const MAX_ARRAY_LENGTH: number = 2 ** 32;

/** Loads an installed package for its effects. */
export function loadPackage(name: string): void {
  throw new Error(`import '${name}' first`);
}

/** Runs `work`, and takes back any process-wide error listeners that it adds. */
export const withoutErrorListeners = <T>(work: () => Promise<T>): Promise<T> => work();

/** Gives nothing where native libraries cannot be called. */
export const loadBlas = (): Promise<Backend | undefined> => Promise.resolve(undefined);

/** Gives nothing where a thread cannot wait for others, as a page's may not. */
export const loadHelpers = (): Promise<HelperSource | undefined> => Promise.resolve(undefined);
