// Node 21 to 22.11 cannot require an ES module. A flag makes any later Node do the same.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { CLI, succeed } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const OLDER = process.features.require_module ? ['--no-experimental-require-module'] : [];

it('a plot is the same without require of ES modules, and leaves no global behind', async () => {
  const code = `const { plotFeatureWeights } = require('ortholearn');
    console.log(plotFeatureWeights([[1, -2], [3, 4]]), typeof d3, typeof Plot);`;
  const [usual, older] = await Promise.all(
    [[], OLDER].map((flags) => succeed(process.execPath, [...flags, '-e', code])),
  );
  expect(older.stdout).toMatch(/^<svg[^]*<\/svg>\s+undefined undefined\n$/);
  expect([older.stdout, older.stderr]).toEqual([usual.stdout, '']);
});

it('--report works without require of ES modules', async () => {
  const flags = ['--demo', '--method', 'cca', '--splits', '2', '--report', scratch('report.html')];
  await succeed(process.execPath, [...OLDER, CLI, 'evaluate', ...flags]);
  expect(readFileSync(scratch('report.html'), 'utf8')).toContain('<svg');
});
