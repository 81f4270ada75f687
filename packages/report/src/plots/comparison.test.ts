import { expect, it } from 'vitest';
import { expectLinear, expectRefusal, readSvg } from '../testing/read-svg.ts';
import { plotComparison } from './comparison.ts';

const result = (method: string, mean: number, std = 0.01) => ({
  method,
  metrics: { accuracy: { mean, std }, oneError: { mean, std }, mine: { mean, std } },
});
const results = [result('a', 0.6, 0.02), result('b', 0.9), result('c', 0.5, 0.04)];

it('draws means and deviations to scale, and marks the best', () => {
  const svg = readSvg(plotComparison(results));
  expect(svg.title).toBe('Accuracy by method');
  expect(svg.texts('values')).toEqual(['0.9000 ± 0.0100', '0.6000 ± 0.0200', '0.5000 ± 0.0400']);
  const dots = svg.shapes('dot');
  expectLinear(
    dots.map(({ x }) => x),
    [0.9, 0.6, 0.5],
    1,
  );
  expect(svg.shapes('rule').at(-1)?.length).toBeCloseTo(((dots[0].x - dots[2].x) * 0.08) / 0.4, 1);
  expect(dots.map(({ fill }) => fill === dots[0].fill)).toEqual([true, false, false]);
});

it.each([
  [{ metric: 'accuracy' }, 'bac'],
  [{ metric: 'oneError' }, 'cab'],
  [{ metric: 'mine' }, 'abc'],
  [{ metric: 'mine', higherIsBetter: false }, 'cab'],
])('orders methods by the direction of %o', (options, order) => {
  expect(readSvg(plotComparison(results, options)).texts('names').join('')).toBe(order);
});

it('keeps equal names apart, and names no winner among equal scores', () => {
  const svg = readSvg(plotComparison([result('a', 0, 0), result('a', 0, 0)]));
  const [first, second] = svg.shapes('dot');
  expect(second.y).toBeGreaterThan(first.y);
  expect(second.x).toBe(first.x);
  expect(svg.note).not.toContain('best');
});

it('cuts a long name in the middle and keeps it whole in a tooltip', () => {
  const name = `start-${'x'.repeat(200)}-end`;
  const svg = readSvg(plotComparison([result(name, 0.5)]));
  expect(svg.texts('names')[0]).toMatch(/^start-x{1,30}…x{1,30}-end$/);
  expect(svg.shapes('names')[0].tip).toBe(name);
});

it('says what is wrong, and where', () => {
  expectRefusal(() => plotComparison([]), 'INVALID_INPUT', /results must be a list of one or more/);
  expectRefusal(() => plotComparison(results, { metric: 'acuracy' }), 'INVALID_INPUT', /mean 'accuracy'/);
  expectRefusal(
    () => plotComparison([results[0], result('b', NaN)]),
    'INVALID_INPUT',
    /results\[1\].metrics.accuracy.mean/,
  );
  expectRefusal(() => plotComparison(results, { widht: 400 } as never), 'UNKNOWN_OPTION', /'width'/);
});
