// The border between our code and a user's. Shared work stays on our side, and results are checked on their way in.
import { type Matrix, OrtholearnError, copyMatrix, disposeTensors } from '@ortholearn/linalg';
import { type AnyData, copyData, readAnyData, rowCount } from './input/data.ts';
import { ItemList } from './input/items.ts';
import { readMatrix } from './input/matrix.ts';
import { copyTarget, readTargetAsSpelt, targetRows } from './input/target.ts';
import type { Data, Target } from './input/types.ts';
import { awaited } from './runtime/run-work.ts';
import { withScope } from './runtime/scope.ts';
import type { Work } from './runtime/work.ts';

/** Runs a user's code without shared work, which could be stale for it, and outside any synchronous call of ours. */
export function asUserCode<T>(work: () => T): T {
  return withScope({ cache: undefined, asyncMethod: undefined }, work);
}

/** Data as a user's code sees it: records and strings come as a plain list. */
export function unwrapped(data: AnyData): Data | readonly unknown[] {
  return data instanceof ItemList ? data.items : data;
}

/** How to check, count and copy one kind of result. */
export interface ResultKind<T> {
  read: (result: unknown, name: string, expectsViews: boolean) => T;
  rows: (result: T) => number;
  copy: (result: T) => T;
}

// NaN passes in features, since the next step may be the one that fills it in.
export const FEATURES: ResultKind<AnyData> = {
  read: (result, name, expectsViews) => readAnyData(result, { acceptsMissing: true, name, expectsViews }),
  rows: rowCount,
  copy: copyData,
};
export const PREDICTIONS: ResultKind<Target> = {
  read: (result, name) => readTargetAsSpelt(result, name),
  rows: targetRows,
  copy: copyTarget,
};
export const SCORES: ResultKind<Matrix> = {
  read: (result, name) => readMatrix(result, name),
  rows: ({ rows }) => rows,
  copy: copyMatrix,
};

/** Checks what `source` gave for X. Its tensors are disposed of: it was given none, so nobody else can reach them. */
export function checkResult<T>(source: string, kind: ResultKind<T>, X: AnyData, raw: unknown): T {
  try {
    const expectsViews = rowCount(X) === 1 && Array.isArray(raw) && (raw.length > 1 || Array.isArray(X));
    const result = kind.read(raw, `The result of ${source}`, expectsViews);
    if (kind.rows(result) === rowCount(X)) return result;
    throw new OrtholearnError(
      'CONTRACT_VIOLATION',
      `${source} must give ${rowCount(X)} rows, one for each of X's, but gave ${kind.rows(result)}.`,
    );
  } finally {
    disposeTensors(raw);
  }
}

/** Whether a function is declared `async`, so that a synchronous caller need not start it to find out. */
export const isDeclaredAsync = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === '[object AsyncFunction]';

/** Calls a user's function on a copy of X, which it may change or keep, and waits for its result. */
export function* callFunction<T>(
  source: string,
  X: AnyData,
  call: (X: never) => T | PromiseLike<T>,
): Work<T> {
  return yield* awaited(
    asUserCode(() => call(unwrapped(copyData(X)) as never)),
    source,
  );
}

/** The same, with the result checked and copied, since the function may use its memory again. */
export function* computeWith<T>(
  source: string,
  kind: ResultKind<T>,
  X: AnyData,
  call: (X: never) => unknown,
): Work<T> {
  return kind.copy(checkResult(source, kind, X, yield* callFunction(source, X, call)));
}
