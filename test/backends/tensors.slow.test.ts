import { createRequire } from 'node:module';
import {
  Augmenter,
  AutoClassifier,
  GridSearch,
  KNeighborsClassifier,
  KernelOCCA,
  LogisticRegression,
  MLkNN,
  Nystroem,
  OCCA,
  Pipeline,
  RCOMCCA,
  RidgeClassifier,
  StandardScaler,
  averagePrecision,
  loadDataset,
  makeMultilabel,
  makeViews,
  trainTestSplit,
} from 'ortholearn';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { errorWith, expectClose } from '../support/matrices.ts';
import { cli, startCode } from '../support/processes.ts';
import { multilabelFiles } from '../support/public-data.js';
import { describeWithData } from '../support/requirements.ts';

const require = createRequire(import.meta.url);
const tf = require('@tensorflow/tfjs-core');
require('@tensorflow/tfjs-backend-cpu');
require('@tensorflow/tfjs-backend-wasm');

const tensorOf = (matrix) => tf.tensor2d(matrix.to2DArray());
const pipeline = new Pipeline([
  ['scale', new StandardScaler()],
  ['features', new Augmenter({ transformer: new OCCA({ nComponents: 2 }) })],
  ['knn', new MLkNN({ k: 3 })],
]);

describe.each(['wasm', 'cpu'])("on tfjs's %s backend", (backend) => {
  beforeAll(() => tf.setBackend(backend));
  const data = makeMultilabel({ rows: 40, features: 6, labels: 3 });

  it('tensors in give tensors out, by tensor operations', async () => {
    const [X, Y] = [data.X, data.Y].map(tensorOf);
    const kernels = vi.spyOn(tf.engine(), 'runKernel');
    const scores = pipeline.clone().fit(X, Y).predictProba(X);
    expect(kernels.mock.calls.map(([name]) => name)).toContain('BatchMatMul');
    kernels.mockRestore();
    expect(scores).toBeInstanceOf(tf.Tensor);
    expectClose(scores, pipeline.clone().fit(data.X, data.Y).predictProba(data.X), 1e-6);

    const { XTrain, XTest, YTrain, YTest } = trainTestSplit(X, Y);
    for (const workers of [1, 2]) {
      const search = await new GridSearch({
        estimator: pipeline,
        grid: { knn__k: [3, 5] },
        cv: 2,
        workers,
      }).fit(XTrain, YTrain);
      expect(search.predict(XTest).shape).toEqual([10, 3]);
      expect(averagePrecision(YTest, search.predictProba(XTest))).toBeGreaterThan(0.5);
    }
    expect([X.isDisposed, tf.getBackend()]).toEqual([false, backend]);
  });

  it('views and class labels can be tensors', () => {
    const { X, Y } = makeViews({ rows: 60, features: { a: 5, b: 4 } });
    const tensors = { a: tensorOf(X.a), b: tensorOf(X.b) };
    const fuse = new RCOMCCA({ nComponents: 2 });
    expectClose(fuse.fitTransform(tensors), fuse.clone().fitTransform(X), 1e-2);
    expect(fuse.transformViews({ b: tensors.b }).b.shape).toEqual([60, 2]);
    expect(
      new Pipeline([
        ['fuse', fuse],
        ['knn', new KNeighborsClassifier()],
      ])
        .fit(tensors, tf.tensor1d(Y, 'int32'))
        .predict(tensors),
    ).toEqual(Y);
  });

  it('kernels run as tensor operations, and the classifiers on them give the float64 scores', () => {
    const X = tensorOf(data.X);
    const kernels = vi.spyOn(tf.engine(), 'runKernel');
    const features = new Nystroem().fitTransform(X);
    expect(kernels.mock.calls.map(([name]) => name)).toContain('BatchMatMul');
    kernels.mockRestore();
    expectClose(tf.sum(tf.square(features), 1), Array(40).fill(1), 1e-4);
    expectClose(
      new KernelOCCA().fitTransform(X, data.Y),
      new KernelOCCA().fitTransform(data.X, data.Y),
      1e-3,
    );
    for (const model of [
      new RidgeClassifier({ kernel: 'rbf' }),
      new LogisticRegression(),
      new AutoClassifier(),
    ]) {
      const scores = model.clone().fit(X, data.Y).predictProba(X);
      expect(scores).toBeInstanceOf(tf.Tensor);
      expectClose(scores, model.fit(data.X, data.Y).predictProba(data.X), 1e-2);
    }
  });

  it('1,000 fits and predictions leak no tensor, nor do errors', () => {
    const [X, Y, withNaN] = [tensorOf(data.X), tensorOf(data.Y), tf.tensor2d([[NaN, 0, 0, 0, 0, 0]])];
    const before = tf.memory().numTensors;
    for (let i = 0; i < 1000; i++) pipeline.fit(X, Y).predict(X).dispose();
    expect(() => pipeline.predict(withNaN)).toThrow(errorWith('NOT_FINITE'));
    expect(tf.memory().numTensors).toBe(before);
    withNaN.dispose();
    expect(() => pipeline.predict(withNaN)).toThrow(errorWith('INVALID_INPUT', /disposed/));
  });

  describeWithData('real data as tensors', () => {
    it.each(['emotions', 'yeast', 'scene'])('gives the float64 correlation on %s', async (name) => {
      const { X, Y } = await loadDataset(multilabelFiles(name));
      for (const options of [
        { nComponents: 2 },
        { nComponents: 5 },
        ...(name === 'scene' ? [] : [{ nComponents: 2, solver: 'scf' as const }]),
      ]) {
        expectClose(
          [new OCCA(options).fit(tensorOf(X), tensorOf(Y)).correlation],
          [new OCCA(options).fit(X, Y).correlation],
          1e-4,
        );
      }
    });
  });
});

describe('setBackend', () => {
  /** Runs `setBackend('tfjs')`, or other code, in a new process, where loading tfjs-node runs `tfjsNode`. */
  async function chosen(tfjsNode, before = '', code = `console.log(await setBackend('tfjs'));`) {
    const { stdout } = await startCode(`
      import Module from 'node:module';
      import { OCCA, setBackend } from 'ortholearn';
      const require = Module.createRequire(process.cwd() + '/');
      const load = Module._load;
      Module._load = (name, ...rest) => (name === '@tensorflow/tfjs-node' ? (() => { ${tfjsNode} })() : load(name, ...rest));
      ${before}
      ${code}`).ended;
    return stdout.trim();
  }
  const registering = (factory) =>
    `require('@tensorflow/tfjs-core').registerBackend('tensorflow', ${factory}, 3)`;

  /** Like tfjs-node, this registers an engine and makes it the active one as it loads. */
  const standIn = (product) => `{
    const tf = require('@tensorflow/tfjs-core');
    const { MathBackendCPU } = require('@tensorflow/tfjs-backend-cpu');
    if (!globalThis.isLoaded) {
      globalThis.isLoaded = true;
      for (const kernel of tf.getKernelsForBackend('cpu'))
        tf.registerKernel({ ...kernel, backendName: 'tensorflow', ...(kernel.kernelName === 'BatchMatMul' && ${product}) });
      tf.registerBackend('tensorflow', () => new MathBackendCPU(), 3);
      tf.setBackend('tensorflow');
    }
  }`;
  const WORKING = standIn('{}');
  const THROWING = standIn(
    `{ kernelFunc() { throw new TypeError('util_1.isNullOrUndefined is not a function'); } }`,
  );
  const WRONG = standIn(
    `{ kernelFunc(call) { const out = kernel.kernelFunc(call); call.backend.readSync(out.dataId).fill(0); return out; } }`,
  );
  const PRINT_ERROR = '({ code, message }) => console.log(code, message)';

  it('falls back to wasm if tfjs-node is missing or broken', async () => {
    expect(await chosen('return load(name, ...rest)')).toBe('tfjs:wasm');
    expect(await chosen(`throw new Error('The addon was not built.')`)).toBe('tfjs:wasm');
    expect(await chosen(registering(`() => { throw new Error('No device.'); }`))).toBe('tfjs:wasm');
  });

  it("prefers a tfjs-node that works, and the user's own choice above all", async () => {
    expect(await chosen(WORKING)).toBe('tfjs:tensorflow');
    expect(
      await chosen(
        '',
        `require('@tensorflow/tfjs-backend-cpu'); await require('@tensorflow/tfjs-core').setBackend('cpu');`,
      ),
    ).toBe('tfjs:cpu');
  });

  it('passes over a tfjs-node that throws or errs on a product, also for two calls at once', async () => {
    const twice = `console.log(...(await Promise.all([setBackend('tfjs'), setBackend('tfjs')])));`;
    for (const broken of [THROWING, WRONG])
      expect(await chosen(broken, '', twice)).toBe('tfjs:wasm tfjs:wasm');
  });

  it('says each time why a named engine fails, and leaves tfjs as it was', async () => {
    const attempt = `await setBackend('tfjs:tensorflow').catch(${PRINT_ERROR});`;
    const code = `${attempt} ${attempt} console.log(await setBackend('tfjs'));`;
    const refusal = expect.stringMatching(
      /^BACKEND_UNAVAILABLE .*needs Node 22 or earlier.*Choose 'tfjs:wasm'/,
    );
    expect((await chosen(THROWING, '', code)).split('\n')).toEqual([refusal, refusal, 'tfjs:wasm']);
    expect((await chosen(THROWING, `await setBackend('tfjs:cpu');`, code)).split('\n')).toEqual([
      refusal,
      refusal,
      'tfjs:cpu',
    ]);
  });

  it("names the cure when the user's own engine is broken, for tensor input too", async () => {
    const code = `await setBackend('tfjs').catch(${PRINT_ERROR});
      const X = require('@tensorflow/tfjs-core').tensor2d([[1, 0], [2, 5], [4, 1]]);
      await (async () => new OCCA().fit(X, [[2], [4], [8]]))().catch(${PRINT_ERROR});
      console.log(await setBackend('tfjs:wasm'));`;
    const refusal = expect.stringMatching(/^BACKEND_UNAVAILABLE .*'tensorflow'.*setBackend\('tfjs:wasm'\)/);
    expect((await chosen('', THROWING, code)).split('\n')).toEqual([refusal, refusal, 'tfjs:wasm']);
  });

  /** Handles errors from before wasm starts and from while it does, and raises them all along. */
  const HOST = `(async () => {
    const { setBackend } = await import('ortholearn');
    const events = ['unhandledRejection', 'uncaughtException'];
    const counts = () => events.map((event) => process.listenerCount(event));
    const seen = new Set();
    process.on(events[0], () => seen.add('early'));
    const before = counts();
    let isStarting = true;
    const starting = setBackend('tfjs:wasm').finally(() => (isStarting = false));
    await null;
    for (const event of events) process.on(event, () => seen.add(event));
    do {
      void Promise.reject(new Error('Handled.'));
      setImmediate(() => { throw new Error('Handled.'); });
      await new Promise(setImmediate);
    } while (isStarting);
    console.log(await starting, counts().map((count, i) => count - before[i]).join(), [...seen].sort().join());
  })()`;

  it.each([
    ['the main thread', HOST],
    [
      'a worker thread',
      `import { Worker } from 'node:worker_threads'; new Worker(${JSON.stringify(HOST)}, { eval: true });`,
    ],
  ])("leaves the host's error listeners in charge on %s", async (_, code) => {
    expect(await startCode(code).ended).toMatchObject({
      code: 0,
      stdout: 'tfjs:wasm 1,1 early,uncaughtException,unhandledRejection\n',
    });
  });

  it('takes an engine by name from --backend, for threads too', async () => {
    const flags = ['--demo', '--method', 'cca', '--splits', '2', '--workers', '2'];
    const { stdout, stderr } = await cli('evaluate', ...flags, '--backend', 'tfjs:cpu');
    expect([stdout, stderr]).toEqual([
      expect.stringMatching(/cca +0\.\d{4}/),
      expect.stringContaining('Backend: tfjs:cpu.'),
    ]);
  });
});
