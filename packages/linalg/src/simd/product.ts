import type { ProductOptions } from '../backend.ts';
import { mirrorLowerTriangle, multiplyInBlocks, productShape } from '../blocked-product.ts';
import type { DenseMatrix } from '../dense-matrix.ts';
import { withWorkspace } from './workspace.ts';

/** Larger products go through in blocks, so their size is not bound by WebAssembly's memory. */
export const BLOCK_SIZE = 1024;

export function multiply(a: DenseMatrix, b: DenseMatrix, options: ProductOptions = {}): DenseMatrix {
  const { m, n, k, isSymmetric } = productShape(a, b, options);
  const floats = m * k + k * n + m * n;
  if (floats > 3 * BLOCK_SIZE ** 2) return multiplyInBlocks(a, b, options, BLOCK_SIZE, multiply);

  return withWorkspace(floats, (space) => {
    const left = space.put(a.data);
    const right = a === b ? left : space.put(b.data);
    const result = space.zeros(m * n);
    const [aRow, aColumn] = options.transposeA ? [1, m] : [k, 1];
    const [bRow, bColumn] = options.transposeB ? [1, k] : [n, 1];
    space.kernels.gemm(m, n, k, 1, left, aRow, aColumn, right, bRow, bColumn, result, n, isSymmetric);
    const product = space.take(result, m, n);
    return isSymmetric ? mirrorLowerTriangle(product) : product;
  });
}
