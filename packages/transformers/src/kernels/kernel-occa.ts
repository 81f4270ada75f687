import {
  type Data,
  Estimator,
  type FitOptions,
  IS_FITTED,
  type Input,
  type LinearMap,
  type OptionSpec,
  type Output,
  type Target,
  type TargetInput,
  requireMatrix,
  requireTarget,
} from '@ortholearn/core';
import { type DenseMatrix, OrtholearnError } from '@ortholearn/linalg';
import type { Convergence } from '@ortholearn/solvers';
import { OCCA, type OCCAOptions, OCCA_OPTIONS } from '../cca-family/occa.ts';
import { type KernelOptions, kernelOptions } from './kernel.ts';
import { Nystroem } from './nystroem.ts';

/** The options of `KernelOCCA`. */
export interface KernelOCCAOptions extends KernelOptions, OCCAOptions {
  /**
   * The ridge of the OCCA on the kernel's features.
   * @default 1
   */
  ridge: number;
}

const options = (): OptionSpec<KernelOCCAOptions> => ({
  ...kernelOptions('rbf'),
  ...OCCA_OPTIONS,
  ridge: { ...OCCA_OPTIONS.ridge, default: 1 },
});

interface State {
  /** Absent for the linear kernel, whose features are the columns themselves. */
  features: Nystroem | undefined;
  occa: OCCA;
}

/**
 * OCCA in a kernel's feature space, so the embedding can follow curved structure. It is `Nystroem` and then
 * `OCCA`, and takes the options of both. `ridge` is 1 by default, since kernel features can fit any target. It
 * takes one matrix and up to 1,000 landmarks by default. With the linear kernel it is plain `OCCA`. It has no
 * `partialFit`.
 *
 * @example
 * const occa = new KernelOCCA({ nComponents: 1 }).fit([[-2], [-1], [0], [1], [2]], ['out', 'in', 'in', 'in', 'out']);
 * const embedding = occa.transform([[0.5], [3]]); // 2 rows × 1 component
 */
export class KernelOCCA extends Estimator<KernelOCCAOptions, State> {
  static readonly builtInName: string = 'KernelOCCA';

  constructor(given?: Partial<KernelOCCAOptions>) {
    super(options(), given);
  }

  /** The weights of the kernel's features, as features × components, with orthonormal columns. */
  get xWeights(): DenseMatrix {
    return this.state.occa.xWeights;
  }

  /** The weights of Y, as its columns × components. Classes count as one column each, in ascending order. */
  get yWeights(): DenseMatrix {
    return this.state.occa.yWeights;
  }

  /** OCCA's objective on the kernel features, with the ridge. */
  get correlation(): number {
    return this.state.occa.correlation;
  }

  /** How the solver ended, with its objective after each step. */
  get convergence(): Convergence {
    return this.state.occa.convergence;
  }

  /**
   * Learns from X, which has a row for each sample, and gives this estimator. A fit that throws leaves the
   * earlier one in place.
   */
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data, target) => this.#learn(data, target), options);
  }

  /** Gives the features of new rows, which must have the form and the columns of the training rows. */
  transform<I extends Input>(X: I): Output<I> {
    return this.apply('transform', X, (data) => {
      const { features, occa } = this.state;
      return occa.transform(features ? (features.transform(data) as Data) : data) as DenseMatrix;
    }) as never;
  }

  /** Fits, and gives the features of the training rows. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput, options?: FitOptions): Output<I> {
    return this.fit(X, Y, options).transform(X);
  }

  /** Embeds targets in the space that `transform` maps features to. */
  transformY<I extends TargetInput>(Y: I): Output<I> {
    return this.state.occa.transformY(Y);
  }

  /** With the linear kernel, `transform` as plain `{ weights, offset }`. Any other throws `NOT_SUPPORTED`. */
  toLinearMap(): LinearMap {
    const { features, occa } = this.state;
    if (!features) return occa.toLinearMap();
    throw new OrtholearnError(
      'NOT_SUPPORTED',
      `${this.title} has no linear map with the '${this.options.kernel}' kernel. Fit it with kernel: 'linear'.`,
    );
  }

  protected override isValidState({ features, occa }: State): boolean {
    const hasFeatures = features instanceof Nystroem && features[IS_FITTED];
    return (
      (this.options.kernel === 'linear' ? !features : hasFeatures) && occa instanceof OCCA && occa[IS_FITTED]
    );
  }

  #learn(X: Data, Y: Target | undefined): State {
    const [matrix, target] = [requireMatrix(this.title, X), requireTarget(this.title, Y)];
    const { kernel, gamma, landmarks, seed, ...ofOcca } = this.options;
    const features = kernel === 'linear' ? undefined : new Nystroem({ kernel, gamma, landmarks, seed });
    return { features, occa: new OCCA(ofOcca).fit(features?.fitTransform(matrix) ?? matrix, target) };
  }
}
