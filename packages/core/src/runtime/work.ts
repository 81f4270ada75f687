// A composite's logic is written once, as a generator that yields each promise it has to wait for.
// `runNow` serves the synchronous methods, where a promise is an error, and `runLater` the asynchronous ones.
import { OrtholearnError, disposeTensors } from '@ortholearn/linalg';
import { hasMethod } from '../options.ts';
import { Ambient, captureAmbient } from './ambient.ts';
import { type Warning, collectWarnings, warnOnce, withWarningsOnce } from './warnings.ts';

export type Work<T> = Generator<PromiseLike<unknown>, T, unknown>;

/** Within a synchronous call, the asynchronous method that the user should call in its place. */
const asyncAlternative = new Ambient<string>();

export const abortSignalInForce = new Ambient<AbortSignal>();

/** How long a step that is under way gets to finish, and free its tensors, after an abort. */
const ABORT_GRACE_MS = 1000;

export const canWait = (): boolean => asyncAlternative.value === undefined;

export const isPromise = (value: unknown): value is PromiseLike<unknown> => hasMethod(value, 'then');

/** For code that is not ours: a synchronous call that it makes names its own alternative. */
export const outsideOurCall = <R>(work: () => R): R => asyncAlternative.with(undefined, work);

const AWAIT_ADVICE = 'instead, and await it.';

/** Knows the error by its message, since each composite that it passes through makes it anew. */
export const isCannotWait = (error: unknown): boolean =>
  error instanceof OrtholearnError && error.message.endsWith(AWAIT_ADVICE);

export function cannotWait(what: string): OrtholearnError {
  return new OrtholearnError(
    'CONTRACT_VIOLATION',
    `${what} is asynchronous. Call ${asyncAlternative.value} ${AWAIT_ADVICE}`,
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

/** The result of a method that returns work only where it may have to wait. */
export function* resultOf<T>(value: T | Work<T>): Work<T> {
  return Object.prototype.toString.call(value) === '[object Generator]'
    ? yield* value as Work<T>
    : (value as T);
}

export function runNow<T>(work: Work<T>, asyncMethod: string): T {
  return withWarningsOnce(() =>
    asyncAlternative.with(asyncAlternative.value ?? asyncMethod, () => work.next().value as T),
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

export async function runLater<T>(work: Work<T>): Promise<T> {
  const warnings: Warning[] = [];
  const asCalled = captureAmbient();
  const resume = collectWarnings(warnings, () => outsideOurCall(captureAmbient));
  const signal = abortSignalInForce.value;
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
