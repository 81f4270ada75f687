import { expect, it } from 'vitest';
import { KINDS, statedAndFresh } from '../support/score-problems.js';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();

it('over 32 generated problems, the score on fresh rows lies within the stated interval about as often as it should', async () => {
  const runs = [];
  for (const rows of [60, 150, 300, 700])
    for (const kind of Object.keys(KINDS)) runs.push(await statedAndFresh(kind, rows, runs.length, scratch));
  // Of 32 true 95% intervals, more than 5 miss once in 200 times.
  expect(runs.filter(({ isWithin }) => !isWithin).length).toBeLessThanOrEqual(5);
  // Intervals that were twice as wide as they need be would hold nearly all within their inner half, and true ones hold 67%.
  const inner = runs.filter(
    ({ stated, truth, interval }) => Math.abs(stated - truth) < (interval[1] - interval[0]) / 4,
  );
  expect(inner.length).toBeLessThan(30);
}, 600_000);
