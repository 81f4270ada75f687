// Which steps get weights and groups, and what happens to those that a step cannot use.
import { OrtholearnError } from '@ortholearn/linalg';
import { type FitContext, readFitOptions, requireSomeWeight } from './input/fit-options.ts';
import { show } from './platform.ts';
import { withContext } from './runtime/context.ts';
import { warn } from './runtime/warnings.ts';
import { type Step, classNameOf, isBuiltIn } from './step.ts';
import { DEFINITION, WEIGHTED_STEP } from './symbols.ts';
import { isList, isPlainObject } from './values.ts';

type Declaration = 'takesWeights' | 'takesGroups';

/** Whether a user's subclass replaces a fit method but only inherits the declaration, and so may drop the options. */
function overridesFit(step: object, declaration?: Declaration): boolean {
  if (isBuiltIn(step) || Object.hasOwn(step.constructor ?? Object, DEFINITION)) return false;
  if (declaration && Object.hasOwn(step, declaration)) return false;
  if (['fit', 'fitAsync', 'fitTransform', 'partialFit'].some((name) => Object.hasOwn(step, name)))
    return true;
  const parent = Object.getPrototypeOf(step) as object | null;
  return parent !== null && overridesFit(parent, declaration);
}

const declares = (step: Step, declaration: Declaration): boolean =>
  Reflect.get(step, declaration) === true && !overridesFit(step, declaration);

export const stepTakesWeights = (step: Step): boolean => declares(step, 'takesWeights');
export const stepTakesGroups = (step: Step): boolean => declares(step, 'takesGroups');

function refuseWeights(step: object): never {
  const [name, inner] = (Reflect.get(step, WEIGHTED_STEP) ?? []) as [string?, Step?];
  if (inner && !stepTakesWeights(inner)) withContext(`step ${show(name)}`, () => refuseWeights(inner));
  const cure = isBuiltIn(step)
    ? 'Leave it out, or fit a model that weighs its rows, such as RidgeClassifier.'
    : 'If its fit reads the weights, give it takesWeights: true.';
  throw new OrtholearnError('NOT_SUPPORTED', `${classNameOf(step)} cannot use sampleWeight. ${cure}`);
}

/** What a composite gives one of its steps. Groups may be meant for another step, but weights are for this one. */
export function contextForStep(step: Step, { sampleWeight, groups, isFold, copies }: FitContext): FitContext {
  if (sampleWeight && !stepTakesWeights(step)) refuseWeights(step);
  if (sampleWeight && isFold) requireSomeWeight(sampleWeight, "a fold's training rows");
  return { sampleWeight, groups: groups && stepTakesGroups(step) ? groups : undefined, isFold, copies };
}

/** Programs have always been free to pass other things, such as the index from `map` or a subclass's own options. */
function optionsAmong(estimator: object, rows: number, given: unknown): unknown {
  // A value for each row was surely meant as weights or groups.
  if (isList(given) && given.length === rows) return given;
  if (isPlainObject(given) && !overridesFit(estimator)) return given;
  const { sampleWeight, groups } = Object(given) as Record<string, unknown>;
  return { sampleWeight, groups };
}

/** Checks the third argument of one of our estimators' `fit`. */
export function contextOfFit(
  estimator: object & Record<Declaration, boolean>,
  rows: number,
  given: unknown,
): FitContext {
  const context = readFitOptions(rows, optionsAmong(estimator, rows, given));
  if (context.sampleWeight && !estimator.takesWeights) refuseWeights(estimator);
  if (context.groups && !estimator.takesGroups) {
    warn(
      'ORTHOLEARN_GROUPS_IGNORED',
      `${classNameOf(estimator)} has no use for groups, so they change nothing.`,
      'To score it on groups that it has not seen, give them to crossValidate or to a search.',
    );
  }
  return context;
}
