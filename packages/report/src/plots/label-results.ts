import { checkOptions, countOf, formatCount, integer, nonNegative, probability } from '@ortholearn/core';
import { anyText, checkRecords } from '../checks.ts';
import { axisFromZero } from '../drawing/axis.ts';
import { PLOT_OPTIONS, type PlotOptions, drawFigure } from '../drawing/figure.ts';
import { loadPlot } from '../drawing/plot-library.ts';
import { drawRowPanel, rowNumber } from '../drawing/row-panel.ts';
import { ACCENT, HIGHLIGHT } from '../drawing/theme.ts';

export interface LabelResult {
  readonly label: string;
  /** The number of rows that truly have the label. */
  readonly support: number;
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
}

export interface LabelResultsPlotOptions extends PlotOptions {
  /** How many labels to draw, 20 by default. */
  readonly top?: number;
}

const OWNER = 'plotLabelResults';
const BAR = '#c3d3f0';

export function mostFrequentFirst(rows: readonly LabelResult[]): LabelResult[] {
  return rows.toSorted((a, b) => b.support - a.support);
}

/** Precision, recall and F1 of the most frequent labels, as SVG. */
export function plotLabelResults(rows: readonly LabelResult[], options?: LabelResultsPlotOptions): string {
  const settings = checkOptions<LabelResultsPlotOptions>(
    OWNER,
    { ...PLOT_OPTIONS, top: { ...integer(1), default: 20 } },
    options,
  );
  checkRecords(`${OWNER}: rows`, rows, {
    label: anyText,
    support: nonNegative,
    precision: probability,
    recall: probability,
    f1: probability,
  });
  const shown = mostFrequentFirst(rows).slice(0, settings.top);
  const Plot = loadPlot();
  return drawFigure(settings, {
    defaultTitle: 'Results by label',
    notes: [
      shown.length < rows.length
        ? `The ${formatCount(shown.length)} most frequent of ${countOf(rows.length, 'label')}.`
        : 'The most frequent label is first.',
    ],
    legend: [
      { name: 'F1', colour: BAR, swatch: 'bar' },
      { name: 'Precision', colour: ACCENT, swatch: 'dot' },
      { name: 'Recall', colour: HIGHLIGHT, swatch: 'diamond' },
    ],
    panel: (width) =>
      drawRowPanel({
        width,
        names: shown.map(({ label }) => label),
        values: shown.map(({ support }) => countOf(support, 'row')),
        axis: (count) => axisFromZero(1, count),
        axisTitle: 'Score (higher is better)',
        marks: [
          Plot.ruleY(shown, { y: rowNumber, x1: 0, x2: 'f1', stroke: BAR, strokeWidth: 12 }),
          Plot.dot(shown, { y: rowNumber, x: 'precision', r: 3.5, fill: ACCENT }),
          Plot.dot(shown, {
            y: rowNumber,
            x: 'recall',
            r: 5,
            symbol: 'square',
            rotate: 45,
            stroke: HIGHLIGHT,
          }),
        ],
      }),
  });
}
