import { loadBackend } from '@ortholearn/linalg';
import { describe } from 'vitest';
import { describeWith } from './requirements.ts';

const hasBlas = await loadBackend('blas').then(
  () => true,
  () => false,
);

export const describeWithBlas = (title, suite) => describeWith('OpenBLAS', hasBlas, title, suite);

/** Runs one suite on every backend. */
export function describeBackends(title, suite) {
  describe.each(['simd', 'tfjs:wasm', 'tfjs:cpu'])(`${title} on %s`, (name) => {
    suite(name);
  });
  describeWithBlas(`${title} on blas`, () => suite('blas'));
}
