// A `require` inside a function is the only way to load on first use that is synchronous and that a user's
// bundler can follow. This plugin ships the source's .cjs files as they are, so that theirs survive our build.
import { readFileSync } from 'node:fs';
import path from 'node:path';

export const commonJsFiles = {
  name: 'commonjs-files',
  resolveId(source, importer) {
    if (!source.startsWith('.') || !source.endsWith('.cjs')) return null;
    const fileName = path.basename(source);
    const file = path.resolve(path.dirname(importer), source);
    this.emitFile({ type: 'asset', fileName, source: readFileSync(file) });
    // Every package's chunk is one folder down.
    return { id: `../${fileName}`, external: 'absolute', moduleSideEffects: false };
  },
};
