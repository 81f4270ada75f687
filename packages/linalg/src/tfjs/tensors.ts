import type * as tfjs from '@tensorflow/tfjs-core';
import { OrtholearnError } from '../errors.ts';
import { loadPackage } from '../platform.ts';
import { type Matrix, isMatrix, toDense } from '../reshape.ts';

type Engine = ReturnType<typeof tfjs.engine>;

const loadedEngine = (): Engine | undefined => (globalThis as { _tfengine?: Engine })._tfengine;

/**
 * The engine that every copy of tfjs in a program shares. Going through it, and not through an import, keeps
 * tfjs out of bundles that do not use it, and leaves its global state alone until it is needed.
 */
export function tfjsEngine(): Engine {
  try {
    if (!loadedEngine()) loadPackage('@tensorflow/tfjs-core');
  } catch (cause) {
    throw new OrtholearnError(
      'BACKEND_UNAVAILABLE',
      "tfjs is not loaded. Install and import '@tensorflow/tfjs-core'.",
      { cause },
    );
  }
  return loadedEngine() as Engine;
}

/** Tells a tensor by its shape, without loading tfjs. */
export function isTensor(value: unknown): value is tfjs.Tensor {
  return typeof value === 'object' && value !== null && 'dataSync' in value && 'shape' in value;
}

export function tensorOf(values: Float32Array, rows: number, columns: number): tfjs.Tensor2D {
  return tfjsEngine().makeTensor(values, [rows, columns], 'float32') as tfjs.Tensor2D;
}

export function toTensor(matrix: Matrix): tfjs.Tensor2D {
  return tensorOf(new Float32Array(toDense(matrix).data), matrix.rows, matrix.columns);
}

/** The values of a product of two tensors, which `makeOperands` makes and which are then disposed of. */
export function tensorProduct(makeOperands: () => [tfjs.Tensor2D, tfjs.Tensor2D]): Float32Array {
  const engine = tfjsEngine();
  // `tidy` looks for tensors in what it is given back, number by number, which takes longer than the product.
  let values!: Float32Array;
  engine.tidy(() => {
    const [a, b] = makeOperands();
    values = engine
      .runKernel<tfjs.Tensor2D>('BatchMatMul', { a, b }, { transposeA: false, transposeB: false })
      .dataSync<'float32'>();
  });
  return values;
}

/** Disposes of a tensor, or of those in a list or a record, as rows or views. */
export function disposeTensors(value: unknown, depth = 2): void {
  if (isTensor(value)) value.dispose();
  else if (
    depth > 0 &&
    typeof value === 'object' &&
    value !== null &&
    !ArrayBuffer.isView(value) &&
    !isMatrix(value)
  ) {
    // A row of numbers holds none, and there may be millions of those.
    if (Array.isArray(value) && typeof value[0] !== 'object') return;
    for (const part of Object.values(value)) disposeTensors(part, depth - 1);
  }
}
