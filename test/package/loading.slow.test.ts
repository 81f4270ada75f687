// Which build a program gets, and what loading it does.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { CLI, ROOT, succeed } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
// Node 21 to 22.11 cannot require an ES module. A flag makes any later Node do the same.
const OLDER = process.features.require_module ? ['--no-experimental-require-module'] : [];

const node = async (flags, code) => {
  const { stdout, stderr } = await succeed(process.execPath, [...flags, '-e', `(async () => { ${code} })()`]);
  return stdout + stderr;
};

describe.each([
  ['this Node', [], 'index.cjs'],
  ['a Node that cannot require an ES module', OLDER, 'index.cjs'],
  ...(process.features.require_module
    ? [['Node under the module condition', ['--conditions=module'], 'index.mjs']]
    : []),
] as [string, string[], string][])('%s', (_, flags, build) => {
  it(`loads ${build}`, async () => {
    expect(await node(flags, `console.log(path.basename(require.resolve('ortholearn')))`)).toBe(`${build}\n`);
  });

  it.each(['ortholearn', 'ortholearn/cluster', 'ortholearn/solvers'])(
    'gives import and require the same exports of %s',
    async (entry) => {
      const code = `const [imported, required] = [await import('${entry}'), require('${entry}')];
      assert.deepStrictEqual({ ...imported }, { ...required });
      console.log(Object.keys(imported).length > 0);`;
      expect(await node(flags, code)).toBe('true\n');
    },
  );

  it("runs the command line and its threads on the build that a user's module imports", async () => {
    const [module, config] = ['examples/support/clipper.js', scratch('config.json')];
    const pipeline = [
      ['clip', { type: 'Clipper' }],
      ['knn', { type: 'MLkNN' }],
    ];
    writeFileSync(config, JSON.stringify({ pipeline, grid: { knn__k: [3, 5] } }));
    const parameters = [
      'fit',
      'test/releases/songs.csv',
      '--labels',
      'tags',
      '--module',
      module,
      '--config',
      config,
      '--workers',
      '2',
      '--out',
      scratch('model'),
    ];
    expect((await succeed(process.execPath, [...flags, CLI, ...parameters])).stdout).toMatch(/knn__k/);
  });

  it.each(['zstd.parquet', 'openpyxl.xlsx', 'csr.npz'])('loads the library that %s needs', async (name) => {
    const code = `const { X } = await require('ortholearn').loadDataset('packages/datasets/src/testing/formats/${name}', { labels: false });
      console.log(X.rows);`;
    expect(await node(flags, code)).toBe('12\n');
  });

  it('adds no global or listener on import, and compiles no WebAssembly', async () => {
    const code = `const state = () => [Reflect.ownKeys(globalThis), process.eventNames()];
      delete globalThis.WebAssembly;
      const before = state();
      await Promise.all(['', '/cluster', '/solvers'].map((entry) => import('ortholearn' + entry)));
      assert.deepStrictEqual(state(), before);
      console.log(Object.keys(require.cache).filter((file) => /tensorflow|piscina|linkedom|iconv|redis[/]|koffi|hyparquet|yauzl|htmlparser|jschardet/.test(file)));`;
    expect(await node(flags, code)).toBe('[]\n');
  });
});

it('the package can be required while an import of it is under way', async () => {
  writeFileSync(
    scratch('requires.cjs'),
    `exports.OCCA = require('node:module').createRequire(${JSON.stringify(CLI)})('ortholearn').OCCA;`,
  );
  const code = `const both = await Promise.all([import('ortholearn'), import('${pathToFileURL(scratch('requires.cjs')).href}')]);
    console.log(both[0].OCCA === both[1].OCCA);`;
  expect(await node([], code)).toBe('true\n');
});

it('under tsx, the parts that load on first use share the classes that require gave', async () => {
  const code = `const { GridSearch, MLkNN, makeMultilabel } = require('ortholearn');
    const { X, Y } = makeMultilabel({ rows: 60 });
    const search = await new GridSearch({ estimator: new MLkNN(), grid: { k: [3, 5] }, workers: 2 }).fit(X, Y);
    console.log(search.bestEstimator instanceof MLkNN);`;
  expect(await node(['--import', 'tsx'], code)).toBe('true\n');
});

it("require gets CommonJS under the browser condition, as in Jest's jsdom", async () => {
  const code = `console.log(path.basename(require.resolve('ortholearn')))`;
  expect(await node(['--conditions=browser'], code)).toBe('index.cjs\n');
});

it("the command line's supervisor loads none of the library", async () => {
  const spy = scratch('spy.cjs');
  writeFileSync(
    spy,
    `process.send ?? process.on('exit', () => console.error(JSON.stringify(Object.keys(require.cache))));`,
  );
  const { stderr } = await succeed(process.execPath, ['--require', spy, CLI, 'fit', '--help']);
  expect(JSON.parse(stderr.split('\n').at(-2) as string).map((file) => path.basename(file))).toEqual([
    'spy.cjs',
    'cli.cjs',
  ]);
});

it.each(['dist/chunks', 'dist/esm/chunks', 'dist/browser/chunks'])(
  'no chunks in %s load each other in a cycle',
  (folder) => {
    const importsOf = (file) =>
      readFileSync(path.join(ROOT, folder, file), 'utf8').match(
        /(?<=^(import .*|const \w+ = require\(|require\()"\.\/)[^"]+/gm,
      ) ?? [];
    const depthOf = (file, chain) => {
      expect(chain).not.toContain(file);
      return 1 + Math.max(0, ...importsOf(file).map((next) => depthOf(next, [...chain, file])));
    };
    const depths = readdirSync(path.join(ROOT, folder)).map((file) => depthOf(file, []));
    expect(Math.max(...depths)).toBeGreaterThan(3);
  },
);

it('the CommonJS build loads no package by import(), which Jest cannot run', () => {
  const folder = path.join(ROOT, 'dist/chunks');
  const code = readdirSync(folder).map((file) => readFileSync(path.join(folder, file), 'utf8'));
  expect(code.join('\n').match(/\bimport\(["'].*/g)).toBeNull();
});
