import { OrtholearnError } from '@ortholearn/linalg';
import { dequal } from 'dequal';
import { formatSettings } from './format-settings.ts';
import { lendModel } from './lend-model.ts';
import { type Option, type OptionSpec, checkOptions, isPlainObject, unknownOption } from './options.ts';
import { show } from './platform.ts';
import { withContext } from './runtime/context.ts';
import {
  type Params,
  type Step,
  type StepOrPassthrough,
  classNameOf,
  cloneStep,
  isBuiltIn,
  isInspecting,
  isStep,
  paramsOf,
} from './step.ts';
import { copyFields, subclassOptions } from './subclass-options.ts';
import { ARGUMENTS, FITTED_COPY, FROM_OPTIONS, INSPECT, IS_FITTED, RESTORE, SNAPSHOT } from './symbols.ts';

type Values = Record<string, unknown>;

/** All that there is to save of an object. */
export interface Snapshot {
  options: Values;
  fitted?: unknown;
  /** The options that are at their defaults. */
  defaulted?: readonly string[];
}

function flatten(settings: Values, paramsOfStep: (step: Step) => object): Values {
  const nested = Object.entries(settings).flatMap(([name, value]) =>
    isStep(value)
      ? Object.entries(paramsOfStep(value)).map(([key, inner]): [string, unknown] => [
          `${name}__${key}`,
          inner,
        ])
      : [],
  );
  return { ...settings, ...Object.fromEntries(nested) };
}

function mapSteps(settings: Values, map: (step: Step) => Step): Values {
  return Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [name, isStep(value) ? map(value) : value]),
  );
}

const isUsersStep = (value: unknown): boolean => isStep(value) && !isBuiltIn(value);

/**
 * Checked options, with scikit-learn's `getParams`, `setParams` and `clone`. An object owns clones of the
 * steps that it is given, so the caller's are never fitted or changed.
 */
export abstract class Configurable<O extends object> {
  /** The class's name, for messages. */
  protected readonly title: string = classNameOf(this);
  /** What the user set. Nothing that a fit finds is ever here. */
  protected options!: Readonly<O>;
  /** The steps that a composite fits, each with its own options and its own fit. */
  #children: Readonly<Record<string, StepOrPassthrough>> = {};
  readonly #spec: Record<string, Option<unknown>>;
  /** In a copy that was lent out, what to call before one of a user's steps, which the original shares, is reached. */
  #onExposure: (() => void) | undefined;

  protected constructor(spec: OptionSpec<O>, options: unknown) {
    this.#spec = spec;
    this.#settings = mapSteps(checkOptions(this.title, spec, options) as Values, cloneStep);
  }

  static [FROM_OPTIONS](options: Values): unknown {
    return new (this as unknown as new (options: Values) => unknown)(options);
  }

  /** Every option, with those of nested steps as `step__param`. */
  getParams(): Params<O> {
    if (!isInspecting.value) Object.values(this.#children).forEach((child) => this.#expose(child));
    return flatten(this.#settings, (step) => step.getParams()) as Params<O>;
  }

  /**
   * Sets all of the given parameters or, after an error, none. A change to one that the fit depends on discards
   * the fit.
   */
  setParams(params: Partial<Params<O>>): this {
    if (!isPlainObject(params))
      throw new OrtholearnError(
        'INVALID_OPTION',
        `setParams takes an object of parameters, but got ${show(params)}.`,
      );
    const entries = Object.entries(params);
    const own = Object.fromEntries(entries.filter(([key]) => Object.hasOwn(this.#spec, key)));
    const before = this.#settings;
    const next = checkOptions<Values>(this.title, this.#spec, { ...before, ...mapSteps(own, cloneStep) });
    this.checkTogether?.(next as O);
    const known = flatten(next, paramsOf);
    const nested = this.#byStep(
      entries.filter(([key]) => !Object.hasOwn(own, key)),
      known,
    );

    // Tried on clones first, so that a later error leaves nothing half set.
    for (const [name, values] of nested)
      withContext(`step ${show(name)}`, () => cloneStep(next[name] as Step).setParams(values as never));
    for (const [name, values] of nested) this.#expose(next[name] as Step).setParams(values as never);
    this.#settings = next;

    const isStale =
      Object.keys(own).some((key) => next[key] !== before[key] && !this.#spec[key].afterFit) ||
      [...nested].some(([name, values]) => {
        const changed = Object.keys(values).filter(
          (key) => !Object.is(values[key], known[`${name}__${key}`]),
        );
        return changed.length > 0 && !this.survivesChange?.(name, changed);
      });
    if (isStale) this.discardFit?.();
    return this;
  }

  /** An unfitted copy with the same parameters. */
  clone(): this {
    if (isBuiltIn(this)) return this.#build(this.#settings);
    const clone = this.#build({ ...this.#settings, ...this.#subclassOptions() });
    if (!this[IS_FITTED]) copyFields(this, clone);
    // A subclass's constructor may have set options of ours that have been changed since.
    clone.#settings = mapSteps(this.#settings, cloneStep);
    return clone;
  }

  /** The class and the options that are not at their defaults, as in `OCCA({ ridge: 1 })`, and whether it is fitted. */
  toString(): string {
    return `${formatSettings(this)}${this[IS_FITTED] ? ' (fitted)' : ''}`;
  }

  [INSPECT](): string {
    return this.toString();
  }

  /** What the constructor would be given to build this again, less what is at its default. */
  [ARGUMENTS](): unknown[] {
    const entries = Object.entries({ ...this.#settings, ...this.#subclassOptions() });
    const chosen = entries.filter(([name, value]) => !dequal(value, this.#spec[name]?.default));
    return chosen.length > 0 ? [Object.fromEntries(chosen)] : [];
  }

  get [IS_FITTED](): boolean {
    return false;
  }

  /** A copy that keeps the fit. A user's step cannot be copied, so `onExposure` is called when one is handed out. */
  [FITTED_COPY](onExposure: () => void): this {
    const copy = this.#build(this.#settings);
    const lend = (child: Step): Step => (isBuiltIn(child) ? lendModel(child, onExposure) : child);
    copy.#children = mapSteps(this.#children, lend) as Record<string, StepOrPassthrough>;
    copy.#onExposure = onExposure;
    return copy;
  }

  [SNAPSHOT](): Snapshot {
    const kept = Object.entries(this.#settings).filter(([name]) => !this.#spec[name].transient);
    return {
      options: { ...Object.fromEntries(kept), ...this.#subclassOptions() },
      defaulted: kept.flatMap(([name, value]) => (value === this.#spec[name].default ? name : [])),
    };
  }

  /** Puts back the saved steps themselves, fitted as they were, where the constructor took clones. */
  [RESTORE]({ options }: Snapshot): void {
    const inherited = Object.entries(options).filter(([name]) => Object.hasOwn(this.#spec, name));
    this.#settings = checkOptions<Values>(this.title, this.#spec, Object.fromEntries(inherited));
  }

  /** For rules that span several options. A constructor calls it too. */
  protected checkTogether?(options: Readonly<O>): void;
  protected discardFit?(): void;
  /** Whether the fit still holds after these parameters of the step `name` have changed. By default it does not. */
  protected survivesChange?(name: string, keys: readonly string[]): boolean;

  /** A composite's steps, for its own use. */
  protected get children(): Readonly<Record<string, StepOrPassthrough>> {
    return this.#children;
  }

  /** The same, to hand to a user. */
  protected exposedChildren(): Record<string, StepOrPassthrough> {
    if (!this.#onExposure) return { ...this.#children };
    const getters = Object.entries(this.#children).map(([name, child]) => [
      name,
      { enumerable: true, get: () => this.#expose(child) },
    ]);
    return Object.defineProperties({}, Object.fromEntries(getters) as PropertyDescriptorMap);
  }

  /** Takes fitted clones in the place of the steps of those names. */
  protected adopt(fitted: Iterable<readonly [string, Step]>): void {
    this.#children = { ...this.#children, ...Object.fromEntries(fitted) };
  }

  /** The options and the children together, in the order of their declaration. */
  get #settings(): Values {
    const entries = Object.entries(this.#spec).map(([name, { isChild }]) => [
      name,
      (isChild ? this.#children : (this.options as Values))[name],
    ]);
    return Object.fromEntries(entries) as Values;
  }

  set #settings(settings: Values) {
    const part = (isChild: true | undefined): object =>
      Object.fromEntries(Object.entries(settings).filter(([name]) => this.#spec[name].isChild === isChild));
    this.options = part(undefined) as O;
    this.#children = part(true) as Record<string, StepOrPassthrough>;
  }

  #expose<S>(step: S): S {
    if (isUsersStep(step)) this.#onExposure?.();
    return step;
  }

  /** Groups `step__param` entries by their step, once each is known to exist. */
  #byStep(entries: readonly [string, unknown][], known: Values): Map<string, Values> {
    const nested = new Map<string, Values>();
    for (const [key, value] of entries) {
      const name = key.split('__')[0];
      // An object of options within a step may take keys that it does not hold yet; the step decides.
      const isKnown = Object.hasOwn(known, key) || isPlainObject(known[key.slice(0, key.lastIndexOf('__'))]);
      if (!isKnown || !isStep(known[name])) throw unknownOption(this.title, key, Object.keys(known));
      nested.set(name, { ...nested.get(name), [key.slice(name.length + 2)]: value });
    }
    return nested;
  }

  #build(settings: Values): this {
    return (this.constructor as typeof Configurable)[FROM_OPTIONS](settings) as this;
  }

  #subclassOptions(): Values {
    // A class that is built from a list of steps has no place for other options.
    const takesOptions =
      (this.constructor as typeof Configurable)[FROM_OPTIONS] === Configurable[FROM_OPTIONS];
    return isBuiltIn(this) || !takesOptions
      ? {}
      : subclassOptions(this, (options) => this.#build(options), this.#settings);
  }
}
