// What the 2-D and the 3-D plot both draw.
import type { Markish } from '@observablehq/plot';
import { type Axis, linearAxis } from '../../drawing/axis.ts';
import { loadPlot } from '../../drawing/plot-library.ts';
import { INK, MUTED, NEUTRAL } from '../../drawing/theme.ts';

export interface Marker {
  readonly at: readonly number[];
  readonly colour: string;
  readonly tip?: string;
}

export interface Cloud {
  readonly points: readonly Marker[];
  readonly squares: readonly Marker[];
}

export const isColoured = ({ colour }: Marker): boolean => colour !== NEUTRAL;

export function componentAxis({ points, squares }: Cloud, component: number, tickCount: number): Axis {
  const values = [...points, ...squares].map(({ at }) => at[component]);
  return linearAxis(values, tickCount);
}

/** `place` gives a marker's x, its y, and a factor for its size. Later markers cover earlier ones. */
export function cloudMarks(
  { points, squares }: Cloud,
  width: number,
  place: (marker: Marker) => readonly number[],
): Markish[] {
  const Plot = loadPlot();
  const radius = Math.min(4, Math.max(1.7, 0.17 * (width / Math.sqrt(points.length))));
  const channels = (size: number) => ({
    x: (marker: Marker) => place(marker)[0],
    y: (marker: Marker) => place(marker)[1],
    r: { value: (marker: Marker) => size * place(marker)[2], scale: null },
    fill: 'colour',
    sort: null,
  });
  const square = { symbol: 'square', title: 'tip', ariaDescription: 'labels' } as const;
  const [coloured, others] = [squares.filter(isColoured), squares.filter((each) => !isColoured(each))];
  return [
    // "Other" goes underneath, where it hides no colour.
    Plot.dot(
      points.toSorted((a, b) => Number(isColoured(a)) - Number(isColoured(b))),
      { ...channels(radius), fillOpacity: 0.62, ariaDescription: 'rows' },
    ),
    Plot.dot(others, { ...channels(3.5), ...square, stroke: MUTED, strokeWidth: 1 }),
    Plot.dot(coloured, { ...channels(6.5), ...square, stroke: INK, strokeWidth: 1.5 }),
  ];
}
