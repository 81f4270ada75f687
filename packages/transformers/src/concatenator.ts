import {
  type Data,
  type OptionSpec,
  Transformer,
  boolean,
  isNumberList,
  listNames,
  listOf,
  show,
  text,
  viewEntries,
} from '@ortholearn/core';
import { type Matrix, OrtholearnError, totalDeviation } from '@ortholearn/linalg';
import { balancingFactors, concatScaled } from './balance.ts';

export interface ConcatenatorOptions {
  /** The views to keep, in this order. By default all. */
  views: readonly string[] | undefined;
  /** Scales each view to a total training variance of 1. */
  balance: boolean;
}

const OPTIONS: OptionSpec<ConcatenatorOptions> = {
  views: listOf(text),
  balance: { ...boolean, default: false },
};

/** Sets views side by side as one matrix. */
export class Concatenator extends Transformer<ConcatenatorOptions, { factors: number[] }> {
  static readonly builtInName: string = 'Concatenator';

  constructor(options?: Partial<ConcatenatorOptions>) {
    super(OPTIONS, options);
  }

  protected override takesViewsOfOneRow(): boolean {
    return true;
  }

  protected override learn(X: Data): { factors: number[] } {
    const blocks = this.#select(X);
    return {
      factors: this.options.balance ? balancingFactors(blocks.map(totalDeviation)) : blocks.map(() => 1),
    };
  }

  protected override isValidState({ factors }: { factors: number[] }): boolean {
    return isNumberList(factors);
  }

  protected override map(X: Data): Data {
    return concatScaled(this.#select(X), this.state.factors);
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
