import type { ProductOptions } from './backend.ts';
import { DenseMatrix } from './dense-matrix.ts';
import { OrtholearnError } from './errors.ts';

export interface ProductShape {
  /** The product is m × n, summed over k. */
  m: number;
  n: number;
  k: number;
  /** AᵀA or AAᵀ, of which one triangle is enough. */
  isSymmetric: boolean;
}

export function productShape(
  a: DenseMatrix,
  b: DenseMatrix,
  { transposeA = false, transposeB = false }: ProductOptions,
): ProductShape {
  const [m, k] = transposeA ? [a.columns, a.rows] : [a.rows, a.columns];
  const [inner, n] = transposeB ? [b.columns, b.rows] : [b.rows, b.columns];
  if (k !== inner)
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `Cannot multiply a ${m} × ${k} matrix by a ${inner} × ${n} one.`,
    );
  return { m, n, k, isSymmetric: a === b && transposeA !== transposeB };
}

export function mirrorLowerTriangle(matrix: DenseMatrix): DenseMatrix {
  const { rows: n, data } = matrix;
  for (let start = 0; start < n; start += 16) {
    const end = Math.min(n, start + 16);
    for (let j = 0; j < end; j++)
      for (let i = Math.max(start, j + 1); i < end; i++) data[j * n + i] = data[i * n + j];
  }
  return matrix;
}

function blockOf(matrix: DenseMatrix, row: number, column: number, size: number): DenseMatrix {
  const rows = Math.min(size, matrix.rows - row);
  const columns = Math.min(size, matrix.columns - column);
  if (columns === matrix.columns)
    return new DenseMatrix(rows, columns, matrix.data.subarray(row * columns, (row + rows) * columns));
  const block = new DenseMatrix(rows, columns);
  for (let i = 0, from = row * matrix.columns + column; i < rows; i++, from += matrix.columns) {
    block.data.set(matrix.data.subarray(from, from + columns), i * columns);
  }
  return block;
}

/** A product of any size from products of blocks at most `size` square, summed in float64. */
export function multiplyInBlocks(
  a: DenseMatrix,
  b: DenseMatrix,
  options: ProductOptions,
  size: number,
  multiplyBlocks: (a: DenseMatrix, b: DenseMatrix, options: ProductOptions) => DenseMatrix,
): DenseMatrix {
  const { m, n, k, isSymmetric } = productShape(a, b, options);
  const product = new DenseMatrix(m, n);
  for (let i = 0; i < m; i += size) {
    for (let p = 0; p < k; p += size) {
      const left = options.transposeA ? blockOf(a, p, i, size) : blockOf(a, i, p, size);
      for (let j = 0; j < (isSymmetric ? i + 1 : n); j += size) {
        const right =
          isSymmetric && i === j
            ? left
            : options.transposeB
              ? blockOf(b, j, p, size)
              : blockOf(b, p, j, size);
        addBlock(product, i, j, multiplyBlocks(left, right, options));
      }
    }
  }
  return isSymmetric ? mirrorLowerTriangle(product) : product;
}

function addBlock({ data, columns }: DenseMatrix, row: number, column: number, block: DenseMatrix): void {
  for (let i = 0, from = 0; i < block.rows; i++) {
    for (let j = 0, to = (row + i) * columns + column; j < block.columns; j++)
      data[to++] += block.data[from++];
  }
}
