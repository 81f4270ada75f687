import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeWithChromium, inspectPage } from '../../../../test/support/browser.ts';
import { renderReport } from '../index.ts';
import { AWKWARD_NAMES, MARKUP_NAME, PLAIN_NAMES, sampleReport } from '../testing/sample-report.ts';

describeWithChromium('the report in Chromium', () => {
  let folder: string;
  beforeAll(async () => {
    folder = await mkdtemp(path.join(tmpdir(), 'ortholearn-report-'));
  });
  afterAll(() => rm(folder, { recursive: true }));

  async function open(html: string, width?: number) {
    const file = path.join(folder, 'page.html');
    await writeFile(file, html);
    return inspectPage(file, { width });
  }

  it.each([
    [1280, AWKWARD_NAMES, 13],
    [800, [...PLAIN_NAMES, ...AWKWARD_NAMES, 'W'.repeat(90), '1', ''], 13],
    [320, AWKWARD_NAMES, 13],
    // One name leaves four plots with nothing to compare.
    [375, [MARKUP_NAME], 9],
  ])('is quiet, legible and shows names as text, %d pixels wide', async (width, names, svgCount) => {
    const page = await open(renderReport(sampleReport(names)), width);
    expect(page).toMatchObject({
      consoleErrors: [],
      requests: [],
      dialogs: [],
      imgCount: 0,
      svgCount,
      overflowsSideways: false,
      clippedText: [],
    });
    expect(page.text).toContain(MARKUP_NAME);
    expect(page.smallestPlotText).toBeGreaterThanOrEqual(10);
  });

  it('has plots that pass a strict XML parser as files of their own', async () => {
    const plots = renderReport(sampleReport(AWKWARD_NAMES, 30)).match(/<svg.*?<\/svg>/gs) ?? [];
    const images = [...plots, '<svg xmlns="http://www.w3.org/2000/svg">&</svg>'].map(
      (svg, i) => `<img src="data:image/svg+xml,${encodeURIComponent(svg)}" onerror="alert(${i})">`,
    );
    // Only the last, broken on purpose, fails to load.
    expect((await open(images.join(''))).dialogs).toEqual(['26']);
  });

  it('has a policy that stops markup put into it later', async () => {
    const page = await open(
      renderReport({ title: 'T', facts: [] }).replace('<main>', `<main>${MARKUP_NAME}`),
    );
    expect(page.dialogs).toEqual([]);
    expect(page.consoleErrors.join()).toContain('Content Security Policy');
  });

  it('is inspected by a probe that sees each fault', async () => {
    const svg = '<svg width="2000"><text x="-20" y="20" font-size="5">cut</text></svg>';
    const page = await open(`${MARKUP_NAME}${svg}<script>console.error('logged')</script>`);
    expect(page).toMatchObject({
      consoleErrors: expect.arrayContaining(['logged']),
      requests: [expect.stringMatching(/^file:.*\/x$/)],
      dialogs: ['1'],
      imgCount: 1,
      overflowsSideways: true,
      clippedText: ['cut'],
      smallestPlotText: 5,
    });
  });
});
