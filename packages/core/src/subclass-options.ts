// A user's subclass may take options of its own, which it keeps from our constructor and so from our clones.
import { show } from './platform.ts';
import { warn } from './runtime/warnings.ts';
import { type Values, cloneStep, isStep } from './step.ts';
import { isPlainObject } from './values.ts';

interface Subclassed {
  getParams(): object;
}

const OUR_FIELDS = ['title', 'options', 'fitted'];

const namesByClass = new WeakMap<object, string[]>();

/** The options that a constructor asks for beyond ours, found by building it once. */
function namesAskedFor(build: (options: Values) => unknown, inherited: Values): string[] {
  const asked = new Set<string>();
  const options = new Proxy(inherited, {
    get(target, name) {
      if (typeof name === 'string' && !(name in target)) asked.add(name);
      return target[name as string];
    },
  });
  try {
    build(options);
  } catch {
    // It may insist on the very option that it has just asked for.
  }
  return [...asked];
}

/** A subclass's own options: those that its `getParams` adds, and those that it keeps under their names. */
export function subclassOptions(
  object: Subclassed,
  build: (options: Values) => unknown,
  inherited: Values,
): Values {
  const declared = Object.entries(object.getParams()).filter(
    ([name]) => !(name in inherited) && !name.includes('__'),
  );
  const options: Values = Object.fromEntries(declared);
  const isFirstTime = !namesByClass.has(object.constructor);
  if (isFirstTime) namesByClass.set(object.constructor, namesAskedFor(build, inherited));
  for (const name of namesByClass.get(object.constructor) ?? []) {
    if (name in options) continue;
    if (name in object) options[name] = (object as unknown as Values)[name];
    else if (isFirstTime) {
      warn(
        'ORTHOLEARN_OPTION_LOST',
        `${object.constructor.name} takes the option ${show(name)}, which a clone or a saved model may lose. Keep it as this.${name}, or add it to getParams.`,
      );
    }
  }
  return options;
}

/** Carries over the fields of an unfitted original, which hold whatever else its constructor was given. */
export function copyFields(original: object, clone: object): void {
  for (const [name, value] of Object.entries(original) as [string, unknown][]) {
    if (OUR_FIELDS.includes(name)) continue;
    const copy = isStep(value)
      ? cloneStep(value)
      : Array.isArray(value)
        ? value.slice()
        : isPlainObject(value)
          ? { ...value }
          : value;
    // Any other object, and a function, may be bound to the original.
    if (copy !== value || Object(value) !== value) Reflect.set(clone, name, copy);
  }
}

/** Warns of a field that an object has, and that one built from its saved options has with another value. */
export function warnOfUnsavedField(original: object, rebuild: () => object): void {
  const fields = Object.entries(original) as [string, unknown][];
  const own = fields.filter(([name, value]) => !OUR_FIELDS.includes(name) && Object(value) !== value);
  if (own.length === 0) return;
  const rebuilt = rebuild() as Values;
  const lost = own.find(([name, value]) => !Object.is(value, rebuilt[name]));
  if (!lost) return;
  warn(
    'ORTHOLEARN_OPTION_LOST',
    `${original.constructor.name}'s field ${show(lost[0])} is ${show(lost[1])}, but will be ${show(rebuilt[lost[0]])} once loaded. Have its constructor take one object of options, and keep each as it was given.`,
  );
}
