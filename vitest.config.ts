import { configDefaults, defineConfig } from 'vitest/config';
import { nodePlatform } from './scripts/node-platform.js';

const named = (pattern) => [`packages/*/src/**/${pattern}`, `test/**/${pattern}`];
const SLOW = named('*.slow.test.ts');

export default defineConfig({
  plugins: [nodePlatform],
  test: {
    projects: [
      {
        extends: true,
        test: { name: 'quick', include: named('*.test.ts'), exclude: [...configDefaults.exclude, ...SLOW] },
      },
      { extends: true, test: { name: 'slow', include: SLOW } },
    ],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: '100%',
    // The tests in test/ run the built package as Node itself loads it.
    server: { deps: { external: [/\/dist\//] } },
    // A limit on hangs, not on speed: speed is shown in the benchmark.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
