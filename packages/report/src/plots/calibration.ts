import { countOf } from '@ortholearn/core';
import { type PlotOptions, drawFigure } from '../drawing/figure.ts';
import { loadPlot } from '../drawing/plot-library.ts';
import { ACCENT, NEUTRAL } from '../drawing/theme.ts';
import { unitPanel } from '../drawing/xy-panel.ts';
import { formatPercent } from '../numbers.ts';

/** Some predictions of about the same probability. */
export interface CalibrationBin {
  /** Their mean probability. */
  readonly predicted: number;
  /** The share of them that came true. */
  readonly observed: number;
  readonly count: number;
}

/** The share of a bin with fewer predictions than this is mostly chance. */
export const LEAST_BIN = 5;

/** How often predictions of each probability came true, as SVG. */
export function plotCalibration(bins: readonly CalibrationBin[], options: PlotOptions): string {
  const shown = bins.filter(({ count }) => count >= LEAST_BIN);
  const total = bins.reduce((all, { count }) => all + count, 0);
  const gap = bins.reduce((all, bin) => all + bin.count * Math.abs(bin.predicted - bin.observed), 0) / total;
  const Plot = loadPlot();
  return drawFigure(options, {
    defaultTitle: 'Probability against frequency',
    notes: [
      `The mean gap between the two is ${gap.toFixed(3)}. A larger dot holds more predictions.`,
      shown.length < bins.length && `Groups of fewer than ${LEAST_BIN} are not drawn.`,
    ],
    panel: unitPanel('Predicted probability', 'Share that came true', [
      Plot.line([0, 1], { x: Number, y: Number, stroke: NEUTRAL, strokeDasharray: '6 4' }),
      Plot.dot(shown, {
        x: 'predicted',
        y: 'observed',
        r: {
          value: ({ count }: CalibrationBin) => Math.min(8, 2.5 + 1.5 * Math.log10(count)),
          scale: null,
        },
        fill: ACCENT,
        title: ({ count, observed }: CalibrationBin) =>
          `${formatPercent(observed)} of ${countOf(count, 'prediction')}`,
      }),
    ]),
  });
}
