// At revision 0 a search's groups reached no step, but for a search that stood directly within it.
import {
  AsyncTransformer,
  type Step,
  type Values,
  classNameOf,
  isStep,
  paramsOf,
  stepTakesGroups,
} from '@ortholearn/core';
import { type Plan, Search, withCandidate } from '@ortholearn/model-selection';

/** The steps among a parameter's values, which for a grid are lists. */
function stepsIn(name: string, value: unknown): Step[] {
  const values =
    name === 'grid' ? [value].flat().flatMap((grid) => Object.values(grid as Values).flat()) : [value];
  return values.filter(isStep);
}

function isChangedByGroups(step: Step, hadGroups: boolean): boolean {
  if (!stepTakesGroups(step)) return false;
  const passesThemOn = step instanceof Search ? hadGroups : step instanceof AsyncTransformer;
  // It takes groups so as to stand in for the other linear models, but holds no rows out.
  if (!passesThemOn) return classNameOf(step) !== 'LogisticRegression';
  return Object.entries(paramsOf(step))
    .filter(([name]) => !name.includes('__'))
    .some(([name, value]) =>
      stepsIn(name, value).some((inner) =>
        isChangedByGroups(inner, step instanceof Search && name === 'estimator'),
      ),
    );
}

/** Whether groups now reach a part of this candidate that uses them. */
export function isRevisedByGroups(estimator: Step, candidate: Plan['candidates'][number]): boolean {
  try {
    return isChangedByGroups(withCandidate(estimator, candidate), true);
  } catch {
    // It will fail in its folds too, and failures are not kept.
    return false;
  }
}
