import { readFileSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { ROOT, succeed } from '../support/processes.ts';

const read = (...names) => readFileSync(path.join(ROOT, ...names), 'utf8');
const manifestOf = (folder) => JSON.parse(read(folder, 'package.json'));
const rangesOf = ({ dependencies, peerDependencies }) => ({ ...dependencies, ...peerDependencies });
const PACKAGES = readdirSync(path.join(ROOT, 'packages')).map((name) => `packages/${name}`);

/** What is loaded by name at run time, where no import shows it. */
const LOADED_BY_NAME = {
  'packages/linalg': [
    '@tensorflow/tfjs-backend-cpu',
    '@tensorflow/tfjs-backend-wasm',
    '@tensorflow/tfjs-node',
  ],
  'packages/node': ['koffi'],
};

function importedBy(folder) {
  const specifiers = readdirSync(path.join(ROOT, folder, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.(ts|cjs)$/.test(file) && !/\.test\.ts$|^testing\b/.test(file))
    .flatMap((file) => ts.preProcessFile(read(folder, 'src', file), true, true).importedFiles)
    .map(({ fileName }) => fileName)
    .filter((specifier) => !specifier.startsWith('.') && !isBuiltin(specifier));
  return specifiers.map((specifier) => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/'));
}

it.each(PACKAGES)('%s lists what its source imports, and nothing else', (folder) => {
  expect(new Set(Object.keys(rangesOf(manifestOf(folder))))).toEqual(
    new Set([...importedBy(folder), ...(LOADED_BY_NAME[folder] ?? [])]),
  );
});

it('the root lists the outside dependencies of the packages, with their ranges, and nothing else', () => {
  const pairsOf = (folder) => Object.entries(rangesOf(manifestOf(folder))).map((pair) => pair.join(' '));
  expect(new Set(pairsOf('.'))).toEqual(
    new Set(PACKAGES.flatMap(pairsOf).filter((pair) => !pair.startsWith('@ortholearn/'))),
  );
});

it.each(['package-lock.json', 'tools/package-lock.json'])("%s records no registry's address", (file) => {
  expect(read(file)).not.toMatch(/"resolved": "\w+:/);
});

it("no tool is in the root's lock, where an install from git would fetch it and its link would replace it", () => {
  const { packages } = JSON.parse(read('package-lock.json'));
  const tools = Object.keys(manifestOf('tools').devDependencies);
  expect(tools.filter((name) => `node_modules/${name}` in packages)).toEqual([]);
});

it('the tools bring no second tfjs-core', async () => {
  const code = `const from = (name) => require.resolve('@tensorflow/tfjs-core', { paths: [require.resolve(name)] });
    console.log(from('ortholearn') === from('@tensorflow/tfjs-layers'));`;
  expect((await succeed(process.execPath, ['-e', code])).stdout).toBe('true\n');
});
