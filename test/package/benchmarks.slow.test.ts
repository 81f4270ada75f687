// The benchmarks take hours, so no test runs them. They share helpers with the tests, and must still load.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, start } from '../support/processes.ts';

it.each([
  ['bench/run.js', 'docs/performance.md'],
  ['bench/accuracy.js', 'docs/results.md'],
])('%s loads, and has a section for each table that is marked in %s', async (script, page) => {
  const env = { ...process.env, BENCH_IS_SET_UP: '1', ORTHOLEARN_DATA: ROOT };
  const { stderr } = await start(process.execPath, ['--import', 'tsx', script, 'absent'], { env }).ended;
  expect(stderr).toContain('There is no section absent.');

  const sections = /There is no section absent\. There are: (.*)\./.exec(stderr)[1].split(', ');
  const markers = readFileSync(path.join(ROOT, page), 'utf8').matchAll(/^<!-- (\w+) -->$/gm);
  expect(sections.sort()).toEqual(Array.from(markers, ([, name]) => name).sort());
});
