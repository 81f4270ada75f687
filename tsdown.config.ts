import { type UserConfig, defineConfig } from 'tsdown';
import { chunkOf } from './scripts/chunks.js';
import { commonJsFiles } from './scripts/commonjs-files.js';
import { importWrappers } from './scripts/import-wrappers.js';
import { nodePlatform } from './scripts/node-platform.js';
import { requireOnUse } from './scripts/require-on-use.js';

const libraries = { index: 'src/index.ts', cluster: 'src/cluster.ts', solvers: 'src/solvers.ts' };
const forNode = { ...libraries, program: 'src/program.ts', worker: 'src/worker.ts', helper: 'src/helper.ts' };

const common = {
  target: 'node20',
  fixedExtension: true,
  dts: false,
  checks: { legacyCjs: false, pluginTimings: false },
  deps: { alwaysBundle: [/^@ortholearn\//] },
} satisfies UserConfig;

const inChunks = (format: 'esm' | 'cjs') =>
  ({
    ...common,
    format,
    inputOptions: { preserveEntrySignatures: 'allow-extension' },
    outputOptions: {
      chunkFileNames: `chunks/[name].${format === 'esm' ? 'mjs' : 'cjs'}`,
      codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: chunkOf }] },
    },
  }) satisfies UserConfig;

export default defineConfig([
  {
    ...inChunks('cjs'),
    entry: forNode,
    plugins: [nodePlatform, commonJsFiles, requireOnUse, importWrappers(Object.keys(libraries), 'mjs')],
  },
  { ...inChunks('esm'), entry: forNode, outDir: 'dist/esm', plugins: [nodePlatform, commonJsFiles] },
  {
    ...inChunks('esm'),
    entry: { index: 'src/portable.ts', solvers: libraries.solvers },
    outDir: 'dist/browser',
    platform: 'browser',
  },
  // Built alone, so that the supervisor shares no chunk with the library.
  { ...common, entry: 'src/cli.ts', format: 'cjs' },
  // One set of types serves every build, since a class with private fields is a new type wherever it is declared.
  {
    ...common,
    entry: { ...libraries, portable: 'src/portable.ts' },
    format: 'esm',
    dts: { eager: true, emitDtsOnly: true },
    outExtensions: () => ({ js: '.cjs', dts: '.d.cts' }),
    plugins: [importWrappers([...Object.keys(libraries), 'portable'], 'd.mts')],
  },
]);
