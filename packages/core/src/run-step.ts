// How a composite calls its steps: on checked data, sharing what a search has already computed.
import { type Matrix, OrtholearnError, isTensor } from '@ortholearn/linalg';
import { readData, rowCount } from './input/data.ts';
import { readMatrix } from './input/matrix.ts';
import { readTarget, targetRows } from './input/target.ts';
import type { Data, Label, Target } from './input/types.ts';
import { hasMethod } from './options.ts';
import { shared } from './shared-work.ts';
import { type Step, cloneStep, settingsKey } from './step.ts';

export type StepMethod = 'transform' | 'predict' | 'predictProba';

export function stepAcceptsMissing(step: Step): boolean {
  return 'acceptsMissing' in step && step.acceptsMissing === true;
}

/** A fitted clone. */
export function fitStep<S extends Step>(step: S, X: Data, Y: Target | undefined): S {
  return shared(['fit', settingsKey(step), X, Y], () => {
    const clone = cloneStep(step);
    const result = clone.fit(X as never, Y as never);
    if (result instanceof Promise) {
      result.catch(() => undefined); // Its outcome is of no use, and must not end the process.
      throw new OrtholearnError(
        'CONTRACT_VIOLATION',
        `A step's fit must be synchronous, but ${step.constructor.name}'s returned a promise.`,
      );
    }
    return clone;
  });
}

function call<T>(
  step: Step,
  method: StepMethod,
  X: Data,
  read: (result: unknown, name: string) => T,
  rows: (result: T) => number,
): T {
  const owner = step.constructor.name;
  if (!hasMethod(step, method))
    throw new OrtholearnError('NOT_SUPPORTED', `${owner} has no ${method} method.`);
  return shared([method, step, X], () => {
    const raw = (step as unknown as Record<StepMethod, (X: Data) => unknown>)[method](X);
    try {
      const result = read(raw, `The result of ${owner}.${method}`);
      if (rows(result) === rowCount(X)) return result;
      throw new OrtholearnError(
        'CONTRACT_VIOLATION',
        `${owner}.${method} must give ${rowCount(X)} rows, one for each of X's, but gave ${rows(result)}.`,
      );
    } finally {
      // The step was given no tensor, so it made this one, and nobody else can reach it.
      if (isTensor(raw)) raw.dispose();
    }
  });
}

/** NaN passes here, since the next step may be the one that fills it in. */
export function transformWith(step: Step, X: Data): Data {
  return call(step, 'transform', X, (result, name) => readData(result, true, name), rowCount);
}

export function predictWith(step: Step, X: Data): Target {
  return call(step, 'predict', X, readTarget, targetRows);
}

export function predictProbaWith(step: Step, X: Data): Matrix {
  return call(
    step,
    'predictProba',
    X,
    (result, name) => readMatrix(result, name),
    (scores) => scores.rows,
  );
}

/** The class labels that a fitted classifier knows, if it has any. */
export function classesKnownTo(step: unknown): Label[] | undefined {
  const classes: unknown = (step as { classes?: unknown }).classes;
  return Array.isArray(classes) ? (classes as Label[]) : undefined;
}
