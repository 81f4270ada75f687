// What defineTransformer and defineClassifier share. The classes that they make do the checking, cloning and saving.
import type { AnyData } from '../input/data.ts';
import { type FitContext, type FitOptions, copyFitOptions } from '../input/fit-options.ts';
import { copyTarget } from '../input/target.ts';
import type { Target } from '../input/types.ts';
import { type OptionSpec, boolean, callable, record, text } from '../options.ts';
import type { Work } from '../runtime/work.ts';
import { register } from '../storage/registry.ts';
import { DEFINITION } from '../symbols.ts';
import { callFunction } from '../user-code.ts';
import { mapValues } from '../values.ts';

export type Eventually<T> = T | PromiseLike<T>;

export interface Definition<O, S, In> {
  /** The class's name, in messages and in model files. */
  name: string;
  /** Every option, with its default. */
  defaults?: O;
  /** The file that makes this call, such as `import.meta.url`, if workers are to run the step. */
  module?: string | URL;
  /** Whether NaN in X is passed on as a missing value, instead of being an error. */
  acceptsMissing?: boolean;
  /** Whether `fit` uses `sampleWeight`, from its last argument. Otherwise weights are an error. */
  takesWeights?: boolean;
  /** Whether `fit` uses `groups`, from its last argument. */
  takesGroups?: boolean;
  /** Gives the state: all that was learned, as numbers, strings, lists, plain objects, maps, sets and matrices. */
  fit?(X: In, Y: Target | undefined, options: O, fitOptions: FitOptions): Eventually<S>;
}

export function specOf<O>({ defaults }: { defaults?: O }): OptionSpec<O> {
  const anyValue = { expected: 'any value', accepts: () => true };
  return mapValues(defaults ?? {}, (value) => ({ ...anyValue, default: value })) as never;
}

/** The state that the user's `fit` gives. It gets copies, so it may keep them. */
export function* stateFrom<O, S>(
  definition: Definition<O, S, never>,
  X: AnyData,
  Y: Target | undefined,
  options: O,
  context: FitContext,
): Work<S> {
  return (yield* callFunction(`${definition.name}.fit`, X, (data) =>
    definition.fit?.(data, Y && copyTarget(Y), { ...options }, copyFitOptions(context)),
  )) as S;
}

export const DEFINITION_OPTIONS = {
  name: { ...text, required: true },
  defaults: record,
  module: { expected: 'a URL or a path', accepts: () => true },
  acceptsMissing: boolean,
  takesWeights: boolean,
  takesGroups: boolean,
  fit: callable,
} as const;

/** What `defineTransformer` or `defineClassifier` made a class from. Undefined for any other class. */
export const definitionOf = (Class: object): { defaults?: Record<string, unknown> } | undefined =>
  (Class as { [DEFINITION]?: object })[DEFINITION];

/** Names the class, and registers it so that it can be saved. */
export function registerDefined<C extends { name: string }>(
  Class: C,
  definition: { name: string; module?: string | URL },
): C {
  Object.defineProperties(Class, { name: { value: definition.name }, [DEFINITION]: { value: definition } });
  register(Class, { module: definition.module });
  return Class;
}
