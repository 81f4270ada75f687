// Neither a stream that takes no more nor a signal may cost a finished file, or leave an unfinished one.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { CLI, cli, start, startCode, until } from '../support/processes.ts';
import { describeWith } from '../support/requirements.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeSongs } from '../support/songs.ts';

const scratch = scratchFolder();
const songs = writeSongs(scratch('songs.csv'), 100, 4);
const [header, ...rows] = readFileSync(songs[0], 'utf8').split(/(?<=\n)/);
const quick = [...songs, '--method', 'mlknn', '--workers', '1'];
const model = scratch('model');
const out = (name) => scratch('out', name);
const written = () => readdirSync(scratch('out')).toSorted();

beforeAll(() => cli('fit', ...quick, '--out', model));
beforeEach(() => {
  rmSync(scratch('out'), { recursive: true, force: true });
  mkdirSync(scratch('out'));
});

const inShell = (script, ...parameters) =>
  start('sh', ['-c', script, 'sh', process.execPath, CLI, ...parameters]).ended;

const COMMANDS: [string, string[], string[]][] = [
  ['fit', [...quick, '--out', out('a'), '--report', out('b'), '--checkpoint', out('c')], ['a', 'b', 'c']],
  ['evaluate', [...quick, '--splits', '1', '--report', out('a')], ['a']],
  ['predict', [model, songs[0], '--out', out('a')], ['a']],
];

describe('when the readers of its streams have gone', () => {
  it.each(COMMANDS)('%s writes its files and succeeds', async (command, parameters, files) => {
    const child = spawn(process.execPath, [CLI, command, ...parameters]);
    for (const stream of [child.stdout, child.stderr]) stream.destroy();
    expect([(await once(child, 'close'))[0], written()]).toEqual([0, files]);
  });

  it('predict stops quietly, although its input has no end', async () => {
    const script = `{ echo '${header.trim()}'; yes -- '${rows[0].trim()}'; } 2>/dev/null | { "$@"; echo "code $?" >&2; } | head -2`;
    const { stdout, stderr } = await inShell(script, 'predict', model, '-');
    expect([stdout.split('\n').length, stderr]).toEqual([3, 'code 0\n']);
  });
});

describeWith('/dev/full', existsSync('/dev/full'), 'when a stream cannot be written', () => {
  const FAILURE = { code: 1, stderr: expect.stringMatching(/^error: Cannot write the output: E/m) };

  it.each(COMMANDS.slice(0, 2))(
    '%s fails for its results, but writes its files',
    async (command, parameters, files) => {
      expect(await inShell('"$@" > /dev/full', command, ...parameters)).toMatchObject(FAILURE);
      expect(written()).toEqual(files);
    },
  );

  it.each([
    ['> /dev/full', ['predict', model, songs[0]]],
    ['1< /dev/null', ['predict', model, songs[0]]],
    ['> /dev/full', ['--version']],
  ])('output to %s is a failure of %j', async (redirection, parameters) => {
    expect(await inShell(`"$@" ${redirection}`, ...parameters)).toMatchObject(FAILURE);
  });

  it.each(['2> /dev/full', '>&- 2>&-'])('fit saves its model with %s', async (redirection) => {
    const { code } = await inShell(`"$@" ${redirection}`, 'fit', ...quick, '--out', out('a'));
    expect([code, written()]).toEqual([0, ['a']]);
  });
});

describe('a command that is writing its file', () => {
  /** It has a process group of its own, and waits for the end of its input. */
  async function writingCommand(script = 'exec "$@"') {
    const parameters = [process.execPath, CLI, 'predict', model, '-', '--out', out('a')];
    const child = spawn('sh', ['-c', `ulimit -c 0; ${script}`, 'sh', ...parameters], {
      detached: true,
    });
    const ended = once(child, 'close');
    child.stdin.on('error', () => undefined).write(header + rows.join('').repeat(30));
    // The file with which the command tests the folder is smaller than this.
    await until(async () => {
      child.stdin.write(rows.join('').repeat(10));
      return (await start('find', [scratch('out'), '-type', 'f', '-size', '+2']).ended).stdout !== '';
    });
    return { pid: child.pid as number, stdin: child.stdin, ended };
  }

  it.each([
    ['SIGHUP', 'it', 129],
    ['SIGHUP', 'its group', 129],
    ['SIGQUIT', 'its group', 131],
    ['SIGALRM', 'its group', 142],
    ['SIGKILL', 'it', null],
  ])('leaves none after %s to %s', async (signal, target, code) => {
    const { pid, ended } = await writingCommand();
    process.kill(target === 'it' ? pid : -pid, signal);
    expect([(await ended)[0], written()]).toEqual([code, []]);
  });

  it('finishes it after SIGHUP under nohup', async () => {
    const { pid, stdin, ended } = await writingCommand(`exec bash -c 'nohup "$@"' bash "$@"`);
    process.kill(-pid, 'SIGHUP');
    stdin.end();
    expect([(await ended)[0], written()]).toEqual([0, ['a']]);
  });
});

describeWith('Python, for a terminal', existsSync('/usr/bin/python3'), 'when its terminal closes', () => {
  const CLOSE_TERMINAL = `
import os, pty, sys
pipe, rows, *command = sys.argv[1:]
os.mkfifo(pipe)
pid, terminal = pty.fork()
if pid == 0: os.execvp(command[0], command)
with open(pipe, 'w') as file:
    file.write(open(rows).read())
    file.flush()
    os.close(terminal)
    if command[0] != 'nohup': status = os.waitpid(pid, 0)[1]
if command[0] == 'nohup': status = os.waitpid(pid, 0)[1]
print(os.waitstatus_to_exitcode(status))`;

  it.each([
    [[], '129\n', ['in.csv']],
    [['nohup'], '0\n', ['a', 'in.csv']],
  ])('a command under %j exits with %j', async (prefix, code, files) => {
    const command = [...prefix, process.execPath, CLI, 'predict', model, out('in.csv'), '--out', out('a')];
    const parameters = ['-c', CLOSE_TERMINAL, out('in.csv'), songs[0], ...command];
    const { stdout } = await start('/usr/bin/python3', parameters, { cwd: scratch() }).ended;
    expect([stdout, written()]).toEqual([code, files]);
  });
});

describe('a program that gets a signal during saveModel', () => {
  /** The signal comes when the temporary file has been written. */
  const saving = (signal, setUp = '') =>
    startCode(`import { open } from 'node:fs/promises';
      import { setTimeout as sleep } from 'node:timers/promises';
      import { PCA, saveModel } from 'ortholearn';
      const file = await open(process.execPath);
      Object.getPrototypeOf(file).sync = () => (process.kill(process.pid, '${signal}'), sleep(200));
      ${setUp}
      await saveModel(new PCA(), ${JSON.stringify(out('a'))});
      console.log(process.listenerCount('SIGHUP'), process.listenerCount('SIGTERM'));`).ended;

  it.each(['SIGHUP', 'SIGINT', 'SIGTERM'])('is ended by %s, and leaves no file', async (signal) => {
    expect([(await saving(signal)).signal, written()]).toEqual([signal, []]);
  });

  it('saves the model if it handles the signal, and keeps only its own listener', async () => {
    const { stdout } = await saving('SIGHUP', `process.on('SIGHUP', () => console.log('heard'));`);
    expect([stdout, written()]).toEqual(['heard\n1 0\n', ['a']]);
  });
});
