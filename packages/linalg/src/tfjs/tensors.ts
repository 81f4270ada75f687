import { createRequire } from 'node:module';
import type * as tfjs from '@tensorflow/tfjs-core';
import { type Matrix, toDense } from '../reshape.ts';

let loaded: typeof tfjs | undefined;

/** Loaded on first use, so that importing ortholearn leaves tfjs's global state alone. */
export function tensorflow(): typeof tfjs {
  return (loaded ??= createRequire(import.meta.url)('@tensorflow/tfjs-core') as typeof tfjs);
}

/** Tells a tensor by its shape, without loading tfjs. */
export function isTensor(value: unknown): value is tfjs.Tensor {
  return typeof value === 'object' && value !== null && 'dataSync' in value && 'shape' in value;
}

export function toTensor(matrix: Matrix): tfjs.Tensor2D {
  return tensorflow().tensor2d(new Float32Array(toDense(matrix).data), [matrix.rows, matrix.columns]);
}
