// How a composite calls its steps: on checked data, sharing what a search has already computed.
import { type Matrix, OrtholearnError, copyMatrix, isTensor } from '@ortholearn/linalg';
import { copyData, readData, rowCount } from './input/data.ts';
import { readMatrix } from './input/matrix.ts';
import { copyTarget, readTarget, targetRows } from './input/target.ts';
import type { Data, Label, Target } from './input/types.ts';
import { hasMethod } from './options.ts';
import { isSharing, shared, withWorkCache } from './shared-work.ts';
import { type Step, cloneStep, isBuiltIn, settingsKey, stepsWithin } from './step.ts';

export type StepMethod = 'transform' | 'predict' | 'predictProba';

export function stepAcceptsMissing(step: Step): boolean {
  return 'acceptsMissing' in step && step.acceptsMissing === true;
}

/** In a search, a user's step gets copies, and what it gives back is copied: it may change either at any time. */
const needsCopies = (step: Step): boolean => isSharing() && !isBuiltIn(step);

/** Calls one of a step's methods. A user's step runs without shared work, which could be stale for it. */
function invoke(step: Step, method: StepMethod | 'fit' | 'fitTransform', X: Data, Y?: Target): unknown {
  const callWith = (data: Data, target: Target | undefined): unknown =>
    (step as unknown as Record<string, (X: Data, Y?: Target) => unknown>)[method](
      data,
      ...(method.startsWith('fit') ? [target] : []),
    );
  const result = needsCopies(step)
    ? withWorkCache(undefined, () => callWith(copyData(X), Y && copyTarget(Y)))
    : callWith(X, Y);
  if (!(result instanceof Promise)) return result;
  result.catch(() => undefined); // Its outcome is of no use, and must not end the process.
  throw new OrtholearnError(
    'CONTRACT_VIOLATION',
    `A step's ${method} must be synchronous, but ${step.constructor.name}'s returned a promise.`,
  );
}

/** How to check, count and copy one kind of result. */
interface ResultKind<T> {
  read: (result: unknown, name: string, expectsViews: boolean) => T;
  rows: (result: T) => number;
  copy: (result: T) => T;
}

// NaN passes in features, since the next step may be the one that fills it in.
const FEATURES: ResultKind<Data> = {
  read: (result, name, expectsViews) => readData(result, { acceptsMissing: true, name, expectsViews }),
  rows: rowCount,
  copy: copyData,
};
const PREDICTIONS: ResultKind<Target> = { read: readTarget, rows: targetRows, copy: copyTarget };
const SCORES: ResultKind<Matrix> = {
  read: (result, name) => readMatrix(result, name),
  rows: ({ rows }) => rows,
  copy: copyMatrix,
};

function resultOf<T>(
  step: Step,
  method: StepMethod | 'fitTransform',
  kind: ResultKind<T>,
  X: Data,
  Y?: Target,
): T {
  const owner = step.constructor.name;
  const raw = invoke(step, method, X, Y);
  try {
    const expectsViews = rowCount(X) === 1 && Array.isArray(raw) && (raw.length > 1 || Array.isArray(X));
    const result = kind.read(raw, `The result of ${owner}.${method}`, expectsViews);
    if (kind.rows(result) === rowCount(X)) return needsCopies(step) ? kind.copy(result) : result;
    throw new OrtholearnError(
      'CONTRACT_VIOLATION',
      `${owner}.${method} must give ${rowCount(X)} rows, one for each of X's, but gave ${kind.rows(result)}.`,
    );
  } finally {
    // The step was given no tensor, so it made this one, and nobody else can reach it.
    if (isTensor(raw)) raw.dispose();
  }
}

function call<T>(step: Step, method: StepMethod, kind: ResultKind<T>, X: Data): T {
  if (!hasMethod(step, method))
    throw new OrtholearnError('NOT_SUPPORTED', `${step.constructor.name} has no ${method} method.`);
  return shared([method, step, X], () => resultOf(step, method, kind, X));
}

export const transformWith = (step: Step, X: Data): Data => call(step, 'transform', FEATURES, X);
export const predictWith = (step: Step, X: Data): Target => call(step, 'predict', PREDICTIONS, X);
export const predictProbaWith = (step: Step, X: Data): Matrix => call(step, 'predictProba', SCORES, X);

/** A fitted clone. */
export function fitStep<S extends Step>(step: S, X: Data, Y: Target | undefined): S {
  return shared(['fit', settingsKey(step), X, Y], () => {
    const clone = cloneStep(step);
    invoke(clone, 'fit', X, Y);
    return clone;
  });
}

/** Whether a step treats its training rows in its own way, as a cross-fitted encoder does, or holds one that does. */
export function hasOwnFitTransform(step: Step): boolean {
  return (
    hasMethod(step, 'fitTransform') &&
    stepsWithin(step).some((each) => !isBuiltIn(each) && hasMethod(each, 'fitTransform'))
  );
}

/** A fitted clone, and what it makes of its training rows. */
export function fitTransformStep<S extends Step>(
  step: S,
  X: Data,
  Y: Target | undefined,
): { fitted: S; output: Data } {
  if (!hasOwnFitTransform(step)) {
    // Shared apart, so that a large output can be dropped while the fit is kept.
    const fitted = fitStep(step, X, Y);
    return { fitted, output: transformWith(fitted, X) };
  }
  return shared(['fitTransform', settingsKey(step), X, Y], () => {
    const fitted = cloneStep(step);
    return { fitted, output: resultOf(fitted, 'fitTransform', FEATURES, X, Y) };
  });
}

/** The class labels that a fitted classifier knows, if it has any. */
export function classesKnownTo(step: unknown): Label[] | undefined {
  const classes: unknown = (step as { classes?: unknown }).classes;
  return Array.isArray(classes) ? (classes as Label[]) : undefined;
}
