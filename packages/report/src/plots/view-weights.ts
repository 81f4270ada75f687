import { type MatrixInput, checkOptions, listOf, readMatrix } from '@ortholearn/core';
import { type Matrix, OrtholearnError, storedValues } from '@ortholearn/linalg';
import { anyText, namesFor } from '../checks.ts';
import { PLOT_OPTIONS, type PlotOptions, drawFigure } from '../drawing/figure.ts';
import { type Panel, drawPanel, loadPlot } from '../drawing/plot-library.ts';
import { truncate } from '../drawing/text.ts';
import { ACCENT, INK } from '../drawing/theme.ts';
import { printable } from '../markup.ts';
import { extent, formatNumber } from '../numbers.ts';

export interface ViewWeightsPlotOptions extends PlotOptions {
  readonly viewNames?: readonly string[];
}

interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

const OWNER = 'plotViewWeights';
/** More numbers than this would cover each other. */
const MOST_NUMBERS = 8;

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

/** Views on a circle, clockwise from the top. Coordinates are pixels from its centre. */
function drawGraph(names: readonly string[], edges: readonly Edge[], width: number): Panel {
  const Plot = loadPlot();
  const radius = names.length < 3 ? 50 : Math.min(0.29 * width, 90 + 9 * names.length);
  const nodes = names.map((name, i) => {
    const angle = (2 * Math.PI * i) / names.length;
    return { name, x: radius * Math.sin(angle), y: radius * Math.cos(angle) };
  });
  const lines = edges.map(({ from, to, weight }) => {
    const [a, b] = [nodes[from], nodes[to]];
    // Off the midpoint, where the long diagonals cross.
    const along = to - from === 1 || to - from === names.length - 1 ? 0.5 : 0.37;
    const [x, y] = [a.x + along * (b.x - a.x), a.y + along * (b.y - a.y)];
    const [number, thickness] = [formatNumber(weight, 2), 1 + (8 * weight) / edges[0].weight];
    const tip = printable(`${a.name} – ${b.name}: ${formatNumber(weight, 4)}`);
    return { x1: a.x, y1: a.y, x2: b.x, y2: b.y, x, y, number, thickness, tip };
  });
  const labels = nodes.map(({ name, x, y }) => {
    const side = Math.sign(Math.round(x));
    return Plot.text([[x + 13 * side, side === 0 ? y + 19 * Math.sign(y) : y]], {
      textAnchor: (['end', 'middle', 'start'] as const)[side + 1],
      text: () => truncate(name, side === 0 ? width : width / 2 - Math.abs(x) - 13),
      title: () => printable(name),
    });
  });
  const [bottom, top] = extent(nodes.flatMap(({ y }) => [y - 32, y + 32]));
  return drawPanel({
    width,
    height: Math.ceil(top - bottom),
    margin: 0,
    x: { domain: [-width / 2, width / 2], axis: null },
    y: { domain: [bottom, top], axis: null },
    marks: [
      Plot.link(lines, {
        x1: 'x1',
        y1: 'y1',
        x2: 'x2',
        y2: 'y2',
        stroke: ACCENT,
        strokeOpacity: 0.5,
        strokeWidth: 'thickness',
        title: 'tip',
      }),
      Plot.text(lines.slice(0, MOST_NUMBERS), {
        x: 'x',
        y: 'y',
        text: 'number',
        title: 'tip',
        fill: INK,
        stroke: 'white',
        strokeWidth: 5,
      }),
      Plot.dot(nodes, { x: 'x', y: 'y', r: 8, fill: INK, stroke: 'white' }),
      ...labels,
    ],
  });
}

/** The graph of views, from a symmetric views × views matrix, with edges as thick as their weights, as SVG. */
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
      edges.length > MOST_NUMBERS && `Only the first ${MOST_NUMBERS} by weight show their number.`,
    ],
    panel: (width) => drawGraph(names, edges, width),
  });
}
