import * as tf from '@tensorflow/tfjs-core';
import * as tfl from '@tensorflow/tfjs-layers';
import fc from 'fast-check';
import {
  DenseMatrix,
  GridSearch,
  Pipeline,
  StandardScaler,
  TfjsClassifier,
  checkEstimator,
  modelFromBytes,
  modelToBytes,
} from 'ortholearn';
import { afterEach, assert, beforeEach, describe, expect, it, vi } from 'vitest';
import { errorWith, expectClose, randomMatrix } from '../support/matrices.ts';
import { linearModel, softmaxHead } from '../support/tfjs-head.js';

const CORNERS = [
  [2, 2],
  [-2, 2],
  [2, -2],
  [-2, -2],
];
const X = randomMatrix(24, 2)
  .to2DArray()
  .map((noise, row) => noise.map((value, j) => CORNERS[row % 4][j] + value / 4));
const CLASSES = X.map((_, row) => ['ne', 'nw', 'se', 'sw'][row % 4]);
const TAGS = X.map((_, row) => [['east', 'north'], ['north'], ['east'], []][row % 4]);

const head = (build = softmaxHead, options = {}) => new TfjsClassifier({ build, epochs: 5, ...options });
const headWith = (modelOptions, options = {}) =>
  head((inputs, outputs) => linearModel(inputs, outputs, modelOptions()), options);

/** A head that shows `watch` each batch before it trains on it. */
function watchedHead(watch, options) {
  return head((inputs, outputs) => {
    const model = softmaxHead(inputs, outputs);
    const train = model.trainOnBatch.bind(model);
    model.trainOnBatch = (x, y) => {
      watch(x.arraySync(), y.arraySync());
      return train(x, y);
    };
    return model;
  }, options);
}

// Every test here also shows that no tensor is left when its last promise settles.
const memory = () => [tf.memory().numTensors, tf.memory().numDataBuffers];
let before;
beforeEach(() => void (before = memory()));
afterEach(() => assert.deepEqual(memory(), before, 'The counts of tensors and buffers changed'));

describe('TfjsClassifier learns', () => {
  it('the step of gradient descent that is worked out here', async () => {
    // From zero, both probabilities are 1/2. The mean of (y − p) x is ±1/2, so at x = 1 the logits differ by 1.
    const model = headWith(() => ({ optimizer: tf.train.sgd(1) }), { epochs: 1 });
    await model.fit([[-1], [1]], ['a', 'b']);
    expectClose(model.predictProba([[1]]), [1 / (1 + Math.E), Math.E / (1 + Math.E)], 1e-6);
  });

  it.each(['categoricalCrossentropy', 'sparseCategoricalCrossentropy'])('classes by %s', async (loss) => {
    const model = await headWith(() => ({ loss, metrics: ['accuracy'] })).fit(X, CLASSES);
    expect(model.classes).toEqual(['ne', 'nw', 'se', 'sw']);
    expect(model.predict(X)).toEqual(CLASSES);
    expect(await model.predictAsync(X)).toEqual(CLASSES);
  });

  it('tag lists and label matrices, and predicts in the same form', async () => {
    const model = headWith(() => ({ activation: 'sigmoid' }));
    expect((await model.fit(X, TAGS)).predict(X)).toEqual(TAGS);
    expect(model.classes).toEqual(['east', 'north']);
    const labels = X.map((row) => row.map((value) => Number(value > 0)));
    expect((await model.fit(X, labels)).predict(X).to2DArray()).toEqual(labels);
    expect(model.classes).toBeUndefined();
  });

  it.each(['sgd', 'momentum', 'adagrad', 'adadelta', 'adam', 'adamax', 'rmsprop'])('by %s', async (name) => {
    const model = headWith(() => ({ optimizer: tf.train[name](0.1, 0.9) }));
    expect((await model.fit(X, CLASSES)).predict(CORNERS)).toEqual(['ne', 'nw', 'se', 'sw']);
  });

  it('from every row once in each epoch, beside its own label, in an order that the seed sets', async () => {
    const numbered = X.map((_, row) => [row]);
    const batchesOf = async (options) => {
      const batches: number[][] = [];
      const watch = (x, y) => {
        expect(y.map((row) => row.indexOf(1))).toEqual(x.map(([row]) => row % 4));
        batches.push(x.flat());
      };
      await watchedHead(watch, { epochs: 2, ...options }).fit(numbered, CLASSES);
      return batches;
    };
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 5, max: 30 }), fc.nat(), async (batchSize, seed) => {
        const batches = await batchesOf({ batchSize, seed });
        expect(batches).toHaveLength(2 * Math.ceil(24 / batchSize));
        const epochs = [batches.flat().slice(0, 24), batches.flat().slice(24)];
        for (const rows of epochs) expect(rows.toSorted((a, b) => a - b)).toEqual(numbered.flat());
        expect(epochs[0]).not.toEqual(epochs[1]);
        expect(await batchesOf({ batchSize, seed })).toEqual(batches);
        expect(await batchesOf({ batchSize, seed: seed + 1 })).not.toEqual(batches);
      }),
      { seed: 1, numRuns: 4 },
    );
  });

  it('from the rows as they were when fit was called', async () => {
    const changing = new DenseMatrix(24, 2, Float64Array.from(X.flat()));
    const fitting = head().fit(changing, CLASSES);
    changing.data.fill(0);
    expect((await fitting).predict(X)).toEqual(CLASSES);
  });

  it('two models at once as it does one by one', async () => {
    const fit = (seed) => head(softmaxHead, { seed, batchSize: 8 }).fit(X, CLASSES);
    const together = await Promise.all([fit(1), fit(2)]);
    const apart = [await fit(1), await fit(2)];
    expect(together.map((model) => model.predictProba(X))).toEqual(
      apart.map((model) => model.predictProba(X)),
    );
  });

  it('with a loss that uses a tensor made in build', async () => {
    const model = headWith(() => {
      const weights = tf.tensor1d([1, 2, 1, 2]);
      return { loss: (truth, scores) => tf.neg(tf.sum(tf.mul(tf.mul(truth, weights), tf.log(scores)), 1)) };
    });
    expect((await model.fit(X, CLASSES)).predict(X)).toEqual(CLASSES);
  });

  it('over a frozen layer made outside build, which it leaves alive', async () => {
    const base = tfl.layers.dense({ units: 2, kernelInitializer: 'identity', trainable: false });
    base.apply(tfl.input({ shape: [2] }));
    const model = head((inputs, units) => {
      const input = tfl.input({ shape: [inputs] });
      const top = tfl.layers.dense({ units, activation: 'softmax', kernelInitializer: 'zeros' });
      const built = tfl.model({ inputs: input, outputs: top.apply(base.apply(input)) });
      built.compile({ optimizer: 'adam', loss: 'categoricalCrossentropy' });
      return built;
    });
    expect((await model.fit(X, CLASSES)).predict(X)).toEqual(CLASSES);
    expect(base.getWeights()[0].arraySync().flat()).toEqual([1, 0, 0, 1]);
    tf.dispose(base.getWeights());
  });
});

describe('a fitted TfjsClassifier', () => {
  it('gives a row the same scores in any batch, by either method, and as a tensor for a tensor', async () => {
    const model = await head().fit(X, CLASSES);
    const many = Array.from({ length: 25 }, () => X).flat();
    const expected = Array.from({ length: 25 }, () => model.predictProba(X).to2DArray()).flat();
    expectClose(model.predictProba(many), expected, 0);
    const input = tf.tensor2d(many);
    const output = await model.predictProbaAsync(input);
    expectClose(output.arraySync(), expected, 0);
    tf.dispose([input, output]);
  });

  it('predicts with the statistics that batch normalisation learned', async () => {
    const build = (inputs, units) => {
      const model = tfl.sequential();
      model.add(tfl.layers.batchNormalization({ inputShape: [inputs], momentum: 0 }));
      model.add(tfl.layers.dense({ units, activation: 'softmax', kernelInitializer: 'zeros' }));
      model.compile({ optimizer: tf.train.sgd(0.1), loss: 'categoricalCrossentropy' });
      return model;
    };
    const shifted = X.map((row) => row.map((value) => value + 100));
    expect((await head(build).fit(shifted, CLASSES)).predict(shifted)).toEqual(CLASSES);
  });

  it('clones unfitted, and saves only once build is registered', async () => {
    const model = await head().fit(X, CLASSES);
    expect(() => model.clone().predict(X)).toThrow(errorWith('NOT_FITTED'));
    expect((await modelFromBytes(modelToBytes(model))).predict(X)).toEqual(CLASSES);
    const unregistered = await headWith(() => ({})).fit(X, CLASSES);
    expect(() => modelToBytes(unregistered)).toThrow(errorWith('UNKNOWN_STEP', /register/));
  });
});

describe('TfjsClassifier in a pipeline', () => {
  const pipelineOf = (last) =>
    new Pipeline([
      ['scale', new StandardScaler()],
      ['head', last],
    ]);
  const searchOf = (last, options = {}) =>
    new GridSearch({ estimator: pipelineOf(last), grid: { head__epochs: [1, 3] }, cv: 2, ...options });

  it('is refused by fit before it builds anything, and fitted by fitAsync', async () => {
    const build = vi.fn(softmaxHead);
    const pipeline = pipelineOf(head(build));
    expect(() => pipeline.fit(X, CLASSES)).toThrow(errorWith('CONTRACT_VIOLATION', /Call fitAsync/));
    expect(() => checkEstimator(head(build))).toThrow(
      errorWith('CONTRACT_VIOLATION', /synchronous steps only/),
    );
    expect(build).not.toHaveBeenCalled();
    await pipeline.fitAsync(X, CLASSES);
    expect([pipeline.predict(X), await pipeline.predictAsync(X)]).toEqual([CLASSES, CLASSES]);
  });

  it('is searched to the same result on threads', async () => {
    const here = await searchOf(head()).fit(X, CLASSES);
    const there = await searchOf(head(), { workers: 2 }).fit(X, CLASSES);
    expect(here.predict(X)).toEqual(CLASSES);
    expect([there.bestScore, there.predictProba(X)]).toEqual([here.bestScore, here.predictProba(X)]);
  });

  it('is searched on tag lists', async () => {
    const search = await searchOf(headWith(() => ({ activation: 'sigmoid' }), { batchSize: 4 })).fit(X, TAGS);
    expect(await search.predictAsync(CORNERS)).toEqual(TAGS.slice(0, 4));
  });

  it('stops at the next batch when an event aborts the search', async () => {
    const controller = new AbortController();
    let batches = 0;
    const watch = () => ++batches === 3 && setImmediate(() => controller.abort());
    const search = searchOf(watchedHead(watch, { batchSize: 1 }), { signal: controller.signal });
    expect(await search.fit(X, CLASSES).catch(({ code }) => [code, batches, memory()])).toEqual([
      'ABORTED',
      3,
      before,
    ]);
  });
});

describe('TfjsClassifier fails cleanly', () => {
  const uncompiled = (inputs, units) =>
    tfl.sequential({ layers: [tfl.layers.dense({ inputShape: [inputs], units })] });

  it.each([
    ['a model that is not compiled', uncompiled, /compiled model/],
    ['too few outputs', (inputs) => softmaxHead(inputs, 3), /4 outputs.*\[3\]/],
    ['too many inputs', (_, outputs) => softmaxHead(5, outputs), /2 inputs.*\[5\]/],
    ['no model', (inputs, outputs) => void softmaxHead(inputs, outputs), /model, but gave undefined/],
    ['a promise', (inputs, outputs) => Promise.resolve(softmaxHead(inputs, outputs)), /gave a promise/],
  ])('when build gives %s', async (_, build, message) => {
    await expect(head(build).fit(X, CLASSES)).rejects.toThrow(errorWith('CONTRACT_VIOLATION', message));
  });

  it('when the outputs are no probabilities', async () => {
    const build = (inputs, outputs) => {
      const model = linearModel(inputs, outputs, { activation: 'linear' });
      model.setWeights([tf.ones([inputs, outputs]), tf.zeros([outputs])]);
      return model;
    };
    await expect(head(build).fit(X, CLASSES)).rejects.toThrow(errorWith('CONTRACT_VIOLATION', /'softmax'/));
  });

  it('when build gives a model or an optimiser that it did not make', async () => {
    const model = softmaxHead(2, 4);
    await expect(head(() => model).fit(X, CLASSES)).rejects.toThrow(
      errorWith('CONTRACT_VIOLATION', /new model/),
    );
    model.dispose();
    const sharing = await headWith(() => ({ optimizer: model.optimizer })).fit(X, CLASSES);
    expect(() => sharing.predict(X)).toThrow(errorWith('CONTRACT_VIOLATION', /new optimiser/));
  });

  it('when build gives other layers than it did for the fit', async () => {
    let useBias = true;
    const model = await head((inputs, units) => {
      const layer = tfl.layers.dense({ inputShape: [inputs], units, useBias, activation: 'softmax' });
      const built = tfl.sequential({ layers: [layer] });
      built.compile({ optimizer: 'sgd', loss: 'categoricalCrossentropy' });
      return built;
    }).fit(X, CLASSES);
    useBias = false;
    expect(() => model.predict(X)).toThrow(errorWith('CONTRACT_VIOLATION', /same layers/));
  });

  it('when build throws midway', async () => {
    const model = headWith(() => ({ optimizer: tf.train.momentum(0.1, 0.9), loss: 'misspelt' }));
    await expect(model.fit(X, CLASSES)).rejects.toThrow(/misspelt/);
  });

  it.each([
    ['the loss', () => tf.util.assert(false, () => 'Broken.')],
    [
      'a gradient',
      tf.customGrad((x) => ({ value: tf.clone(x), gradFunc: () => tf.util.assert(false, () => 'Broken.') })),
    ],
  ])('when %s throws in mid-training', async (_, breakAt) => {
    let steps = 0;
    const loss = (truth, scores) => tf.losses.meanSquaredError(truth, ++steps < 3 ? scores : breakAt(scores));
    await expect(headWith(() => ({ loss, metrics: ['mse'] })).fit(X, CLASSES)).rejects.toThrow('Broken.');
  });

  it.each([
    [1, /weights are no longer finite/],
    [3, /loss was NaN in epoch 2/],
  ])('when training diverges within %i epochs, and keeps its earlier fit', async (epochs, message) => {
    const model = await headWith(() => ({ optimizer: tf.train.sgd(1e10) }), { epochs }).fit(X, CLASSES);
    const huge = X.map((row) => row.map((value) => value * 1e35));
    await expect(model.fit(huge, CLASSES)).rejects.toThrow(errorWith('NUMERICAL_FAILURE', message));
    expect(model.predict(X)).toEqual(CLASSES);
  });

  it('when a row to predict is beyond float32', async () => {
    const model = await head().fit(X, CLASSES);
    expect(() => model.predict([[1e39, 0]])).toThrow(errorWith('NUMERICAL_FAILURE', /float32/));
  });

  it('on input that breaks the contract', async () => {
    await expect(head().fit(X, CLASSES.slice(1))).rejects.toThrow(errorWith('SHAPE_MISMATCH'));
    await expect(head().fit(X, X)).rejects.toThrow(errorWith('INVALID_LABELS', /0 or 1/));
    await expect((await head().fit(X, CLASSES)).predictAsync([[1]])).rejects.toThrow(
      errorWith('SHAPE_MISMATCH'),
    );
  });
});
