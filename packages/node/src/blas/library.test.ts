import { createRequire } from 'node:module';
import { afterEach, expect, it, vi } from 'vitest';
import { describeWithBlas } from '../../../../test/support/backends.ts';
import { loadLibrary } from './library.ts';

vi.mock('../platform/cores.ts', () => ({ coreQuota: () => 1, coreCount: () => 1 }));
afterEach(() => void vi.unstubAllEnvs());

describeWithBlas("OpenBLAS under a container's quota of one core", () => {
  it.each([
    ['', 1],
    ['2', 2],
  ])("with OPENBLAS_NUM_THREADS='%s' has %i threads", (given, threads) => {
    const openBlas = createRequire(import.meta.url)('koffi').load('libopenblas.so.0');
    openBlas.func('void openblas_set_num_threads(int)')(2);
    vi.stubEnv('OPENBLAS_NUM_THREADS', given).stubEnv('GOTO_NUM_THREADS', '').stubEnv('OMP_NUM_THREADS', '');
    loadLibrary();
    expect(openBlas.func('int openblas_get_num_threads()')()).toBe(threads);
  });
});
