import { createRequire } from 'node:module';
import { DenseMatrix, type Backend, loadBackend } from '@ortholearn/linalg';
import { beforeAll, it, vi } from 'vitest';
import { expectClose, randomMatrix } from '../support/matrices.ts';
import { describeWith } from '../support/requirements.ts';

const LIBRARY = 'libopenblas64.so.0';

function isInstalled() {
  try {
    return Boolean(createRequire(import.meta.url)('koffi').load(LIBRARY));
  } catch {
    return false;
  }
}

describeWith('libopenblas64-0-pthread', isInstalled(), 'a BLAS with 64-bit integers', () => {
  let blas: Backend, simd: Backend;
  // Large enough that no operation is handed to simd.
  const [a, b] = [randomMatrix(90, 60, 1), randomMatrix(60, 70, 2)];
  const magnitudes = ({ rows, columns, data }) => new DenseMatrix(rows, columns, data.map(Math.abs));

  beforeAll(async () => {
    vi.stubEnv('ORTHOLEARN_BLAS', LIBRARY);
    [blas, simd] = [await loadBackend('blas'), await loadBackend('simd')];
    vi.unstubAllEnvs();
  });

  it("gives simd's products", () => {
    expectClose(blas.multiply(a, b), simd.multiply(a, b), 1e-11);
    expectClose(blas.multiply(a, a, { transposeA: true }), simd.multiply(a, a, { transposeA: true }), 1e-11);
  });

  it("gives simd's decompositions, up to sign", () => {
    const scatter = simd.multiply(a, a, { transposeA: true });
    const [ours, expected] = [blas, simd].map((backend) => {
      const [eigen, { q, r }, { u, values, v }] = [
        backend.symmetricEigen(scatter),
        backend.qr(a),
        backend.svd(a),
      ];
      return [eigen.values, magnitudes(eigen.vectors), q, r, magnitudes(u), values, magnitudes(v)];
    });
    for (const [i, part] of ours.entries()) expectClose(part, expected[i], 1e-9);
  });
});
