// One model from a user's `build`, from its making to its disposal, with our matrices in and out.
import { type Work, asUserCode, awaited, canWait, hasMethod, isPromise, show } from '@ortholearn/core';
import { DenseMatrix, type Matrix, OrtholearnError, tfjsEngine, toTensor } from '@ortholearn/linalg';
import type { Optimizer, Tensor, Variable } from '@tensorflow/tfjs-core';
import { disposeAll, freeTensorsOfFailedSteps, recordTensors } from './tensor-ownership.ts';

/** What is used of a tfjs-layers `Sequential` or `LayersModel`, so that its types need not be installed. */
export interface TfjsModel {
  readonly inputs: readonly { readonly shape: readonly (number | null)[] }[];
  readonly outputs: readonly { readonly shape: readonly (number | null)[] }[];
  readonly optimizer: unknown;
  readonly loss: unknown;
  readonly metricsTensors: unknown[];
  getWeights(trainableOnly?: boolean): Tensor[];
  trainOnBatch(x: Tensor, y: Tensor): Promise<number | number[]>;
  predictOnBatch(x: Tensor): Tensor | Tensor[];
}

export interface Weight {
  shape: number[];
  values: Float32Array;
}

export interface Blueprint {
  /** The estimator's name, for messages. */
  title: string;
  build: (inputs: number, outputs: number) => TfjsModel;
  inputs: number;
  outputs: number;
}

/** The optimisers that `build` has given so far. One that comes again has been disposed of, or is in use. */
const seenOptimizers = new WeakSet<Optimizer>();

/** Float32 rounding can take a softmax this far past 1. */
const PROBABILITY_SLACK = 1e-5;

function* valuesOf(tensor: Tensor): Work<ArrayLike<number>> {
  return canWait() ? yield* awaited(tensor.data(), 'Reading a tensor') : tensor.dataSync();
}

export class Network {
  readonly #blueprint: Blueprint;
  readonly #model: TfjsModel;
  /** All that `build` made. Frozen layers that it took from elsewhere are not ours to save or dispose of. */
  readonly #made = new Set<Tensor>();
  #optimizer: Optimizer | undefined;

  /** The caller must `dispose` of it, unless this throws. */
  constructor(blueprint: Blueprint) {
    const { build, inputs, outputs } = blueprint;
    this.#blueprint = blueprint;
    try {
      this.#model = recordTensors(this.#made, () => asUserCode(() => build(inputs, outputs)));
      this.#checkModel();
      this.#takeOptimizer();
      // Nobody sees the model's metrics, and tfjs would keep their tensors when a step fails.
      this.#model.metricsTensors.length = 0;
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** Whether the loss wants each row's class as a number, and not one-hot. */
  get takesClassNumbers(): boolean {
    return [this.#model.loss].flat()[0] === 'sparseCategoricalCrossentropy';
  }

  /** Takes one step of the optimiser, and gives the loss before it. */
  *train(X: Matrix, Y: Matrix): Work<number> {
    const [x, y] = [toTensor(X), toTensor(Y)];
    try {
      return [yield* awaited(this.#model.trainOnBatch(x, y), 'Training')].flat()[0];
    } finally {
      disposeAll([x, y]);
    }
  }

  /** Rows × outputs. */
  *probabilities(X: Matrix): Work<DenseMatrix> {
    const output = tfjsEngine().tidy(() => this.#model.predictOnBatch(toTensor(X))) as Tensor;
    try {
      const values = Float64Array.from(yield* valuesOf(output), (value) => this.#asProbability(value));
      return new DenseMatrix(X.rows, this.#blueprint.outputs, values);
    } finally {
      output.dispose();
    }
  }

  *readWeights(): Work<Weight[]> {
    const weights: Weight[] = [];
    for (const variable of this.#variables())
      weights.push({ shape: [...variable.shape], values: Float32Array.from(yield* valuesOf(variable)) });
    return weights;
  }

  writeWeights(weights: readonly Weight[]): void {
    const variables = this.#variables();
    const [built, fitted] = [variables, weights].map((list) =>
      JSON.stringify(list.map(({ shape }) => shape)),
    );
    if (built !== fitted)
      this.#refuse(`the same layers each time, but their weights are ${built}, and the fit's were ${fitted}`);
    const tf = tfjsEngine();
    tf.tidy(() =>
      weights.forEach(({ shape, values }, i) => variables[i].assign(tf.makeTensor(values, shape, 'float32'))),
    );
  }

  /** Not by the model's own `dispose`, which misses an optimiser that it was handed, and what that holds. */
  dispose(): void {
    this.#optimizer?.dispose();
    disposeAll(this.#made);
  }

  #variables(): Variable[] {
    return this.#model.getWeights().filter((weight) => this.#made.has(weight)) as Variable[];
  }

  #checkModel(): void {
    const model: unknown = this.#model;
    if (isPromise(model)) {
      // Its outcome is of no use, and must not end the process.
      model.then(undefined, () => undefined);
      this.#refuse('a model at once, but gave a promise. Load what it needs beforehand');
    }
    if (!['trainOnBatch', 'predictOnBatch', 'getWeights'].every((method) => hasMethod(model, method)))
      this.#refuse(`a tfjs-layers model, but gave ${show(model)}`);
    if (!this.#model.optimizer)
      this.#refuse('a compiled model. Call model.compile({ optimizer, loss }) before returning it');

    const meanings = { inputs: 'one for each feature', outputs: 'one for each class or label' };
    for (const side of ['inputs', 'outputs'] as const) {
      const wanted = this.#blueprint[side];
      const shapes = this.#model[side].map(({ shape }) => JSON.stringify(shape.slice(1))).join(' and ');
      if (shapes === `[${wanted}]`) continue;
      this.#refuse(`a model with ${wanted} ${side}, ${meanings[side]}, but their shape is ${shapes}`);
    }
    if (!this.#model.getWeights(true).every((weight) => this.#made.has(weight)))
      this.#refuse(
        'a new model each time, or one fit would learn from another. Make its layers inside build, or freeze those that are shared',
      );
  }

  #takeOptimizer(): void {
    const optimizer = this.#model.optimizer as Optimizer;
    if (seenOptimizers.has(optimizer))
      this.#refuse('a model with a new optimiser each time. Make the optimiser inside build');
    seenOptimizers.add(optimizer);
    freeTensorsOfFailedSteps(optimizer);
    this.#optimizer = optimizer;
  }

  #asProbability(value: number): number {
    if (value >= 0 && value <= 1 + PROBABILITY_SLACK) return Math.min(value, 1);
    if (Number.isFinite(value))
      this.#refuse(
        `a model that outputs probabilities, but one is ${value.toPrecision(3)}. End it in 'softmax' for classes, or 'sigmoid' for labels`,
      );
    throw new OrtholearnError(
      'NUMERICAL_FAILURE',
      `${this.#blueprint.title}: the model gave ${value}. Scale the features, which must fit in float32.`,
    );
  }

  #refuse(expected: string): never {
    throw new OrtholearnError('CONTRACT_VIOLATION', `${this.#blueprint.title}: build must give ${expected}.`);
  }
}
