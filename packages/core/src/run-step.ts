// How a composite calls its steps: on checked data, sharing what a search has already computed.
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';
import { contextForStep } from './fit-context.ts';
import { type AnyData, requireNumbers } from './input/data.ts';
import { type FitContext, asFitOptions, copyFitOptions } from './input/fit-options.ts';
import { keepColumnInfo } from './input/kept-columns.ts';
import { copyTarget } from './input/target.ts';
import type { Label, Target } from './input/types.ts';
import { sharedWork } from './runtime/shared-work.ts';
import { awaited, canWait, cannotWait } from './runtime/run-work.ts';
import { type Work, resultOf } from './runtime/work.ts';
import {
  type Step,
  type StepMethod,
  type StepOrPassthrough,
  classNameOf,
  cloneStep,
  isBuiltIn,
  overridesOnlySync,
  settingsKey,
  stepsWithin,
} from './step.ts';
import { ACCEPTS_ITEMS, HAS_ASYNC_METHODS, PRECOMPUTE } from './symbols.ts';
import {
  FEATURES,
  PREDICTIONS,
  type ResultKind,
  SCORES,
  callFunction,
  checkResult,
  isDeclaredAsync,
} from './user-code.ts';
import { hasMethod } from './values.ts';

type Method = StepMethod | 'fit' | 'fitTransform';

export function stepAcceptsMissing(step: Step): boolean {
  return 'acceptsMissing' in step && step.acceptsMissing === true;
}

/** Whether a step says that it takes no records or strings. */
export const takesOnlyNumbers = (step: Step): boolean => ACCEPTS_ITEMS in step && !step[ACCEPTS_ITEMS];

/** The method that does the work: its asynchronous twin, where there is one and we can wait for it. */
function methodToCall(step: Step, method: Method): string {
  const replaced = method === 'fitTransform' ? [method, 'fit', 'transform'] : [method];
  const hasTwin = HAS_ASYNC_METHODS in step && hasMethod(step, `${method}Async`);
  return canWait() && hasTwin && !replaced.some((each) => overridesOnlySync(step, each))
    ? `${method}Async`
    : method;
}

/** Only a fit has a context. A user's step gets copies, since it may change what it is given at any time. */
function* invoke(step: Step, method: Method, X: AnyData, Y?: Target, context?: FitContext): Work<unknown> {
  const source = `${classNameOf(step)}.${method}`;
  const run = (step as unknown as Record<string, (...data: unknown[]) => unknown>)[
    methodToCall(step, method)
  ];
  if (!canWait() && isDeclaredAsync(run)) throw cannotWait(source);
  const call = (data: unknown, ...ofFit: unknown[]): unknown =>
    run.call(step, data, ...(context ? ofFit : []));
  if (isBuiltIn(step)) return yield* awaited(call(X, Y, context && asFitOptions(context)), source);
  const data = takesOnlyNumbers(step) ? requireNumbers(classNameOf(step), X) : X;
  const options = context?.sampleWeight || context?.groups ? [copyFitOptions(context)] : [];
  return yield* callFunction(source, data, (copy) => call(copy, Y && copyTarget(Y), ...options));
}

function* compute<T>(
  step: Step,
  method: Method,
  kind: ResultKind<T>,
  X: AnyData,
  Y?: Target,
  context?: FitContext,
): Work<T> {
  if (!hasMethod(step, method))
    throw new OrtholearnError('NOT_SUPPORTED', `${classNameOf(step)} has no ${method} method.`);
  const result = checkResult(
    `${classNameOf(step)}.${method}`,
    kind,
    X,
    yield* invoke(step, method, X, Y, context),
  );
  if (isBuiltIn(step)) return result;
  const own = kind.copy(result);
  // Ours say for themselves whether they keep their columns, and a user's step is taken to.
  if (kind === (FEATURES as unknown)) keepColumnInfo(X, own as AnyData);
  return own;
}

function apply<T>(step: Step, method: StepMethod, kind: ResultKind<T>, X: AnyData, known?: T): Work<T> {
  return sharedWork(
    () => [method, step, X],
    () => (known ? resultOf(known) : compute(step, method, kind, X)),
  );
}

export const transformWith = (step: Step, X: AnyData): Work<AnyData> => apply(step, 'transform', FEATURES, X);
export const predictWith = (step: Step, X: AnyData): Work<Target> => apply(step, 'predict', PREDICTIONS, X);
export const predictProbaWith = (step: Step, X: AnyData): Work<Matrix> =>
  apply(step, 'predictProba', SCORES, X);

/** What `fit` gives for a clone of the step. Steps that would fit alike share it. */
function* fitClone<S extends Step, R>(
  method: 'fit' | 'fitTransform',
  step: S,
  [X, Y, context]: [AnyData, Target | undefined, FitContext],
  fit: (clone: S, context: FitContext) => Work<R>,
): Work<R> {
  const own = contextForStep(step, context);
  return yield* sharedWork(
    () => [method, settingsKey(step), X, Y, own.sampleWeight, own.groups, own.isFold ?? false],
    () => fit(cloneStep(step), own),
  );
}

/** A fitted clone. The step must take any weights, and gets the groups if it takes those. */
export function fitStep<S extends Step>(
  step: S,
  X: AnyData,
  Y: Target | undefined,
  context: FitContext = {},
): Work<S> {
  return fitClone('fit', step, [X, Y, context], function* (clone, own) {
    yield* invoke(clone, 'fit', X, Y, own);
    return clone;
  });
}

/** A fitted clone, and what it makes of its training rows. */
export function* fitTransformStep<S extends Step>(
  step: S,
  X: AnyData,
  Y: Target | undefined,
  context: FitContext = {},
): Work<{ fitted: S; output: AnyData }> {
  const canFitTransform = hasMethod(step, 'fitTransform');
  // A user's may treat its training rows in its own way, as a cross-fitted encoder does.
  if (
    canFitTransform &&
    stepsWithin(step).some((each) => !isBuiltIn(each) && hasMethod(each, 'fitTransform'))
  ) {
    return yield* fitClone('fitTransform', step, [X, Y, context], function* (fitted, own) {
      return { fitted, output: yield* compute(fitted, 'fitTransform', FEATURES, X, Y, own) };
    });
  }
  let output: AnyData | undefined;
  const fitted = yield* fitClone('fit', step, [X, Y, context], function* (clone, own) {
    // A composite has its output from fitting, and an encoder its texts' terms, which spares them a second pass.
    if (canFitTransform && (HAS_ASYNC_METHODS in step || !takesOnlyNumbers(step)))
      output = yield* compute(clone, 'fitTransform', FEATURES, X, Y, own);
    else yield* invoke(clone, 'fit', X, Y, own);
    return clone;
  });
  // Shared apart, so that a large output can be dropped while the fit is kept.
  return { fitted, output: yield* apply(fitted, 'transform', FEATURES, X, output) };
}

/** Has a step's row-wise functions compute their results for these rows. Gives its output if no fit can change that. */
export function* precomputeWith(step: StepOrPassthrough, X: AnyData): Work<AnyData | undefined> {
  if (step === 'passthrough') return X;
  return PRECOMPUTE in step
    ? yield* (step[PRECOMPUTE] as (X: AnyData) => Work<AnyData | undefined>)(X)
    : undefined;
}

/** The class labels that a fitted classifier knows, if it has any. */
export function classesKnownTo(step: unknown): Label[] | undefined {
  const classes: unknown = (step as { classes?: unknown }).classes;
  return Array.isArray(classes) ? [...(classes as Label[])] : undefined;
}
