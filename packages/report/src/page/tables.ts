import { formatCount } from '@ortholearn/core';
import { type Markup, markup, userText } from '../markup.ts';
import {
  type Metric,
  type ScoredFolds,
  compareScores,
  describeMetric,
  formatScore,
  winningMean,
} from '../metrics.ts';
import type { MethodResult } from '../plots/comparison.ts';
import { type LabelResult, mostFrequentFirst } from '../plots/label-results.ts';

interface Row {
  readonly name: string;
  readonly cells: readonly (Markup | string)[];
}

/** A table that scrolls within the page, by keyboard too, while its headings stay in view. */
function table(caption: string, headings: readonly string[], rows: readonly Row[]): Markup {
  const head = headings.map((heading) => markup`<th scope="col">${heading}</th>`);
  const body = rows.map(({ name, cells }) => {
    const values = cells.map((cell) => markup`<td>${cell}</td>`);
    return markup`<tr><th scope="row" title="${name}"><span>${userText(name)}</span></th>${values}</tr>\n`;
  });
  // No more columns than this fit across a phone.
  const hint =
    headings.length > 5 ? markup`<p class="guide narrow">Scroll the table sideways for the rest.</p>` : '';
  return markup`<p class="guide">${caption}</p>${hint}
<div class="table" role="region" aria-label="${caption}" tabindex="0"><table>
<thead><tr>${head}</tr></thead>
<tbody>${body}</tbody>
</table></div>`;
}

function metricColumn(results: readonly MethodResult[], metric: Metric): Markup[] {
  const scores = results.map(({ metrics }) =>
    Object.hasOwn(metrics, metric.name) ? metrics[metric.name] : undefined,
  );
  const best = winningMean(
    metric,
    scores.filter((score) => score !== undefined),
  );
  return scores.map((score) => {
    if (!score) return markup`–`;
    const [mean, std = ''] = formatScore(score).split(' ± ');
    return markup`${score.mean === best ? markup`<strong>${mean}</strong>` : mean}${std && markup` <small>± ${std}</small>`}`;
  });
}

function heading({ title, higherIsBetter }: Metric): string {
  return higherIsBetter === undefined ? title : `${title}\u00A0${higherIsBetter ? '↑' : '↓'}`;
}

/** The plotted metric is the first column, and the best method by it the first row. */
export function comparisonTable(given: readonly MethodResult[], plotted: Metric): Markup {
  const results = given.toSorted((a, b) =>
    compareScores(plotted, a.metrics[plotted.name], b.metrics[plotted.name]),
  );
  const names = new Set(results.flatMap(({ metrics }) => Object.keys(metrics)));
  names.delete(plotted.name);
  const metrics = [plotted, ...Array.from(names, (name) => describeMetric(name))];
  const columns = metrics.map((metric) => metricColumn(results, metric));
  const hasIntervals = results.some((result) =>
    Object.values<ScoredFolds>(result.metrics).some(({ interval }) => interval),
  );
  return table(
    `All metrics, as mean ± ${hasIntervals ? 'the margin of a 95% interval' : 'standard deviation'}. Arrows point the better way${results.length > 1 ? ', and the best mean is bold' : ''}.`,
    ['Method', ...metrics.map(heading)],
    results.map(({ method }, i) => ({ name: method, cells: columns.map((column) => column[i]) })),
  );
}

export function labelTable(rows: readonly Required<LabelResult>[]): Markup {
  return table(
    `All labels (${formatCount(rows.length)}), the most frequent first.`,
    ['Label', 'Rows', 'Precision', 'Recall', 'F1'],
    mostFrequentFirst(rows).map(({ label, support, precision, recall, f1 }) => ({
      name: label,
      cells: [formatCount(support), ...[precision, recall, f1].map((score) => score.toFixed(3))],
    })),
  );
}
