// A search's fitted steps serve many candidates, so a user's scorer must not get them to change. Ours are
// cheap to copy, since a fit is replaced and never altered. A user's step cannot be copied, so it is watched.
import type { Configurable } from './configurable.ts';
import { type Step, isBuiltIn } from './step.ts';
import { FITTED_COPY } from './symbols.ts';

/** The methods that leave a step as it was, by the contract. */
const READING_METHODS = new Set<PropertyKey>(['transform', 'predict', 'predictProba', 'getParams', 'clone']);

function watched<S extends Step>(step: S, onChange: () => void): S {
  // A proxy may not stand in for a frozen object's methods.
  if (Object.isFrozen(step)) {
    onChange();
    return step;
  }
  return new Proxy(step, {
    get(_, key) {
      const value: unknown = step[key as keyof S];
      if (key === 'constructor' || Object(value) !== value) return value;
      if (typeof value !== 'function') {
        onChange(); // Whoever holds a part of the step can change it unseen.
        return value;
      }
      return (...parameters: unknown[]): unknown => {
        if (!READING_METHODS.has(key)) onChange();
        return Reflect.apply(value, step, parameters);
      };
    },
    set(_, key, value) {
      onChange();
      return Reflect.set(step, key, value);
    },
  });
}

/** A model that the borrower may change at will. `onChange` is called if a change could reach the original. */
export function lendModel<S extends Step>(model: S, onChange: () => void): S {
  if (!isBuiltIn(model)) return watched(model, onChange);
  const copy = (model as unknown as Configurable<object>)[FITTED_COPY]((step) => lendModel(step, onChange));
  return copy as unknown as S;
}
