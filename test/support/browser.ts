import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Page, chromium } from 'playwright-core';
import { describeWith } from './requirements.ts';

function findChromium(): string | undefined {
  const names = process.env.CHROMIUM ? [process.env.CHROMIUM] : ['chromium', 'chromium-browser'];
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  // An absolute name resolves to itself.
  return names.flatMap((name) => folders.map((folder) => path.resolve(folder, name))).find(existsSync);
}

const executablePath = findChromium();
const launch = () => chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });

export const describeWithChromium = (title: string, suite: () => void) =>
  describeWith('Chromium (on PATH, or set CHROMIUM)', executablePath !== undefined, title, suite);

export interface PageInspection {
  /** Uncaught errors and violations of the Content-Security-Policy too. */
  readonly consoleErrors: string[];
  /** The addresses asked for, other than the file itself. None is fetched. */
  readonly requests: string[];
  readonly dialogs: string[];
  /** The visible text, that of plots included. */
  readonly text: string;
  readonly imgCount: number;
  /** The SVG elements that are visible at this width. */
  readonly svgCount: number;
  readonly overflowsSideways: boolean;
  /** Text that reaches past the edge of its SVG. */
  readonly clippedText: string[];
  /** In pixels on the screen. */
  readonly smallestPlotText: number;
}

function measure(page: Page) {
  return page.evaluate(() => {
    const plots = [...document.querySelectorAll('svg')].filter((svg) => svg.checkVisibility());
    const texts = plots.flatMap((svg) => {
      const sheet = svg.getBoundingClientRect();
      return [...svg.querySelectorAll('text')].map((text) => {
        const { left, right, top, bottom } = text.getBoundingClientRect();
        const { a = 1, b = 0 } = text.getScreenCTM() ?? {};
        return {
          content: text.textContent,
          isClipped: left < sheet.left || right > sheet.right || top < sheet.top || bottom > sheet.bottom,
          size: parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b),
        };
      });
    });
    return {
      text: document.body.innerText,
      imgCount: document.images.length,
      svgCount: plots.length,
      overflowsSideways: document.documentElement.scrollWidth > document.documentElement.clientWidth,
      clippedText: texts.filter(({ isClipped }) => isClipped).map(({ content }) => content),
      smallestPlotText: Math.min(...texts.map(({ size }) => size)),
    };
  });
}

/** Opens a local HTML file in Chromium and tells what happened. `screenshot` is the path of a PNG to write. */
export async function inspectPage(
  htmlPath: string,
  { width = 1280, screenshot }: { width?: number; screenshot?: string } = {},
): Promise<PageInspection> {
  const address = pathToFileURL(htmlPath).href;
  const [consoleErrors, requests, dialogs]: string[][] = [[], [], []];
  const browser = await launch();
  try {
    const page = await browser.newPage({ viewport: { width, height: 900 } });
    page.on('console', (message) => message.type() === 'error' && consoleErrors.push(message.text()));
    page.on('pageerror', (error) => consoleErrors.push(error.message));
    page.on('request', (request) => request.url() !== address && requests.push(request.url()));
    page.on('dialog', async (dialog) => {
      dialogs.push(dialog.message());
      await dialog.dismiss();
    });
    await page.route(
      (url) => url.href !== address,
      (route) => route.abort(),
    );
    await page.goto(address);
    if (screenshot !== undefined) await page.screenshot({ path: screenshot, fullPage: true });
    return { consoleErrors, requests, dialogs, ...(await measure(page)) };
  } finally {
    await browser.close();
  }
}

/** Opens an address in Chromium, for as long as `use` takes. */
export async function withPage<Result>(
  address: string,
  use: (page: Page) => Promise<Result>,
): Promise<Result> {
  const browser = await launch();
  try {
    const page = await browser.newPage();
    await page.goto(address);
    return await use(page);
  } finally {
    await browser.close();
  }
}

const RUNNERS = {
  page: `import('/program.js').then((program) => program.default())`,
  worker: `new Promise((resolve, reject) => {
    const worker = new Worker('/worker.js', { type: 'module' });
    worker.onmessage = ({ data }) => ('error' in data ? reject(new Error(data.error)) : resolve(data.result));
    worker.onerror = ({ message }) => reject(new Error(message));
  })`,
};
const WORKER = `${RUNNERS.page}.then((result) => postMessage({ result }), ({ stack }) => postMessage({ error: stack }));`;

/** Calls a module's default export on a page's main thread or in a Web Worker, and gives its result. */
export async function runInChromium(program: string, place: keyof typeof RUNNERS): Promise<unknown> {
  const scripts = { '/program.js': program, '/worker.js': WORKER };
  const server = createServer(({ url = '' }, response) => {
    response.setHeader('Content-Type', `${url in scripts ? 'text/javascript' : 'text/html'}; charset=utf-8`);
    response.end(scripts[url] ?? '<!doctype html>');
  });
  try {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address() as AddressInfo;
    return await withPage(`http://127.0.0.1:${port}/`, (page) => page.evaluate(RUNNERS[place]));
  } finally {
    server.close();
  }
}
