import { scoresByLabel } from '@ortholearn/metrics';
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

it('takes what scoresByLabel gives, with the names of classes and tags, or else of labelNames', () => {
  const namesIn = (rows, options?) => readSvg(plotLabelResults(rows, options)).texts('names');
  expect(namesIn(scoresByLabel(['dog', 'dog', 'cat'], ['dog', 'cat', 'cat']))).toEqual(['dog', 'cat']);
  expect(namesIn(scoresByLabel([['b'], ['a', 'b']], [['b'], ['c']]))).toEqual(['b', 'a', 'c']);
  const ofMatrix = scoresByLabel([[0, 1]], [[1, 1]]);
  expect([namesIn(ofMatrix), namesIn(ofMatrix, { labelNames: ['x', 'y'] })]).toEqual([
    ['label 1', 'label 0'],
    ['y', 'x'],
  ]);
});

it("lets a program's own label stand before the spread scores", () => {
  expect(scoresByLabel(['a'], ['a']).map((scores) => ({ label: 'mine', ...scores }))[0].label).toBe('mine');
});
