// The names under which classes and functions are saved, or sent to workers. Loading only ever looks names up.
import { OrtholearnError } from '@ortholearn/linalg';
import type { RecordReader } from '../input/record-reader.ts';
import { type OptionSpec, checkOptions, text } from '../options.ts';
import { moduleUrlOf, show } from '../platform.ts';
import type { READER_OF_SCHEMA } from '../symbols.ts';

export interface RegisterOptions {
  /** The name in model files. By default the class's or the function's own. */
  name: string | undefined;
  /** The file that makes this call, such as `import.meta.url`. Workers import it. */
  module: string | URL | undefined;
}

export interface Registration {
  name: string;
  value: object;
  /** A URL, if one was given. */
  module: string | undefined;
}

export interface BuiltInClass {
  [READER_OF_SCHEMA]?(schema: object): RecordReader | undefined;
  readonly builtInName: string;
  /** For a class that stands in for another of its name: whether a saved fit has the older form that it opens. */
  opens?(fitted: unknown): boolean;
}

/** The classes of the first release are saved under their bare names, which users therefore cannot take. */
const RESERVED_NAMES =
  'Augmenter AutoSearch CCA Concatenator GreedyOCCA GreedyOMCCA GridSearch GroupKFold KFold KNeighborsClassifier LSCCA MCCA MLkNN MljsClassifier MultilabelStratifiedKFold Normalizer OCCA PCA Pipeline RCOMCCA RandomSearch ShuffleSplit SimpleImputer StandardScaler StratifiedKFold';
/** Later ones get this before their names, since users' own classes may have had those first. */
const PREFIX = 'ortholearn:';

const isReserved = (name: string): boolean =>
  name.startsWith(PREFIX) || RESERVED_NAMES.split(' ').includes(name);

export const savedNameOf = ({ builtInName }: BuiltInClass): string =>
  isReserved(builtInName) ? builtInName : PREFIX + builtInName;

const OPTIONS: OptionSpec<RegisterOptions> = {
  name: text,
  module: {
    expected: 'a file URL or an absolute path, such as import.meta.url or __filename',
    accepts: (value) => moduleUrlOf(value) !== undefined,
  },
};

const byName = new Map<string, Registration>();
const byValue = new WeakMap<object, Registration>();

/**
 * Names a class, a function or a scorer of your own, so that it can be saved in a model and run on workers. Call
 * it before saving, and again before loading. A model file holds only the name.
 *
 * @example
 * const countLetters = (texts: string[]) => texts.map((text) => text.length);
 * register(countLetters, { module: import.meta.url });
 * modelToBytes(new FunctionTransformer({ transform: countLetters }));
 */
export function register(value: { readonly name: string }, options?: Partial<RegisterOptions>): void {
  const { name = value?.name, module } = checkOptions('register', OPTIONS, options);
  if (Object(value) !== value || !text.accepts(name)) {
    throw new OrtholearnError(
      'INVALID_OPTION',
      `register takes a class, a function or a scorer that has a name, but got ${show(value)}.`,
    );
  }
  if (name === (value as Partial<BuiltInClass>).builtInName && Object.hasOwn(value, 'builtInName')) return;
  if (isReserved(name))
    throw new OrtholearnError(
      'INVALID_OPTION',
      `${show(name)} is the name of a built-in class. Register yours under another name.`,
    );
  const registration = { name, value, module: module === undefined ? undefined : moduleUrlOf(module) };
  byName.set(name, registration);
  byValue.set(value, registration);
}

/** A value whose name a later registration took has none. */
export function registrationOf(value: object): Registration | undefined {
  const registration = byValue.get(value);
  return registration && byName.get(registration.name)?.value === value ? registration : undefined;
}

/** What a name in a file stands for. */
export function savedAs(name: string, builtIns: readonly BuiltInClass[], fitted?: unknown): object {
  const value =
    builtIns.find((each) => savedNameOf(each) === name && (each.opens?.(fitted) ?? true)) ??
    byName.get(name)?.value;
  if (value) return value;
  const cure = name.startsWith(PREFIX)
    ? 'Upgrade ortholearn.'
    : 'Import the module that passes it to register() first.';
  throw new OrtholearnError('UNKNOWN_STEP', `${show(name)} is not registered. ${cure}`);
}

/** What users have registered, by name. */
export function registeredValues(): Map<string, object> {
  return new Map(Array.from(byName, ([name, { value }]) => [name, value]));
}
