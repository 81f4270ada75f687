// A user's tfjs-layers model, as workers and saved models find it.
import '@tensorflow/tfjs-backend-cpu';
import * as tf from '@tensorflow/tfjs-core';
import { layers, sequential } from '@tensorflow/tfjs-layers';
import { register } from 'ortholearn';

// Silences the cpu backend's advice to install tfjs-node.
tf.enableProdMode();

/** One dense layer that starts at zero, so that its training repeats exactly. */
export function linearModel(inputs, units, { activation = 'softmax', ...compileOptions } = {}) {
  const model = sequential();
  model.add(layers.dense({ inputShape: [inputs], units, activation, kernelInitializer: 'zeros' }));
  const loss = activation === 'sigmoid' ? 'binaryCrossentropy' : 'categoricalCrossentropy';
  model.compile({ loss, ...compileOptions, optimizer: compileOptions.optimizer ?? tf.train.adam(0.1) });
  return model;
}

export const softmaxHead = (inputs, outputs) => linearModel(inputs, outputs);
register(softmaxHead, { module: import.meta.url });
