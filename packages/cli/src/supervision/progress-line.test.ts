import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatProgress, shareAt } from './progress-line.ts';

it('gives the time left at the pace so far, once there is a pace', () => {
  expect(formatProgress('auto', 0.25, 60, 50)).toBe('auto ███░░░░░░░░░ 25% · 60 s, about 3 min left');
  expect(formatProgress('auto', 0, 60, 30)).toBe('auto 0% · 60 s');
});

it('keeps the figures within a narrow terminal', () => {
  expect(formatProgress('a long name of a method', 0.5, 10, 30)).toBe('d 50% · 10 s, about 10 s left');
});

it('moves on between readings, and never reaches the end by itself', () => {
  const positive = (max) => fc.double({ min: 0.01, max, noNaN: true });
  fc.assert(
    fc.property(positive(0.99), positive(1000), positive(1000), (share, seconds, wait) => {
      const [sooner, later] = [wait, 2 * wait].map((each) => shareAt(seconds + each, { share, seconds }));
      expect([share < sooner, sooner < later, later < 1]).toEqual([true, true, true]);
    }),
    { seed: 1 },
  );
});
