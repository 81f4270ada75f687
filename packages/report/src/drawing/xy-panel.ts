import type { Markish, ScaleOptions } from '@observablehq/plot';
import { printable } from '../markup.ts';
import { type Axis, axisFromZero } from './axis.ts';
import { type Panel, drawPanel, loadPlot } from './plot-library.ts';
import { truncate, widest } from './text.ts';
import { GRID, MUTED } from './theme.ts';

export function scaleOf({ type, domain }: Axis): ScaleOptions {
  return { type, domain, axis: null };
}

/** A title at the panel's edge: the x axis's centred below, the y axis's above on the left. */
export function axisTitle(name: string, room: number, place: { dx?: number; dy: number }): Markish {
  return loadPlot().text([name], {
    ...place,
    frameAnchor: place.dy > 0 ? 'bottom' : 'top-left',
    text: () => truncate(name, room),
    title: () => printable(name),
  });
}

export const TICK_STYLE = { tickSize: 0, tickPadding: 6, label: null, fill: MUTED } as const;
export const GRID_STYLE = { stroke: GRID, strokeOpacity: 1 } as const;

interface XyPanel {
  readonly width: number;
  readonly height: number;
  readonly x: Axis;
  readonly y: Axis;
  readonly xTitle: string;
  readonly yTitle: string;
  readonly marks: readonly Markish[];
}

const LONGEST_UPRIGHT_TICK = 110;

/** Marks on a grid between two titled axes. */
export function drawXyPanel({ width, height, x, y, xTitle, yTitle, marks }: XyPanel): Panel {
  const Plot = loadPlot();
  const marginLeft = Math.ceil(widest(y.ticks.map(y.format))) + 8;
  const tickWidth = widest(x.ticks.map(x.format));
  const isUpright = tickWidth + 6 > (width - marginLeft - 16) / x.ticks.length;
  const tickHeight = isUpright ? Math.ceil(Math.min(tickWidth, LONGEST_UPRIGHT_TICK)) : 12;
  const marginBottom = tickHeight + 28;
  return drawPanel({
    width,
    height: height + marginBottom,
    marginTop: 28,
    marginRight: 16,
    marginBottom,
    marginLeft,
    x: scaleOf(x),
    y: scaleOf(y),
    color: { type: 'identity' },
    marks: [
      Plot.gridX(x.ticks, GRID_STYLE),
      Plot.gridY(y.ticks, GRID_STYLE),
      Plot.frame(GRID_STYLE),
      Plot.axisX(x.ticks, {
        ...TICK_STYLE,
        tickRotate: isUpright ? -90 : 0,
        text: (tick: number) => truncate(x.format(tick), isUpright ? LONGEST_UPRIGHT_TICK : tickWidth),
        title: (tick: number) => printable(x.format(tick)),
      }),
      Plot.axisY(y.ticks, { ...TICK_STYLE, text: y.format }),
      axisTitle(xTitle, width - marginLeft - 16, { dy: marginBottom - 2 }),
      axisTitle(yTitle, width, { dx: -marginLeft, dy: -21 }),
      ...marks,
    ],
  });
}

/** Both axes run from 0 to 1. */
export const unitPanel =
  (xTitle: string, yTitle: string, marks: readonly Markish[]) =>
  (width: number): Panel => {
    const [x, y] = [axisFromZero(1, width / 80), axisFromZero(1, 5)];
    return drawXyPanel({ width, height: Math.round(200 + 0.15 * width), x, y, xTitle, yTitle, marks });
  };
