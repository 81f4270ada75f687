// Takes embeddings of the same images from two tfjs models, fuses them, and classifies the result.
// The models are small and untrained so that nothing is downloaded; yours go in their place.
import * as tf from '@tensorflow/tfjs-core';
import { layers, initializers, sequential } from '@tensorflow/tfjs-layers';
import {
  KNeighborsClassifier,
  Normalizer,
  Pipeline,
  RCOMCCA,
  accuracy,
  setBackend,
  trainTestSplit,
} from 'ortholearn';
import { loadDigits } from './support/digits.js';

await setBackend('tfjs');

function convolutionalModel(kernelSize, seed) {
  const kernelInitializer = initializers.heNormal({ seed });
  return sequential({
    layers: [
      layers.conv2d({
        inputShape: [28, 28, 1],
        filters: 8,
        kernelSize,
        padding: 'same',
        activation: 'relu',
        kernelInitializer,
      }),
      layers.averagePooling2d({ poolSize: 7 }),
      layers.flatten(),
    ],
  });
}

const { images, labels } = loadDigits(100);
const pixels = tf.tensor(images.flat(), [images.length, 28, 28, 1]);
const embeddings = {
  fine: convolutionalModel(3, 1).predict(pixels),
  coarse: convolutionalModel(7, 2).predict(pixels),
};
const { XTrain, XTest, YTrain, YTest } = trainTestSplit(embeddings, labels, { stratify: true });

const model = new Pipeline([
  ['normalise', new Normalizer()],
  ['fuse', new RCOMCCA({ nComponents: 20, ridge: 10, balance: true })],
  ['knn', new KNeighborsClassifier()],
]).fit(XTrain, YTrain);
console.log('Accuracy from 40 features:', accuracy(YTest, model.predict(XTest)).toFixed(3));
