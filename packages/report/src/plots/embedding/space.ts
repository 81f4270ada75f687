// The cloud fills a unit cube, seen from above its corner (1, 1, ·) without perspective.
// The floor and the two far walls carry grids; nearer markers are larger, and squares stand on stems.
import type { Markish } from '@observablehq/plot';
import { type Axis, fractionOn } from '../../drawing/axis.ts';
import { type Panel, drawPanel, loadPlot } from '../../drawing/plot-library.ts';
import { widest } from '../../drawing/text.ts';
import { GRID, INK, MUTED, NEUTRAL } from '../../drawing/theme.ts';
import { type Cloud, type Marker, cloudMarks, componentAxis, isColoured } from './cloud.ts';

type Place = readonly number[];

const [AZIMUTH, ELEVATION, HEIGHT] = [0.62, 0.42, 0.8];
const [SIN, COS] = [Math.sin(AZIMUTH), Math.cos(AZIMUTH)];

/** Across, up, and a size that grows towards the viewer. */
function project([a, b, c]: Place): Place {
  const forward = a * SIN + b * COS;
  const nearness = forward / (SIN + COS);
  return [
    a * COS - b * SIN,
    c * HEIGHT * Math.cos(ELEVATION) - forward * Math.sin(ELEVATION),
    0.6 + 0.8 * nearness,
  ];
}

/** One line for each list of places in the cube. */
function lines(paths: readonly (readonly Place[])[], style: { stroke: string; fill?: string }): Markish {
  const vertices = paths.flatMap((path, line) => path.map((place) => [...project(place).slice(0, 2), line]));
  return loadPlot().line(vertices, { x: '0', y: '1', z: '2', strokeWidth: 1, ...style });
}

// prettier-ignore
const WALLS = [
  [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 0]],
  [[0, 0, 0], [1, 0, 0], [1, 0, 1], [0, 0, 1], [0, 0, 0]],
  [[0, 0, 0], [0, 1, 0], [0, 1, 1], [0, 0, 1], [0, 0, 0]],
];

/** For each component: the grid line at `t`, which starts where its tick is written, and how it is written. */
// prettier-ignore
const EDGES = [
  { grid: (t: number) => [[t, 1, 0], [t, 0, 0], [t, 0, 1]], text: { textAnchor: 'end', dx: -2, dy: 11 } },
  { grid: (t: number) => [[1, t, 0], [0, t, 0], [0, t, 1]], text: { textAnchor: 'start', dx: 6, dy: 7 } },
  { grid: (t: number) => [[0, 1, t], [0, 0, t], [1, 0, t]], text: { textAnchor: 'end', dx: -6, dy: -2 } },
] as const;

function boxMarks(axes: readonly Axis[]): Markish[] {
  const Plot = loadPlot();
  const grids = axes.map((axis, i) => axis.ticks.map((tick) => EDGES[i].grid(fractionOn(axis, tick))));
  const slope = (rise: number, run: number) =>
    (Math.atan((rise * Math.sin(ELEVATION)) / run) * 180) / Math.PI;
  const title = (text: string, place: Place, style: { dx: number; dy: number; rotate: number }) =>
    Plot.text([project(place)], { text: [text], ...style });
  const [first, second, third] = axes.map(({ ticks, format }) => widest(ticks.map(format)));
  return [
    lines(WALLS, { stroke: 'none', fill: '#f7f9fb' }),
    lines(grids.flat(), { stroke: GRID }),
    lines(WALLS, { stroke: NEUTRAL }),
    axes.map(({ ticks, format }, i) =>
      Plot.text(
        grids[i].map(([start]) => project(start)),
        { ...EDGES[i].text, text: ticks.map(format), fill: MUTED },
      ),
    ),
    title('Component 1', [0.5, 1, 0], { dx: -14, dy: 28 + 0.25 * first, rotate: slope(SIN, COS) }),
    title('Component 2', [1, 0.5, 0], {
      dx: 16 + 0.5 * second,
      dy: 24 + 0.25 * second,
      rotate: -slope(COS, SIN),
    }),
    title('Component 3', [0, 1, 0.5], { dx: -third - 17, dy: 0, rotate: -90 }),
  ];
}

export function drawSpace(cloud: Cloud, width: number): Panel {
  const axes = [0, 1, 2].map((component) => componentAxis(cloud, component, width < 480 ? 3 : 4));
  const inCube = (markers: readonly Marker[]) =>
    markers
      .map((marker) => ({ ...marker, at: marker.at.map((value, i) => fractionOn(axes[i], value)) }))
      .sort((a, b) => project(a.at)[2] - project(b.at)[2]);
  const [points, squares] = [inCube(cloud.points), inCube(cloud.squares)];
  const feet = squares.filter(isColoured).map(({ at }) => [at, [at[0], at[1], 0]]);

  const [, right, left] = axes.map(({ ticks, format }) => Math.ceil(widest(ticks.map(format))));
  const [leftRoom, rightRoom, marginTop, marginBottom] = [left + 26, right + 10, 8, 34];
  const boxWidth = Math.min(width - leftRoom - rightRoom, 200 + 0.5 * width);
  const spare = (width - leftRoom - rightRoom - boxWidth) / 2;
  const [bottom, top] = [project([1, 1, 0])[1], project([0, 0, 1])[1]];
  const [rows, ...labels] = cloudMarks({ points, squares }, boxWidth, ({ at }) => project(at));
  return drawPanel({
    width,
    height: Math.round((boxWidth * (top - bottom)) / (SIN + COS)) + marginTop + marginBottom,
    marginTop,
    marginRight: rightRoom + spare,
    marginBottom,
    marginLeft: leftRoom + spare,
    x: { domain: [-SIN, COS], axis: null },
    y: { domain: [bottom, top], axis: null },
    color: { type: 'identity' },
    marks: [
      ...boxMarks(axes),
      rows,
      lines(feet, { stroke: INK }),
      loadPlot().dot(
        feet.map(([, foot]) => project(foot)),
        { r: 2, fill: INK },
      ),
      ...labels,
    ],
  });
}
