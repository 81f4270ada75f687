import * as tf from '@tensorflow/tfjs-core';
import { OCCA, setBackend } from 'ortholearn';

console.log(await setBackend('tfjs')); // 'tfjs:wasm', unless you chose a backend or have tfjs-node
const X = tf.randomNormal([200, 10]);
const Y = tf.slice(X, [0, 0], [200, 3]);
const embedding: tf.Tensor2D = new OCCA({ nComponents: 2 }).fitTransform(X, Y);
tf.dispose([X, Y, embedding]);
