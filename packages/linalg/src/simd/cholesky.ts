// For A = L Lᵀ, the inverse R of the factor L, so that A⁻¹ = Rᵀ R. By halves, in 2n³/3 operations that
// nearly all go through the product kernel:
//
//   L₂₁ = A₂₁ R₁₁ᵀ      R₂₂ from A₂₂ − L₂₁ L₂₁ᵀ      R₂₁ = −R₂₂ L₂₁ R₁₁
import type { DenseMatrix } from '../dense-matrix.ts';
import { type Workspace, withWorkspace } from './workspace.ts';

const SMALLEST_HALVED = 24;
/** A triangular factor is multiplied in strips this wide, each of which stops at the diagonal. */
const STRIP = 96;

/** A block of a matrix in the workspace: where it starts, and the steps to the next row and column. */
interface Block {
  at: number;
  rowStride: number;
  columnStride: number;
}

const blockAt = (at: number, rowStride: number): Block => ({ at, rowStride, columnStride: 1 });
const flipped = ({ at, rowStride, columnStride }: Block): Block => ({
  at,
  rowStride: columnStride,
  columnStride: rowStride,
});
const from = (block: Block, row: number, column: number): Block => ({
  ...block,
  at: block.at + row * block.rowStride + column * block.columnStride,
});

/** C += factor × A B, where the sizes are m × k and k × n. */
function addProduct(
  space: Workspace,
  [m, k, n]: [number, number, number],
  factor: number,
  [a, b, c]: [Block, Block, Block],
  lowerOnly = false,
): void {
  // prettier-ignore
  space.gemm(m, n, k, factor, a.at, a.rowStride, a.columnStride, b.at, b.rowStride, b.columnStride, c.at, c.rowStride, lowerOnly);
}

function forEachStrip(size: number, visit: (start: number, width: number) => void): void {
  for (let start = 0; start < size; start += STRIP) visit(start, Math.min(STRIP, size - start));
}

function clear({ heap }: Workspace, block: Block, rows: number, columns: number): void {
  for (let row = 0, { at } = block; row < rows; row++, at += block.rowStride) heap.fill(0, at, at + columns);
}

/** Row by row: once R is known above row i, that row of L is R times A's, and R's own follows from it. */
function invertSmall({ heap }: Workspace, { at, rowStride }: Block, size: number, spare: number): boolean {
  for (let i = 0; i < size; i++) {
    const row = at + i * rowStride;
    let pivot = heap[row + i];
    for (let j = 0; j < i; j++) {
      let entry = 0;
      for (let p = 0; p <= j; p++) entry += heap[row + p] * heap[at + j * rowStride + p];
      heap[spare + j] = entry;
      pivot -= entry * entry;
    }
    if (!(pivot > 0)) return false;
    const inverse = 1 / Math.sqrt(pivot);
    for (let j = 0; j < i; j++) {
      let entry = 0;
      for (let p = j; p < i; p++) entry += heap[spare + p] * heap[at + p * rowStride + j];
      heap[row + j] = -inverse * entry;
    }
    heap[row + i] = inverse;
    for (let j = i + 1; j < size; j++) heap[row + j] = 0;
  }
  return true;
}

function invertInPlace(space: Workspace, first: Block, size: number, spare: number): boolean {
  if (size < SMALLEST_HALVED) return invertSmall(space, first, size, spare);
  const upper = 4 * Math.floor(size / 8);
  const lower = size - upper;
  const [below, second, copy] = [from(first, upper, 0), from(first, upper, upper), blockAt(spare, upper)];
  if (!invertInPlace(space, first, upper, spare)) return false;

  clear(space, copy, lower, upper);
  forEachStrip(upper, (j, width) =>
    addProduct(space, [lower, j + width, width], 1, [below, flipped(from(first, j, 0)), from(copy, 0, j)]),
  );
  addProduct(space, [lower, upper, lower], -1, [copy, flipped(copy), second], true);
  clear(space, below, lower, upper);
  forEachStrip(upper, (j, width) =>
    addProduct(space, [lower, upper - j, width], 1, [from(copy, 0, j), from(first, j, j), from(below, 0, j)]),
  );
  if (!invertInPlace(space, second, lower, spare)) return false;

  for (let row = 0, { at } = below; row < lower; row++, at += below.rowStride)
    space.heap.copyWithin(spare + row * upper, at, at + upper);
  clear(space, below, lower, upper);
  forEachStrip(lower, (i, height) =>
    addProduct(space, [height, i + height, upper], -1, [from(second, i, 0), copy, from(below, i, 0)]),
  );
  clear(space, from(first, 0, upper), upper, lower);
  return true;
}

/** The lower triangular R with Rᵀ R = (A + shift × I)⁻¹, or undefined if that is not positive definite. */
export function inverseCholesky({ rows: n, data }: DenseMatrix, shift = 0): DenseMatrix | undefined {
  const spareLength = Math.ceil((n * n) / 4) + n;
  return withWorkspace(n * n + spareLength, (space) => {
    const at = space.put(data);
    for (let i = 0; i < n; i++) space.heap[at + i * n + i] += shift;
    return invertInPlace(space, blockAt(at, n), n, space.reserve(spareLength))
      ? space.take(at, n, n)
      : undefined;
  });
}

/** R B, or Rᵀ B, for a lower triangular R, in half the operations of a full product. */
export function multiplyLower(lower: DenseMatrix, b: DenseMatrix, transposeLower = false): DenseMatrix {
  const [n, { columns }] = [lower.rows, b];
  // R goes in a strip of rows at a time, so that no second copy of it is needed.
  return withWorkspace(STRIP * n + 2 * b.data.length, (space) => {
    const [strip, right] = [blockAt(space.reserve(STRIP * n), n), blockAt(space.put(b.data), columns)];
    const result = blockAt(space.zeros(b.data.length), columns);
    forEachStrip(n, (i, height) => {
      space.heap.set(lower.data.subarray(i * n, (i + height) * n), strip.at);
      if (transposeLower)
        addProduct(space, [i + height, height, columns], 1, [flipped(strip), from(right, i, 0), result]);
      else addProduct(space, [height, i + height, columns], 1, [strip, right, from(result, i, 0)]);
    });
    return space.take(result.at, n, columns);
  });
}
