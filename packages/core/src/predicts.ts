// Whether a step predicts labels or numbers. Y cannot tell: whole numbers and 0/1 columns may be either.
import type { Step } from './step.ts';
import { DEFINITION, PREDICTS } from './symbols.ts';
import { hasMethod } from './values.ts';

export type Predicted = 'labels' | 'numbers';

/** Ours predict labels unless they say otherwise. Of a transformer, and of a user's own class, nothing is known. */
export function predictedBy(step: Step | undefined): Predicted | undefined {
  if (step === undefined) return undefined;
  if (PREDICTS in step) return step[PREDICTS] as Predicted | undefined;
  const isOurs = ['builtInName', DEFINITION].some((key) => key in Object(step.constructor));
  return isOurs && hasMethod(step, 'predict') ? 'labels' : undefined;
}
