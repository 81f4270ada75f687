import type { Markish } from '@observablehq/plot';
import { printable } from '../markup.ts';
import type { Axis } from './axis.ts';
import { type Panel, drawPanel, loadPlot } from './plot-library.ts';
import { truncate, widest } from './text.ts';
import { ACCENT, MUTED } from './theme.ts';
import { GRID_STYLE, TICK_STYLE, axisTitle, scaleOf } from './xy-panel.ts';

interface RowPanel {
  readonly width: number;
  readonly names: readonly string[];
  /** Written at the right of each row. */
  readonly values: readonly string[];
  readonly axis: (tickCount: number) => Axis;
  readonly axisTitle: string;
  /** Their y is `rowNumber`, so that equal names stay separate rows. */
  readonly marks: readonly Markish[];
}

export const rowNumber = (_: unknown, row: number): number => row;

/** A bar from 0 for each row. */
export const bars = (lengths: readonly number[], stroke: string = ACCENT): Markish =>
  loadPlot().ruleY(lengths, { y: rowNumber, x1: 0, x2: Number, stroke, strokeWidth: 12 });

/** Below this width a row's text goes above its marks, where there is room for both. */
const NARROW = 480;

/** One named row for each item, over a shared x axis. */
export function drawRowPanel(panel: RowPanel): Panel {
  const { width, names, values } = panel;
  const Plot = loadPlot();
  const isNarrow = width < NARROW;
  const valueRoom = Math.ceil(widest(values)) + 14;
  const nameRoom = isNarrow ? width - valueRoom - 20 : Math.ceil(Math.min(widest(names), 0.32 * width));
  const [marginLeft, marginRight] = isNarrow ? [10, 10] : [nameRoom + 12, valueRoom];
  const span = width - marginLeft - marginRight;
  const x = panel.axis(span / 80);
  const rowText = { y: rowNumber, dy: isNarrow ? -15 : 0, stroke: 'white', strokeWidth: 4 };
  return drawPanel({
    width,
    height: names.length * (isNarrow ? 42 : 24) + 48,
    marginTop: 6,
    marginRight,
    marginBottom: 42,
    marginLeft,
    x: scaleOf(x),
    y: { domain: [names.length - 0.5, isNarrow ? -0.55 : -0.5], axis: null },
    color: { type: 'identity' },
    marks: [
      Plot.gridX(x.ticks, GRID_STYLE),
      Plot.ruleY(names, { y: rowNumber, ...GRID_STYLE, strokeDasharray: '2 3' }),
      Plot.axisX(x.ticks, { ...TICK_STYLE, text: x.format }),
      axisTitle(panel.axisTitle, span, { dy: 39 }),
      Plot.text(names, {
        ...rowText,
        ...(isNarrow ? { textAnchor: 'start' } : { textAnchor: 'end', dx: -10 }),
        frameAnchor: 'left',
        fill: 'currentColor',
        text: (name: string) => truncate(name, nameRoom),
        title: printable,
        ariaDescription: 'names',
      }),
      Plot.text(values, {
        ...rowText,
        frameAnchor: 'right',
        dx: isNarrow ? 0 : valueRoom,
        fill: MUTED,
        ariaDescription: 'values',
      }),
      ...panel.marks,
    ],
  });
}
