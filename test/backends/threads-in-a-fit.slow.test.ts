// setBackend('simd', { threads }): threads within one fit or prediction.
import {
  AutoClassifier,
  GradientBoostingClassifier,
  MLkNN,
  NearestNeighbors,
  Nystroem,
  OCCA,
  PCA,
  RidgeClassifier,
  makeMultilabel,
  modelToBytes,
  setBackend,
} from 'ortholearn';
import { afterEach, expect, it } from 'vitest';
import { errorWith } from '../support/matrices.ts';
import { startCode } from '../support/processes.ts';

afterEach(() => setBackend('simd'));

const { X, Y } = makeMultilabel({ rows: 2503, features: 301, labels: 9 });
const small = makeMultilabel({ rows: 403, features: 90, labels: 4 });
const bytesOf = ({ data }) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);

it.each(
  Object.entries({
    OCCA: () => modelToBytes(new OCCA({ ridge: 1 }).fit(X, Y)),
    PCA: () => bytesOf(new PCA({ nComponents: 30 }).fitTransform(X)),
    Nystroem: () => bytesOf(new Nystroem({ landmarks: 300 }).fitTransform(X)),
    RidgeClassifier: () => bytesOf(new RidgeClassifier().fit(X, Y).predictProba(X)),
    MLkNN: () => bytesOf(new MLkNN().fit(X, Y).predictProba(X)),
    NearestNeighbors: () => Buffer.from(JSON.stringify(new NearestNeighbors({ k: 3 }).fit(X).kneighbors(X))),
    GradientBoostingClassifier: () => modelToBytes(new GradientBoostingClassifier().fit(small.X, small.Y)),
    AutoClassifier: () => bytesOf(new AutoClassifier().fit(small.X, small.Y).predictProba(small.X)),
  }),
)('%s gives the same bits on one, two and five threads', async (_, work) => {
  const alone = work();
  for (const threads of [2, 5]) {
    await setBackend('simd', { threads });
    expect(Buffer.compare(work(), alone)).toBe(0);
  }
});

/** The number of threads that a fit starts, in a process that must then end by itself. */
async function threadsStarted(rows, features) {
  const { stdout, code } = await startCode(`
    import { PCA, makeMultilabel, setBackend } from 'ortholearn';
    let started = 0;
    process.on('worker', () => started++).on('exit', () => console.log(started));
    await setBackend('simd', { threads: 3 });
    new PCA({ nComponents: 2 }).fit(makeMultilabel({ rows: ${rows}, features: ${features} }).X);
  `).ended;
  expect(code).toBe(0);
  return Number(stdout);
}

it('large work starts helpers, small work does not, and the process ends by itself', async () => {
  expect(await threadsStarted(2000, 200)).toBe(2);
  expect(await threadsStarted(200, 20)).toBe(0);
});

it.each([0, 1.5, 'many', null])('refuses %j threads', async (threads) => {
  await expect(setBackend('simd', { threads } as never)).rejects.toThrow(
    errorWith('INVALID_OPTION', /threads must be a whole number/),
  );
});
