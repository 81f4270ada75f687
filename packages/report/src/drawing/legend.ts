// Plot's own legends are HTML, which a standalone SVG cannot hold.
import { type Markup, markup } from '../markup.ts';
import type { Panel } from './plot-library.ts';
import { textWidth, truncate } from './text.ts';

const SWATCHES = {
  dot: (colour: string) => markup`<circle cx="6" r="4.5" fill="${colour}"/>`,
  bar: (colour: string) => markup`<rect y="-5" width="12" height="10" fill="${colour}"/>`,
  diamond: (colour: string) =>
    markup`<path d="M0,0L6,-6L12,0L6,6Z" fill="none" stroke="${colour}" stroke-width="1.75"/>`,
} satisfies Record<string, (colour: string) => Markup>;

export interface LegendEntry {
  readonly name: string;
  readonly colour: string;
  readonly swatch: keyof typeof SWATCHES;
}

const [LINE, INDENT, GAP, LONGEST_NAME] = [19, 17, 14, 310];

/** Entries flow from left to right, as words do. */
export function drawLegend(entries: readonly LegendEntry[], width: number): Panel {
  let [x, line] = [0, 0];
  const items = entries.map(({ name, colour, swatch }) => {
    const shown = truncate(name, Math.min(LONGEST_NAME, width - INDENT));
    const length = INDENT + Math.floor(textWidth(shown));
    if (x > 0 && x + length > width) [x, line] = [0, line + 1];
    const place = `translate(${x},${(line + 0.5) * LINE})`;
    x += length + GAP;
    const label = markup`<text x="${INDENT}" y="4">${shown}</text>`;
    return markup`<g transform="${place}"><title>${name}</title>${SWATCHES[swatch](colour)}${label}</g>`;
  });
  return {
    content: markup`<g aria-label="legend">${items}</g>`,
    height: entries.length === 0 ? 0 : (line + 1) * LINE + 4,
  };
}
