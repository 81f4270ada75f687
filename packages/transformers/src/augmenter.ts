import {
  type Data,
  type Input,
  type OptionSpec,
  type Output,
  type Step,
  type Target,
  type TargetInput,
  Transformer,
  boolean,
  fitTransformStep,
  hasOwnFitTransform,
  isNumberList,
  matricesOf,
  step,
  transformWith,
  warnIfClassifierIgnored,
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
  static readonly builtInName: string = 'Augmenter';

  constructor(options: { transformer: T; balance?: boolean }) {
    super(OPTIONS as OptionSpec<AugmenterOptions<T>>, options);
  }

  /** The augmenter's own clone, fitted after `fit`. */
  get transformer(): T {
    return this.options.transformer;
  }

  override fitTransform<I extends Input>(X: I, Y?: TargetInput): Output<I> {
    if (!hasOwnFitTransform(this.options.transformer)) return super.fitTransform(X, Y);
    return this.fitWithOutput(X, Y, (data, target) => {
      const { factors, embedding } = this.#fitTransformer(data, target);
      return [{ factors }, concatScaled([...matricesOf(data), ...matricesOf(embedding)], factors)];
    }) as Output<I>;
  }

  protected override learn(X: Data, Y: Target | undefined): { factors: number[] } {
    return { factors: this.#fitTransformer(X, Y).factors };
  }

  #fitTransformer(X: Data, Y: Target | undefined): { factors: number[]; embedding: Data } {
    warnIfClassifierIgnored('transformer', this.options.transformer);
    const { fitted, output } = withContext("step 'transformer'", () =>
      fitTransformStep(this.options.transformer, X, Y),
    );
    const inputs = matricesOf(X).map(totalDeviation);
    const deviations = [...inputs, ...matricesOf(output).map(totalDeviation)];
    this.options = { ...this.options, transformer: fitted };
    const target = Math.hypot(...inputs) / Math.sqrt(inputs.length);
    return {
      factors: this.options.balance ? balancingFactors(deviations, target) : deviations.map(() => 1),
      embedding: output,
    };
  }

  protected override isValidState({ factors }: { factors: number[] }): boolean {
    return isNumberList(factors);
  }

  protected override map(X: Data): Data {
    const embedding = withContext("step 'transformer'", () => transformWith(this.options.transformer, X));
    return concatScaled([...matricesOf(X), ...matricesOf(embedding)], this.state.factors);
  }
}
