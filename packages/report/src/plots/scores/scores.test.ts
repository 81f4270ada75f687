import { expect, it } from 'vitest';
import { expectLinear, expectRefusal, readSvg } from '../../testing/read-svg.ts';
import { plotScores } from './scores.ts';

const candidate = (params: Record<string, unknown>, mean = 0.5) => ({
  params,
  metrics: { accuracy: { mean, std: 0 }, coverage: { mean, std: 0 }, mine: { mean, std: 0 } },
});
const failed = { params: { k: 99 }, metrics: {}, error: new Error('no') };
const overK = (...values: unknown[]) =>
  readSvg(
    plotScores(
      values.map((k) => candidate({ k })),
      { x: 'k' },
    ),
  );

it.each([
  ['accuracy', [0.4, 0.9, 0.5]],
  ['coverage', [0.2, 0.6, 0.5]],
])('takes the best %s over the other parameters, without failed candidates', (metric, best) => {
  const pairs = [
    [10, 0.5],
    [1, 0.2],
    [1, 0.4],
    [3, 0.9],
    [3, 0.6],
  ];
  const results = [failed, ...pairs.map(([k, mean], other) => candidate({ k, other }, mean))];
  const svg = readSvg(plotScores(results, { x: 'k', metric }));
  const dots = svg.shapes('dot');
  expectLinear(
    dots.map(({ x }) => x),
    [1, 3, 10],
    1,
  );
  expectLinear(
    dots.map(({ y }) => y),
    best,
    -1,
  );
  expect(svg.note).toBe('Each point is the best over the other parameters. Left out: 1 failed candidate.');
});

it('draws a line for each value of the series, whatever its type', () => {
  class OCCA {}
  const results = [new OCCA(), 'tree', true, null, undefined, 2].flatMap((step) =>
    [1, 2].map((k) => candidate({ k, step })),
  );
  const svg = readSvg(plotScores(results, { x: 'k', series: 'step' }));
  expect(svg.legend).toEqual(['2', 'OCCA', 'tree', 'true', 'null', 'not set']);
  expect(svg.shapes('line')).toHaveLength(6);
  expect(new Set(svg.shapes('dot').map(({ fill }) => fill)).size).toBe(6);
});

it('keeps the best ten of many series', () => {
  const results = Array.from({ length: 12 }, (_, p) => candidate({ k: 1, p }, p / 12));
  const svg = readSvg(plotScores(results, { x: 'k', series: 'p' }));
  expect(svg.legend.join(' ')).toBe('2 3 4 5 6 7 8 9 10 11');
  expect(svg.note).toContain('10 of its 12');
});

it('draws candidates without the parameter as a level line', () => {
  const svg = overK(1, 2, undefined);
  expect(svg.shapes('dot')).toHaveLength(2);
  expect(svg.shapes('rule').map(({ tip }) => tip)).toEqual(['without k: 0.5000 ± 0.0000']);
});

it('spaces wide positive ranges by their logarithm, and other values evenly', () => {
  expectLinear(
    overK(0.01, 0.1, 100)
      .shapes('dot')
      .map(({ x }) => x),
    [-2, -1, 2],
    1,
  );
  expectLinear(
    overK(0, 0.01, 0.1, 100)
      .shapes('dot')
      .map(({ x }) => x),
    [0, 1, 2, 3],
    1,
  );
  const mixed = overK('auto', 50, false, 2);
  expect(mixed.texts('x-axis tick label')).toEqual(['2', '50', 'auto', 'false']);
  expectLinear(
    mixed.shapes('dot').map(({ x }) => x),
    [0, 1, 2, 3],
    1,
  );
});

it('says what it cannot draw', () => {
  const results = [candidate({ ridge: 1 }), candidate({ ridge: 1 })];
  expectRefusal(() => plotScores(results, { x: 'rige' }), 'INVALID_OPTION', /Did you mean 'ridge'/);
  expectRefusal(
    () => plotScores(results, { x: 'ridge', metric: 'mine' }),
    'INVALID_OPTION',
    /higherIsBetter/,
  );
  expectRefusal(() => plotScores([failed], { x: 'k' }), 'INVALID_INPUT', /every candidate failed/);
});
