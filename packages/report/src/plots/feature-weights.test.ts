import { Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { expectRefusal, readSvg } from '../testing/read-svg.ts';
import { plotFeatureWeights } from './feature-weights.ts';

const weights = [
  [1, 0],
  [-3, -4],
  [0, 2],
];

it('draws the largest row norms', () => {
  const svg = readSvg(plotFeatureWeights(weights, { featureNames: ['a', 'b', 'c'], top: 2 }));
  expect(svg.texts('names')).toEqual(['b', 'c']);
  expect(svg.texts('values')).toEqual(['5.00', '2.00']);
  const [first, second] = svg.shapes('rule').slice(-2);
  expect(second.length / first.length).toBeCloseTo(2 / 5);
  expect(svg.note).toBe('The 2 heaviest of 3 features.');
});

it('takes an ml-matrix, and numbers features without names', () => {
  expect(readSvg(plotFeatureWeights(new Matrix(weights))).texts('names')).toEqual([
    'feature 1',
    'feature 2',
    'feature 0',
  ]);
});

it('draws no length for zero weights', () => {
  expect(
    readSvg(plotFeatureWeights([[0, 0]]))
      .shapes('rule')
      .at(-1)?.length,
  ).toBe(0);
});

it('refuses names of the wrong number', () => {
  expectRefusal(
    () => plotFeatureWeights(weights, { featureNames: ['a'] }),
    'SHAPE_MISMATCH',
    /3 features, but has 1/,
  );
});
