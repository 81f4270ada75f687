// The one place for what a call takes from the calls around it. All else is passed, as `FitContext` is.
// A field belongs here only if no argument could carry it: it must reach a synchronous numeric routine, which
// knows nothing of estimators, or pass through a public method, which a user's subclass may have replaced.
import { activeBackend, withBackend } from '@ortholearn/linalg';
import type { Warning } from './warning-codes.ts';
import type { WorkCache } from './work-cache.ts';

/** Takes the share of some work that is done, from 0 to 1. */
export type ShareListener = (share: number) => void;

export interface Scope {
  /** Collects the warnings of numeric routines, and of any of our estimators within a user's step. */
  warnings?: Warning[] | undefined;
  /** Holds a fold's decompositions and neighbours, which are computed deep in numeric routines. */
  cache?: WorkCache | undefined;
  /** Hears from the loops of a long synchronous fit. */
  onShare?: ShareListener | undefined;
  /** Stops a search's steps, also those that a user's step has started. */
  signal?: AbortSignal | undefined;
  /** A search's `RowResults`, which also serve the row-wise functions within a user's step. */
  rowResults?: object | undefined;
  /** Within a synchronous call, the method to call in its place. A step's `transform(X)` has no room for it. */
  asyncMethod?: string | undefined;
}

let current: Readonly<Scope> = {};

export const currentScope = (): Readonly<Scope> => current;

/** How a long synchronous fit says how far it is, to whoever is listening. */
export const reportShare = (share: number): void => current.onShare?.(share);

function withOnly<R>(scope: Scope, work: () => R): R {
  const outer = current;
  current = scope;
  try {
    return work();
  } finally {
    current = outer;
  }
}

/** The changes hold until `work` returns, so not past an `await` within it. */
export const withScope = <R>(changes: Scope, work: () => R): R => withOnly({ ...current, ...changes }, work);

/** Gives a function that runs work in the scope and on the backend of this moment, as after an `await`. */
export function captureScope(changes?: Scope): <R>(work: () => R) => R {
  const [scope, backend] = [{ ...current, ...changes }, activeBackend()];
  return (work) => withBackend(backend, () => withOnly(scope, work));
}
