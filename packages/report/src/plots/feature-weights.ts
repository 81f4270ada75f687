import {
  type MatrixInput,
  checkOptions,
  countOf,
  formatCount,
  integer,
  listOf,
  readMatrix,
} from '@ortholearn/core';
import { anyText, namesFor } from '../checks.ts';
import { axisFromZero } from '../drawing/axis.ts';
import { PLOT_OPTIONS, type PlotOptions, drawFigure } from '../drawing/figure.ts';
import { bars, drawRowPanel } from '../drawing/row-panel.ts';

export interface FeatureWeightsPlotOptions extends PlotOptions {
  /** Names the rows of the weights. */
  readonly featureNames?: readonly string[];
  /**
   * How many features to draw.
   * @default 15
   */
  readonly top?: number;
}

const OWNER = 'plotFeatureWeights';

/**
 * Draws the features whose rows of `weights`, which is features × components, have the largest norms, and gives
 * the SVG.
 *
 * @example
 * const { X, Y, featureNames } = makeMultilabel();
 * const svg = plotFeatureWeights(new OCCA().fit(X, Y).xWeights, { featureNames });
 */
export function plotFeatureWeights(weights: MatrixInput, options?: FeatureWeightsPlotOptions): string {
  const settings = checkOptions<FeatureWeightsPlotOptions>(
    OWNER,
    { ...PLOT_OPTIONS, featureNames: listOf(anyText), top: { ...integer(1), default: 15 } },
    options,
  );
  const matrix = readMatrix(weights, `${OWNER}: weights`);
  const shown = namesFor(OWNER, 'feature', matrix.rows, settings.featureNames)
    .map((name, row) => ({ name, norm: matrix.getRow(row).reduce((norm, x) => Math.hypot(norm, x), 0) }))
    .sort((a, b) => b.norm - a.norm)
    .slice(0, settings.top);
  return drawFigure(settings, {
    defaultTitle: 'The features that weigh most',
    notes: [
      shown.length < matrix.rows &&
        `The ${formatCount(shown.length)} heaviest of ${countOf(matrix.rows, 'feature')}.`,
    ],
    panel: (width) =>
      drawRowPanel({
        width,
        names: shown.map(({ name }) => name),
        values: shown.map(({ norm }) => (norm === 0 ? '0' : norm.toPrecision(3))),
        axis: (count) => axisFromZero(shown[0].norm, count),
        axisTitle: `Norm of the weights over ${countOf(matrix.columns, 'component')}`,
        marks: [bars(shown.map(({ norm }) => norm))],
      }),
  });
}
