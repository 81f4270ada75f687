import { Random } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { expectLinear, expectRefusal, readSvg } from '../../testing/read-svg.ts';
import { plotEmbedding } from './embedding.ts';

const inputs = [
  [0, 0],
  [0, 0],
  [1, 5],
  [4, 2],
];
const Y = [
  [1, 1],
  [1, 1],
  [0, 1],
  [0, 0],
];

it('places rows by their coordinates and colours them by label set, as the legend says', () => {
  const svg = readSvg(plotEmbedding(inputs, { Y, labelNames: ['a', 'b'] }));
  expect(svg.legend).toEqual(['no label', 'b', 'a + b']);
  const dots = svg.shapes('rows').sort((a, b) => b.x - a.x);
  expectLinear(
    dots.map(({ x }) => x),
    [4, 1, 0, 0],
    1,
  );
  expectLinear(
    dots.map(({ y }) => y),
    [2, 5, 0, 0],
    -1,
  );
  const [none, one, both] = svg.all('[aria-label="legend"] circle').map((each) => each.getAttribute('fill'));
  expect(new Set([both, one, none]).size).toBe(3);
  expect(dots.map(({ fill }) => fill)).toEqual([none, one, both, both]);
});

it('colours by class, and lists the classes in order', () => {
  expect(readSvg(plotEmbedding(inputs, { Y: [10, 7, 7, 5] })).legend).toEqual(['5', '7', '10']);
});

it.each([1e-3, 1e200])(
  'brings targets on a scale of %d onto the inputs, a square for each label set',
  (scale) => {
    const targets = inputs.map((row) => row.map((value) => scale * (value + 7)));
    const svg = readSvg(plotEmbedding(inputs, { Y, targets }));
    expect(svg.shapes('labels')).toHaveLength(3);
    for (const square of svg.shapes('labels')) {
      const dot = svg.shapes('rows').find(({ fill }) => fill === square.fill);
      expect(square.x).toBeCloseTo(dot?.x ?? NaN, 1);
      expect(square.y).toBeCloseTo(dot?.y ?? NaN, 1);
    }
  },
);

it('draws the third component upwards, and nearer rows lower and larger', () => {
  const svg = readSvg(
    plotEmbedding(
      [
        [0, 0, 0],
        [0, 0, 1],
        [1, 1, 0],
      ],
      { Y: ['far', 'high', 'near'] },
    ),
  );
  const [far, high, near] = svg
    .all('[aria-label="legend"] circle')
    .flatMap((swatch) => svg.shapes('rows').filter(({ fill }) => fill === swatch.getAttribute('fill')));
  expect(high.x).toBe(far.x);
  expect(high.y).toBeLessThan(far.y);
  expect(near.y).toBeGreaterThan(far.y);
  expect(near.radius).toBeGreaterThan(far.radius);
  expect(svg.texts('text')).toEqual(expect.arrayContaining(['Component 1', 'Component 2', 'Component 3']));
});

it('samples many rows by its seed, folds rare classes into "other", and says both', () => {
  const points = new Random(0).normalMatrix(50_000, 2);
  const options = { Y: Array.from({ length: points.rows }, (_, row) => row % 300), targets: points };
  const source = plotEmbedding(points, options);
  const svg = readSvg(source);
  expect(svg.shapes('rows')).toHaveLength(2000);
  expect(svg.shapes('labels')).toHaveLength(50);
  expect(svg.legend.slice(9)).toEqual(['9', 'other (290 more)']);
  expect(svg.note).toMatch(/2,000 of 50,000 rows \(seed 0\).*50 most frequent of 300 classes/);
  expect(plotEmbedding(points, options)).toBe(source);
  expect(readSvg(plotEmbedding(points, { ...options, seed: 1 })).shapes('rows')).not.toEqual(
    svg.shapes('rows'),
  );
});

it.each([2, 3])('draws constant data of %d columns', (columns) => {
  const constant = [1, 2].map(() => Array.from({ length: columns }, () => 3));
  const svg = readSvg(plotEmbedding(constant, { Y: ['a', 'a'], targets: constant }));
  const [square] = svg.shapes('labels');
  expect(square.x).toBeGreaterThan(0);
  expect(svg.shapes('rows').map(({ x }) => x)).toEqual([square.x, square.x]);
});

it('refuses shapes that do not fit together', () => {
  expectRefusal(() => plotEmbedding([[1]]), 'SHAPE_MISMATCH', /2 or 3 columns, but has 1/);
  expectRefusal(() => plotEmbedding(inputs, { Y: [1] }), 'SHAPE_MISMATCH', /4 rows of inputs, but has 1/);
  expectRefusal(() => plotEmbedding(inputs, { Y, targets: [[1, 2]] }), 'SHAPE_MISMATCH', /4 × 2/);
  expectRefusal(() => plotEmbedding(inputs, { targets: inputs }), 'INVALID_OPTION', /needs Y/);
  expectRefusal(() => plotEmbedding(inputs, { Y: inputs }), 'INVALID_LABELS', /5 at row 2, column 1/);
});
