import { OrtholearnError } from '../errors.ts';
import { tensorOf, tensorProduct, tfjsEngine } from './tensors.ts';

export const firstLineOf = (error: unknown): string =>
  String((error as Partial<Error> | undefined)?.message ?? error).split('\n')[0];

/** Tries a product on tfjs's active backend, since one may start and yet be unable to compute. */
export function faultOfEngine(): string | undefined {
  try {
    const product = tensorProduct(() => [
      tensorOf(Float32Array.of(1, 2, 3, 4), 2, 2),
      tensorOf(Float32Array.of(5, 6, 7, 8), 2, 2),
    ]);
    return product.join() === '19,22,43,50' ? undefined : 'it gets a matrix product wrong';
  } catch (error) {
    const message = firstLineOf(error);
    const cause = message.includes('isNullOrUndefined') ? '; tfjs-node 4.22 needs Node 22 or earlier' : '';
    return `it fails on a matrix product (${message}${cause})`;
  }
}

/** The program's own tensors live on the engine that it chose, so that one is never replaced unasked. */
export function requireWorkingEngine(): void {
  const fault = faultOfEngine();
  if (fault === undefined) return;
  const name = tfjsEngine().backendName;
  throw new OrtholearnError(
    'BACKEND_UNAVAILABLE',
    `tfjs is on its backend '${name}', but ${fault}. Choose another before making tensors, as with setBackend('tfjs:${name === 'wasm' ? 'cpu' : 'wasm'}').`,
  );
}
