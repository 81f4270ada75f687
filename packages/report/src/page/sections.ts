import type { PlotOptions } from '../drawing/figure.ts';
import { Markup, markup } from '../markup.ts';
import { describeMetric } from '../metrics.ts';
import { plotComparison } from '../plots/comparison.ts';
import { plotConvergence } from '../plots/convergence.ts';
import { plotEmbedding } from '../plots/embedding/embedding.ts';
import { plotFeatureWeights } from '../plots/feature-weights.ts';
import { plotLabelResults } from '../plots/label-results.ts';
import { plotScores } from '../plots/scores/scores.ts';
import { plotViewWeights } from '../plots/view-weights.ts';
import type { ReportData } from './report-data.ts';
import { WIDTHS } from './style.ts';
import { comparisonTable, labelTable } from './tables.ts';

export interface Section {
  readonly id: string;
  readonly heading: string;
  readonly content: readonly Markup[];
}

const guide = (text: string): Markup => markup`<p class="guide">${text}</p>\n`;

/** An empty caption leaves the plot its own title. */
function figure(caption: string, draw: (options: PlotOptions) => string): Markup {
  const variants = Object.entries(WIDTHS).map(
    ([name, width]) =>
      markup`<div class="${name}">${new Markup(draw({ title: caption || undefined, width }))}</div>`,
  );
  return markup`<figure>${variants}</figure>\n`;
}

function comparisonContent({ comparison }: ReportData): Markup[] {
  if (!comparison) return [];
  const { results, metric, higherIsBetter } = comparison;
  const plot = figure('', (options) => plotComparison(results, { ...options, metric, higherIsBetter }));
  return [
    guide(
      'Each dot is a method’s mean score, and its line spans one standard deviation either way. Where lines overlap a lot, the difference may be chance.',
    ),
    plot,
    comparisonTable(results, describeMetric(metric, higherIsBetter)),
  ];
}

function embeddingContent({ embedding }: ReportData): Markup[] {
  if (!embedding) return [];
  const { caption, plane, space, Y, labelNames } = embedding;
  const views = [
    [
      plane,
      '2-D',
      'Each dot is a row. The better the colours separate, the more the embedding tells about the labels.',
    ],
    [space, '3-D', 'Three components, seen from above a corner of their box. Nearer dots are larger.'],
  ] as const;
  const squareGuides = {
    '2-D':
      ' A square is the embedding of the labels themselves: in a good fit it lies among the dots of its colour.',
    '3-D': ' Each coloured square stands on a stem, whose foot gives its place on the floor.',
  };
  return views.flatMap(([view, name, text]) => {
    if (!view) return [];
    const { inputs, targets } = view;
    return [
      guide(targets ? text + squareGuides[name] : text),
      figure(caption && `${caption} (${name})`, (options) =>
        plotEmbedding(inputs, { ...options, Y, labelNames, targets }),
      ),
    ];
  });
}

function convergenceContent({ convergence: section }: ReportData): Markup[] {
  if (!section) return [];
  return [
    guide(
      'The line is the solver’s objective at each step. It is flat at the end if more steps would gain little.',
    ),
    figure(section.caption, (options) => plotConvergence(section.convergence, options)),
  ];
}

function scoresContent({ scores }: ReportData): Markup[] {
  if (!scores?.length) return [];
  return [
    guide(
      'Each point is the mean score of a setting that the search tried. If the best lies at an end of the range, a wider range may do better.',
    ),
    ...scores.map(({ caption, results, x, series, metric, higherIsBetter }) =>
      figure(caption, (options) => plotScores(results, { ...options, x, series, metric, higherIsBetter })),
    ),
  ];
}

function viewWeightsContent({ viewWeights }: ReportData): Markup[] {
  if (!viewWeights) return [];
  const { pairWeights, viewNames } = viewWeights;
  return [
    guide(
      'Each dot is a view. The thicker a line, the more that pair’s correlation counts in the fit; a pair with no line does not count.',
    ),
    figure('', (options) => plotViewWeights(pairWeights, { ...options, viewNames })),
  ];
}

function labelResultsContent({ labelResults }: ReportData): Markup[] {
  if (!labelResults) return [];
  return [
    guide(
      'Precision is the share of a label’s predictions that were right, recall the share of its rows that were found, and F1 their harmonic mean. Scores of rare labels are noisy.',
    ),
    figure(labelResults.caption, (options) => plotLabelResults(labelResults.rows, options)),
    labelTable(labelResults.rows),
  ];
}

function featureWeightsContent({ featureWeights }: ReportData): Markup[] {
  if (!featureWeights?.length) return [];
  return [
    guide(
      'The longer a bar, the more the embedding draws on that feature. Bars compare fairly only if the features share a scale, and correlated features split their weight.',
    ),
    ...featureWeights.map(({ caption, weights, featureNames }) =>
      figure(caption, (options) => plotFeatureWeights(weights, { ...options, featureNames })),
    ),
  ];
}

/** The sections that have data, in the order of the page. */
export function sectionsOf(data: ReportData): Section[] {
  return [
    { id: 'comparison', heading: 'Method comparison', content: comparisonContent(data) },
    { id: 'embedding', heading: 'Embedding', content: embeddingContent(data) },
    { id: 'convergence', heading: 'Convergence', content: convergenceContent(data) },
    { id: 'scores', heading: 'Scores by parameter', content: scoresContent(data) },
    { id: 'views', heading: 'View weights', content: viewWeightsContent(data) },
    { id: 'labels', heading: 'Results by label', content: labelResultsContent(data) },
    { id: 'features', heading: 'Feature weights', content: featureWeightsContent(data) },
  ].filter(({ content }) => content.length > 0);
}
