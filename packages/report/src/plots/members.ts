import { axisFromZero } from '../drawing/axis.ts';
import { type PlotOptions, drawFigure } from '../drawing/figure.ts';
import { bars, drawRowPanel } from '../drawing/row-panel.ts';
import { formatPercent } from '../numbers.ts';
import { type Member, memberInWords } from '../words/settings.ts';

/** The weight of each of an AutoClassifier's members, heaviest first, as SVG. */
export function plotMembers(members: readonly Member[], options: PlotOptions): string {
  const shown = members.toSorted((a, b) => b.weight - a.weight || b.score - a.score);
  return drawFigure(options, {
    defaultTitle: 'The members and their weights',
    notes: [
      "In brackets is each member's own score on training rows that it was not fitted on: average precision, accuracy for classes, or ROC AUC if no row has labels to rank.",
    ],
    panel: (width) =>
      drawRowPanel({
        width,
        names: shown.map(({ name }) =>
          memberInWords(name).replace(/^(a )?(.)/, (_, __, first: string) => first.toUpperCase()),
        ),
        values: shown.map(({ weight, score }) => `${formatPercent(weight)} (${score.toFixed(3)})`),
        axis: (count) => axisFromZero(100 * shown[0].weight, count),
        axisTitle: 'Part in the prediction (%)',
        marks: [bars(shown.map(({ weight }) => 100 * weight))],
      }),
  });
}
