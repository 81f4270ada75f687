import { expect, it } from 'vitest';
import { expectRefusal, readSvg } from '../testing/read-svg.ts';
import { plotViewWeights } from './view-weights.ts';

it('draws an edge for each pair with a weight, thicker if heavier', () => {
  const svg = readSvg(
    plotViewWeights(
      [
        [9, 0.25, 0],
        [0.25, 9, 0.75],
        [0, 0.75, 9],
      ],
      { viewNames: ['fou', 'kar', 'pix'] },
    ),
  );
  const edges = svg.shapes('link');
  expect(edges.map(({ tip }) => tip)).toEqual(['kar – pix: 0.75', 'fou – kar: 0.25']);
  expect(edges[0].thickness).toBeGreaterThan(2 * edges[1].thickness);
  expect(svg.texts('text')).toEqual(['0.75', '0.25', 'fou', 'kar', 'pix']);
  expect(svg.note).toBe('Pairs with a weight: 2 of 3.');
});

it('draws views that have no edge', () => {
  const svg = readSvg(
    plotViewWeights([
      [0, 0],
      [0, 0],
    ]),
  );
  expect(svg.shapes('dot')).toHaveLength(2);
  expect(svg.shapes('link')).toEqual([]);
});

it('refuses a matrix that is not one of pair weights', () => {
  expectRefusal(() => plotViewWeights([[0, 1]]), 'SHAPE_MISMATCH', /1 × 2/);
  expectRefusal(
    () =>
      plotViewWeights([
        [0, 1],
        [2, 0],
      ]),
    'INVALID_INPUT',
    /1 at row 0, column 1 and 2/,
  );
  expectRefusal(
    () =>
      plotViewWeights([
        [0, -1],
        [-1, 0],
      ]),
    'INVALID_INPUT',
    /has -1 at row 0/,
  );
});
