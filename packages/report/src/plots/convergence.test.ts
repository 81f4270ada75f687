import { expect, it } from 'vitest';
import { expectLinear, expectRefusal, readSvg } from '../testing/read-svg.ts';
import { plotConvergence } from './convergence.ts';

const run = {
  history: [0.2, 0.6, 0.7],
  converged: true,
  reason: 'gradient',
  iterations: 2,
  gradientNorm: 1e-7,
};

it('draws the objective at whole steps', () => {
  const svg = readSvg(plotConvergence(run));
  expectLinear(
    svg.shapes('dot').map(({ y }) => y),
    run.history,
    -1,
  );
  expect(svg.texts('x-axis tick label')).toEqual(['0', '1', '2']);
  expect(svg.note).toBe('Converged after 2 iterations (gradient). Final objective 0.7. Gradient norm 1e-7.');
});

it('counts from 1 if the history has no starting point, and tells of a failure to converge', () => {
  const svg = readSvg(plotConvergence({ ...run, iterations: 3, converged: false }));
  expect(svg.texts('x-axis tick label')).toEqual(['1', '2', '3']);
  expect(svg.note).toContain('without converging');
});

it.each([[[0.5, 0.5]], [[0, 0]], [[0.9999991, 0.9999992]], [[1e-20, 3e-20]], [[1e12, 2e12]]])(
  'has distinct ticks for %j',
  (history) => {
    const ticks = readSvg(plotConvergence({ ...run, history })).texts('y-axis tick label');
    expect(ticks.length).toBeGreaterThan(2);
    expect(new Set(ticks.map(Number)).size).toBe(ticks.length);
  },
);

it('says so if there is no history', () => {
  expect(readSvg(plotConvergence({ ...run, history: [] })).note).toContain('No steps');
});

it('names a step that is not finite', () => {
  expectRefusal(() => plotConvergence({ ...run, history: [1, NaN] }), 'INVALID_INPUT', /history\[1\]/);
});
