import {
  type Data,
  Estimator,
  type FitOptions,
  type Input,
  type OptionSpec,
  type Output,
  type TargetInput,
  balancingFactors,
  boolean,
  isNumberList,
  joinScaled,
  listNames,
  listOf,
  show,
  text,
  viewEntries,
} from '@ortholearn/core';
import { type Matrix, OrtholearnError, totalDeviation } from '@ortholearn/linalg';

/** The options of `Concatenator`. */
export interface ConcatenatorOptions {
  /** The views to keep, in this order. By default all. */
  views: readonly string[] | undefined;
  /**
   * Scales each view to a total training variance of 1.
   * @default false
   */
  balance: boolean;
}

const OPTIONS: OptionSpec<ConcatenatorOptions> = {
  views: listOf(text),
  balance: { ...boolean, default: false },
};

/**
 * Sets views side by side as one dense matrix. By default it keeps all of them, at their own scales.
 *
 * @example
 * new Concatenator().fitTransform({ size: [[1], [2]], colour: [[5, 6], [7, 8]] }).getRow(0); // [1, 5, 6]
 */
export class Concatenator extends Estimator<ConcatenatorOptions, { factors: number[] }> {
  static readonly builtInName: string = 'Concatenator';

  constructor(options?: Partial<ConcatenatorOptions>) {
    super(OPTIONS, options);
  }

  /**
   * Learns from X, which has a row for each sample, and gives this estimator. A fit that throws leaves the
   * earlier one in place.
   */
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data) => this.#learn(data), options);
  }

  /** Gives the features of new rows, which must have the form and the columns of the training rows. */
  transform<I extends Input>(X: I): Output<I> {
    return this.apply('transform', X, (data) =>
      joinScaled(this.#select(data), this.state.factors, true),
    ) as never;
  }

  /** Fits, and gives the features of the training rows. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput, options?: FitOptions): Output<I> {
    return this.fit(X, Y, options).transform(X);
  }

  protected override takesViewsOfOneRow(): boolean {
    return true;
  }

  #learn(X: Data): { factors: number[] } {
    const blocks = this.#select(X);
    return {
      factors: this.options.balance ? balancingFactors(blocks.map(totalDeviation)) : blocks.map(() => 1),
    };
  }

  protected override isValidState({ factors }: { factors: number[] }): boolean {
    return isNumberList(factors);
  }

  #select(X: Data): Matrix[] {
    const given = new Map(viewEntries(X));
    return (this.options.views ?? [...given.keys()]).map((name) => {
      const view = given.get(name);
      if (view) return view;
      const held = given.has('') ? 'is one matrix' : `holds ${listNames([...given.keys()])}`;
      throw new OrtholearnError(
        'SHAPE_MISMATCH',
        `Concatenator needs the view ${show(name)}, but X ${held}.`,
      );
    });
  }
}
