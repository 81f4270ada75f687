import {
  type Data,
  type OptionSpec,
  type Step,
  type Target,
  Transformer,
  boolean,
  fitStep,
  isNumberList,
  matricesOf,
  step,
  transformWith,
  withContext,
  withMethods,
} from '@ortholearn/core';
import { totalDeviation } from '@ortholearn/linalg';
import { balancingFactors, concatScaled } from './balance.ts';

export interface AugmenterOptions<T extends Step = Step> {
  transformer: T;
  /** Scales the embedding to the total training variance of the input; several views, to their mean. */
  balance: boolean;
}

const transforms = withMethods(
  'a transformer, with fit, transform, getParams, setParams and clone',
  'transform',
);
const OPTIONS: OptionSpec<AugmenterOptions> = {
  transformer: {
    ...transforms,
    accepts: (value) => step.accepts(value) && transforms.accepts(value),
    required: true,
  },
  balance: { ...boolean, default: true },
};

/** The input's columns, then a transformer's embedding of them. */
export class Augmenter<T extends Step = Step> extends Transformer<
  AugmenterOptions<T>,
  { factors: number[] }
> {
  constructor(options: { transformer: T; balance?: boolean }) {
    super(OPTIONS as OptionSpec<AugmenterOptions<T>>, options);
  }

  /** The augmenter's own clone, fitted after `fit`. */
  get transformer(): T {
    return this.options.transformer;
  }

  protected override learn(X: Data, Y: Target | undefined): { factors: number[] } {
    const transformer = withContext("step 'transformer'", () => fitStep(this.options.transformer, X, Y));
    const inputs = matricesOf(X).map(totalDeviation);
    const deviations = [...inputs, ...matricesOf(transformWith(transformer, X)).map(totalDeviation)];
    this.options = { ...this.options, transformer };
    return {
      factors: this.options.balance
        ? balancingFactors(deviations, Math.hypot(...inputs) / Math.sqrt(inputs.length))
        : deviations.map(() => 1),
    };
  }

  protected override isSound({ factors }: { factors: number[] }): boolean {
    return isNumberList(factors);
  }

  protected override map(X: Data): Data {
    const embedding = withContext("step 'transformer'", () => transformWith(this.options.transformer, X));
    return concatScaled([...matricesOf(X), ...matricesOf(embedding)], this.state.factors);
  }
}
