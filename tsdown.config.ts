import { writeFile } from 'node:fs/promises';
import { defineConfig } from 'tsdown';

const libraries = { index: 'src/index.ts' };

export default defineConfig({
  entry: { ...libraries },
  // One CommonJS copy with thin ES module wrappers, so `import` and `require` share classes and the backend.
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  dts: { eager: true },
  logLevel: 'warn',
  checks: { legacyCjs: false },
  deps: { alwaysBundle: [/^@ortholearn\//] },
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
