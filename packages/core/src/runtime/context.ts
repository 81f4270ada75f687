import { OrtholearnError } from '@ortholearn/linalg';
import { show } from '../platform.ts';
import { CannotWaitError } from './run-work.ts';
import type { Work } from './work.ts';

function placed(place: string, error: unknown): unknown {
  if (!(error instanceof OrtholearnError)) return error;
  const Class = error instanceof CannotWaitError ? CannotWaitError : OrtholearnError;
  return new Class(error.code, `In ${place}: ${error.message}`, { cause: error.cause });
}

/** Runs `work`, and says where any of our errors arose: `withContext("view 'fou'", …)`. */
export function withContext<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(place, error);
  }
}

/** The same for one of a composite's steps, whose work may wait. */
export function* inStep<T>(name: string, work: Work<T>): Work<T> {
  try {
    return yield* work;
  } catch (error) {
    throw placed(`step ${show(name)}`, error);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
