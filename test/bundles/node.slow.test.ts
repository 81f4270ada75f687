// Bundles for Node, made by esbuild with no banner and no externals, and run where there is no node_modules.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { bundlerIn } from '../support/bundler.ts';
import { ROOT, succeed } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const bundle = bundlerIn(scratch('project'));

const ROWS = '1.5,2,0,1\n3,4,1,0\n5,7,1,1\n';
const FILES = {
  'utf-8.csv': `café,"€",a,b\n${ROWS}`,
  'utf-16.csv': Buffer.from(`\ufeffcafé,€,a,b\n${ROWS}`, 'utf16le'),
  'windows-1252.csv': Buffer.from(`caf\xe9,\x80,a,b\n${ROWS}`, 'latin1'),
  'table.arff': `@relation r\n@attribute café numeric\n@attribute € numeric\n@attribute a {0,1}\n@attribute b {0,1}\n@data\n${ROWS}`,
  'table.xml': '<labels><label name="a"/><label name="b"/></labels>',
};
const TABLE = {
  X: [
    [1.5, 2],
    [3, 4],
    [5, 7],
  ],
  Y: [
    [0, 1],
    [1, 0],
    [1, 1],
  ],
  featureNames: ['café', '€'],
  labelNames: ['a', 'b'],
};

const programUsing = (module) =>
  `import { useNode } from '${module}'; useNode().then((result) => console.log(JSON.stringify(result)));`;

async function runIn(folder, files, script) {
  mkdirSync(scratch(folder));
  for (const name of Object.keys(files)) writeFileSync(scratch(folder, name), files[name]);
  return succeed(process.execPath, [script], { cwd: scratch(folder) });
}

let unbundled;
beforeAll(async () => {
  const files = { ...FILES, 'main.mjs': programUsing(path.join(ROOT, 'test/bundles/programs/in-node.js')) };
  const { stdout, stderr } = await runIn('unbundled', files, 'main.mjs');
  unbundled = { ...JSON.parse(stdout), stderr };
});

it('the same program, not bundled, has its threads and gives no warning', () => {
  expect(unbundled.stderr).toBe('');
});

describe.each([
  ['an ES module', 'main.mjs', { format: 'esm' }],
  ['a minified ES module', 'main.mjs', { format: 'esm', minify: true }],
  ['CommonJS', 'main.cjs', { format: 'cjs' }],
] as const)('a bundle that is %s', (title, script, options) => {
  let result, stderr;
  beforeAll(async () => {
    const code = await bundle(programUsing('./in-node.js'), { platform: 'node', ...options });
    const output = await runIn(title, { ...FILES, [script]: code }, script);
    [result, stderr] = [JSON.parse(output.stdout), output.stderr];
  });

  it('searches, saves and loads with the same scores', () => {
    expect([result.searched, result.loaded]).toEqual([unbundled.searched, unbundled.loaded]);
  });

  it('falls back from threads, with a warning', () => {
    expect(result.onThreads).toEqual(unbundled.onThreads);
    expect(stderr.match(/\[\w+\]/g)).toEqual(['[ORTHOLEARN_NO_THREADS]']);
  });

  it('writes the same tasks to a checkpoint, and resumes without adding any', () => {
    const linesIn = (folder) => readFileSync(scratch(folder, 'search.checkpoint'), 'utf8').split('\n').length;
    expect([result.checkpointed, result.resumed]).toEqual([unbundled.searched, unbundled.searched]);
    expect(linesIn(title)).toBe(linesIn('unbundled'));
  });

  it('reads CSV in UTF-8, UTF-16 and Windows-1252, and ARFF with its XML', () => {
    expect(result.tables).toEqual(Array(5).fill(TABLE));
  });

  it('draws the same plot', () => {
    expect(result.plot).toBe(unbundled.plot);
  });
});

it('a bundle that is an ES module says what to do about an encoding that only iconv-lite knows', async () => {
  const program = `import { loadDataset } from 'ortholearn';
    for (const _ of [1, 2]) await loadDataset('utf-8.csv', { encoding: 'cp437' }).catch(({ message }) => console.log(message));`;
  const files = { ...FILES, 'main.mjs': await bundle(program, { platform: 'node' }) };
  expect((await runIn('cp437', files, 'main.mjs')).stdout).toMatch(
    /^(.*cp437.*leave iconv-lite out.*\n){2}$/,
  );
});

it.each(['node', 'browser'] as const)(
  'import and require share their classes in a bundle for %s',
  async (platform) => {
    const program = `import { OCCA } from 'ortholearn'; console.log(OCCA === require('ortholearn').OCCA, typeof OCCA);`;
    const files = { 'main.mjs': await bundle(program, { platform }) };
    expect((await runIn(`both-${platform}`, files, 'main.mjs')).stdout).toBe('true function\n');
  },
);
