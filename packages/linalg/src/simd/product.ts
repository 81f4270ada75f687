import type { ProductOptions } from '../backend.ts';
import { mirrorLowerTriangle, productShape } from '../blocked-product.ts';
import { DenseMatrix } from '../dense-matrix.ts';
import { keptProduct } from './kept.ts';
import { withWorkspace } from './workspace.ts';

/** Products go through in blocks of about this side, so their size is not bound by WebAssembly's memory. */
const BLOCK_SIZE = 1024;

/** A thin block may be longer. It stays a multiple of the kernel's run of terms, so that blocks change no sum. */
const sideBeside = (other: number): number => BLOCK_SIZE * Math.max(1, Math.floor(BLOCK_SIZE / other / 2));

export function multiply(a: DenseMatrix, b: DenseMatrix, options: ProductOptions = {}): DenseMatrix {
  const { m, n, k, isSymmetric } = productShape(a, b, options);
  const { transposeA, transposeB } = options;
  const quick = transposeB ? undefined : keptProduct(a, b, transposeA === true);
  if (quick) return quick;
  const width = Math.min(n, BLOCK_SIZE);
  const height = Math.min(m, isSymmetric ? BLOCK_SIZE : sideBeside(Math.max(n, k)));
  const depth = Math.min(k, sideBeside(Math.max(m, n)));
  const product = new DenseMatrix(m, n);

  withWorkspace(height * depth + depth * width + height * width, (space) => {
    const [left, spare, result] = [
      space.reserve(height * depth),
      space.reserve(depth * width),
      space.reserve(height * width),
    ];
    for (let i = 0; i < m; i += height) {
      for (let j = 0; j < (isSymmetric ? i + 1 : n); j += width) {
        const [rows, columns] = [Math.min(height, m - i), Math.min(width, n - j)];
        const isTriangle = isSymmetric && i === j;
        space.heap.fill(0, result, result + rows * columns);
        for (let p = 0; p < k; p += depth) {
          const terms = Math.min(depth, k - p);
          if (transposeA) space.putBlock(left, a, p, i, terms, rows);
          else space.putBlock(left, a, i, p, rows, terms);
          if (!isTriangle && transposeB) space.putBlock(spare, b, j, p, columns, terms);
          else if (!isTriangle) space.putBlock(spare, b, p, j, terms, columns);
          // prettier-ignore
          space.gemm(
            rows, columns, terms, 1,
            left, transposeA ? 1 : terms, transposeA ? rows : 1,
            isTriangle ? left : spare, transposeB ? 1 : columns, transposeB ? terms : 1,
            result, columns, isTriangle,
          );
        }
        space.takeBlock(result, product, i, j, rows, columns);
      }
    }
  });
  return isSymmetric ? mirrorLowerTriangle(product) : product;
}
