import { expect, it } from 'vitest';
import { weighPairs } from './pair-weights.ts';

// Views 0, 1 and 2 form a strong triangle, so a tree must drop its weakest side to reach view 3.
const AFFINITY = { '0,1': 0.9, '0,2': 0.8, '1,2': 0.7, '0,3': 0.1, '1,3': 0.3, '2,3': 0.2 };
const weigh = (weighting, p = 3, bandwidth = 20) =>
  Object.fromEntries(
    weighPairs(4, (i, j) => AFFINITY[`${i},${j}`], { weighting, p, bandwidth }).map(({ i, j, weight }) => [
      `${i},${j}`,
      weight,
    ]),
  );

it('chooses the pairs', () => {
  expect(Object.keys(weigh('top-p'))).toEqual(['0,1', '0,2', '1,2']);
  expect(Object.keys(weigh('tree'))).toEqual(['0,1', '0,2', '1,3']);
  expect(Object.keys(weigh('top-p', 99))).toHaveLength(6);
  expect(Object.values(weigh('uniform'))).toEqual(Array(6).fill(1 / 6));
});

it('weighs them by a soft-max that does not overflow', () => {
  expect(weigh('top-p', 2)['0,1']).toBeCloseTo(1 / (1 + Math.exp(-20 * 0.1)), 12);
  expect(weigh('top-p', 2, 1e6)).toEqual({ '0,1': 1 });
});
