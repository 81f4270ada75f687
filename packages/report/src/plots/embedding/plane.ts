import type { Panel } from '../../drawing/plot-library.ts';
import { drawXyPanel } from '../../drawing/xy-panel.ts';
import { type Cloud, cloudMarks, componentAxis } from './cloud.ts';

export function drawPlane(cloud: Cloud, width: number): Panel {
  return drawXyPanel({
    width,
    height: Math.round(170 + 0.4 * width),
    x: componentAxis(cloud, 0, width / 85),
    y: componentAxis(cloud, 1, 6),
    xTitle: 'Component 1',
    yTitle: 'Component 2',
    marks: cloudMarks(cloud, width, ({ at }) => [at[0], at[1], 1]),
  });
}
