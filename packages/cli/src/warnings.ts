import { setImmediate } from 'node:timers/promises';
import type { WarningCode } from '@ortholearn/core';
import { tell } from './terminal.ts';

let expected: readonly string[] = [];

/** Prints each kind of warning once. Advice names options, which only a config can set. */
export function showWarningsOnce(canFollowAdvice: () => boolean): void {
  const seen = new Set<unknown>();
  process
    .removeAllListeners('warning')
    .on('warning', (warning: Error & { code?: string; detail?: string }) => {
      if (expected.includes(warning.code ?? '')) return;
      const advice = warning.detail && canFollowAdvice() ? ` ${warning.detail}` : '';
      if (!seen.has(warning.code ?? warning.message)) tell(`warning: ${warning.message}${advice}`);
      seen.add(warning.code ?? warning.message);
    });
}

/** Runs `work` without printing the warnings that only restate how its method is defined. */
export async function expectingWarnings<T>(
  codes: readonly WarningCode[] = [],
  work: () => Promise<T>,
): Promise<T> {
  expected = codes;
  try {
    return await work();
  } finally {
    // Node hands a warning on only after the code that gave it has returned.
    await setImmediate();
    expected = [];
  }
}
