import type { ProductOptions } from '../backend.ts';
import { type ProductShape, mirrorLowerTriangle, productShape } from '../blocked-product.ts';
import { DenseMatrix } from '../dense-matrix.ts';
import { keptProduct } from './kept.ts';
import { type Workspace, withWorkspace } from './workspace.ts';

/** Products go through in blocks of about this side, so their size is not bound by WebAssembly's memory. */
const BLOCK_SIZE = 1024;
/** A pass over memory takes about as long, for each entry, as this many multiplications in a product. */
const WORK_OF_A_PASS = 5;

/** A thin block may be longer. It stays a multiple of the kernel's run of terms, so that blocks change no sum. */
const sideBeside = (other: number): number => BLOCK_SIZE * Math.max(1, Math.floor(BLOCK_SIZE / other / 2));

/** A factor of a product. `means` is taken off each of its rows as they go to the kernel. */
interface Factor {
  matrix: DenseMatrix;
  means: Float64Array | undefined;
  isTransposed: boolean;
}

/** Puts a block of the factor, as it enters the product, at `at`. Its entries keep the order in which they are stored. */
function putFactor(
  space: Workspace,
  at: number,
  { matrix, means, isTransposed }: Factor,
  [row, column, height, width]: [number, number, number, number],
  spare: number,
): void {
  if (isTransposed) [row, column, height, width] = [column, row, width, height];
  space.putBlock(at, matrix, row, column, height, width);
  if (!means) return;
  space.heap.set(means.subarray(column, column + width), spare);
  space.inRanges(height, 16, WORK_OF_A_PASS * height * width, (start, end) => [
    'subtractFromRows',
    end - start,
    width,
    at + start * width,
    spare,
  ]);
}

function fillProduct(
  space: Workspace,
  product: DenseMatrix,
  [a, b]: [Factor, Factor],
  { m, n, k, isSymmetric }: ProductShape,
  [height, depth, width]: number[],
): void {
  const left = space.reserve(height * depth);
  const right = space.reserve(depth * width);
  const result = space.reserve(height * width);
  const spare = space.reserve(height + depth + width);
  for (let i = 0; i < m; i += height) {
    for (let j = 0; j < (isSymmetric ? i + 1 : n); j += width) {
      const rows = Math.min(height, m - i);
      const columns = Math.min(width, n - j);
      const isTriangle = isSymmetric && i === j;
      space.heap.fill(0, result, result + rows * columns);
      for (let p = 0; p < k; p += depth) {
        const terms = Math.min(depth, k - p);
        putFactor(space, left, a, [i, p, rows, terms], spare);
        if (!isTriangle) putFactor(space, right, b, [p, j, terms, columns], spare);
        // prettier-ignore
        space.gemm(
          rows, columns, terms, 1,
          left, a.isTransposed ? 1 : terms, a.isTransposed ? rows : 1,
          isTriangle ? left : right, b.isTransposed ? 1 : columns, b.isTransposed ? terms : 1,
          result, columns, isTriangle,
        );
      }
      space.takeBlock(result, product, i, j, rows, columns);
    }
  }
}

/** The product of A and B, each with its means, if given, taken off its rows. No centred copy is made. */
export function multiplyCentred(
  a: DenseMatrix,
  aMeans: Float64Array | undefined,
  b: DenseMatrix,
  bMeans: Float64Array | undefined,
  options: ProductOptions = {},
): DenseMatrix {
  const shape = productShape(a, b, options);
  shape.isSymmetric &&= aMeans === bMeans;
  const { m, n, k, isSymmetric } = shape;
  const width = Math.min(n, BLOCK_SIZE);
  const height = Math.min(m, isSymmetric ? BLOCK_SIZE : sideBeside(Math.max(n, k)));
  const depth = Math.min(k, sideBeside(Math.max(m, n)));
  const product = new DenseMatrix(m, n);
  const factors: [Factor, Factor] = [
    { matrix: a, means: aMeans, isTransposed: options.transposeA === true },
    { matrix: b, means: bMeans, isTransposed: options.transposeB === true },
  ];
  withWorkspace(height * depth + depth * width + height * width + height + depth + width, (space) =>
    fillProduct(space, product, factors, shape, [height, depth, width]),
  );
  return isSymmetric ? mirrorLowerTriangle(product) : product;
}

export function multiply(a: DenseMatrix, b: DenseMatrix, options: ProductOptions = {}): DenseMatrix {
  const kept = options.transposeB ? undefined : keptProduct(a, b, options.transposeA === true);
  return kept ?? multiplyCentred(a, undefined, b, undefined, options);
}
