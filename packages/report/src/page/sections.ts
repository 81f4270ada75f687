import { formatCount, readMatrix } from '@ortholearn/core';
import type { PlotOptions } from '../drawing/figure.ts';
import { Markup, markup, userText } from '../markup.ts';
import { describeMetric } from '../metrics.ts';
import { LEAST_BIN, plotCalibration } from '../plots/calibration.ts';
import { plotComparison } from '../plots/comparison.ts';
import { plotConvergence } from '../plots/convergence.ts';
import { plotEmbedding } from '../plots/embedding/embedding.ts';
import { plotFeatureWeights } from '../plots/feature-weights.ts';
import { plotLabelResults } from '../plots/label-results.ts';
import { plotMembers } from '../plots/members.ts';
import { plotScores } from '../plots/scores/scores.ts';
import { plotThreshold } from '../plots/threshold.ts';
import { plotViewWeights } from '../plots/view-weights.ts';
import { mistakeList } from './mistakes.ts';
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

function comparisonContent({ comparison, answer }: ReportData): Markup[] {
  if (!comparison) return [];
  const { results, metric, higherIsBetter } = comparison;
  const table = comparisonTable(results, describeMetric(metric, higherIsBetter));
  // A lone score already stands at the top of the page.
  if (results.length === 1) return answer && Object.keys(results[0].metrics).length === 1 ? [] : [table];
  return [
    guide(
      'Each dot is a method’s mean score, and its line spans one standard deviation either way. Where lines overlap a lot, the difference may be chance.',
    ),
    figure('', (options) => plotComparison(results, { ...options, metric, higherIsBetter })),
    table,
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
  if (!section || section.convergence.history.length < 2) return [];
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
  // Two views are one pair, which has all the weight.
  if (!viewWeights || readMatrix(viewWeights.pairWeights, 'pairWeights').rows < 3) return [];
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
    ...(labelResults.rows.length > 1
      ? [figure(labelResults.caption, (options) => plotLabelResults(labelResults.rows, options))]
      : []),
    labelTable(labelResults.rows),
  ];
}

function featureWeightsContent({ featureWeights: all = [] }: ReportData): Markup[] {
  const featureWeights = all.filter(({ weights }) => readMatrix(weights, 'weights').rows > 1);
  if (featureWeights.length === 0) return [];
  return [
    guide(
      'The longer a bar, the more the embedding draws on that feature. Bars compare fairly only if the features share a scale, and correlated features split their weight.',
    ),
    ...featureWeights.map(({ caption, weights, featureNames }) =>
      figure(caption, (options) => plotFeatureWeights(weights, { ...options, featureNames })),
    ),
  ];
}

function mistakesContent({ mistakes }: ReportData): Markup[] {
  if (!mistakes) return [];
  const { rows, wrongRows, worst, isClasses } = mistakes;
  if (wrongRows === 0) return [guide(`It got all ${rows} wholly right.`)];
  return [
    guide(
      `Of ${rows}, it made a mistake in ${formatCount(wrongRows)}. Those it was surest of come first, with its probabilities. Such rows often turn out to be mislabelled.`,
    ),
    mistakeList(worst, isClasses),
  ];
}

function thresholdContent({ threshold }: ReportData): Markup[] {
  if (!threshold || threshold.points.length < 2) return [];
  return [
    guide(
      'A label is given when its probability reaches the threshold. A higher one gives fewer wrong labels, and misses more true ones. To use another, compare the probabilities with it yourself.',
    ),
    figure('', (options) => plotThreshold(threshold.points, { ...options, chosen: threshold.chosen })),
  ];
}

function calibrationContent({ calibration }: ReportData): Markup[] {
  if (!calibration || calibration.bins.filter(({ count }) => count >= LEAST_BIN).length < 2) return [];
  const claims = calibration.isClasses ? 'each row’s likeliest class' : 'every label of every row';
  return [
    guide(
      `The probabilities of ${claims} are grouped in tenths. On the dashed line they can be taken at face value. Below it they are too high, and above it too low.`,
    ),
    figure('', (options) => plotCalibration(calibration.bins, options)),
  ];
}

function membersContent({ members }: ReportData): Markup[] {
  if (!members || members.length < 2) return [];
  return [
    guide(
      'The model tried each of these, and blends them. One with no weight added nothing to the others, and is not kept.',
    ),
    figure('', (options) => plotMembers(members, options)),
  ];
}

function aboutContent({ facts, notes = [] }: ReportData): Markup[] {
  // An estimator is written over several lines, each with its indentation.
  const linesOf = (value: string): Markup[] =>
    value.split('\n').map((line) => markup`<div>${userText(line)}</div>`);
  const items = facts.map(([name, value]) => markup`<dt>${userText(name)}</dt><dd>${linesOf(value)}</dd>`);
  return [
    ...(facts.length > 0 ? [markup`<dl>${items}</dl>\n`] : []),
    ...(notes.length > 0
      ? [markup`<ul class="notes">${notes.map((note) => markup`<li>${userText(note)}</li>`)}</ul>\n`]
      : []),
  ];
}

/** The sections that have data, in the order of the page: how good the model is, how it came about, and the data. */
export function sectionsOf(data: ReportData): Section[] {
  const isCompared = Number(data.comparison?.results.length) > 1;
  return [
    {
      id: 'comparison',
      heading: isCompared ? 'Method comparison' : 'Scores',
      content: comparisonContent(data),
    },
    { id: 'labels', heading: 'Results by label', content: labelResultsContent(data) },
    { id: 'mistakes', heading: 'Worst mistakes', content: mistakesContent(data) },
    { id: 'threshold', heading: 'Threshold', content: thresholdContent(data) },
    { id: 'calibration', heading: 'Calibration', content: calibrationContent(data) },
    { id: 'members', heading: 'Members', content: membersContent(data) },
    { id: 'scores', heading: 'Scores by parameter', content: scoresContent(data) },
    { id: 'views', heading: 'View weights', content: viewWeightsContent(data) },
    { id: 'embedding', heading: 'Embedding', content: embeddingContent(data) },
    { id: 'features', heading: 'Feature weights', content: featureWeightsContent(data) },
    { id: 'convergence', heading: 'Convergence', content: convergenceContent(data) },
    { id: 'about', heading: 'About this run', content: aboutContent(data) },
  ].filter(({ content }) => content.length > 0);
}
