import { formatCount } from '@ortholearn/core';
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

/** A section's parts. A string is a paragraph that tells how to read what follows. */
type Parts = (Markup | string)[];

/** Without a caption, the plot keeps its own title. */
function figure(draw: (options: PlotOptions) => string, caption?: string): Markup {
  const variants = Object.entries(WIDTHS).map(
    ([name, width]) => markup`<div class="${name}">${new Markup(draw({ title: caption, width }))}</div>`,
  );
  return markup`<figure>${variants}</figure>\n`;
}

function checksContent({ checks = [] }: ReportData): Parts {
  const items = (['warning', 'note', 'passed'] as const).flatMap((level) =>
    checks
      .filter((check) => check.level === level)
      .map(
        ({ text }) =>
          markup`<li class="${level}">${level === 'warning' ? markup`<strong>Warning:</strong> ` : ''}${userText(text)}</li>`,
      ),
  );
  return items.length > 0 ? [markup`<ul class="checks">${items}</ul>\n`] : [];
}

function comparisonContent({ comparison, answer }: ReportData): Parts {
  if (!comparison) return [];
  const { results, metric } = comparison;
  const table = comparisonTable(results, describeMetric(metric));
  // A lone score already stands at the top of the page.
  if (results.length === 1) return answer && Object.keys(results[0].metrics).length === 1 ? [] : [table];
  return [
    'Each dot is a method’s mean score, and its line spans one standard deviation either way. Where lines overlap a lot, the difference may be chance.',
    figure((options) => plotComparison(results, { ...options, metric })),
    table,
  ];
}

function embeddingContent({ embedding }: ReportData): Parts {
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
      targets ? text + squareGuides[name] : text,
      figure(
        (options) => plotEmbedding(inputs, { ...options, Y, labelNames, targets }),
        `${caption} (${name})`,
      ),
    ];
  });
}

function convergenceContent({ convergence: section }: ReportData): Parts {
  if (!section || section.convergence.history.length < 2) return [];
  return [
    'The line is the solver’s objective at each step. It is flat at the end if more steps would gain little.',
    figure((options) => plotConvergence(section.convergence, options), section.caption),
  ];
}

function scoresContent({ scores }: ReportData): Parts {
  if (!scores?.length) return [];
  return [
    'Each point is the mean score of a setting that the search tried. If the best lies at an end of the range, a wider range may do better.',
    ...scores.map(({ caption, results, ...settings }) =>
      figure((options) => plotScores(results, { ...options, ...settings }), caption),
    ),
  ];
}

function viewWeightsContent({ viewWeights }: ReportData): Parts {
  // Two views are one pair, which has all the weight.
  if (!viewWeights || viewWeights.pairWeights.rows < 3) return [];
  const { pairWeights, viewNames } = viewWeights;
  return [
    'Each dot is a view. The thicker a line, the more that pair’s correlation counts in the fit; a pair with no line does not count.',
    figure((options) => plotViewWeights(pairWeights, { ...options, viewNames })),
  ];
}

function labelResultsContent({ labelResults }: ReportData): Parts {
  if (!labelResults) return [];
  const { rows, caption } = labelResults;
  return [
    'Precision is the share of a label’s predictions that were right, recall the share of its rows that were found, and F1 their harmonic mean. Scores of rare labels are noisy.',
    ...(rows.length > 1 ? [figure((options) => plotLabelResults(rows, options), caption)] : []),
    labelTable(rows),
  ];
}

function featureWeightsContent({ featureWeights }: ReportData): Parts {
  if (!featureWeights || featureWeights.weights.rows < 2) return [];
  const { caption, weights, featureNames } = featureWeights;
  return [
    'The longer a bar, the more the embedding draws on that feature. Bars compare fairly only if the features share a scale, and correlated features split their weight.',
    figure((options) => plotFeatureWeights(weights, { ...options, featureNames }), caption),
  ];
}

function mistakesContent({ mistakes }: ReportData): Parts {
  if (!mistakes) return [];
  const { rows, wrongRows, worst, isClasses } = mistakes;
  if (wrongRows === 0) return [`It got all ${rows} wholly right.`];
  return [
    `Of ${rows}, it made a mistake in ${formatCount(wrongRows)}. Those it was surest of come first, with its probabilities. Such rows often turn out to be mislabelled.`,
    mistakeList(worst, isClasses),
  ];
}

function thresholdContent({ threshold }: ReportData): Parts {
  if (!threshold || threshold.points.length < 2) return [];
  return [
    'A label is given when its probability reaches the threshold. A higher one gives fewer wrong labels, and misses more true ones. To use another, compare the probabilities with it yourself.',
    figure((options) => plotThreshold(threshold.points, { ...options, chosen: threshold.chosen })),
  ];
}

function calibrationContent({ calibration }: ReportData): Parts {
  if (!calibration || calibration.bins.filter(({ count }) => count >= LEAST_BIN).length < 2) return [];
  const claims = calibration.isClasses ? 'each row’s likeliest class' : 'every label of every row';
  return [
    `The probabilities of ${claims} are grouped in tenths. On the dashed line they can be taken at face value. Below it they are too high, and above it too low.`,
    figure((options) => plotCalibration(calibration.bins, options)),
  ];
}

function membersContent({ members }: ReportData): Parts {
  if (!members || members.length < 2) return [];
  return [
    'The model tried each of these, and blends them. One with no weight added nothing to the others, and is not kept.',
    figure((options) => plotMembers(members, options)),
  ];
}

function aboutContent({ facts, notes = [] }: ReportData): Parts {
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
export function sectionsOf(data: ReportData): { id: string; heading: string; content: Markup[] }[] {
  const isCompared = Number(data.comparison?.results.length) > 1;
  const sections: [id: string, heading: string, parts: Parts][] = [
    ['checks', 'Checks on the score', checksContent(data)],
    ['comparison', isCompared ? 'Method comparison' : 'Scores', comparisonContent(data)],
    ['labels', 'Results by label', labelResultsContent(data)],
    ['mistakes', 'Worst mistakes', mistakesContent(data)],
    ['threshold', 'Threshold', thresholdContent(data)],
    ['calibration', 'Calibration', calibrationContent(data)],
    ['members', 'Members', membersContent(data)],
    ['scores', 'Scores by parameter', scoresContent(data)],
    ['views', 'View weights', viewWeightsContent(data)],
    ['embedding', 'Embedding', embeddingContent(data)],
    ['features', 'Feature weights', featureWeightsContent(data)],
    ['convergence', 'Convergence', convergenceContent(data)],
    ['about', 'About this run', aboutContent(data)],
  ];
  const asMarkup = (part: Parts[number]): Markup =>
    typeof part === 'string' ? markup`<p class="guide">${part}</p>\n` : part;
  return sections
    .filter(([, , parts]) => parts.length > 0)
    .map(([id, heading, parts]) => ({ id, heading, content: parts.map(asMarkup) }));
}
