// The names under which classes and scorers are saved, or sent to workers. Loading only ever looks names up here.
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { OrtholearnError } from '@ortholearn/linalg';
import { type Constraint, type OptionSpec, checkOptions, show, text } from '../options.ts';

export interface RegisterOptions {
  /** The name in model files. By default the class's or the scorer's own. */
  name: string | undefined;
  /** The file that makes this call, such as `import.meta.url`. Workers import it. */
  module: string | URL | undefined;
}

export interface Registration {
  name: string;
  value: object;
  /** A file URL; absent where none was given, and for built-in classes. */
  module: string | undefined;
  isBuiltIn: boolean;
}

const address: Constraint = {
  expected: 'a file URL or an absolute path, such as import.meta.url or __filename',
  accepts: (value) => String(value).startsWith('file:') || (typeof value === 'string' && isAbsolute(value)),
};
const OPTIONS: OptionSpec<RegisterOptions> = { name: text, module: address };

const byName = new Map<string, Registration>();
const byValue = new WeakMap<object, Registration>();

function add(registration: Registration): void {
  const { name, value } = registration;
  if (byName.get(name)?.isBuiltIn && byName.get(name)?.value !== value) {
    throw new OrtholearnError(
      'INVALID_OPTION',
      `${show(name)} is the name of a built-in class. Register yours under another name.`,
    );
  }
  byName.set(name, registration);
  byValue.set(value, registration);
}

export function registerBuiltIn(classes: readonly { readonly builtInName: string }[]): void {
  for (const value of classes) add({ name: value.builtInName, value, module: undefined, isBuiltIn: true });
}

/** Lets a user's own step class, splitter class, mljs class or scorer be saved in models and run on workers. */
export function register(value: { readonly name: string }, options?: Partial<RegisterOptions>): void {
  const { name = value?.name, module } = checkOptions('register', OPTIONS, options);
  if (Object(value) !== value || !text.accepts(name)) {
    throw new OrtholearnError(
      'INVALID_OPTION',
      `register takes a class or a scorer that has a name, but got ${show(value)}.`,
    );
  }
  const url =
    module === undefined
      ? undefined
      : String(module).startsWith('file:')
        ? String(module)
        : pathToFileURL(String(module)).href;
  add({ name, value, module: url, isBuiltIn: false });
}

/** A value whose name a later registration took has none. */
export function registrationOf(value: object): Registration | undefined {
  const registration = byValue.get(value);
  return registration && byName.get(registration.name)?.value === value ? registration : undefined;
}

export function registered(name: string): object {
  const registration = byName.get(name);
  if (registration) return registration.value;
  throw new OrtholearnError(
    'UNKNOWN_STEP',
    `${show(name)} is not registered. Import the module that passes it to register() first.`,
  );
}

export function registeredNames(): string[] {
  return [...byName.keys()];
}
