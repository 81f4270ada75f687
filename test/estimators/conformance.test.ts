import { createRequire } from 'node:module';
import { isDeepStrictEqual } from 'node:util';
import * as ortholearn from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { ESTIMATORS, dataFor, outputOf } from '../support/estimators.js';
import { errorWith } from '../support/matrices.ts';
import { startCode } from '../support/processes.ts';

describe.each(ESTIMATORS.filter((each) => !each.isSearch && !each.fitsAsynchronously))(
  '$name',
  ({ make }) => {
    it('keeps the estimator contract', () => {
      expect(() => ortholearn.checkEstimator(make())).not.toThrow();
    });
  },
);

// checkEstimator is synchronous, so these are held to its main rules here.
describe.each(ESTIMATORS.filter((each) => each.fitsAsynchronously))('$name', (estimator) => {
  it('keeps the contract of an asynchronous step', async () => {
    const { X, Y } = dataFor(estimator);
    const model = estimator.make();
    expect(await model.fit(X.toReversed(), Y)).toBe(model);
    expect(model.clone().getParams()).toEqual(estimator.make().getParams());
    expect(() => model.clone().predict(X)).toThrow(errorWith('NOT_FITTED'));
    expect(() => model.predict([[1]])).toThrow(errorWith('SHAPE_MISMATCH'));
    expect(outputOf(await model.fit(X, Y), X)).toEqual(outputOf(await model.clone().fit(X, Y), X));
    expect({ X, Y }).toEqual(dataFor(estimator));
  });
});

// Their fit is asynchronous, so they are no steps; but what they hand back is.
describe.each(ESTIMATORS.filter(({ isSearch }) => isSearch))('$name', (estimator) => {
  it('keeps the contract of a model, and finds an estimator that keeps all of it', async () => {
    const { X, Y } = dataFor(estimator);
    const search = estimator.make();
    expect(await search.fit(X, Y)).toBe(search);
    expect(() => search.clone().predict(X)).toThrow(errorWith('NOT_FITTED'));
    expect(() => search.predict([[1]])).toThrow(errorWith('SHAPE_MISMATCH'));
    expect(outputOf(await search.clone().fit(X, Y), X)).toEqual(outputOf(search.bestEstimator, X));
    expect(() => ortholearn.checkEstimator(search.bestEstimator)).not.toThrow();
  });
});

it.each(ESTIMATORS)('$name heeds weights, or refuses them', async (estimator) => {
  const { X, Y } = dataFor(estimator);
  const rows = (Array.isArray(X) ? X : Object.values(X)[0]).length;
  const sampleWeight = Array.from({ length: rows }, (_, row) => 1 + 9 * Number(row < rows / 3));
  const outcome = await (async () => estimator.make().fit(X, Y, { sampleWeight }))().then(
    async (model) => {
      const plain = await estimator.make().fit(X, Y);
      // New rows, since a forest gives its training rows their own labels under any weights.
      const fresh = X.map((row) => [...row].reverse());
      return isDeepStrictEqual(outputOf(model, fresh), outputOf(plain, fresh)) ? 'ignored' : 'heeded';
    },
    ({ code, message }) => `${code}: ${message}`,
  );
  expect(outcome).toMatch(/^heeded$|^NOT_SUPPORTED: .*cannot use sampleWeight/);
});

it('an unknown or wrong option names what was expected', () => {
  expect(() => new ortholearn.OCCA({ ncomponents: 2 } as never)).toThrow(
    errorWith('UNKNOWN_OPTION', /Did you mean 'nComponents'/),
  );
  expect(() => new ortholearn.MLkNN({ k: 2.5 })).toThrow(
    errorWith('INVALID_OPTION', /MLkNN: k must be a whole number of at least 1, but got 2.5/),
  );
});

it('import and require give the same classes', () => {
  expect(createRequire(import.meta.url)('ortholearn').OCCA).toBe(ortholearn.OCCA);
});

it('importing prints nothing and does not load tfjs', async () => {
  const { stdout, stderr } = await startCode(
    `import 'ortholearn'; import 'ortholearn/cluster'; console.log(typeof globalThis._tfGlobals)`,
  ).ended;
  expect([stdout, stderr]).toEqual(['undefined\n', '']);
});

it('a fit gives its WebAssembly memory back', async () => {
  const { stdout } = await startCode(
    `import { PCA, makeMultilabel } from 'ortholearn';
    const memories = [];
    const { Memory } = WebAssembly;
    WebAssembly.Memory = function (size) {
      const memory = new Memory(size);
      memories.push(new WeakRef(memory));
      return memory;
    };
    const model = new PCA({ nComponents: 1 }).fit(makeMultilabel({ rows: 2100, features: 2100 }).X);
    const sizes = () => memories.map((memory) => memory.deref()?.buffer.byteLength ?? 0);
    const peak = Math.max(...sizes());
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    console.log(JSON.stringify({ peak, held: sizes().reduce((sum, size) => sum + size, 0), columns: model.weights.columns }));`,
    { env: { ...process.env, NODE_OPTIONS: '--expose-gc' } },
  ).ended;
  const { peak, held } = JSON.parse(stdout);
  expect(peak).toBeGreaterThan(2 ** 25);
  expect(held).toBeLessThanOrEqual(2 ** 25);
});

it('the blas backend says what to install where the library is absent', async () => {
  const code = `import { setBackend } from 'ortholearn'; await setBackend('blas').catch(({ code, message }) => console.log(code, message))`;
  const { stdout } = await startCode(code, { env: { ...process.env, ORTHOLEARN_BLAS: 'libabsent.so' } })
    .ended;
  expect(stdout).toMatch(/^BACKEND_UNAVAILABLE .*libabsent.so.*libopenblas0-pthread/);
});
