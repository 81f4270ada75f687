import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { MessagePort } from 'node:worker_threads';
import {
  GridSearch,
  MLkNN,
  OCCA,
  Pipeline,
  RCOMCCA,
  RidgeClassifier,
  RidgeRegressor,
  crossValidate,
  makeViews,
  register,
} from 'ortholearn';
import { expect, it, onTestFinished, vi } from 'vitest';
import { errorWith } from '../support/matrices.ts';
import { ROOT, start, startCode, until } from '../support/processes.ts';
import { Gated } from '../support/registered-steps.js';
import { X, Y, fitsIn, sampleSearch, withoutTimes } from '../support/sample-search.js';
import { scratchFolder, warningsOf } from '../support/scratch.ts';
import { Shifter } from '../support/steps.js';

const scratch = scratchFolder();

it('threads give the same results, model and warnings as inline', async () => {
  const [inline, threaded] = [sampleSearch(), sampleSearch({ workers: 3 })];
  for (const search of [inline, threaded])
    expect(await warningsOf(() => search.fit(X, Y))).toEqual(['ORTHOLEARN_CANDIDATE_FAILED']);
  expect(withoutTimes(threaded)).toEqual(withoutTimes(inline));
  expect(threaded.results.at(-1)?.error).toEqual({
    name: 'RangeError',
    code: undefined,
    message: 'The factor is negative.',
  });
  expect(threaded.predictProba(X)).toEqual(inline.predictProba(X));
});

it('score retrieval as the calling thread does', async () => {
  const { X: views, Y: classes } = makeViews({ rows: 120 });
  const [inline, threaded] = await Promise.all(
    [{}, { workers: 2 }].map((more) =>
      crossValidate(new RCOMCCA(), views, classes, { scoring: 'retrievalPrecision', cv: 2, ...more }),
    ),
  );
  expect(threaded.metrics).toEqual(inline.metrics);
});

it('tune a regressor as the calling thread does, and resume it from a checkpoint', async () => {
  const counts = X.getColumn(0).map(Math.round);
  const resumed: number[] = [];
  const kept = { checkpoint: scratch('regressor'), onProgress: (progress) => resumed.push(progress.resumed) };
  const outcomes: unknown[] = [];
  for (const more of [{}, { workers: 2, ...kept }, kept]) {
    const estimator = new Pipeline([
      ['occa', new OCCA()],
      ['ridge', new RidgeRegressor()],
    ]);
    const search = await new GridSearch({ estimator, grid: { occa__ridge: [0.1, 9] }, cv: 2, ...more }).fit(
      X,
      counts,
    );
    outcomes.push([search.results.map(({ metrics }) => metrics.r2Score.scores), search.predict(X)]);
  }
  expect(outcomes.slice(1)).toEqual([outcomes[0], outcomes[0]]);
  expect(resumed.at(-1)).toBe(4);
});

it('fit a shared step once a fold, and refit off the main thread', async () => {
  const log = scratch('once');
  await sampleSearch({ workers: 2, log, grid: { knn__k: [3, 5, 7] } }).fit(X, Y);
  const fits = fitsIn(log);
  expect(fits).toHaveLength(4 + 1);
  expect(fits.filter(({ threadId }) => threadId === 0)).toEqual([]);
  expect(fits.at(-1)).toMatchObject({ rows: X.rows });
});

it('get the data in shared memory, and no copy of it', async () => {
  const posted = vi.spyOn(MessagePort.prototype, 'postMessage');
  onTestFinished(() => posted.mockRestore());
  await sampleSearch({ workers: 2, grid: { knn__k: [3, 5] } }).fit(X, Y);
  const arraysIn = (value) =>
    ArrayBuffer.isView(value)
      ? [value]
      : value instanceof Object
        ? Object.values(value).flatMap(arraysIn)
        : [];
  const large = arraysIn(posted.mock.calls).filter(({ byteLength }) => byteLength >= X.data.byteLength);
  expect(new Set(large.map(({ buffer }) => buffer.constructor))).toEqual(new Set([SharedArrayBuffer]));
});

it('give weights and groups to the folds and the refit', async () => {
  const sampleWeight = Array.from({ length: X.rows }, (_, row) => row % 3);
  const options = { sampleWeight, groups: sampleWeight.map((_, row) => row % 10) };
  const estimator = new RidgeClassifier();
  const [inline, threaded] = await Promise.all(
    [1, 2].map((workers) => new GridSearch({ estimator, grid: {}, cv: 2, workers }).fit(X, Y, options)),
  );
  expect(withoutTimes(threaded)).toEqual(withoutTimes(inline));
  expect(threaded.predictProba(X)).toEqual(estimator.fit(X, Y, options).predictProba(X));
});

it('run nested searches', async () => {
  const search = sampleSearch({ grid: { knn__k: [3, 9] } });
  const [inline, threaded] = await Promise.all(
    [1, 2].map((workers) => crossValidate(search, X, Y, { cv: 3, workers })),
  );
  expect({ ...threaded, seconds: 0 }).toEqual({ ...inline, seconds: 0 });
});

it('leave the main thread free, and stop in mid-fit when aborted', async () => {
  const [log, gate, stop] = [scratch('abort'), scratch('abort-gate'), new AbortController()];
  writeFileSync(gate, '');
  const fitting = sampleSearch({ workers: 2, log, gate, signal: stop.signal }).fit(X, Y);
  await until(() => fitsIn(log).length === 2);
  stop.abort();
  await expect(fitting).rejects.toMatchObject({ code: 'ABORTED' });
  rmSync(gate);
});

it('say what cannot be sent', async () => {
  const searchWith = (step, scoring?) =>
    new GridSearch({
      estimator: new Pipeline([
        ['own', step],
        ['knn', new MLkNN()],
      ]),
      grid: {},
      scoring,
      workers: 2,
    }).fit(X, Y);
  await expect(searchWith(new Shifter())).rejects.toThrow(
    errorWith('NOT_TRANSFERABLE', /'estimator.own'.*'Shifter'.*module: import.meta.url/),
  );
  await expect(
    searchWith(new Gated(), { name: 'mine', greaterIsBetter: true, score: () => 1 }),
  ).rejects.toThrow(errorWith('NOT_TRANSFERABLE', /'mine'/));
  register(Shifter, { module: scratch('absent.js') });
  await expect(searchWith(new Shifter())).rejects.toThrow(
    errorWith('NOT_TRANSFERABLE', /could not import.*absent.js/),
  );
});

it('refuse a module that starts the search itself', async () => {
  writeFileSync(
    scratch('main.mjs'),
    `
    import { register } from '${ROOT}/dist/index.mjs';
    import { X, Y, sampleSearch } from '${ROOT}/test/support/sample-search.js';
    const scoring = { name: 'one', greaterIsBetter: true, score: () => 1 };
    register(scoring, { module: import.meta.url });
    await sampleSearch({ workers: 2, scoring }).fit(X, Y);`,
  );
  expect((await start(process.execPath, [scratch('main.mjs')]).ended).stderr).toMatch(
    /has started workers itself/,
  );
});

it('a search that was killed resumes to the same results, past a half-written record', async () => {
  const checkpoint = scratch('killed');
  const run = (workers, onProgress) =>
    startCode(`import { X, Y, sampleSearch, withoutTimes } from './test/support/sample-search.js';
      const search = sampleSearch({ workers: ${workers}, checkpoint: ${JSON.stringify(checkpoint)}, onProgress: ${onProgress} });
      console.log(JSON.stringify(withoutTimes(await search.fit(X, Y))));`).ended;
  expect(
    (await run(2, `({ completed }) => completed > 12 && process.kill(process.pid, 'SIGKILL')`)).signal,
  ).toBe('SIGKILL');
  appendFileSync(checkpoint, readFileSync(checkpoint, 'utf8').split('\n')[1].slice(0, 120));

  const lines = (await run(1, `({ resumed }) => console.log(resumed)`)).stdout.trim().split('\n');
  expect(Number(lines[0])).toBeGreaterThan(5);
  expect(lines.at(-1)).toBe(JSON.stringify(withoutTimes(await sampleSearch().fit(X, Y))));
});

it.each(['auto', 'scf'] as const)(
  "Jacobi RCOMCCA's asynchronous fit is its plain fit, by %s",
  async (solver) => {
    const { X: views } = makeViews({ rows: 80, features: [9, 7, 30] });
    const model = new RCOMCCA({ solver, update: 'jacobi', nComponents: 2, ridge: 1 });
    const parallel = await model.clone().fitAsync(views, { workers: 2 });
    expect(parallel.transform(views)).toEqual(model.fitTransform(views));
    expect(parallel.convergence).toEqual(model.convergence);
  },
);
