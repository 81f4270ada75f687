// Stands in for core's platform.ts. That package loads before this one, so the rest is imported on use.
import { createHash } from 'node:crypto';
import { isAbsolute } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import type { ThreadPool } from '@ortholearn/core';

export { coreCount } from './cores.ts';

export function show(value: unknown): string {
  return inspect(value, {
    depth: 1,
    maxArrayLength: 6,
    maxStringLength: 80,
    breakLength: Infinity,
    compact: true,
  });
}

export function emitWarning(code: string, message: string, advice: string | undefined): void {
  process.emitWarning(message, { type: 'OrtholearnWarning', code, detail: advice });
}

/** `process.emitWarning` waits until the running code has returned. */
export function emitWarningNow(code: string, message: string): void {
  process.emit('warning', Object.assign(new Error(message), { name: 'OrtholearnWarning', code }));
}

export const nextTurn = (): Promise<void> => setImmediate();

export function sha256(...parts: Uint8Array[]): string {
  const hash = createHash('sha256');
  // One update takes less than 2 GB.
  for (const part of parts)
    for (let at = 0; at < part.length; at += 2 ** 30) hash.update(part.subarray(at, at + 2 ** 30));
  return hash.digest('hex');
}

export function moduleUrlOf(address: unknown): string | undefined {
  if (String(address).startsWith('file:')) return String(address);
  return typeof address === 'string' && isAbsolute(address) ? pathToFileURL(address).href : undefined;
}

export async function openThreadPool(threads: number): Promise<ThreadPool | undefined> {
  const { canStartThreads, startThreads, workersBesideCaller } = await import('../threads/thread-pool.ts');
  const count = canStartThreads() ? workersBesideCaller(threads) : 0;
  return count > 0 ? startThreads(count) : undefined;
}
