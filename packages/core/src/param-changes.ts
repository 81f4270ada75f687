// What a call of `setParams` asks for: new settings, and changes within the steps among them.
import { OrtholearnError } from '@ortholearn/linalg';
import { unknownOption } from './option-names.ts';
import { type OptionSpec, checkOptions } from './options.ts';
import { show } from './platform.ts';
import { withContext } from './runtime/context.ts';
import { type Step, type Values, cloneStep, flatten, isStep, paramsOf } from './step.ts';
import { isPlainObject, mapValues } from './values.ts';

export interface StepChange {
  name: string;
  params: Values;
  /** Those of the parameters that get another value than they had. */
  changed: string[];
}

export const cloneSteps = (settings: Values): Values =>
  mapValues(settings, (value) => (isStep(value) ? cloneStep(value) : value));

/** The checked settings, with those of `params` that are the owner's own options. */
export function settingsWith(
  owner: string,
  spec: OptionSpec<Values>,
  settings: Values,
  params: unknown,
): Values {
  if (!isPlainObject(params))
    throw new OrtholearnError(
      'INVALID_OPTION',
      `setParams takes an object of parameters, but got ${show(params)}.`,
    );
  const own = Object.fromEntries(Object.entries(params).filter(([key]) => Object.hasOwn(spec, key)));
  return checkOptions(owner, spec, { ...settings, ...cloneSteps(own) });
}

/** The other parameters by their step. Each step's are tried on a clone, so that an error leaves nothing half set. */
export function changesToSteps(owner: string, settings: Values, params: Values): StepChange[] {
  const known = flatten(settings, paramsOf);
  const byStep = new Map<string, Values>();
  for (const [key, value] of Object.entries(params)) {
    if (Object.hasOwn(settings, key)) continue;
    const name = key.split('__')[0];
    // An object of options within a step may take keys that it does not hold yet; the step decides.
    const isKnown = Object.hasOwn(known, key) || isPlainObject(known[key.slice(0, key.lastIndexOf('__'))]);
    if (!isKnown || !isStep(known[name])) throw unknownOption(owner, key, Object.keys(known));
    byStep.set(name, { ...byStep.get(name), [key.slice(name.length + 2)]: value });
  }
  return Array.from(byStep, ([name, own]) => {
    withContext(`step ${show(name)}`, () => cloneStep(settings[name] as Step).setParams(own as never));
    const changed = Object.keys(own).filter((key) => !Object.is(own[key], known[`${name}__${key}`]));
    return { name, params: own, changed };
  });
}
