import { expect, it, vi } from 'vitest';
import { DenseMatrix } from './dense-matrix.ts';
import { withKeptMatrices, withKeptVectors } from './simd/kept.ts';
import { arena } from './simd/kernels.ts';
import { multiply } from './simd/product.ts';
import { innerProduct } from './simd/tiles.ts';

// Without guard regions a memory is first grown in place, and beyond 32 MiB replaced by a larger one.
vi.mock('./platform.ts', async (original) => ({
  ...(await original<object>()),
  addressSpace: () => ({ limit: 2 ** 32, free: 2 ** 31, guardedBytes: 0 }),
}));

const filled = (rows: number, columns: number, value: number): DenseMatrix =>
  new DenseMatrix(rows, columns, new Float64Array(rows * columns).fill(value));

/** Runs a job that needs more than the memory has, and spoils all of its room. */
function outgrow(bytes = arena.view().heap.byteLength): void {
  arena.use(bytes, ({ heap }, start) => heap.fill(NaN, start / 8, (start + bytes) / 8));
}

it.each([
  ['grown', 2 ** 22, true],
  ['replaced', 2 ** 25, false],
])('kept matrices and vectors outlast a memory that is %s', (_, bytes, hasSameKernels) => {
  const [a, b] = [filled(70, 70, 2), filled(70, 3, 5)];
  withKeptMatrices([a], 3, () =>
    withKeptVectors(2, 210, (vectors) => {
      vectors.set(1, [b]);
      const { kernels } = arena.view();
      outgrow(bytes);
      expect(arena.view().kernels === kernels).toBe(hasSameKernels);
      expect(multiply(a, b)).toEqual(filled(70, 3, 70 * 2 * 5));
      expect([vectors.dot(1, 1), vectors.get(1, [b])]).toEqual([210 * 25, [b]]);
    }),
  );
});

it("a job's view and its room are untouched by the jobs within it", () => {
  arena.use(16, ({ heap }, start) => {
    heap.set([3, 4], start / 8);
    arena.use(64, (inner, at) => inner.heap.fill(NaN, at / 8, at / 8 + 8));
    outgrow();
    expect(innerProduct(filled(1, 9000, 2).data, filled(1, 9000, 3).data)).toBe(54_000);
    expect(Array.from(heap.subarray(start / 8, start / 8 + 2))).toEqual([3, 4]);
  });
});

it('a job that throws gives its room back', () => {
  const startOfNext = (): number => arena.use(8, (_, start) => start);
  const before = startOfNext();
  expect(() => arena.use(800, () => JSON.parse('{'))).toThrow(SyntaxError);
  expect(startOfNext()).toBe(before);
});
