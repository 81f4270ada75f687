// The values of a config file. An object with a "type" is a built-in class, or something that the user registered.
import { publicClasses } from '@ortholearn/auto';
import {
  ColumnTransformer,
  FeatureUnion,
  Pipeline,
  definitionOf,
  isPlainObject,
  mapValues,
  registeredValues,
  show,
  suggest,
} from '@ortholearn/core';
import { scorer } from '@ortholearn/metrics';
import { usageError } from './setup.ts';

/** The options of built-in classes that hold a function or a class itself. */
const FUNCTION_OPTIONS = new Set(['transform', 'build', 'classifier']);

function lookUp(type: unknown): object {
  // A user's class goes before a built-in one of the same name.
  const types = new Map<string, object>([
    ...publicClasses().map((each) => [each.builtInName, each] as const),
    ...registeredValues(),
  ]);
  const value = typeof type === 'string' ? types.get(type) : undefined;
  if (value !== undefined) return value;
  throw usageError(
    `There is no type ${show(type)}.${typeof type === 'string' ? suggest(type, [...types.keys()]) : ''} For your own, give --module.`,
  );
}

const isNameAlone = (spec: unknown): spec is { type: unknown } =>
  isPlainObject(spec) && 'type' in spec && Object.keys(spec).length === 1;

/** Whether a value is a function that is not written as a class. It may still be a factory, which `new` can call. */
function isPlainFunction(value: object): value is (...parameters: never[]) => unknown {
  if (typeof value !== 'function' || /^class\b/.test(Function.prototype.toString.call(value))) return false;
  const prototype: unknown = value.prototype;
  return prototype === undefined || (isPlainObject(prototype) && Reflect.ownKeys(prototype).length <= 1);
}

/** The registered function that a name, or an object with only a type, stands for. */
function functionNamed(spec: unknown): unknown {
  if (typeof spec === 'string' || isNameAlone(spec))
    return lookUp(typeof spec === 'string' ? spec : spec.type);
  if (!isPlainObject(spec) || !('type' in spec)) return spec;
  throw usageError(`${show(spec.type)} stands for a function here, so it takes no options.`);
}

function buildOption(owner: object, name: string, spec: unknown): unknown {
  if (Object.hasOwn(owner, 'builtInName'))
    return FUNCTION_OPTIONS.has(name) ? functionNamed(spec) : build(spec);
  if (typeof definitionOf(owner)?.defaults?.[name] === 'function') return functionNamed(spec);
  // A user's class does not say what its options hold, but a constructor's name starts with a capital.
  const value = isNameAlone(spec) ? lookUp(spec.type) : undefined;
  return value && isPlainFunction(value) && !/^\p{Lu}/u.test(value.name) ? value : build(spec);
}

export function build(spec: unknown): unknown {
  if (Array.isArray(spec)) return spec.map(build);
  if (!isPlainObject(spec)) return spec;
  const { type, ...given } = spec;
  if (type === undefined) return mapValues(given, build);
  const value = lookUp(type);
  if (typeof value !== 'function') return value;
  if (isPlainFunction(value) && value.prototype === undefined && !value.name.startsWith('bound '))
    return functionNamed(spec);
  const Class = value as new (...parameters: unknown[]) => unknown;
  if (!([Pipeline, FeatureUnion, ColumnTransformer] as object[]).includes(value))
    return new Class(mapValues(given, (option, name) => buildOption(value, name, option)));
  const { steps, ...options } = mapValues(given, build);
  return new Class(steps, options);
}

/** A parameter that holds a function has functions as its candidates. */
export function buildGrid(spec: unknown, pipeline: Pipeline): unknown {
  if (Array.isArray(spec)) return spec.map((each) => buildGrid(each, pipeline));
  if (!isPlainObject(spec)) return spec;
  const params: Record<string, unknown> = pipeline.getParams();
  return mapValues(spec, (values, key) =>
    typeof params[key] === 'function' && Array.isArray(values) ? values.map(functionNamed) : build(values),
  );
}

/** A metric's name goes before a registered one. A function of one parameter at most is a factory of scorers. */
export function buildScoring(spec: unknown): unknown {
  if (Array.isArray(spec)) return spec.map(buildScoring);
  if (typeof spec === 'string') return scorer.accepts(spec) ? spec : (registeredValues().get(spec) ?? spec);
  const value = isNameAlone(spec) ? lookUp(spec.type) : undefined;
  return value && isPlainFunction(value) && value.length > 1 ? value : build(spec);
}
