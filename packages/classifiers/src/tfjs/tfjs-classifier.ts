import {
  type Data,
  Estimator,
  type FitOptions,
  type FittedOn,
  HAS_ASYNC_METHODS,
  type Input,
  type KeptLabels,
  type Label,
  type OptionSpec,
  type Output,
  type Target,
  type TargetInput,
  type Work,
  awaited,
  callable,
  canWait,
  classIndices,
  classesOf,
  integer,
  likeliestLabels,
  nextTurn,
  oneHot,
  requireLabelSets,
  requireMatrix,
  requireTarget,
  seed,
} from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  Random,
  copyMatrix,
  indexRange,
  isMatrix,
  takeRows,
} from '@ortholearn/linalg';
import { Network, type TfjsModel, type Weight } from './network.ts';
import { backendReady } from './tensor-ownership.ts';

/** The options of `TfjsClassifier`. */
export interface TfjsClassifierOptions {
  /**
   * Makes and compiles a new model from `inputs` features to `outputs` probabilities: a softmax over the classes
   * (two outputs for two classes), or a sigmoid for each label. Every tensor that it makes is disposed of after use.
   */
  build: (inputs: number, outputs: number) => TfjsModel;
  /**
   * How many times training passes over the rows.
   * @default 20
   */
  epochs: number;
  /**
   * How many rows each step of the optimiser sees.
   * @default 32
   */
  batchSize: number;
  /**
   * Seeds the shuffling of the rows. For a fit that repeats exactly, also seed the layers in `build`.
   * @default 0
   */
  seed: number;
}

const OPTIONS: OptionSpec<TfjsClassifierOptions> = {
  build: { ...callable, required: true },
  epochs: { ...integer(1), default: 20 },
  batchSize: { ...integer(1), default: 32 },
  seed: { ...seed, default: 0 },
};

/** Predicting keeps nothing for gradients, so its batches can be larger than training's. */
const LEAST_PREDICTION_BATCH = 256;

interface State {
  weights: Weight[];
  outputs: number;
  /** Absent where Y was a label matrix or tag lists. */
  classes: Label[] | undefined;
}

/**
 * A tfjs-layers model as an asynchronous last step: await its `fit`, or a pipeline's `fitAsync`. By default it
 * trains for 20 epochs in shuffled batches of 32. X is rows × features, and Y is classes, a 0/1 matrix or tag lists.
 * The fit is kept as plain arrays and the model is built again to predict, so there is nothing to dispose of.
 * To save it or run it on workers, pass `build` to `register`.
 *
 * @example
 * import { layers, sequential } from '@tensorflow/tfjs-layers';
 * import '@tensorflow/tfjs-backend-cpu';
 *
 * const head = new TfjsClassifier({
 *   build(inputs, outputs) {
 *     const model = sequential();
 *     model.add(layers.dense({ inputShape: [inputs], units: outputs, activation: 'softmax' }));
 *     model.compile({ optimizer: 'adam', loss: 'categoricalCrossentropy' });
 *     return model;
 *   },
 * });
 * await head.fit([[-1], [1]], ['low', 'high']);
 * head.predictProba([[2]]);
 */
export class TfjsClassifier extends Estimator<TfjsClassifierOptions, State> {
  static readonly builtInName: string = 'TfjsClassifier';

  constructor(options: Pick<TfjsClassifierOptions, 'build'> & Partial<TfjsClassifierOptions>) {
    super(OPTIONS, options);
  }

  get [HAS_ASYNC_METHODS](): true {
    return true;
  }

  /** The classes or the tags, ascending, as `predictProba`'s columns are. A label matrix has none. */
  get classes(): Label[] | undefined {
    return (this.fitted?.tags ?? this.fitted?.state.classes)?.slice() ?? this.schemaTags;
  }

  /** Trains a new model. It is declared `async` so that a synchronous pipeline can refuse it without starting it. */
  fit<T extends KeptLabels>(X: Input, Y: T, options?: FitOptions): Promise<FittedOn<this, T>>;
  fit(X: Input, Y: TargetInput, options?: FitOptions): Promise<this>;
  async fit(X: Input, Y: TargetInput, options?: FitOptions): Promise<this> {
    return this.trainAsync(X, Y, (data, target) => this.#learn(data, target), options);
  }

  /** The likeliest class of each row, or the labels whose probability is 0.5 or more, in the form that Y had. */
  predict<I extends Input>(X: I): Output<I> | Label[] {
    return this.apply('predict', X, (data) => this.#labels(data)) as never;
  }

  /** `predict`, without blocking while a GPU works. */
  predictAsync<I extends Input>(X: I): Promise<Output<I> | Label[]> {
    return this.applyAsync('predict', X, (data) => this.#labels(data)) as never;
  }

  /** The probabilities, as rows × classes or rows × labels. */
  predictProba<I extends Input>(X: I): Output<I> {
    return this.apply('predictProba', X, (data) => this.#scores(data)) as never;
  }

  /** `predictProba`, without blocking while a GPU works. */
  predictProbaAsync<I extends Input>(X: I): Promise<Output<I>> {
    return this.applyAsync('predictProba', X, (data) => this.#scores(data)) as never;
  }

  protected override isValidState({ weights, outputs, classes }: State, widths: readonly number[]): boolean {
    const isWeight = ({ shape, values }: Weight): boolean =>
      values instanceof Float32Array && values.length === shape.reduce((size, length) => size * length, 1);
    return (
      widths.length === 1 &&
      integer(1).accepts(outputs) &&
      weights.every(isWeight) &&
      (classes === undefined || (Array.isArray(classes) && classes.length === outputs))
    );
  }

  *#learn(X: Data, Y: Target | undefined): Work<State> {
    // Copies, since the caller's code runs between batches and may change its data.
    const features = copyMatrix(requireMatrix(this.title, X));
    const target = requireTarget(this.title, Y);
    const classes = isMatrix(target) ? undefined : classesOf(target);
    const labels = isMatrix(target)
      ? copyMatrix(requireLabelSets(this.title, target))
      : oneHot(target, classes ?? []);
    const classNumbers = isMatrix(target)
      ? undefined
      : new DenseMatrix(target.length, 1, Float64Array.from(classIndices(target, classes ?? [])));

    const network = yield* this.#build(features.columns, labels.columns);
    try {
      // A model that gives no probabilities is refused before it is trained, not at its first prediction.
      yield* network.probabilities(
        takeRows(features, indexRange(0, Math.min(this.options.batchSize, features.rows))),
      );
      const targets = network.takesClassNumbers ? (classNumbers ?? labels) : labels;
      yield* this.#runEpochs(network, features, targets);
      const weights = yield* network.readWeights();
      if (!weights.every(({ values }) => values.every(Number.isFinite)))
        throw this.#divergence('its weights are no longer finite');
      return { weights, outputs: labels.columns, classes };
    } finally {
      network.dispose();
    }
  }

  *#runEpochs(network: Network, X: Matrix, Y: Matrix): Work<void> {
    const { epochs, batchSize } = this.options;
    const random = new Random(this.options.seed);
    for (let epoch = 1; epoch <= epochs; epoch++) {
      const order = random.shuffled(indexRange(0, X.rows));
      for (let start = 0; start < X.rows; start += batchSize) {
        // Lets timers and requests through. Every wait also checks the abort signal in force, and throws here.
        yield nextTurn();
        const rows = order.slice(start, start + batchSize);
        const loss = yield* network.train(takeRows(X, rows), takeRows(Y, rows));
        if (!Number.isFinite(loss)) throw this.#divergence(`the loss was ${loss} in epoch ${epoch}`);
      }
    }
  }

  *#labels(X: Data): Work<Target> {
    const { classes } = this.state;
    return likeliestLabels(yield* this.#scores(X), classes);
  }

  *#scores(X: Data): Work<DenseMatrix> {
    const { weights, outputs } = this.state;
    const features = canWait() ? copyMatrix(X as Matrix) : (X as Matrix);
    const batchSize = Math.max(this.options.batchSize, LEAST_PREDICTION_BATCH);
    const scores = new DenseMatrix(features.rows, outputs);
    const network = yield* this.#build(features.columns, outputs);
    try {
      network.writeWeights(weights);
      for (let start = 0; start < features.rows; start += batchSize) {
        if (start > 0 && canWait()) yield nextTurn();
        const rows = indexRange(start, Math.min(start + batchSize, features.rows));
        scores.data.set((yield* network.probabilities(takeRows(features, rows))).data, start * outputs);
      }
      return scores;
    } finally {
      network.dispose();
    }
  }

  *#build(inputs: number, outputs: number): Work<Network> {
    const { build } = this.options;
    if (canWait()) yield* awaited(backendReady(), 'Starting tfjs');
    return new Network({ title: this.title, build, inputs, outputs });
  }

  #divergence(sign: string): OrtholearnError {
    return new OrtholearnError(
      'NUMERICAL_FAILURE',
      `${this.title}: training diverged, and ${sign}. Lower the learning rate, or put a StandardScaler first.`,
    );
  }
}
