import type { Tensor2D } from '@tensorflow/tfjs-core';
import type { Backend, ProductOptions } from '../backend.ts';
import { multiplyInBlocks } from '../blocked-product.ts';
import { DenseMatrix } from '../dense-matrix.ts';
import { hasExtremeScales } from '../extreme-scales.ts';
import { transpose } from '../reshape.ts';
import { simdBackend } from '../simd/simd-backend.ts';
import { magnitudeOf } from '../unit-scale.ts';
import { requireWorkingEngine } from './check-engine.ts';
import { tensorOf, tensorProduct } from './tensors.ts';

/** Also the longest float32 sum: blocks are added up in float64. */
const BLOCK_SIZE = 1024;

function toUnitTensor({ rows, columns, data }: DenseMatrix, magnitude: number): Tensor2D {
  const values = new Float32Array(data.length);
  for (let i = 0; i < data.length; i++) values[i] = data[i] / magnitude;
  return tensorOf(values, rows, columns);
}

function multiplyBlocks(a: DenseMatrix, b: DenseMatrix, options: ProductOptions): DenseMatrix {
  // matMul's own transpose flags put the wasm backend on a path ten times slower.
  const left = options.transposeA ? transpose(a) : a;
  const right = options.transposeB ? transpose(b) : b;
  const [leftMagnitude, rightMagnitude] = [magnitudeOf(left), magnitudeOf(right)];
  const product = new DenseMatrix(left.rows, right.columns);
  const values = tensorProduct(() => [
    toUnitTensor(left, leftMagnitude),
    toUnitTensor(right, rightMagnitude),
  ]);
  for (let i = 0; i < values.length; i++) product.data[i] = values[i] * leftMagnitude * rightMagnitude;
  return product;
}

/** Products over the samples as tensor operations. tfjs has no float64 or eigensolver, so the rest is simd's. */
export const tfjsBackend: Backend = {
  ...simdBackend,
  name: 'tfjs',
  dataEpsilon: 2 ** -23,
  multiplyData(a, b, options = {}) {
    // Float32 would lose the smaller columns altogether.
    if ([...new Set([a, b])].some(hasExtremeScales)) return simdBackend.multiply(a, b, options);
    try {
      return multiplyInBlocks(a, b, options, BLOCK_SIZE, multiplyBlocks);
    } catch (error) {
      // Tensor input arrives on an engine that `setBackend` has never tried.
      requireWorkingEngine();
      throw error;
    }
  },
};
