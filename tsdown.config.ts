import { writeFile } from 'node:fs/promises';
import { defineConfig } from 'tsdown';
import { nodePlatform } from './scripts/node-platform.js';

const libraries = { index: 'src/index.ts', cluster: 'src/cluster.ts' };

export default defineConfig({
  entry: { ...libraries, cli: 'src/cli.ts', worker: 'src/worker.ts' },
  // One CommonJS copy with thin ES module wrappers, so `import` and `require` share classes and the backend.
  format: 'cjs',
  platform: 'node',
  plugins: [nodePlatform],
  target: 'node20',
  dts: { eager: true },
  checks: { legacyCjs: false, pluginTimings: false },
  deps: { alwaysBundle: [/^@ortholearn\//] },
  // Left to itself, the bundler makes two shared chunks that require each other.
  outputOptions: {
    codeSplitting: { groups: [{ name: 'library', test: /packages[\\/](?!cli[\\/]).*(?<!\.d)\.(ts|json)$/ }] },
  },
  hooks: {
    async 'build:done'() {
      for (const name of Object.keys(libraries)) {
        for (const extension of ['mjs', 'd.mts']) {
          await writeFile(`dist/${name}.${extension}`, `export * from './${name}.cjs';\n`);
        }
      }
    },
  },
});
