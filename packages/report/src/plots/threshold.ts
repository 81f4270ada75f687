import { type PlotOptions, drawFigure } from '../drawing/figure.ts';
import { loadPlot } from '../drawing/plot-library.ts';
import { ACCENT, HIGHLIGHT, INK } from '../drawing/theme.ts';
import { unitPanel } from '../drawing/xy-panel.ts';
import { formatPercent } from '../numbers.ts';

/** The scores over all labels if those at or above `threshold` are given. */
export interface ThresholdPoint {
  readonly threshold: number;
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
}

const CURVES = [
  { key: 'precision', name: 'Precision', colour: ACCENT },
  { key: 'recall', name: 'Recall', colour: HIGHLIGHT },
  { key: 'f1', name: 'F1', colour: INK },
] as const;

/** Precision, recall and F1 against the threshold, with the `chosen` one marked, as SVG. */
export function plotThreshold(
  points: readonly ThresholdPoint[],
  { chosen, ...options }: PlotOptions & { chosen: number | undefined },
): string {
  const atChosen = points.find(({ threshold }) => threshold === chosen);
  const Plot = loadPlot();
  return drawFigure(options, {
    defaultTitle: 'What another threshold would give',
    notes: [
      chosen !== undefined && `The dashed line is the model's threshold, ${chosen}.`,
      atChosen !== undefined &&
        `There, precision is ${formatPercent(atChosen.precision)} and recall ${formatPercent(atChosen.recall)}.`,
    ],
    legend: CURVES.map(({ name, colour }) => ({ name, colour, swatch: 'dot' })),
    panel: unitPanel('Threshold', 'Score (higher is better)', [
      Plot.ruleX(chosen === undefined ? [] : [chosen], { stroke: INK, strokeDasharray: '6 4' }),
      ...CURVES.map(({ key, colour }) =>
        Plot.line(points, { x: 'threshold', y: key, stroke: colour, strokeWidth: 2 }),
      ),
    ]),
  });
}
