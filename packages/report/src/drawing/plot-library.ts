// Plot and its DOM take long to load and most programs never draw, so both load on first use.
import type * as Plot from '@observablehq/plot';
import { Markup } from '../markup.ts';
import { requireLinkedom, requirePlot } from './plot-library-loaders.cjs';
import { loadUmdPlot } from './plot-library-umd.ts';

let plot: typeof Plot | undefined;

export function loadPlot(): typeof Plot {
  try {
    plot ??= requirePlot() as typeof Plot;
  } catch {
    // Plot is an ES module, which neither Jest nor Node 21 to 22.11 can require.
    plot = loadUmdPlot() as typeof Plot;
  }
  return plot;
}

/** An XML document, since in an HTML one linkedom leaves `<` and `&` in attributes as they are. */
function createDocument(): Document {
  // linkedom is held at its last version that loads no ES module, for the same versions of Node.
  const linkedom = requireLinkedom() as { DOMParser: typeof DOMParser };
  return new linkedom.DOMParser().parseFromString('<svg/>', 'image/svg+xml');
}

/** A drawing's SVG elements, with the origin at its top left. */
export interface Panel {
  readonly content: Markup;
  readonly height: number;
}

const COORDINATES = ['cx', 'cy', 'r', 'x', 'y', 'x1', 'x2', 'y1', 'y2', 'width', 'height', 'd', 'transform'];

/** Full precision would double the size of a scatter plot. */
function roundCoordinates(element: Element): void {
  for (const name of COORDINATES) {
    const rounded = element.getAttribute(name)?.replace(/\d+\.\d{3,}(?![\de])/g, (n) => Number(n).toFixed(2));
    if (rounded !== undefined) element.setAttribute(name, rounded);
  }
}

export function drawPanel(options: Plot.PlotOptions & { width: number; height: number }): Panel {
  const svg = loadPlot().plot({ ...options, document: createDocument(), figure: false });
  // The report's Content-Security-Policy allows no style sheet but its own.
  svg.querySelector('style')?.remove();
  svg.querySelectorAll('*').forEach(roundCoordinates);
  return { content: new Markup(svg.innerHTML), height: options.height };
}
