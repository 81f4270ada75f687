import { dequal } from 'dequal';
import { handOut } from './fitted-copy.ts';
import { formatSettings } from './format-settings.ts';
import { type Option, type OptionSpec, checkOptions } from './options.ts';
import { changesToSteps, cloneSteps, settingsWith } from './param-changes.ts';
import {
  type Params,
  type Step,
  type StepOrPassthrough,
  type Values,
  classNameOf,
  flatten,
  isBuiltIn,
} from './step.ts';
import { copyFields, subclassOptions } from './subclass-options.ts';
import { ARGUMENTS, FROM_OPTIONS, INSPECT, IS_FITTED, RESTORE, SETTINGS, SNAPSHOT } from './symbols.ts';
import { mapValues } from './values.ts';

/** All that there is to save of an object. */
export interface Snapshot {
  options: Values;
  fitted?: unknown;
  /** The options that are at their defaults. */
  defaulted?: readonly string[];
}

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

  protected constructor(spec: OptionSpec<O>, options: unknown) {
    this.#spec = spec;
    this.#keep(cloneSteps(checkOptions(this.title, spec, options) as Values));
  }

  static [FROM_OPTIONS](options: Values): unknown {
    return new (this as unknown as new (options: Values) => unknown)(options);
  }

  /** Every option, with those of nested steps as `step__param`. */
  getParams(): Params<O> {
    for (const child of Object.values(this.#children)) handOut(this, child);
    return flatten(this[SETTINGS], (step) => step.getParams()) as Params<O>;
  }

  /**
   * Sets all of the given parameters or, after an error, none. A change to one that the fit depends on discards
   * the fit.
   */
  setParams(params: Partial<Params<O>>): this {
    const before = this[SETTINGS];
    const next = settingsWith(this.title, this.#spec, before, params);
    this.checkTogether?.(next as O);
    const changes = changesToSteps(this.title, next, params);
    for (const change of changes) handOut(this, next[change.name] as Step).setParams(change.params as never);
    this.#keep(next);

    const spoilsFit = (key: string): boolean => next[key] !== before[key] && !this.#spec[key].afterFit;
    const isStale =
      Object.keys(next).some((key) => Object.hasOwn(params, key) && spoilsFit(key)) ||
      changes.some(({ name, changed }) => changed.length > 0 && !this.survivesChange?.(name, changed));
    if (isStale) this.discardFit?.();
    return this;
  }

  /** An unfitted copy with the same parameters. */
  clone(): this {
    if (isBuiltIn(this)) return this.#build(this[SETTINGS]);
    const clone = this.#build({ ...this[SETTINGS], ...this.#subclassOptions() });
    if (!this[IS_FITTED]) copyFields(this, clone);
    // A subclass's constructor may have set options of ours that have been changed since.
    clone.#keep(cloneSteps(this[SETTINGS]));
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
    const entries = Object.entries({ ...this[SETTINGS], ...this.#subclassOptions() });
    const chosen = entries.filter(([name, value]) => !dequal(value, this.#spec[name]?.default));
    return chosen.length > 0 ? [Object.fromEntries(chosen)] : [];
  }

  get [IS_FITTED](): boolean {
    return false;
  }

  [SNAPSHOT](): Snapshot {
    const kept = Object.entries(this[SETTINGS]).filter(([name]) => !this.#spec[name].transient);
    return {
      options: { ...Object.fromEntries(kept), ...this.#subclassOptions() },
      defaulted: kept.flatMap(([name, value]) => (value === this.#spec[name].default ? name : [])),
    };
  }

  /** Puts back the saved steps themselves, fitted as they were, where the constructor took clones. */
  [RESTORE]({ options }: Snapshot): void {
    const inherited = Object.entries(options).filter(([name]) => Object.hasOwn(this.#spec, name));
    this.#keep(checkOptions<Values>(this.title, this.#spec, Object.fromEntries(inherited)));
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

  /** Takes fitted clones in the place of the steps of those names. */
  protected adopt(fitted: Iterable<readonly [string, Step]>): void {
    this.#children = { ...this.#children, ...Object.fromEntries(fitted) };
  }

  get [SETTINGS](): Values {
    return mapValues(
      this.#spec,
      ({ isChild }, name) => (isChild ? this.#children : (this.options as Values))[name],
    );
  }

  #keep(settings: Values): void {
    const part = (isChild: true | undefined): object =>
      Object.fromEntries(Object.entries(settings).filter(([name]) => this.#spec[name].isChild === isChild));
    this.options = part(undefined) as O;
    this.#children = part(true) as Record<string, StepOrPassthrough>;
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
      : subclassOptions(this, (options) => this.#build(options), this[SETTINGS]);
  }
}
