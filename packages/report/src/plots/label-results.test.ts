import { expect, it } from 'vitest';
import { expectRefusal, readSvg } from '../testing/read-svg.ts';
import { plotLabelResults } from './label-results.ts';

const row = { label: 'a', support: 1, precision: 1, recall: 0.25, f1: 0.4 };

it('draws F1 as a bar, and precision and recall as marks on the same scale', () => {
  const svg = readSvg(plotLabelResults([row]));
  const [precision, recall] = svg.shapes('dot');
  expect(svg.shapes('rule').at(-1)?.length).toBeCloseTo(((precision.x - recall.x) * 0.4) / 0.75, 1);
  expect(svg.legend).toEqual(['F1', 'Precision', 'Recall']);
});

it('shows the most frequent of many labels, and says so', () => {
  const rows = Array.from({ length: 1000 }, (_, i) => ({ ...row, label: `label ${i}`, support: i }));
  expect(readSvg(plotLabelResults(rows)).note).toBe('The 20 most frequent of 1,000 labels.');
  expect(readSvg(plotLabelResults(rows, { top: 2 })).texts('names')).toEqual(['label 999', 'label 998']);
  expect(rows[0].support).toBe(0);
});

it('refuses a score outside 0 to 1', () => {
  expectRefusal(() => plotLabelResults([row, { ...row, recall: 25 }]), 'INVALID_INPUT', /rows\[1\].recall/);
});
