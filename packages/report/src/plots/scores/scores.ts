import type { Markish } from '@observablehq/plot';
import { type OptionSpec, checkOptions, countOf, text } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { anyObject, checkRecords } from '../../checks.ts';
import { linearAxis } from '../../drawing/axis.ts';
import { PLOT_OPTIONS, type PlotOptions, drawFigure } from '../../drawing/figure.ts';
import { loadPlot } from '../../drawing/plot-library.ts';
import { COLOURS } from '../../drawing/theme.ts';
import { drawXyPanel } from '../../drawing/xy-panel.ts';
import { printable } from '../../markup.ts';
import {
  METRIC_OPTIONS,
  type MetricOptions,
  type MetricSummaries,
  axisLabel,
  chooseMetric,
  formatScore,
  readScore,
} from '../../metrics.ts';
import { type Curve, bestCurves, curvesOf, inOrder, requireParameter } from './curves.ts';
import { type ParameterAxis, nameOfSetting, parameterAxis } from './parameter-axis.ts';

export interface CandidateScores {
  readonly params: Readonly<Record<string, unknown>>;
  readonly metrics: MetricSummaries;
  /** Set if the candidate failed. */
  readonly error?: unknown;
}

export interface ScoresPlotOptions extends PlotOptions, MetricOptions {
  /** The parameter along the x axis. */
  readonly x: string;
  /** The parameter that gets a line for each of its values. */
  readonly series?: string;
}

const OWNER = 'plotScores';
const OPTIONS: OptionSpec<ScoresPlotOptions> = {
  ...PLOT_OPTIONS,
  ...METRIC_OPTIONS,
  x: { ...text, required: true },
  series: text,
};

const hasSucceeded = ({ error }: CandidateScores): boolean => error === undefined || error === null;

function curveMarks({ scores }: Curve, colour: string, parameter: string, axis: ParameterAxis): Markish[] {
  const Plot = loadPlot();
  const points = [...scores]
    .flatMap(([setting, score]) => {
      if (setting === undefined) return [];
      const tip = printable(`${parameter} = ${nameOfSetting(setting)}: ${formatScore(score)}`);
      return [{ x: axis.position(setting), y: score.mean, tip }];
    })
    .sort((a, b) => a.x - b.x);
  const level = scores.get(undefined);
  return [
    level &&
      Plot.ruleY([level.mean], {
        stroke: colour,
        strokeWidth: 2,
        strokeDasharray: '6 4',
        title: () => printable(`without ${parameter}: ${formatScore(level)}`),
      }),
    Plot.line(points, { x: 'x', y: 'y', stroke: colour, strokeWidth: 2 }),
    Plot.dot(points, { x: 'x', y: 'y', r: 4, fill: colour, stroke: 'white', strokeWidth: 1, title: 'tip' }),
  ];
}

/**
 * Draws a search's mean scores against one parameter, and gives the SVG. Each point is the best over the
 * parameters that are not drawn, and failed candidates are left out.
 *
 * Positive numbers that span a factor of 50 get a logarithmic axis. Candidates without `x` are a dashed level
 * line, and those without `series` the line "not set". Of more than 10 lines, the 10 with the best peaks are
 * drawn. An estimator goes by the name of its class.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * const search = await new GridSearch({ estimator: new MLkNN(), grid: { k: [5, 10, 20], rule: ['bayes', 'vote'] } }).fit(X, Y);
 * const svg = plotScores(search.results, { x: 'k', series: 'rule' });
 */
export function plotScores(results: readonly CandidateScores[], options: ScoresPlotOptions): string {
  const settings = checkOptions(OWNER, OPTIONS, options);
  const { x, series } = settings;
  checkRecords(`${OWNER}: results`, results, { params: anyObject, metrics: anyObject });
  const first = results.find(hasSucceeded);
  if (!first)
    throw new OrtholearnError('INVALID_INPUT', `${OWNER} needs a score, but every candidate failed.`);
  const metric = chooseMetric(OWNER, first.metrics, settings);
  const scored = results.flatMap((result, i) =>
    hasSucceeded(result)
      ? [{ params: result.params, score: readScore(`${OWNER}: results[${i}]`, result.metrics, metric.name) }]
      : [],
  );
  for (const name of [x, series]) if (name !== undefined) requireParameter(OWNER, scored, name);

  const all = curvesOf(OWNER, scored, metric, settings);
  const curves = bestCurves(all, metric, COLOURS.length);
  const xSettings = inOrder(all.flatMap(({ scores }) => [...scores.keys()])).filter(
    (each) => each !== undefined,
  );
  const means = curves.flatMap(({ scores }) => Array.from(scores.values(), ({ mean }) => mean));
  const legend = curves.map((curve, i) => ({
    name: curve.series === undefined ? 'not set' : nameOfSetting(curve.series),
    colour: COLOURS[i],
    swatch: 'dot' as const,
  }));
  return drawFigure(settings, {
    defaultTitle: `${metric.title} against ${x}`,
    notes: [
      series !== undefined && `One line for each value of ${series}.`,
      curves.length < all.length && `Only ${curves.length} of its ${all.length} values are drawn.`,
      all.reduce((sum, { scores }) => sum + scores.size, 0) < scored.length &&
        'Each point is the best over the other parameters.',
      curves.some(({ scores }) => scores.has(undefined)) && `Dashed: candidates without ${x}.`,
      scored.length < results.length &&
        `Left out: ${countOf(results.length - scored.length, 'failed candidate')}.`,
    ],
    legend: series === undefined ? [] : legend,
    panel(width) {
      const axis = parameterAxis(xSettings, width - 60);
      return drawXyPanel({
        width,
        height: Math.round(180 + 0.15 * width),
        x: axis,
        y: linearAxis(means, 5),
        xTitle: axis.type === 'log' ? `${x} (log scale)` : x,
        yTitle: axisLabel(metric),
        marks: curves.flatMap((curve, i) => curveMarks(curve, COLOURS[i], x, axis)),
      });
    },
  });
}
