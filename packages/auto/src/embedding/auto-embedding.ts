import { isValidLinearFit } from '@ortholearn/classifiers';
import {
  type Data,
  Estimator,
  type FitContext,
  type FitOptions,
  type Input,
  type LinearMap,
  type OptionSpec,
  type Output,
  type Target,
  type TargetInput,
  integer,
  isVector,
  oneOf,
  requireMatrix,
  requireTarget,
  seed,
  warn,
  withWorkCache,
} from '@ortholearn/core';
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';
import { isValidKernel } from '@ortholearn/transformers';
import { readExamples } from './examples.ts';
import { type EmbeddingMap, embed } from './features.ts';
import { type Tuned, fitEmbedding, tuneEmbedding } from './fit-embedding.ts';

/** The options of `AutoEmbedding`. */
export interface AutoEmbeddingOptions {
  /**
   * The width of the vectors, which may be anything up to X's. If X has fewer than 32 columns, 32 stands for X's width.
   * @default 32
   */
  nComponents: number;
  /**
   * 'auto' uses an RBF kernel if that finds better neighbours. 'linear' never does, so `toLinearMap` always works.
   * @default 'auto'
   */
  kernel: 'auto' | 'linear';
  /**
   * Seeds the held-out rows, the kernel's landmarks and the refinement.
   * @default 0
   */
  seed: number;
}

/** What an `AutoEmbedding` chose. */
interface EmbeddingSettings {
  /** Whole ids are held out if Y is ids. It is 'none' if the rows or the groups were too few, so nothing was tuned. */
  heldOut: 'rows' | 'ids' | 'none';
  /** Whether the columns are first brought to one scale. */
  standardised: boolean;
  kernel: 'linear' | 'rbf';
  /** The RBF kernel's, as in `KernelOCCA`. */
  gamma?: number;
  /** The projection that the refinement starts from. */
  directions: 'occa' | 'cca' | 'lda' | 'pca';
  /** As in `OCCA`. */
  ridge: number;
  /** It is 0 if the refinement did not help. */
  refinementSteps: number;
}

interface State {
  map: EmbeddingMap;
  settings: EmbeddingSettings;
  scores?: Tuned['scores'];
}

const DEFAULT_COMPONENTS = 32;

const options = (): OptionSpec<AutoEmbeddingOptions> => ({
  nComponents: { ...integer(1), default: DEFAULT_COMPONENTS },
  kernel: { ...oneOf('auto', 'linear'), default: 'auto' },
  seed: { ...seed, default: 0 },
});

function settingsOf({ goal, choice, scores }: Tuned): EmbeddingSettings {
  const { standardised, kernel } = choice.features;
  return {
    heldOut: !scores ? 'none' : goal.isIds ? 'ids' : 'rows',
    standardised,
    ...(kernel ? { kernel: 'rbf', gamma: kernel.gamma } : { kernel: 'linear' }),
    directions: choice.directions,
    ridge: choice.ridge,
    refinementSteps: choice.steps,
  };
}

/**
 * Smaller vectors whose nearest neighbours, by cosine, share their labels. It fits OCCA or one of its relatives, with
 * or without a kernel, and refines the weights on a contrastive loss. Every choice is made by how well held-out
 * training rows find their neighbours.
 *
 * X is rows × features, dense, sparse or a tensor. Y is classes, tag lists, a 0/1 matrix, or an id that a few matching
 * rows share, such as a question and its duplicates. For ids it is tuned to do well on ids that it has not seen.
 * A row with no label is an empty tag list. A tag that every row has is ignored. It takes `groups`, but no `sampleWeight`.
 *
 * @example
 * const { X, Y } = makeMultilabel({ rows: 300, features: 40, labels: 6 });
 * const adapter = new AutoEmbedding({ nComponents: 8 }).fit(X, Y);
 * adapter.transform(X).columns; // 8
 */
export class AutoEmbedding extends Estimator<AutoEmbeddingOptions, State> {
  static readonly builtInName: string = 'AutoEmbedding';

  constructor(given?: Partial<AutoEmbeddingOptions>) {
    super(options(), given);
  }

  override get takesGroups(): boolean {
    return true;
  }

  /** What the fit chose. */
  get settings(): EmbeddingSettings {
    return { ...this.state.settings };
  }

  /**
   * The retrieval precision of held-out rows among the other training rows. For ids, the held-out rows search each
   * other instead, and a row with m matches is scored on its m nearest, up to 10. The choices were made on these rows, so it is a
   * little high. It is undefined if no rows could be held out.
   */
  get score(): number | undefined {
    return this.state.scores?.score;
  }

  /** The same precision, on the same rows, for X as it came. */
  get rawScore(): number | undefined {
    return this.state.scores?.rawScore;
  }

  /**
   * Learns from X, which has a row for each sample, and gives this estimator. A fit that throws leaves the
   * earlier one in place.
   */
  fit(X: Input, Y?: TargetInput, fitOptions?: FitOptions): this {
    return this.train(X, Y, (data, target, context) => this.#learn(data, target, context), fitOptions);
  }

  /** Gives rows × components. The rows are not brought to length 1, so compare them by cosine. */
  transform<I extends Input>(X: I): Output<I> {
    return this.apply('transform', X, (data) => embed(this.state.map, data as Matrix)) as never;
  }

  /** Fits, and gives the vectors of the training rows. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput, fitOptions?: FitOptions): Output<I> {
    return this.fit(X, Y, fitOptions).transform(X);
  }

  /** `transform` as plain numbers: x · weights + offset. It throws if the fit chose a kernel. */
  toLinearMap(): LinearMap {
    const { kernel, weights, intercepts } = this.state.map;
    if (!kernel) return { weights: weights.to2DArray(), offset: [...intercepts] };
    throw new OrtholearnError(
      'NOT_SUPPORTED',
      `${this.title} chose an RBF kernel, so it has no linear map. Fit it with kernel: 'linear'.`,
    );
  }

  protected override isValidState({ map, settings }: State, [width]: readonly number[]): boolean {
    const { scales, kernel, weights } = map;
    return (
      settings.kernel === (kernel ? 'rbf' : 'linear') &&
      (!scales || isVector(scales, width)) &&
      (!kernel || isValidKernel(kernel, width)) &&
      isValidLinearFit(map, kernel ? kernel.landmarks.rows : width, weights.columns)
    );
  }

  #widthWithin({ columns }: Matrix): number {
    const { nComponents } = this.options;
    if (nComponents <= columns || nComponents === DEFAULT_COMPONENTS) return Math.min(nComponents, columns);
    throw new OrtholearnError(
      'RANK_TOO_LOW',
      `${this.title}: nComponents must be at most ${columns}, the columns of X, but is ${nComponents}.`,
    );
  }

  #learn(data: Data, Y: Target | undefined, context: FitContext): State {
    const X = requireMatrix(this.title, data);
    const width = this.#widthWithin(X);
    // No other candidate of a search could use what is computed here.
    return withWorkCache(undefined, () => {
      const examples = readExamples(this.title, X, requireTarget(this.title, Y), context);
      const tuned = tuneEmbedding(examples, width, this.options.kernel === 'auto', this.options.seed);
      const { scores } = tuned;
      if (!scores)
        warn(
          'ORTHOLEARN_FEW_SAMPLES',
          `${this.title} has too few distinct matching rows${context.groups ? ' in different groups' : ''} to hold any out, so it is not tuned and has no score.`,
        );
      return { map: fitEmbedding(examples, tuned), settings: settingsOf(tuned), ...(scores && { scores }) };
    });
  }
}
