import { checkOptions } from '@ortholearn/core';
import { anyObject, anyText, checkRecords } from '../checks.ts';
import { linearAxis } from '../drawing/axis.ts';
import { PLOT_OPTIONS, type PlotOptions, drawFigure } from '../drawing/figure.ts';
import { loadPlot } from '../drawing/plot-library.ts';
import { drawRowPanel, rowNumber } from '../drawing/row-panel.ts';
import { ACCENT, HIGHLIGHT } from '../drawing/theme.ts';
import {
  METRIC_OPTIONS,
  type MetricOptions,
  type MetricSummaries,
  axisLabel,
  chooseMetric,
  compareScores,
  formatScore,
  readScore,
  winningMean,
} from '../metrics.ts';

export interface MethodResult {
  readonly method: string;
  readonly metrics: MetricSummaries;
}

export interface ComparisonPlotOptions extends PlotOptions, MetricOptions {}

const OWNER = 'plotComparison';

/**
 * Draws each method's mean and deviation on one metric, best first, and gives the SVG. A metric with no known
 * direction keeps the given order.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * const { metrics } = await crossValidate(new MLkNN(), X, Y);
 * const svg = plotComparison([{ method: 'ML-kNN', metrics }]);
 */
export function plotComparison(results: readonly MethodResult[], options?: ComparisonPlotOptions): string {
  const settings = checkOptions<ComparisonPlotOptions>(
    OWNER,
    { ...PLOT_OPTIONS, ...METRIC_OPTIONS },
    options,
  );
  checkRecords(`${OWNER}: results`, results, { method: anyText, metrics: anyObject });
  const metric = chooseMetric(OWNER, results[0].metrics, settings);
  const rows = results
    .map(({ method, metrics }, i) => {
      const { mean, std } = readScore(`${OWNER}: results[${i}]`, metrics, metric.name);
      return { method, mean, std };
    })
    .sort((a, b) => compareScores(metric, a, b));
  const best = winningMean(metric, rows);
  const colours = rows.map(({ mean }) => (mean === best ? HIGHLIGHT : ACCENT));
  const ranges = rows.map(({ mean, std }) => [mean - std, mean + std]);
  const Plot = loadPlot();
  return drawFigure(settings, {
    defaultTitle: `${metric.title} by method`,
    notes: ['Mean ± one standard deviation.', best !== undefined && 'The best is first, in orange.'],
    panel: (width) =>
      drawRowPanel({
        width,
        names: rows.map(({ method }) => method),
        values: rows.map((score) => formatScore(score)),
        axis: (count) => linearAxis(ranges.flat(), count),
        axisTitle: axisLabel(metric),
        marks: [
          Plot.ruleY(ranges, { y: rowNumber, x1: '0', x2: '1', stroke: colours, strokeWidth: 2 }),
          Plot.dot(rows, { y: rowNumber, x: 'mean', r: 5, fill: colours }),
        ],
      }),
  });
}
