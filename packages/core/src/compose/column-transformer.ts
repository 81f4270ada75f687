import { OrtholearnError } from '@ortholearn/linalg';
import type { AnyData } from '../input/data.ts';
import type { FitContext } from '../input/fit-options.ts';
import { ItemList, copyItem, fieldsOfAll, warnOfAbsentField } from '../input/items.ts';
import { joinDescribed } from '../input/kept-columns.ts';
import type { Data, Target } from '../input/types.ts';
import { type OptionSpec, checkOptions, integer, oneOf, record, text } from '../options.ts';
import { show } from '../platform.ts';
import { withContext } from '../runtime/context.ts';
import type { Work } from '../runtime/work.ts';
import type { StepOrPassthrough } from '../step.ts';
import { ARGUMENTS, FROM_OPTIONS, PRECOMPUTE } from '../symbols.ts';
import { AsyncTransformer, type Learned } from './async-transformer.ts';
import {
  type Branch,
  asOneMatrix,
  fitBranches,
  mapBranches,
  precomputeBranches,
  requireTransformers,
} from './branches.ts';
import {
  type Columns,
  columnsConstraint,
  columnsOf,
  listColumns,
  requireColumns,
  selectColumns,
} from './select-columns.ts';
import { type StepsByName, declareSteps } from './step-list.ts';

export type ColumnStepList = readonly (readonly [name: string, step: StepOrPassthrough, columns: Columns])[];

type OutputChoice = 'matrix' | 'views';

/** The options of `ColumnTransformer`. */
export interface ColumnTransformerOptions<V extends OutputChoice = OutputChoice> {
  /**
   * What becomes of the columns that no step names. Passed through, they come last, or as the view `remainder`.
   * @default 'drop'
   */
  remainder: 'drop' | 'passthrough';
  /**
   * The steps' outputs side by side, or each as a view under its step's name.
   * @default 'matrix'
   */
  output: V;
}

interface Settings extends ColumnTransformerOptions {
  /** Each step's columns, by its name. */
  columns: Readonly<Record<string, Columns>>;
}

interface State {
  /** The columns that are passed through. */
  remaining: string[] | number[];
  /** The chosen fields that every training record had. */
  usualFields: string[];
}

const OPTIONS: OptionSpec<ColumnTransformerOptions> = {
  remainder: { ...oneOf('drop', 'passthrough'), default: 'drop' },
  output: { ...oneOf('matrix', 'views'), default: 'matrix' },
};
const SETTINGS: OptionSpec<Settings> = { ...OPTIONS, columns: { ...record, required: true } };

/**
 * Gives each step its own columns, from a list of `[name, step, columns]`, and by default sets the outputs side
 * by side. The result is sparse if any output is. `columns` is a list of column numbers, field names or view
 * names. One name, not in a list, hands over that field's values or that view.
 *
 * A step that takes only numbers gets its fields as a matrix, and any other gets records. A field that a record
 * lacks is `null`.
 *
 * @example
 * const features = new ColumnTransformer([
 *   ['words', new TfidfVectorizer(), 'body'],
 *   ['sizes', new StandardScaler(), ['seats', 'age']],
 * ]);
 * features.fitTransform([{ body: 'charged twice', seats: 12, age: 3 }, { body: 'cannot log in', seats: 1, age: 8 }]);
 */
export class ColumnTransformer<
  const S extends ColumnStepList = ColumnStepList,
  V extends OutputChoice = 'matrix',
> extends AsyncTransformer<
  StepsByName<S> & Settings,
  State,
  V extends 'views' ? { views: S[number][0] } : 'matrix'
> {
  static readonly builtInName: string = 'ColumnTransformer';

  constructor(steps: S, options?: Partial<ColumnTransformerOptions<V>>) {
    const spec = declareSteps('ColumnTransformer', steps, {
      parts: ['name', 'step', 'columns'],
      optionNames: Object.keys(SETTINGS),
    });
    super({ ...spec, ...SETTINGS } as never, {
      ...Object.fromEntries(steps.map(([name, step]) => [name, step])),
      ...checkOptions('ColumnTransformer', OPTIONS, options),
      columns: Object.fromEntries(steps.map(([name, , columns]) => [name, copyItem(columns)])),
    });
    this.checkTogether({ ...this.children, ...this.options });
  }

  static override [FROM_OPTIONS]({ remainder, output, columns, ...steps }: Record<string, unknown>): unknown {
    const list = Object.entries(steps).map(([name, step]) => [
      name,
      step,
      (columns as Settings['columns'])[name],
    ]);
    return new this(list as unknown as ColumnStepList, { remainder, output } as ColumnTransformerOptions);
  }

  /** The transformer's own clones of the steps, fitted after `fit`. */
  get steps(): Readonly<StepsByName<S>> {
    return this.exposedChildren() as StepsByName<S>;
  }

  /** A gap may lie in a column that is dropped, or that its step fills. Each step checks its own. */
  override get acceptsMissing(): boolean {
    return true;
  }

  protected override get passesMissing(): boolean {
    return true;
  }

  protected override checkTogether(settings: Settings): void {
    requireTransformers(this.title, settings);
    for (const name of Object.keys(this.children)) {
      const columns = settings.columns[name];
      if (columnsConstraint.accepts(columns)) continue;
      throw new OrtholearnError(
        'INVALID_OPTION',
        `${this.title}: the columns of ${show(name)} must be ${columnsConstraint.expected}, but got ${show(columns)}.`,
      );
    }
  }

  protected override *learn(
    X: AnyData,
    Y: Target | undefined,
    isOutputWanted: boolean,
    context: FitContext,
  ): Work<Learned<State>> {
    const available = columnsOf(X);
    const choices = Object.entries<Columns>(this.options.columns);
    for (const [name, columns] of choices)
      withContext(`step ${show(name)}`, () => requireColumns(X, columns, available));
    const chosen = new Set(choices.flatMap(([, columns]) => listColumns(X, columns)));
    const remaining =
      this.options.remainder === 'drop'
        ? []
        : (available.filter((column) => !chosen.has(column)) as State['remaining']);
    const usualFields = X instanceof ItemList ? fieldsOfAll(X, [...chosen, ...remaining] as string[]) : [];

    const branches = this.#branches(X, remaining);
    const { fitted, outputs } = yield* fitBranches(branches, Y, isOutputWanted, context);
    this.adopt(fitted);
    return { state: { remaining, usualFields }, output: outputs && this.#join(branches, outputs) };
  }

  protected override *map(X: AnyData): Work<AnyData> {
    const { remaining, usualFields } = this.state;
    const branches = this.#branches(X, remaining);
    if (X instanceof ItemList) warnOfAbsentField(this.title, X, usualFields);
    return this.#join(branches, yield* mapBranches(branches));
  }

  protected override isValidState(
    { remaining, usualFields }: State,
    [width = 0]: readonly number[],
  ): boolean {
    return (
      usualFields.every(text.accepts) &&
      remaining.every((column) => typeof column === 'string' || integer(0, width - 1).accepts(column))
    );
  }

  *[PRECOMPUTE](X: AnyData): Work<undefined> {
    const available = columnsOf(X);
    for (const columns of Object.values<Columns>(this.options.columns)) requireColumns(X, columns, available);
    return yield* precomputeBranches(this.#branches(X, []));
  }

  override [ARGUMENTS](): unknown[] {
    const { columns, ...options } = this.options as Settings;
    const chosen = Object.entries(options).filter(
      ([name, value]) => value !== OPTIONS[name as 'output'].default,
    );
    return [
      Object.entries(this.children).map(([name, step]) => [name, step, columns[name]]),
      ...(chosen.length > 0 ? [Object.fromEntries(chosen)] : []),
    ];
  }

  #branches(X: AnyData, remaining: State['remaining']): Branch[] {
    const branches = Object.entries(this.children).map(([name, step]) => ({
      name,
      step,
      input: selectColumns(X, this.options.columns[name]),
    }));
    return remaining.length === 0
      ? branches
      : [...branches, { name: 'remainder', step: 'passthrough', input: selectColumns(X, remaining) }];
  }

  #join(branches: readonly Branch[], outputs: readonly Data[]): Data {
    const blocks = outputs.map(asOneMatrix);
    return this.options.output === 'matrix'
      ? joinDescribed(blocks)
      : Object.fromEntries(branches.map(({ name }, i) => [name, blocks[i]]));
  }
}
