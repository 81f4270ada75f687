import { defineConfig } from 'vitest/config';
import { nodePlatform } from './scripts/node-platform.js';

export default defineConfig({
  plugins: [nodePlatform],
  test: {
    include: ['packages/*/src/**/*.test.ts', 'test/**/*.test.ts'],
    // The tests in test/ run the built package as Node itself loads it.
    server: { deps: { external: [/\/dist\//] } },
    // A limit on hangs, not on speed: speed is shown in the benchmark.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
