// What every plot shares: a white sheet with a title, a note, a legend and the panel, from top to bottom.
import { type OptionSpec, integer, text } from '@ortholearn/core';
import { markup } from '../markup.ts';
import { type LegendEntry, drawLegend } from './legend.ts';
import type { Panel } from './plot-library.ts';
import { wrap } from './text.ts';
import { FONT, FONT_SIZE, INK, MUTED } from './theme.ts';

export interface PlotOptions {
  /** The heading, which is also the SVG's accessible name. */
  readonly title?: string;
  /**
   * The width in pixels, from 280 to 4000. The height follows from the content.
   * @default 720
   */
  readonly width?: number;
}

export const PLOT_OPTIONS: OptionSpec<PlotOptions> = { title: text, width: integer(280, 4000) };

export interface Figure {
  readonly defaultTitle: string;
  /** Sentences under the title, such as what was left out. */
  readonly notes: readonly (string | false)[];
  readonly legend?: readonly LegendEntry[];
  readonly panel: (width: number) => Panel;
}

const [PADDING, TITLE_SIZE] = [12, 15];
/** Bold text is as wide as plain text of this size. */
const TITLE_SIZE_AS_PLAIN = 1.1 * TITLE_SIZE;

function drawLines(lines: readonly string[], size: number, weight: string, colour: string): Panel {
  const texts = lines.map((line, i) => markup`<text y="${size + i * (size + 4)}">${line}</text>`);
  return {
    content: markup`<g font-size="${size}" font-weight="${weight}" fill="${colour}">${texts}</g>`,
    height: lines.length === 0 ? 0 : lines.length * (size + 4) + 5,
  };
}

export function drawFigure(options: PlotOptions, figure: Figure): string {
  const { title = figure.defaultTitle, width = 720 } = options;
  const room = width - 2 * PADDING;
  const note = figure.notes.filter(Boolean).join(' ');
  const panel = figure.panel(room);
  const parts = [
    drawLines(wrap(title, room, TITLE_SIZE_AS_PLAIN), TITLE_SIZE, 'bold', INK),
    drawLines(wrap(note, room), FONT_SIZE, 'normal', MUTED),
    drawLegend(figure.legend ?? [], room),
    { ...panel, content: markup`<g text-anchor="middle">${panel.content}</g>` },
  ];
  let top = PADDING;
  const placed = parts.map(({ content, height }) => {
    const group = markup`<g transform="translate(${PADDING},${top})">${content}</g>`;
    top += height;
    return group;
  });
  const height = Math.ceil(top + PADDING);
  return markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT}" font-size="${FONT_SIZE}" color="${INK}" fill="currentColor">
<title>${title}</title><desc>${note}</desc>
<rect width="${width}" height="${height}" fill="white"/>
${placed}
</svg>`.source;
}
