import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const CLI = path.join(ROOT, 'dist/cli.cjs');

/** A child process, with what it has printed so far. */
export function start(command, parameters, options = {}) {
  const child = spawn(command, parameters, { cwd: ROOT, stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));
  const kill = (signal = 'SIGKILL') => (child.kill(signal as NodeJS.Signals), ended);
  return { output, ended, kill, stdin: child.stdin };
}

/** Runs a command to its end, and throws with its output unless it succeeds. */
export async function succeed(command, parameters, options = {}) {
  const result = await start(command, parameters, options).ended;
  if (result.code !== 0)
    throw new Error(
      `${[command, ...parameters].join(' ')} exited with ${result.code}:\n${result.stdout}\n${result.stderr}`,
    );
  return result;
}

export const startCli = (...parameters) => start(process.execPath, [CLI, ...parameters]);
export const cli = (...parameters) => succeed(process.execPath, [CLI, ...parameters]);
export const cliJson = async (...parameters) => JSON.parse((await cli(...parameters, '--json')).stdout);

/** Runs module code that can import 'ortholearn'. */
export const startCode = (code, options = {}) =>
  start(process.execPath, ['--input-type=module', '-e', code], options);

export async function until(condition) {
  for (let waited = 0; !(await condition()); waited += 10) {
    if (waited > 60_000) throw new Error(`Gave up waiting for ${condition}`);
    await sleep(10);
  }
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
