import { type MatrixInput, checkOptions, listOf, readMatrix } from '@ortholearn/core';
import { type Matrix, OrtholearnError, storedValues } from '@ortholearn/linalg';
import { anyText, namesFor } from '../checks.ts';
import { PLOT_OPTIONS, type PlotOptions, drawFigure } from '../drawing/figure.ts';
import { extent } from '../numbers.ts';
import { type Edge, MOST_NUMBERS, drawGraph } from './view-graph.ts';

export interface ViewWeightsPlotOptions extends PlotOptions {
  /** Names the views. */
  readonly viewNames?: readonly string[];
}

const OWNER = 'plotViewWeights';

/** The pairs with a weight, heaviest first. The diagonal is not read. */
function edgesOf(matrix: Matrix): Edge[] {
  if (matrix.rows !== matrix.columns) {
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `${OWNER}: pairWeights must be square, views × views, but is ${matrix.rows} × ${matrix.columns}.`,
    );
  }
  const tolerance = 1e-6 * extent(storedValues(matrix))[1];
  const edges: Edge[] = [];
  for (let from = 0; from < matrix.rows; from++) {
    for (let to = from + 1; to < matrix.rows; to++) {
      const [weight, mirrored] = [matrix.get(from, to), matrix.get(to, from)];
      if (weight < 0 || Math.abs(weight - mirrored) > Math.abs(tolerance)) {
        throw new OrtholearnError(
          'INVALID_INPUT',
          `${OWNER}: pairWeights must be symmetric and not negative, but has ${weight} at row ${from}, column ${to} and ${mirrored} at row ${to}, column ${from}.`,
        );
      }
      if (weight > 0) edges.push({ from, to, weight });
    }
  }
  return edges.sort((a, b) => b.weight - a.weight);
}

/**
 * Draws the graph of views, with edges as thick as their weights, and gives the SVG. `pairWeights` is a
 * symmetric views × views matrix with no negative entry, whose diagonal is ignored.
 *
 * @example
 * const { pairWeights, viewNames } = new RCOMCCA({ nComponents: 2, ridge: 1 }).fit(makeViews().X);
 * const svg = plotViewWeights(pairWeights, { viewNames });
 */
export function plotViewWeights(pairWeights: MatrixInput, options?: ViewWeightsPlotOptions): string {
  const settings = checkOptions<ViewWeightsPlotOptions>(
    OWNER,
    { ...PLOT_OPTIONS, viewNames: listOf(anyText) },
    options,
  );
  const matrix = readMatrix(pairWeights, `${OWNER}: pairWeights`);
  const edges = edgesOf(matrix);
  const names = namesFor(OWNER, 'view', matrix.rows, settings.viewNames);
  return drawFigure(settings, {
    defaultTitle: 'Weights of the pairs of views',
    notes: [
      `Pairs with a weight: ${edges.length} of ${(names.length * (names.length - 1)) / 2}.`,
      edges.length > MOST_NUMBERS && `Numbers are on the ${MOST_NUMBERS} heaviest.`,
    ],
    panel: (width) => drawGraph(names, edges, width),
  });
}
