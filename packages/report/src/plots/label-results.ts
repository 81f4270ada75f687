import {
  checkOptions,
  countOf,
  formatCount,
  integer,
  listOf,
  nonNegative,
  probability,
} from '@ortholearn/core';
import { anyText, checkRecords, namesFor, optional } from '../checks.ts';
import { axisFromZero } from '../drawing/axis.ts';
import { PLOT_OPTIONS, type PlotOptions, drawFigure } from '../drawing/figure.ts';
import { loadPlot } from '../drawing/plot-library.ts';
import { bars, drawRowPanel, rowNumber } from '../drawing/row-panel.ts';
import { ACCENT, HIGHLIGHT } from '../drawing/theme.ts';
import { compareNames } from '../numbers.ts';

export interface LabelResult {
  /** Its name. Without one, it is taken from `labelNames`, or numbered. */
  readonly label?: string;
  /** The number of rows that truly have the label. */
  readonly support: number;
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
}

export interface LabelResultsPlotOptions extends PlotOptions {
  /** Names the rows that have no name, as those of a 0/1 matrix do not. */
  readonly labelNames?: readonly string[];
  /**
   * How many labels to draw.
   * @default 20
   */
  readonly top?: number;
}

const OWNER = 'plotLabelResults';
const BAR = '#c3d3f0';

export function mostFrequentFirst(rows: readonly Required<LabelResult>[]): Required<LabelResult>[] {
  return rows.toSorted((a, b) => b.support - a.support || compareNames(a.label, b.label));
}

/**
 * Draws the precision, recall and F1 of the most frequent labels, and gives the SVG. It takes what
 * `scoresByLabel` gives.
 *
 * @example
 * const svg = plotLabelResults(scoresByLabel(['cat', 'cat', 'dog'], ['cat', 'dog', 'dog']));
 */
export function plotLabelResults(rows: readonly LabelResult[], options?: LabelResultsPlotOptions): string {
  const settings = checkOptions<LabelResultsPlotOptions>(
    OWNER,
    { ...PLOT_OPTIONS, labelNames: listOf(anyText), top: { ...integer(1), default: 20 } },
    options,
  );
  checkRecords(`${OWNER}: rows`, rows, {
    label: optional(anyText),
    support: nonNegative,
    precision: probability,
    recall: probability,
    f1: probability,
  });
  const names = namesFor(OWNER, 'label', rows.length, settings.labelNames);
  const named = rows.map(({ label, support, precision, recall, f1 }, i) => ({
    label: label ?? names[i],
    support,
    precision,
    recall,
    f1,
  }));
  const shown = mostFrequentFirst(named).slice(0, settings.top);
  const f1s = shown.map(({ f1 }) => f1);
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
          bars(f1s, BAR),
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
