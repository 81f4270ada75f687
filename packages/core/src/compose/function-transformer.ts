import type { AnyData } from '../input/data.ts';
import type { AnyInput } from '../input/types.ts';
import { type OptionSpec, boolean, callable } from '../options.ts';
import { type RowResults, currentRowResults } from '../runtime/row-results.ts';
import { canWait, cannotWait } from '../runtime/run-work.ts';
import type { Work } from '../runtime/work.ts';
import { FITTED_COPY, PRECOMPUTE } from '../symbols.ts';
import { FEATURES, type ResultKind, computeWith, isDeclaredAsync } from '../user-code.ts';
import { isList } from '../values.ts';
import { AsyncTransformer, type Learned } from './async-transformer.ts';

/** What a user's function may give: any form of X, or one number for each row. */
export type FunctionOutput = AnyInput | ArrayLike<number>;

/** The options of `FunctionTransformer`. */
export interface FunctionTransformerOptions<In = string[]> {
  /**
   * Takes a copy of the rows, and gives a result for each, or a promise of that. Rows come as a list of strings,
   * records or one field's values, or else as a `Matrix` or views; in TypeScript, annotate any but strings.
   */
  transform: (X: In) => FunctionOutput | PromiseLike<FunctionOutput>;
  /**
   * Promises that a row's result depends on that row alone, so that a search computes it once for all its folds.
   * @default false
   */
  rowWise: boolean;
}

const OPTIONS: OptionSpec<FunctionTransformerOptions<never>> = {
  transform: { ...callable, required: true },
  rowWise: { ...boolean, default: false },
};

/** A plain list of numbers is one feature. */
export const FUNCTION_FEATURES: ResultKind<AnyData> = {
  ...FEATURES,
  read(result, name, expectsViews) {
    const isColumn =
      isList(result) &&
      ['number', 'boolean'].includes(typeof Array.from(result).find((value) => value !== null));
    return FEATURES.read(isColumn ? Array.from(result, (value) => [value]) : result, name, expectsViews);
  },
};

/**
 * A function as a step. It learns nothing, and may be asynchronous, as an embedding model is.
 * To save it or run it on workers, pass the function to `register`.
 *
 * @example
 * const lengths = new FunctionTransformer({ transform: (texts) => texts.map((text) => [text.length]), rowWise: true });
 * lengths.fitTransform(['charged twice', 'cannot log in']);
 */
export class FunctionTransformer<In = string[]> extends AsyncTransformer<
  FunctionTransformerOptions<In>,
  null,
  'matrix'
> {
  static readonly builtInName: string = 'FunctionTransformer';

  /** Those of the search that fitted this, which also serve a scorer's calls. */
  #rowResults: RowResults | undefined;

  constructor(
    options: Pick<FunctionTransformerOptions<In>, 'transform'> & Partial<FunctionTransformerOptions<In>>,
  ) {
    super(OPTIONS as OptionSpec<FunctionTransformerOptions<In>>, options);
  }

  /** The function may be the one that makes NaN of a gap, for an imputer to fill. */
  protected override get passesMissing(): boolean {
    return true;
  }

  protected override get keepsColumns(): boolean {
    return true;
  }

  protected override learn(): Learned<null> {
    this.#rowResults = currentRowResults();
    return { state: null };
  }

  protected override map(X: AnyData): Work<AnyData> {
    return this.#compute(X, this.#rowResults);
  }

  protected override isValidState(state: null): boolean {
    return state === null;
  }

  *[PRECOMPUTE](X: AnyData): Work<AnyData | undefined> {
    return this.options.rowWise ? yield* this.#compute(X, currentRowResults()) : undefined;
  }

  override [FITTED_COPY](onSharedStep: () => void): this {
    const copy = super[FITTED_COPY](onSharedStep);
    copy.#rowResults = this.#rowResults;
    return copy;
  }

  *#compute(X: AnyData, results: RowResults | undefined): Work<AnyData> {
    const { transform, rowWise } = this.options;
    const source = `${this.title}'s transform`;
    if (!canWait() && isDeclaredAsync(transform)) throw cannotWait(source);
    const compute = (rows: AnyData): Work<AnyData> => computeWith(source, FUNCTION_FEATURES, rows, transform);
    return yield* rowWise && results ? results.resultsFor(transform, X, compute) : compute(X);
  }
}
