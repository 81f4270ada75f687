// A search's fitted steps serve many candidates, so a user's scorer gets a copy of the model, which it may change.
// Our steps are cheap to copy, since a fit is replaced and never altered. A user's step cannot be copied with its
// fit, so the copy shares it with the original, and reports when the scorer reaches for it.
import { type Step, isBuiltIn, isStep } from './step.ts';
import { FITTED_COPY } from './symbols.ts';
import { mapValues } from './values.ts';

/** Called before a user gets hold of a step that a copy shares with its original. */
type OnSharedStep = () => void;

const listeners = new WeakMap<object, OnSharedStep>();

export function fittedCopy<S extends Step>(model: S, onSharedStep: OnSharedStep): S {
  if (!isBuiltIn(model)) {
    onSharedStep();
    return model;
  }
  const copy = (model as unknown as { [FITTED_COPY](onSharedStep: OnSharedStep): S })[FITTED_COPY](
    onSharedStep,
  );
  listeners.set(copy, onSharedStep);
  return copy;
}

/** One of a composite's steps, on its way to a user. */
export function handOut<S>(composite: object, step: S): S {
  if (isStep(step) && !isBuiltIn(step)) listeners.get(composite)?.();
  return step;
}

/** All of them by name. In a copy, only those that the user then reads count as handed out. */
export function handOutOnUse<S>(composite: object, steps: Readonly<Record<string, S>>): Record<string, S> {
  if (!listeners.has(composite)) return { ...steps };
  const getters = mapValues(steps, (step) => ({ enumerable: true, get: () => handOut(composite, step) }));
  return Object.defineProperties({}, getters);
}
