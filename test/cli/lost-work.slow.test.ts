// A full disk, a stop or a wrong path must cost neither an old file nor, where that can be helped, a new fit.
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { MLkNN, Pipeline, loadModel, makeMultilabel, saveModel } from 'ortholearn';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { errorWith } from '../support/matrices.ts';
import { CLI, ROOT, cli, start, startCli, until } from '../support/processes.ts';
import { fitsIn } from '../support/sample-search.js';
import { scratchFolder } from '../support/scratch.ts';
import { writeSongs } from '../support/songs.ts';

const scratch = scratchFolder();
const { X, Y } = makeMultilabel({ rows: 200, features: 8, labels: 3 });
const songs = writeSongs(scratch('songs.csv'), 200, 8);
const quickFit = ['fit', ...songs, '--method', 'mlknn', '--workers', '1'];
const old = scratch('out/old');

beforeAll(() => cli(...quickFit, '--out', scratch('model')));
beforeEach(() => {
  rmSync(scratch('out'), { recursive: true, force: true });
  mkdirSync(scratch('out'));
  writeFileSync(old, 'the good old file');
});

function expectUntouched() {
  expect([readdirSync(scratch('out')), readFileSync(old, 'utf8')]).toEqual([['old'], 'the good old file']);
}

/** Runs Node with files limited to so many blocks of 512 bytes, which cuts a write short as a full disk does. */
const withFileLimit = (blocks, parameters, redirection = '') =>
  start('sh', ['-c', `ulimit -f ${blocks}; exec "$0" "$@" ${redirection}`, process.execPath, ...parameters])
    .ended;

describe('on a disk that fills', () => {
  it('saveModel rejects, and keeps the old file', async () => {
    const code = `import { loadModel, saveModel } from 'ortholearn';
      await saveModel(await loadModel(process.argv[1]), process.argv[2]).catch((error) => console.log(error.code));`;
    const { stdout } = await withFileLimit(8, ['--input-type=module', '-e', code, scratch('model'), old]);
    expect(stdout).toBe('FILE_ACCESS\n');
    expectUntouched();
  });

  it.each([
    ['fit', [...quickFit, '--out', old]],
    ['predict', ['predict', scratch('model'), songs[0], '--scores', '--out', old]],
    ['the report', ['evaluate', ...songs, '--method', 'mlknn', '--splits', '1', '--report', old]],
  ])('%s fails, and keeps the old file', async (_, parameters) => {
    expect(await withFileLimit(8, [CLI, ...parameters])).toMatchObject({
      code: 2,
      stdout: expect.not.stringContaining('Saved'),
      stderr: expect.stringMatching(/Cannot write .*old.: file too large/),
    });
    expectUntouched();
  });

  it('predict fails when its redirected output is cut short', async () => {
    const parameters = [CLI, 'predict', scratch('model'), songs[0], '--scores'];
    expect(await withFileLimit(8, parameters, `> '${scratch('redirected')}'`)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/Cannot write the output/),
    });
  });

  it.each([0, 2])('fit refuses before its search if there is room for %i blocks', async (blocks) => {
    const checkpoint = ['--checkpoint', scratch('out/checkpoint')];
    const { code, stderr } = await withFileLimit(blocks, [CLI, ...quickFit, '--out', old, ...checkpoint]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/Cannot write .*old/)]);
    expectUntouched();
  });

  it('fit saves the model although the report does not fit', async () => {
    const outputs = ['--out', scratch('fitted'), '--report', old];
    expect((await withFileLimit(48, [CLI, ...quickFit, ...outputs])).code).toBe(2);
    expect(await loadModel(scratch('fitted'))).toBeInstanceOf(Pipeline);
    expectUntouched();
  });
});

describe('saveModel', () => {
  const model = (k) => new MLkNN({ k }).fit(X, Y);

  it('keeps a link a link, and the permissions of the file that it replaces', async () => {
    chmodSync(old, 0o640);
    symlinkSync('old', scratch('out/link'));
    await saveModel(model(3), scratch('out/link'));
    expect([lstatSync(scratch('out/link')).isSymbolicLink(), statSync(old).mode & 0o777]).toEqual([
      true,
      0o640,
    ]);
    expect(await loadModel(old)).toBeInstanceOf(MLkNN);
  });

  it('leaves the last of several saves that run at once', async () => {
    const wide = makeMultilabel({ rows: 100, features: 4000 });
    await Promise.all([new MLkNN().fit(wide.X, wide.Y), model(4)].map((each) => saveModel(each, old)));
    expect((await loadModel<MLkNN>(old)).getParams().k).toBe(4);
  });

  it('refuses to take the place of a pipe', async () => {
    await start('mkfifo', [scratch('out/pipe')]).ended;
    await expect(saveModel(model(3), scratch('out/pipe'))).rejects.toThrow(
      errorWith('FILE_ACCESS', /not a regular file/),
    );
  });
});

describe('an output that cannot be used is refused before any work', () => {
  const [arff, xml, module] = ['set.arff', 'set.xml', 'steps.mjs'].map((name) => scratch(name));
  beforeAll(() => {
    for (const file of [arff, xml, module]) writeFileSync(file, '');
  });

  it.each([
    ['a folder', ['fit', ...songs, '--out', `${scratch('new')}/`], /names a folder/],
    ['an empty name', ['fit', ...songs, '--out', ''], /--out needs the name of a file/],
    ['an empty report', ['evaluate', ...songs, '--report', ''], /--report needs the name of a file/],
    ['a name that is too long', ['fit', ...songs, '--out', scratch('x'.repeat(300))], /name too long/],
    ['the label file', ['fit', songs[0], '--labels', xml, '--out', xml], /already an input/],
    ['the label file beside an ARFF file', ['fit', arff, '--out', xml], /already an input/],
    [
      'the module',
      ['predict', scratch('model'), songs[0], '--module', module, '--out', module],
      /already an input/,
    ],
    ['the model', ['embed', scratch('model'), songs[0], '--out', scratch('model')], /already an input/],
  ])('%s', async (_, parameters, message) => {
    expect(await startCli(...parameters).ended).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('in the middle of a fit', () => {
  const [log, gate] = [scratch('log'), scratch('gate')];
  const steps = ['--module', `${ROOT}/test/support/registered-steps.js`];

  /** Gives a command once it is stuck in a step that never yields, for as long as the gate exists. */
  async function stuckFit(settings = {}, options = {}) {
    rmSync(log, { force: true });
    writeFileSync(gate, '');
    const pipeline = [
      ['own', { type: 'Gated', log, gate }],
      ['knn', { type: 'MLkNN' }],
    ];
    writeFileSync(scratch('config.json'), JSON.stringify({ pipeline, ...settings }));
    const flags = ['--config', scratch('config.json'), '--workers', '1', '--out', old];
    const run = start(process.execPath, [CLI, 'fit', ...songs, ...steps, ...flags], options);
    await until(() => fitsIn(log).length > 0);
    return run;
  }

  it.each([
    ['SIGINT', 130, {}],
    ['SIGINT', 130, { grid: { knn__k: [3, 5] } }],
    ['SIGTERM', 143, {}],
  ])('%s ends the command with %i and replaces nothing, given %j', async (signal, code, settings) => {
    const run = await stuckFit(settings);
    expect(await run.kill(signal)).toMatchObject({
      code,
      stdout: '',
      stderr: expect.stringMatching(/^Found 3 labels.*\nStopped/),
    });
    expectUntouched();
  });

  it('SIGINT replaces nothing although the fit ends at once', async () => {
    const ended = (await stuckFit()).kill('SIGINT');
    rmSync(gate);
    expect((await ended).code).toBe(130);
    expectUntouched();
  });

  it('SIGKILL leaves no process at work', async () => {
    // The streams close only when every process that holds them has ended.
    expect((await (await stuckFit()).kill('SIGKILL')).signal).toBe('SIGKILL');
    expectUntouched();
  });

  it('the loss of the folder sends the model to the temporary one', async () => {
    const run = await stuckFit({}, { env: { ...process.env, TMPDIR: scratch() } });
    for (const path of [scratch('out'), gate]) rmSync(path, { recursive: true });
    const { code, stderr } = await run.ended;
    const kept = /The model is in (.*) instead/.exec(stderr)?.[1] ?? '';
    expect([code, existsSync(kept)]).toEqual([2, true]);
    expect((await cli('predict', kept, songs[0], ...steps)).stdout.split('\n')).toHaveLength(202);
  });
});

it('a command reads a file that the shell has opened for it', async () => {
  const script = `exec "$0" "$1" predict "$2" /dev/fd/7 7< "$3"`;
  const { stdout } = await start('sh', ['-c', script, process.execPath, CLI, scratch('model'), songs[0]])
    .ended;
  expect(stdout).toBe((await cli('predict', scratch('model'), songs[0])).stdout);
});
