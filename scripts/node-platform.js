// The portable packages reach their runtime through a platform.ts each. This bundler plugin, which the build
// for Node and the tests share, puts Node's versions of those files in their places.
import path from 'node:path';

const PACKAGES = path.resolve(import.meta.dirname, '../packages');

export const nodePlatform = {
  name: 'node-platform',
  enforce: 'pre',
  resolveId(source, importer) {
    if (!source.endsWith('/platform.ts') || !importer || importer.endsWith('.d.ts')) return null;
    const [name] = path.relative(PACKAGES, importer).split(path.sep);
    return path.join(PACKAGES, 'node/src/platform', `${name}.ts`);
  },
};
