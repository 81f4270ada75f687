import { expect, it, vi } from 'vitest';
import { WorkCache, shared, sharedUpTo, withWorkCache } from './shared-work.ts';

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

it('stays within its budget, dropping what was used least recently', () => {
  const cache = new WorkCache(2500);
  const computed: string[] = [];
  withWorkCache(cache, () => {
    for (const key of ['a', 'b', 'a', 'c', 'huge', 'a', 'b']) {
      shared([key], () => (computed.push(key), new Uint8Array(key === 'huge' ? 9000 : 1000)));
      expect(cache.bytes).toBeLessThanOrEqual(2500);
    }
  });
  expect(computed).toEqual(['a', 'b', 'c', 'huge', 'b']);
});
