// `runNow` serves the synchronous methods, where a promise is an error, and `runLater` the asynchronous ones.
import { OrtholearnError, disposeTensors } from '@ortholearn/linalg';
import { type Scope, captureScope, currentScope, withScope } from './scope.ts';
import type { Warning } from './warning-codes.ts';
import { warnOnce, withWarningsOnce } from './warnings.ts';
import { type Work, isPromise } from './work.ts';

/** How long a step that is under way gets to finish, and free its tensors, after an abort. */
const ABORT_GRACE_MS = 1000;

export const canWait = (): boolean => currentScope().asyncMethod === undefined;

/** A synchronous call has met a step that is asynchronous. */
export class CannotWaitError extends OrtholearnError {}

export function cannotWait(what: string): CannotWaitError {
  return new CannotWaitError(
    'CONTRACT_VIOLATION',
    `${what} is asynchronous. Call ${currentScope().asyncMethod} instead, and await it.`,
  );
}

function abandon(promise: PromiseLike<unknown>): void {
  // Its outcome is of no use, and must neither end the process nor hold memory.
  promise.then(
    (value) => disposeTensors(value),
    () => undefined,
  );
}

/** The value, or what it promises. `what` is how an error names its source. */
export function* awaited<T>(value: T | PromiseLike<T>, what: string): Work<T> {
  if (!isPromise(value)) return value;
  if (canWait()) return (yield value) as T;
  abandon(value);
  throw cannotWait(what);
}

export function runNow<T>(work: Work<T>, asyncMethod: string): T {
  return withWarningsOnce(() =>
    withScope({ asyncMethod: currentScope().asyncMethod ?? asyncMethod }, () => work.next().value as T),
  );
}

async function unlessAborted(
  pending: PromiseLike<unknown>,
  signal: AbortSignal | undefined,
): Promise<unknown> {
  if (!signal) return pending;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let giveUpSoon = (): void => undefined;
  const givenUp = new Promise(
    (resolve) => (giveUpSoon = () => void (timer = setTimeout(resolve, ABORT_GRACE_MS))),
  );
  if (signal.aborted) giveUpSoon();
  else signal.addEventListener('abort', giveUpSoon);
  try {
    const value = await Promise.race([pending, givenUp]);
    if (signal.aborted) abandon(pending);
    signal.throwIfAborted();
    return value;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', giveUpSoon);
  }
}

/** The work keeps the scope and the backend of this moment, with the given changes, however long it waits. */
export async function runLater<T>(work: Work<T>, changes?: Scope): Promise<T> {
  const warnings: Warning[] = [];
  const asCalled = captureScope(changes);
  const resume = captureScope({ ...changes, warnings, asyncMethod: undefined });
  const { signal } = resume(currentScope);
  let next = resume(() => work.next());
  while (!next.done) {
    next = await unlessAborted(Promise.resolve(next.value), signal).then(
      (value) => resume(() => work.next(value)),
      (error: unknown) => resume(() => work.throw(error)),
    );
  }
  asCalled(() => warnOnce(warnings));
  return next.value;
}
