import {
  ACCEPTS_ITEMS,
  AsyncTransformer,
  type Branch,
  type Data,
  type FitContext,
  type Learned,
  type OptionSpec,
  type Step,
  type Target,
  type Work,
  balancingFactors,
  boolean,
  fitBranches,
  isNumberList,
  joinScaled,
  mapBranches,
  matricesOf,
  step,
  withMethods,
} from '@ortholearn/core';
import { totalDeviation } from '@ortholearn/linalg';

/** The options of `Augmenter`. */
export interface AugmenterOptions<T extends Step = Step> {
  /** The step whose embedding is added. */
  transformer: T;
  /**
   * Scales the embedding to the total training variance of the input, or every block to the mean of several
   * views'. Without it, an embedding is often too small to count.
   * @default true
   */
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
    isChild: true,
  },
  balance: { ...boolean, default: true },
};

/**
 * Keeps the features, and adds a transformer's embedding of them as further columns. That helps where there are
 * few labels, and so few components. The result is dense, and by default the two parts have the same total
 * variance.
 *
 * @example
 * const { X, Y } = makeMultilabel({ features: 40 });
 * new Augmenter({ transformer: new OCCA({ nComponents: 3 }) }).fitTransform(X, Y).columns; // 43
 */
export class Augmenter<T extends Step = Step> extends AsyncTransformer<
  AugmenterOptions<T>,
  { factors: number[] },
  'dense'
> {
  static readonly builtInName: string = 'Augmenter';

  constructor(options: Pick<AugmenterOptions<T>, 'transformer'> & Partial<AugmenterOptions<T>>) {
    super(OPTIONS as OptionSpec<AugmenterOptions<T>>, options);
  }

  /** The augmenter's own clone, fitted after `fit`. */
  get transformer(): T {
    return this.exposedChildren().transformer as T;
  }

  override get [ACCEPTS_ITEMS](): boolean {
    return false;
  }

  protected override *learn(
    X: Data,
    Y: Target | undefined,
    isOutputWanted: boolean,
    context: FitContext,
  ): Work<Learned<{ factors: number[] }>> {
    const { fitted, outputs = [] } = yield* fitBranches([this.#branch(X)], Y, true, context);
    const blocks = [X, ...outputs].flatMap(matricesOf);
    const deviations = blocks.map(totalDeviation);
    const inputs = deviations.slice(0, matricesOf(X).length);
    const factors = this.options.balance
      ? balancingFactors(deviations, Math.hypot(...inputs) / Math.sqrt(inputs.length))
      : deviations.map(() => 1);
    this.adopt(fitted);
    return {
      state: { factors },
      output: isOutputWanted ? joinScaled(blocks, factors, true) : undefined,
    };
  }

  protected override *map(X: Data): Work<Data> {
    const { factors } = this.state;
    const outputs = yield* mapBranches([this.#branch(X)]);
    return joinScaled([X, ...outputs].flatMap(matricesOf), factors, true);
  }

  protected override isValidState({ factors }: { factors: number[] }): boolean {
    return isNumberList(factors);
  }

  #branch(input: Data): Branch {
    return { name: 'transformer', step: this.children.transformer, input };
  }
}
