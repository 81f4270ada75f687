// Options are declared as data; the checks and their messages both come from the declaration.
import { OrtholearnError } from '@ortholearn/linalg';
import { unknownOption } from './option-names.ts';
import { show } from './platform.ts';
import { hasMethod, isPlainObject, mapValues } from './values.ts';

export interface Constraint {
  /** Completes "… must be". */
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

export interface Option<T> extends Constraint {
  readonly default?: T;
  readonly required?: true;
  /** Read only when predicting, so a change keeps the fit. */
  readonly afterFit?: true;
  /** Belongs to one run, so it is not saved. */
  readonly transient?: true;
  /** A step that a composite fits, and so holds apart from its options. */
  readonly isChild?: true;
}

export type OptionSpec<O> = { readonly [K in keyof O]-?: Option<O[K]> };

export function integer(min: number, max = Number.MAX_SAFE_INTEGER): Constraint {
  return {
    expected: `a whole number ${max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`}`,
    accepts: (value) => Number.isInteger(value) && (value as number) >= min && (value as number) <= max,
  };
}

function finite(expected: string, accepts: (value: number) => boolean): Constraint {
  return { expected, accepts: (value) => Number.isFinite(value) && accepts(value as number) };
}

export const anyNumber = finite('a finite number', () => true);
export const nonNegative = finite('a number of at least 0', (value) => value >= 0);
export const positive = finite('a number above 0', (value) => value > 0);
export const probability = finite('a number from 0 to 1', (value) => value >= 0 && value <= 1);
export const fraction = finite('a number between 0 and 1', (value) => value > 0 && value < 1);
export const seed = integer(0, 2 ** 32 - 1);
export const boolean: Constraint = {
  expected: 'true or false',
  accepts: (value) => typeof value === 'boolean',
};
export const text: Constraint = {
  expected: 'a string',
  accepts: (value) => typeof value === 'string' && value !== '',
};
export const callable: Constraint = {
  expected: 'a function',
  accepts: (value) => typeof value === 'function',
};
export const record: Constraint = { expected: 'an object', accepts: isPlainObject };
export const abortSignal: Constraint = {
  expected: 'an AbortSignal',
  accepts: (value) => value instanceof AbortSignal,
};

export function oneOf(...choices: readonly string[]): Constraint {
  return {
    expected: `${choices.length > 1 ? 'one of ' : ''}${choices.map((choice) => `'${choice}'`).join(', ')}`,
    accepts: (value) => choices.includes(value as string),
  };
}

export function either(...constraints: readonly Constraint[]): Constraint {
  return {
    expected: constraints.map(({ expected }) => expected).join(', or '),
    accepts: (value) => constraints.some(({ accepts }) => accepts(value)),
  };
}

export function listOf({ expected, accepts }: Constraint): Constraint {
  return {
    expected: `a list of one or more items, each ${expected}`,
    accepts: (value) => Array.isArray(value) && value.length > 0 && Array.from(value).every(accepts),
  };
}

export function withMethods(expected: string, ...methods: readonly string[]): Constraint {
  return { expected, accepts: (value) => methods.every((method) => hasMethod(value, method)) };
}

/** Checks `given` against the declaration and fills in the defaults. */
export function checkOptions<O>(owner: string, spec: OptionSpec<O>, given: unknown = {}): O {
  if (!isPlainObject(given)) {
    throw new OrtholearnError(
      'INVALID_OPTION',
      `${owner} takes an object of options, but got ${show(given)}.`,
    );
  }
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(spec, name));
  if (unknown !== undefined) throw unknownOption(owner, unknown, Object.keys(spec));

  return mapValues(spec as Record<string, Option<unknown>>, (option, name) => {
    const value = given[name] === undefined ? option.default : given[name];
    if (value === undefined ? !option.required : option.accepts(value)) return value;
    throw new OrtholearnError(
      'INVALID_OPTION',
      `${owner}: ${name} must be ${option.expected}, but got ${show(value)}.`,
    );
  }) as O;
}
