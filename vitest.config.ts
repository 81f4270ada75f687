import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['packages/*/src/**/*.test.ts', 'test/**/*.test.ts'],
    // A limit on hangs, not on speed: speed is shown in the benchmark.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
