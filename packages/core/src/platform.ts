// What this package needs of the runtime, as a browser can give it. The build for Node
// puts packages/node/src/platform/core.ts in this file's place.
import { sha256 as createSha256 } from '@noble/hashes/sha2.js';
import { formatValue } from './format-value.ts';

/** A short, one-line form of any value for a message, with control characters escaped. */
export const show = (value: unknown): string => formatValue(value);

export function emitWarning(code: string, message: string, advice: string | undefined): void {
  console.warn(`[${code}] ${message}${advice === undefined ? '' : ` ${advice}`}`);
}

/** Lets timers and events through. A timer of 0 would wait 4 ms, and a second in a hidden page. */
export function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener('message', () => resolve(port1.close()));
    port1.start();
    port2.postMessage(undefined);
  });
}

/** The digest of the parts in order, in hexadecimal. */
export function sha256(...parts: Uint8Array[]): string {
  const hash = createSha256.create();
  for (const part of parts) hash.update(part);
  return Array.from(hash.digest(), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** The URL by which a thread imports a module, or nothing if the address is not a module's. */
export function moduleUrlOf(address: unknown): string | undefined {
  return typeof address === 'string' || address instanceof URL ? String(address) : undefined;
}

export const coreCount = (): number => 1;

/** Runs the functions that the bundle's worker entry exports. */
export interface ThreadPool {
  run<Result>(name: string, argument: unknown, signal?: AbortSignal): Promise<Result>;
  /** Stops the threads, in mid-task too. */
  close(): Promise<void>;
}

/** Gives nothing where threads cannot be started. */
export const openThreadPool = (_threads: number): Promise<ThreadPool | undefined> =>
  Promise.resolve(undefined);

export const emitWarningNow = (code: string, message: string): void => emitWarning(code, message, undefined);
