// Under a real `ulimit -v`, results must have the bits that they have without one.
import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { CLI, cli, start, succeed } from '../support/processes.ts';
import { describeWith } from '../support/requirements.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeSongs } from '../support/songs.ts';

const scratch = scratchFolder();
const NO_GUARDS = '--disable-wasm-trap-handler';

const within = (gigabytes, ...parameters) =>
  start('sh', ['-c', `ulimit -v ${gigabytes * 2 ** 20}; exec "$0" "$@"`, process.execPath, ...parameters])
    .ended;

/** It uses every kind of kernel, helpers and workers. */
const FITS = `const o = require('ortholearn');
  const hash = require('node:crypto').createHash('sha256');
  (async () => {
    await o.setBackend('simd', { threads: 2 });
    const { X, Y } = await o.loadDataset(process.argv[1], { labels: -3 });
    const estimator = new o.Pipeline([['occa', new o.OCCA({ nComponents: 2 })], ['knn', new o.MLkNN()]]);
    const search = new o.GridSearch({ estimator, grid: { knn__k: [3, 5] }, cv: 2, workers: 2 });
    await search.fit(X, Y);
    hash.update(JSON.stringify(search.results.map(({ metrics }) => metrics))).update(search.predictProba(X).data);
    const many = o.makeMultilabel({ rows: 2500, features: 30 });
    hash.update(new o.MLkNN().fit(many.X, many.Y).predictProba(many.X).data);
    console.log(hash.digest('hex'));
  })().catch((error) => console.log(error.name, error.code, error.message));`;

describeWith('Linux', process.platform === 'linux', 'with a limit on the address space', () => {
  const [free, limited] = [scratch('free.model'), scratch('limited.model')];
  let songs, expected, scores;
  beforeAll(async () => {
    songs = writeSongs(scratch('songs.csv'), 150, 70);
    expected = (await succeed(process.execPath, ['-e', FITS, songs[0]])).stdout;
    await cli('fit', ...songs, '--out', free);
    scores = (await cli('predict', free, songs[0], '--scores')).stdout;
  });

  it.each([
    [35, []],
    [24, []],
    [13, []],
    [3, [NO_GUARDS]],
  ])('the library gives the same results in %i GB, with the flags %j', async (gigabytes, flags) => {
    expect(expected).toMatch(/^\w{64}\n$/);
    expect(await within(gigabytes, ...flags, '-e', FITS, songs[0])).toMatchObject({
      stdout: expected,
      stderr: '',
    });
  });

  it('the library names the cause and the cures where it is not enough', async () => {
    expect((await within(6, '-e', FITS, songs[0])).stdout).toMatch(
      /^OrtholearnError LIMIT_EXCEEDED .*limited to 6.44 GB.*ulimit -v.*--disable-wasm-trap-handler/,
    );
  });

  it('a matrix that is larger than the limit is refused by name', async () => {
    const code = `try { new (require('ortholearn').DenseMatrix)(2e4, 2e4) } catch (error) { console.log(error.code, error.message) }`;
    expect((await within(2, NO_GUARDS, '-e', code)).stdout).toMatch(/^LIMIT_EXCEEDED .*3.2 GB/);
  });

  it('the calling thread does the tasks for which workers find no memory', async () => {
    const spoiler = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
      if (!isMainThread) WebAssembly.Memory = function () { throw new RangeError('could not allocate memory'); };`;
    const counter = `process.on('worker', () => console.error('started'));`;
    const { stdout, stderr } = await within(60, '--import', spoiler, '-e', counter + FITS, songs[0]);
    expect([stdout, stderr]).toEqual([expected, expect.stringContaining('started')]);
  });

  it.each([24, 2])('the command line fits and predicts the same in %i GB', async (gigabytes) => {
    expect(await within(gigabytes, CLI, 'fit', ...songs, '--out', limited)).toMatchObject({ code: 0 });
    expect(readFileSync(limited).equals(readFileSync(free))).toBe(true);
    expect(await within(gigabytes, CLI, 'predict', limited, songs[0], '--scores')).toMatchObject({
      code: 0,
      stdout: scores,
    });
  });
});
