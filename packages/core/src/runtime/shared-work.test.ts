import { DenseMatrix } from '@ortholearn/linalg';
import { expect, it, vi } from 'vitest';
import { FeatureUnion, FunctionTransformer, Pipeline, fitTransformStep, runNow } from '../index.ts';
import { shared, sharedUpTo, withWorkCache } from './shared-work.ts';
import { WorkCache } from './work-cache.ts';

it('shares by identity, and only under a cache', () => {
  const [a, b] = [{}, {}];
  const compute = vi.fn(() => ({}));
  expect(shared(['work', a], compute)).not.toBe(shared(['work', a], compute));
  withWorkCache(new WorkCache(1000), () => {
    expect(shared(['work', a], compute)).toBe(shared(['work', a], compute));
    expect(
      new Set(
        [
          ['work', a],
          ['work', b],
          ['work', 1],
          ['work', '1'],
        ].map((key) => shared(key, compute)),
      ).size,
    ).toBe(4);
  });
});

it('serves a smaller extent from a larger, not the reverse', () => {
  const results = withWorkCache(new WorkCache(1000), () =>
    [5, 3, 9, 5].map((extent) => sharedUpTo(['work'], extent, () => extent)),
  );
  expect(results).toEqual([5, 5, 9, 9]);
});

it('stays within its budget, dropping what is cheap and long unused', () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  const cache = new WorkCache(40_000);
  const computed: string[] = [];
  withWorkCache(cache, () => {
    for (const key of ['slow', 'a', 'b', 'a', 'c', 'huge', 'a', 'slow', 'b']) {
      shared([key], () => {
        computed.push(key);
        now += key === 'slow' ? 1000 : 1;
        return new Uint8Array(key === 'huge' ? 90_000 : 10_000);
      });
      expect(cache.bytes).toBeLessThanOrEqual(40_000);
    }
  });
  clock.mockRestore();
  expect(computed).toEqual(['slow', 'a', 'b', 'c', 'huge', 'b']);
});

it('keeps what was computed from a matrix that is too large to keep', () => {
  const [source, decompose] = [{}, vi.fn(() => 1)];
  withWorkCache(new WorkCache(4000), () => {
    for (let candidate = 0; candidate < 3; candidate++) {
      const matrix = shared(['transform', source], () => new DenseMatrix(100, 100));
      const views = shared(['split', matrix], () => ({
        a: new DenseMatrix(100, 50),
        b: new DenseMatrix(100, 50),
      }));
      for (const input of [matrix, views, views.a, views.b]) shared(['decompose', input], decompose);
    }
  });
  expect(decompose).toHaveBeenCalledTimes(4);
});

it.each([
  ['no cache', undefined],
  ['a cache that holds nothing', new WorkCache(0)],
  ['a cache that holds everything', new WorkCache(1e6)],
])('with %s, nested steps are applied once to their training rows', (_, cache) => {
  let calls = 0;
  const counting = new FunctionTransformer({ transform: () => [++calls] });
  const nested = new Pipeline([
    ['union', new FeatureUnion([['counting', counting]])],
    ['copy', new FunctionTransformer({ transform: (X: DenseMatrix) => X })],
  ]);
  const { output } = withWorkCache(cache, () =>
    runNow(fitTransformStep(nested, new DenseMatrix(1, 1), undefined), 'fitAsync'),
  );
  expect([(output as DenseMatrix).get(0, 0), calls]).toEqual([1, 1]);
});
