// A search's fitted steps serve many candidates, so a user's scorer must not get them to change. Ours are
// cheap to copy, since a fit is replaced and never altered.
import { type Step, isBuiltIn } from './step.ts';
import { FITTED_COPY } from './symbols.ts';

/** A model that the borrower may change at will. `onExposure` is called if a change could reach the original. */
export function lendModel<S extends Step>(model: S, onExposure: () => void): S {
  if (isBuiltIn(model))
    return (model as unknown as { [FITTED_COPY](onExposure: () => void): S })[FITTED_COPY](onExposure);
  onExposure();
  return model;
}
