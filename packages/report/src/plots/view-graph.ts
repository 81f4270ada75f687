import { type Panel, drawPanel, loadPlot } from '../drawing/plot-library.ts';
import { truncate } from '../drawing/text.ts';
import { ACCENT, INK } from '../drawing/theme.ts';
import { printable } from '../markup.ts';
import { extent, formatNumber } from '../numbers.ts';

export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

/** More numbers than this would cover each other. */
export const MOST_NUMBERS = 8;
const AMPLE_CLEARANCE = 20;

type Line = Readonly<Record<'x1' | 'y1' | 'x2' | 'y2', number>>;

/** A point of `line` away from the others, where a number cannot be taken for theirs. */
function clearestPoint(line: Line, lines: readonly Line[]): { x: number; y: number } {
  const others = lines.filter((other) => other !== line);
  const points = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82].map((along) => {
    const [x, y] = [line.x1 + along * (line.x2 - line.x1), line.y1 + along * (line.y2 - line.y1)];
    const distanceTo = ({ x1, y1, x2, y2 }: Line) =>
      Math.abs((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1)) / Math.hypot(x2 - x1, y2 - y1);
    return {
      x,
      y,
      clearance: others.reduce((least, other) => Math.min(least, distanceTo(other)), AMPLE_CLEARANCE),
    };
  });
  return points.reduce((best, point) => (point.clearance > best.clearance ? point : best));
}

/** Views on a circle, clockwise from the top. Coordinates are pixels from its centre. */
export function drawGraph(names: readonly string[], edges: readonly Edge[], width: number): Panel {
  const Plot = loadPlot();
  const radius = names.length < 3 ? 50 : Math.min(0.29 * width, 90 + 9 * names.length);
  const nodes = names.map((name, i) => {
    const angle = (2 * Math.PI * i) / names.length;
    return { name, x: radius * Math.sin(angle), y: radius * Math.cos(angle) };
  });
  const lines = edges.map(({ from, to, weight }) => {
    const [a, b] = [nodes[from], nodes[to]];
    const [number, thickness] = [formatNumber(weight, 2), 1 + (8 * weight) / edges[0].weight];
    const tip = printable(`${a.name} – ${b.name}: ${formatNumber(weight, 4)}`);
    return { x1: a.x, y1: a.y, x2: b.x, y2: b.y, number, thickness, tip };
  });
  const numbered = lines.slice(0, MOST_NUMBERS).map((line) => ({ ...line, ...clearestPoint(line, lines) }));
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
      Plot.text(numbered, {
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
