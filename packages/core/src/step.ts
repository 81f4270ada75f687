// The contract that every step keeps, ours or a user's.
import { OrtholearnError } from '@ortholearn/linalg';
import { type Constraint, withMethods } from './options.ts';
import { show } from './platform.ts';
import { identityOf } from './runtime/work-cache.ts';
import type { BuiltInClass } from './storage/registry.ts';
import { SETTINGS } from './symbols.ts';
import { isPlainObject } from './values.ts';

/**
 * What a pipeline and a search ask of a step, beside `transform` or `predict`. They hand it ml-matrix matrices,
 * views of them, or a list of records or strings, and any method may return a promise. The parameters are
 * `never` so that a step may declare the form that it expects.
 */
export interface Step {
  /**
   * Learns from the rows, which it must not change, and gives the step. A step with `takesWeights` or
   * `takesGroups` set to true gets those as `FitOptions` in a third argument, when there are any.
   */
  fit(X: never, Y: never): unknown;
  /** Gives what the constructor takes. */
  getParams(): object;
  /** Changes some of those, and gives the step. */
  setParams(params: never): unknown;
  /** Gives a new, unfitted step with the same parameters. */
  clone(): Step;
}

/** The methods that give a result for new rows. */
export type StepMethod = 'transform' | 'predict' | 'predictProba';

/** Options or parameters by name. */
export type Values = Record<string, unknown>;

/** A step, or the word that leaves its place in a pipeline empty. */
export type StepOrPassthrough = Step | 'passthrough';

export const step: Constraint = withMethods(
  'an estimator, with fit, getParams, setParams and clone',
  'fit',
  'getParams',
  'setParams',
  'clone',
);

export function isStep(value: unknown): value is Step {
  return step.accepts(value);
}

/** Whether a value is of one of our own classes. A subclass of one is a user's code, like any other step. */
export function isBuiltIn(value: object): boolean {
  return Object.hasOwn(value.constructor ?? Object, 'builtInName');
}

/** The name of an object's class, which for ours survives a minifier. */
export function classNameOf(value: object): string {
  return isBuiltIn(value)
    ? (value.constructor as unknown as BuiltInClass).builtInName
    : ((value.constructor as { name?: string } | undefined)?.name ?? 'Object');
}

/** Settings, followed by the parameters of any steps among them as `step__param`. */
export function flatten(settings: Values, paramsOfStep: (step: Step) => object): Values {
  const all = { ...settings };
  for (const [name, value] of Object.entries(settings)) {
    if (!isStep(value)) continue;
    for (const [key, inner] of Object.entries(paramsOfStep(value))) all[`${name}__${key}`] = inner;
  }
  return all;
}

/** A step's parameters for our own use. A composite's `getParams` would count its steps as handed to a user. */
export function paramsOf(step: Step): Values {
  const settings = isBuiltIn(step) && SETTINGS in step ? (step[SETTINGS] as Values) : {};
  return Object.values(settings).some(isStep) ? flatten(settings, paramsOf) : { ...step.getParams() };
}

/** A step, and every step within it at any depth. */
export function stepsWithin(step: Step): Step[] {
  return [step, ...Object.values(paramsOf(step)).filter(isStep)];
}

/** Whether a subclass has replaced a method, and left its asynchronous twin as it was. */
export function overridesOnlySync(step: object, method: string): boolean {
  if (Object.hasOwn(step, `${method}Async`)) return false;
  const parent = Object.getPrototypeOf(step) as object | null;
  return Object.hasOwn(step, method) || (parent !== null && overridesOnlySync(parent, method));
}

/** The parameters of an estimator, nested ones as `step__param`. */
export type ParamsOf<E> = E extends { getParams(): infer P }
  ? object extends P
    ? Record<string, unknown>
    : P
  : object;

type Intersection<U> = (U extends unknown ? (member: U) => void : never) extends (all: infer I) => void
  ? I
  : never;
type Prefixed<Name extends string, P> = { [K in keyof P & string as `${Name}__${K}`]: P[K] };
type Nested<O> = {
  [K in keyof O & string]: O[K] extends Step ? Prefixed<K, ParamsOf<O[K]>> : object;
}[keyof O & string];
type Own<O> = { [K in keyof O]: O[K] extends StepOrPassthrough ? StepOrPassthrough : O[K] };
type Flattened<T> = { -readonly [K in keyof T]: T[K] };

export type Params<O> = string extends keyof O
  ? Record<string, unknown>
  : Flattened<Own<O> & Intersection<Nested<O>>>;

/** The step that a clone descends from. */
const origins = new WeakMap<Step, Step>();

export function cloneStep<S extends Step>(original: S): S {
  const clone: unknown = original.clone();
  if (clone === original || !isStep(clone)) {
    throw new OrtholearnError(
      'CONTRACT_VIOLATION',
      `${classNameOf(original)}.clone() must return a new estimator, but gave ${clone === original ? 'itself' : show(clone)}.`,
    );
  }
  origins.set(clone, origins.get(original) ?? original);
  return clone as S;
}

/**
 * Equal for steps that would fit alike. Ours are their class and parameters. A user's counts by its
 * origin, because two of one class can differ in ways that their parameters do not show.
 */
export function settingsKey(value: unknown): string {
  if (isStep(value))
    return `${identityOf(isBuiltIn(value) ? value.constructor : (origins.get(value) ?? value))}${settingsKey(paramsOf(value))}`;
  if (Array.isArray(value)) return `[${value.map(settingsKey).join()}]`;
  return isPlainObject(value) ? settingsKey(Object.entries(value)) : identityOf(value);
}
