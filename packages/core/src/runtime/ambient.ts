// Settings that hold for the length of a call, such as a search's cache, and need not be passed down by hand.
import { activeBackend, withBackend } from '@ortholearn/linalg';

let current: ReadonlyMap<object, unknown> | undefined;

function withValues<R>(values: typeof current, work: () => R): R {
  const outer = current;
  current = values;
  try {
    return work();
  } finally {
    current = outer;
  }
}

export class Ambient<T> {
  get value(): T | undefined {
    return current?.get(this) as T | undefined;
  }

  /** The value holds until `work` returns, so not past an `await` within it. */
  with<R>(value: T | undefined, work: () => R): R {
    return withValues(new Map(current).set(this, value), work);
  }
}

/** Gives a function that runs work under the settings and the backend of this moment, as after an `await`. */
export function captureAmbient(): <R>(work: () => R) => R {
  const [values, backend] = [current, activeBackend()];
  return (work) => withBackend(backend, () => withValues(values, work));
}
