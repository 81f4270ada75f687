import '@tensorflow/tfjs-backend-cpu';
import { Tensor, memory, tensor2d } from '@tensorflow/tfjs-core';
import { OCCA } from 'ortholearn';
import { sample } from './anywhere.js';

export function fitTensors() {
  const { X, Y } = sample();
  const [x, y] = [X, Y].map((matrix) => tensor2d(matrix.to2DArray()));
  const occa = new OCCA().fit(x, y);
  const embedding = occa.transform(x);
  return {
    correlation: occa.correlation,
    isTensor: embedding instanceof Tensor,
    tensors: memory().numTensors,
  };
}
