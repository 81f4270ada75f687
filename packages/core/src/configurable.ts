import { OrtholearnError } from '@ortholearn/linalg';
import { withContext } from './context.ts';
import { type Option, type OptionSpec, checkOptions, isPlainObject, unknownOption } from './options.ts';
import { show } from './platform.ts';
import { type Params, type Step, cloneStep, isBuiltIn, isStep } from './step.ts';
import { copyFields, subclassOptions } from './subclass-options.ts';
import { FITTED_COPY, FROM_OPTIONS, IS_FITTED, RESTORE, SNAPSHOT } from './symbols.ts';

type Values = Record<string, unknown>;

/** All that there is to save of an object. */
export interface Snapshot {
  options: Values;
  fitted?: unknown;
  /** The options that are at their defaults. */
  defaulted?: readonly string[];
}

function flatten(options: Values): Values {
  const nested = Object.entries(options).flatMap(([name, value]) =>
    isStep(value)
      ? Object.entries(value.getParams()).map(([key, inner]): [string, unknown] => [`${name}__${key}`, inner])
      : [],
  );
  return { ...options, ...Object.fromEntries(nested) };
}

/** An object owns clones of the steps that it is given, so the caller's are never fitted or changed. */
function withOwnSteps(options: Values): Values {
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => [name, isStep(value) ? cloneStep(value) : value]),
  );
}

/** Checked options, with scikit-learn's `getParams`, `setParams` and `clone`. */
export abstract class Configurable<O extends object> {
  /** The class's name, for messages. */
  protected readonly title: string = this.constructor.name;
  protected options: Readonly<O>;
  readonly #spec: OptionSpec<O>;

  protected constructor(spec: OptionSpec<O>, options: unknown) {
    this.#spec = spec;
    this.options = withOwnSteps(checkOptions(this.title, spec, options) as Values) as O;
  }

  static [FROM_OPTIONS](options: Values): unknown {
    return new (this as unknown as new (options: Values) => unknown)(options);
  }

  /** Every option, those of nested steps as `step__param`. */
  getParams(): Params<O> {
    return flatten(this.options) as Params<O>;
  }

  /** Sets all of the parameters or, after an error, none. A change to what was learned from discards the fit. */
  setParams(params: Partial<Params<O>>): this {
    if (!isPlainObject(params)) {
      throw new OrtholearnError(
        'INVALID_OPTION',
        `setParams takes an object of parameters, but got ${show(params)}.`,
      );
    }
    const entries = Object.entries(params);
    const own = Object.fromEntries(entries.filter(([key]) => Object.hasOwn(this.#spec, key)));
    const next = checkOptions(this.title, this.#spec, { ...this.options, ...withOwnSteps(own) });
    this.checkTogether?.(next);

    const known = flatten(next as Values);
    const nested = new Map<string, Values>();
    for (const [key, value] of entries) {
      if (Object.hasOwn(own, key)) continue;
      const name = key.split('__')[0];
      // An object of options within a step may take keys that it does not hold yet; the step decides.
      const isKnown = Object.hasOwn(known, key) || isPlainObject(known[key.slice(0, key.lastIndexOf('__'))]);
      if (!isKnown || !isStep(known[name])) throw unknownOption(this.title, key, Object.keys(known));
      nested.set(name, { ...nested.get(name), [key.slice(name.length + 2)]: value });
    }
    const stepAt = (name: string): Step => (next as Values)[name] as Step;
    // Tried on clones first, so that a later error leaves nothing half set.
    for (const [name, values] of nested)
      withContext(`step ${show(name)}`, () => cloneStep(stepAt(name)).setParams(values as never));
    const changes = [...nested].map(([name, values]) => ({
      name,
      keys: Object.keys(values).filter((key) => !Object.is(values[key], known[`${name}__${key}`])),
    }));
    for (const [name, values] of nested) stepAt(name).setParams(values as never);

    const changed = (Object.keys(own) as (keyof O)[]).filter((key) => next[key] !== this.options[key]);
    this.options = next;
    const isStale =
      changed.some((key) => !this.#spec[key].afterFit) ||
      changes.some(({ name, keys }) => keys.length > 0 && !this.survivesChange?.(name, keys));
    if (isStale) this.discardFit?.();
    return this;
  }

  /** An unfitted copy with the same parameters. */
  clone(): this {
    if (isBuiltIn(this)) return this.#build(this.options);
    const clone = this.#build({ ...this.options, ...this.#subclassOptions() });
    if (!this[IS_FITTED]) copyFields(this, clone, ['title', 'options', 'fitted']);
    // A subclass's constructor may have set options of ours that have been changed since.
    clone.options = withOwnSteps(this.options) as O;
    return clone;
  }

  get [IS_FITTED](): boolean {
    return false;
  }

  /** A copy that keeps the fit, with `copyStep` standing in for each step that it holds. */
  [FITTED_COPY](copyStep: <S extends Step>(step: S) => S): this {
    const copy = this.#build(this.options);
    const entries = Object.entries(this.options).map(([name, value]) => [
      name,
      isStep(value) ? copyStep(value) : value,
    ]);
    copy.options = Object.fromEntries(entries) as O;
    return copy;
  }

  [SNAPSHOT](): Snapshot {
    const spec = this.#spec as Record<string, Option<unknown>>;
    const kept = Object.entries(this.options).filter(([name]) => !spec[name].transient);
    return {
      options: { ...Object.fromEntries(kept), ...this.#subclassOptions() },
      defaulted: kept.flatMap(([name, value]) => (value === spec[name].default ? name : [])),
    };
  }

  /** Puts back the saved steps themselves, fitted as they were, where the constructor took clones. */
  [RESTORE]({ options }: Snapshot): void {
    const inherited = Object.entries(options).filter(([name]) => Object.hasOwn(this.#spec, name));
    this.options = checkOptions(this.title, this.#spec, Object.fromEntries(inherited));
  }

  /** For rules that span several options. A constructor calls it too. */
  protected checkTogether?(options: Readonly<O>): void;
  protected discardFit?(): void;
  /** Whether the fit still holds after these parameters of the step `name` have changed. By default it does not. */
  protected survivesChange?(name: string, keys: readonly string[]): boolean;

  #build(options: Values): this {
    return (this.constructor as typeof Configurable)[FROM_OPTIONS](options) as this;
  }

  #subclassOptions(): Values {
    // A class that is built from a list of steps has no place for other options.
    const takesOptions =
      (this.constructor as typeof Configurable)[FROM_OPTIONS] === Configurable[FROM_OPTIONS];
    return isBuiltIn(this) || !takesOptions
      ? {}
      : subclassOptions(this, (options) => this.#build(options), { ...this.options });
  }
}
