// A small tfjs-layers network as the last step of a pipeline, trained on OCCA's embedding of digits.
import * as tf from '@tensorflow/tfjs-core';
import { initializers, layers, sequential } from '@tensorflow/tfjs-layers';
import {
  OCCA,
  Pipeline,
  StandardScaler,
  TfjsClassifier,
  accuracy,
  setBackend,
  trainTestSplit,
} from 'ortholearn';
import { loadDigits } from './support/digits.js';

await setBackend('tfjs');

// Called for each fit and each prediction, so it makes everything anew, the optimiser too.
function build(inputs, outputs) {
  const kernelInitializer = initializers.glorotUniform({ seed: 1 });
  const model = sequential({
    layers: [
      layers.dense({ inputShape: [inputs], units: 32, activation: 'relu', kernelInitializer }),
      layers.dense({ units: outputs, activation: 'softmax', kernelInitializer }),
    ],
  });
  model.compile({ optimizer: tf.train.adam(0.01), loss: 'categoricalCrossentropy' });
  return model;
}

const { images, labels } = loadDigits(150);
const { XTrain, XTest, YTrain, YTest } = trainTestSplit(images, labels, { stratify: true });

// Training is asynchronous, so the pipeline is fitted by fitAsync.
const model = await new Pipeline([
  ['occa', new OCCA({ ridge: 1 })],
  ['scale', new StandardScaler()],
  ['head', new TfjsClassifier({ build, epochs: 10, batchSize: 64 })],
]).fitAsync(XTrain, YTrain);

console.log('Accuracy on held-out rows:', accuracy(YTest, await model.predictAsync(XTest)).toFixed(3));
console.log('Tensors left:', tf.memory().numTensors);
