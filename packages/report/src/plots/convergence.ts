import { anyNumber, boolean, checkOptions, countOf, integer, nonNegative } from '@ortholearn/core';
import { anyList, anyText, checkFields, checkValue } from '../checks.ts';
import { linearAxis } from '../drawing/axis.ts';
import { PLOT_OPTIONS, type PlotOptions, drawFigure } from '../drawing/figure.ts';
import { loadPlot } from '../drawing/plot-library.ts';
import { ACCENT } from '../drawing/theme.ts';
import { drawXyPanel } from '../drawing/xy-panel.ts';
import { markup } from '../markup.ts';
import { formatNumber } from '../numbers.ts';

export interface ConvergenceRecord {
  /** The objective at each step. */
  readonly history: readonly number[];
  readonly converged: boolean;
  readonly reason: string;
  readonly iterations: number;
  readonly gradientNorm: number;
}

const OWNER = 'plotConvergence';
const MOST_DOTS = 40;

/**
 * Draws the objective at each step of a fit, says why the solver stopped, and gives the SVG.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * const svg = plotConvergence(new OCCA().fit(X, Y).convergence);
 */
export function plotConvergence(convergence: ConvergenceRecord, options?: PlotOptions): string {
  const settings = checkOptions(OWNER, PLOT_OPTIONS, options);
  checkFields(`${OWNER}: convergence`, convergence, {
    history: anyList,
    converged: boolean,
    reason: anyText,
    iterations: integer(0),
    gradientNorm: nonNegative,
  });
  const { history, converged, reason, iterations, gradientNorm } = convergence;
  // A history with one entry more than there were iterations begins with the starting point.
  const firstStep = history.length === iterations + 1 ? 0 : 1;
  const points = Array.from(history, (objective, i) => {
    checkValue(`${OWNER}: convergence.history[${i}]`, objective, anyNumber);
    return [firstStep + i, objective];
  });
  const last = points.at(-1);
  const outcome = converged ? 'Converged' : 'Stopped without converging';
  const Plot = loadPlot();
  return drawFigure(settings, {
    defaultTitle: 'Convergence',
    notes: [
      `${outcome} after ${countOf(iterations, 'iteration')} (${reason}).`,
      last ? `Final objective ${formatNumber(last[1], 6)}.` : 'No steps were recorded.',
      `Gradient norm ${formatNumber(gradientNorm, 2)}.`,
    ],
    panel(width) {
      if (!last) return { content: markup``, height: 0 };
      return drawXyPanel({
        width,
        height: Math.round(150 + 0.15 * width),
        x: linearAxis([firstStep, Math.max(last[0], 1)], width / 80, 1),
        y: linearAxis(history, 5),
        xTitle: 'Step',
        yTitle: 'Objective',
        marks: [
          Plot.line(points, { stroke: ACCENT, strokeWidth: 2 }),
          Plot.dot(points.length <= MOST_DOTS ? points : [last], { fill: ACCENT, r: 3 }),
        ],
      });
    },
  });
}
