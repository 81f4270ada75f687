// Tensors in, tensors out. Yours are never disposed; dispose of the results when you are done with them.
import * as tf from '@tensorflow/tfjs-core';
import { MLkNN, OCCA, Pipeline, hammingLoss, setBackend } from 'ortholearn';

console.log('Backend:', await setBackend('tfjs'));

const X = tf.randomNormal([600, 20], 0, 1, 'float32', 1);
const Y = tf.tidy(() => tf.cast(tf.greater(tf.slice(X, [0, 0], [600, 3]), 0), 'float32'));

const model = new Pipeline([
  ['occa', new OCCA()],
  ['knn', new MLkNN()],
]).fit(X, Y);
const predicted = model.predict(X);
console.log('Shape:', predicted.shape.join(' × '));
console.log('Hamming loss:', hammingLoss(Y, predicted).toFixed(3));

tf.dispose([X, Y, predicted]);
console.log('Tensors left:', tf.memory().numTensors);
