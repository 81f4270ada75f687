import { expect, it } from 'vitest';
import { formatResults } from './results.ts';
import { printable } from './terminal.ts';

const summary = { mean: 0.5, std: 0.25, scores: [] };
const results = [{ method: 'auto', metrics: { accuracy: summary, coverage: summary }, params: [] }];

it('splits a table that the terminal is too narrow for', () => {
  expect(formatResults(results, 80)).toEqual([
    'method  accuracy ↑       coverage ↓',
    'auto    0.5000 ± 0.2500  0.5000 ± 0.2500',
  ]);
  expect(formatResults(results, 30)).toEqual([
    'method  accuracy ↑',
    'auto    0.5000 ± 0.2500',
    '',
    'method  coverage ↓',
    'auto    0.5000 ± 0.2500',
  ]);
});

it("shows a name's control characters as escapes", () => {
  expect(printable('é\x1b[2J\r\u202e')).toBe(String.raw`é\u001b[2J\u000d\u202e`);
});
