// The list of named steps that a composite is built from.
import { OrtholearnError } from '@ortholearn/linalg';
import { type OptionSpec, either, oneOf } from '../options.ts';
import { show } from '../platform.ts';
import { type Step, type StepOrPassthrough, isStep, step } from '../step.ts';

export type StepList = readonly (readonly [name: string, step: StepOrPassthrough])[];

export type StepsByName<S extends readonly (readonly [string, unknown, ...unknown[]])[]> = {
  [Entry in S[number] as Entry[0]]: Entry[1];
};

interface ListForm {
  /** What each item holds, as in ['name', 'step']. */
  parts: readonly string[];
  /** The composite's own options, whose names no step may take. */
  optionNames?: readonly string[];
}

/** Checks the list's form and its names, and declares each step as a child. */
export function declareSteps(
  owner: string,
  steps: unknown,
  { parts, optionNames = [] }: ListForm,
): OptionSpec<Record<string, StepOrPassthrough>> {
  const refuse = (fault: string): never => {
    throw new OrtholearnError('INVALID_OPTION', `${owner} ${fault}.`);
  };
  const form = `[${parts.join(', ')}] ${parts.length === 2 ? 'pairs' : 'triples'}`;
  if (!Array.isArray(steps) || steps.length === 0)
    return refuse(`takes a list of ${form}, but got ${show(steps)}`);
  const names = Array.from(steps, (entry: unknown, i) => {
    if (!Array.isArray(entry) || entry.length !== parts.length)
      return refuse(`takes ${form}, but item ${i} is ${show(entry)}`);
    const name: unknown = entry[0];
    // Objects list whole-number keys first, which would reorder the steps.
    if (typeof name !== 'string' || /^\d*$|__|_$/.test(name))
      return refuse(
        `needs step names that are not numbers, hold no '__' and do not end in '_', but got ${show(name)}`,
      );
    return optionNames.includes(name)
      ? refuse(`has an option ${show(name)}, so a step needs another name`)
      : name;
  });
  const repeated = names.find((name, i) => names.indexOf(name) !== i);
  if (repeated !== undefined) refuse(`needs distinct step names, but ${show(repeated)} stands twice`);
  return Object.fromEntries(
    names.map((name) => [name, { ...either(step, oneOf('passthrough')), required: true, isChild: true }]),
  );
}

/** The steps that are not 'passthrough', with their names. */
export function activeSteps(steps: object): [string, Step][] {
  return Object.entries(steps).filter((entry): entry is [string, Step] => isStep(entry[1]));
}
