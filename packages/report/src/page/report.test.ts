import { parseHTML } from 'linkedom';
import { expect, it } from 'vitest';
import { type ReportData, renderReport } from '../index.ts';
import { PLAIN_NAMES, sampleReport } from '../testing/sample-report.ts';

const bare = { title: 'Report', facts: [] };

function textsOf(data: ReportData): (selector: string) => string[] {
  const { document } = parseHTML(renderReport(data));
  return (selector) => Array.from(document.querySelectorAll(selector), ({ textContent }) => textContent);
}

it('has only the sections that it has data for', () => {
  const { convergence } = sampleReport(PLAIN_NAMES, 6);
  expect(textsOf(bare)('h2, dl, nav')).toEqual([]);
  const texts = textsOf({ title: 'T', facts: [['Rows', '6']], notes: ['N'], convergence, scores: [] });
  expect(texts('h1, dt, dd, .notes, h2')).toEqual(['T', 'Convergence', 'About this run', 'Rows', '6', 'N']);
});

it('tabulates every metric, with the plotted one and its best method first, and the best of each in bold', () => {
  const score = (mean: number) => ({ mean, std: 0.01 });
  const results = [
    { method: 'a', metrics: { oneError: score(0.2), accuracy: score(0.7), mine: score(3) } },
    { method: 'b', metrics: { oneError: score(0.3), accuracy: score(0.8) } },
  ];
  const texts = textsOf({ ...bare, comparison: { metric: 'accuracy', results } });
  expect(texts('thead th')).toEqual(['Method', 'Accuracy\u00A0↑', 'One-error\u00A0↓', 'mine']);
  expect(texts('tbody tr:first-child > *')).toEqual(['b', '0.8000 ± 0.0100', '0.3000 ± 0.0100', '–']);
  expect(texts('strong')).toEqual(['0.8000', '0.2000']);
});

it('tabulates all labels, though it plots only the most frequent', () => {
  const rows = Array.from({ length: 1000 }, (_, i) => ({
    label: `l${i}`,
    support: i,
    precision: 1,
    recall: 0.25,
    f1: 0.4,
  }));
  const texts = textsOf({ ...bare, labelResults: { caption: 'Labels', rows } });
  expect(texts('tbody th')).toHaveLength(1000);
  expect(texts('tbody tr:first-child > *')).toEqual(['l999', '999', '1.000', '0.250', '0.400']);
});

it('draws no chart of one dot', () => {
  const { comparison, convergence, labelResults, viewWeights, featureWeights, members } = sampleReport(
    ['only'],
    6,
  );
  const history = [0.5];
  const texts = textsOf({
    ...bare,
    comparison,
    labelResults,
    viewWeights,
    featureWeights,
    members: members.slice(0, 1),
    convergence: { ...convergence, convergence: { ...convergence.convergence, history } },
  });
  expect([texts('svg'), texts('table').length]).toEqual([[], 2]);
});

it('shows the characters that change the direction of text as escapes, in the page and in its plots', () => {
  const page = renderReport(sampleReport(['safe\u202Egnp.exe', 'a\u2067b\u200F'], 6));
  expect(page).not.toMatch(/\p{Bidi_Control}/u);
  expect(page).toMatch(/<text[^>]*>safe\\u202egnp/);
});
