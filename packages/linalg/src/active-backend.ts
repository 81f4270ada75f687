import type { Backend, BackendName, Eigen, ProductOptions, QR, SVD } from './backend.ts';
import type { DenseMatrix } from './dense-matrix.ts';
import { OrtholearnError } from './errors.ts';
import { loadBlas } from './platform.ts';
import { simdBackend } from './simd/simd-backend.ts';
import { chooseTfjsEngine } from './tfjs/choose-engine.ts';
import { tfjsEngine } from './tfjs/tensors.ts';
import { tfjsBackend } from './tfjs/tfjs-backend.ts';
import { type BackendOptions, setBackendThreads } from './threads.ts';

/** A backend and, for tfjs, which of its own backends it runs on, as in 'tfjs:wasm'. */
export type BackendChoice = 'simd' | 'blas' | `tfjs:${string}`;

let active = simdBackend;
let blasBackend: Backend | undefined;

/** Readies a backend without making it the active one. */
export async function loadBackend(name: BackendName | BackendChoice): Promise<Backend> {
  if (name === 'simd') return simdBackend;
  if (name === 'blas') {
    blasBackend ??= await loadBlas();
    if (blasBackend) return blasBackend;
    throw new OrtholearnError(
      'BACKEND_UNAVAILABLE',
      "The blas backend needs Node. Choose 'simd', which runs anywhere.",
    );
  }
  if (typeof name !== 'string' || !/^tfjs(:.+)?$/.test(name)) {
    throw new OrtholearnError(
      'INVALID_OPTION',
      `The backend must be one of 'simd', 'tfjs', 'blas', but got ${typeof name === 'string' ? `'${name}'` : String(name)}.`,
    );
  }
  await chooseTfjsEngine(name.split(':').at(1));
  return tfjsBackend;
}

/**
 * Chooses what does the arithmetic for input that is not tensors, and gives what was chosen, such as
 * 'tfjs:wasm'. 'simd' is the default and runs anywhere, 'tfjs' uses tensor operations in float32, and 'blas'
 * uses the system's library through koffi.
 *
 * @example
 * await setBackend('simd', { threads: 'all' }); // large fits and predictions now use every core
 */
export async function setBackend(
  name: BackendName | BackendChoice,
  options?: BackendOptions,
): Promise<BackendChoice> {
  const backend = await loadBackend(name);
  await setBackendThreads(options);
  active = backend;
  return backendChoice(false);
}

export function backendChoice(hasTensors: boolean): BackendChoice {
  return hasTensors || active.name === 'tfjs' ? `tfjs:${tfjsEngine().backendName}` : active.name;
}

export function activeBackend(): Backend {
  return active;
}

export function withBackend<T>(backend: Backend, work: () => T): T {
  const outer = active;
  active = backend;
  try {
    return work();
  } finally {
    active = outer;
  }
}

/** Tensor input puts the work on tfjs. */
export function withTensorBackend<T>(hasTensors: boolean, work: () => T): T {
  return withBackend(hasTensors ? tfjsBackend : active, work);
}

export const multiply = (a: DenseMatrix, b: DenseMatrix, options?: ProductOptions): DenseMatrix =>
  active.multiply(a, b, options);
/** AᵀB. */
export const crossProduct = (a: DenseMatrix, b: DenseMatrix): DenseMatrix =>
  active.multiply(a, b, { transposeA: true });
export const symmetricEigen = (a: DenseMatrix, count?: number): Eigen => active.symmetricEigen(a, count);
export const qr = (a: DenseMatrix): QR => active.qr(a);
export const svd = (a: DenseMatrix): SVD => active.svd(a);
