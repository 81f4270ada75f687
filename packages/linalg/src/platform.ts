// What this package needs of the runtime, as a browser can give it. The build for Node
// puts packages/node/src/platform/linalg.ts in this file's place.

/** The address space of a process that has a limit on it, in bytes. */
export interface AddressSpace {
  limit: number;
  free: number;
  /** What a WebAssembly memory reserves whatever its size, or 0 if it has no guard regions. */
  guardedBytes: number;
}

/** Some threads that wait for work. They stop by themselves when they have had none for a while. */
export interface Helpers {
  readonly isStopped: boolean;
  /** What is let go when they stop: the memory that they share. */
  kept: unknown;
  /** Returns when all parts are done: by `doPart` here, or by the `HelperTask` of that name, on shared memory. */
  run(task: string, data: unknown, parts: number, doPart: (part: number) => void): void;
  stop(): void;
}

export interface HelperSource {
  cores: number;
  /** No thread starts before the first `run`. */
  create(count: number): Helpers;
}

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

/** Gives a `Backend` where native libraries can be called. */
export const loadBlas = (): Promise<undefined> => Promise.resolve(undefined);

/** Gives nothing where a thread cannot wait for others, as a page's may not. */
export const loadHelpers = (): Promise<HelperSource | undefined> => Promise.resolve(undefined);
