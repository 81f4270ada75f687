// What the commands do before their work.
import { constants } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fileError, show } from '@ortholearn/core';
import { OrtholearnError, setBackend } from '@ortholearn/linalg';
import { RedisExecutor, type RunOptions, importModules } from '@ortholearn/model-selection';
import type { CommonFlags, SearchFlags } from './flags.ts';
import { tell } from './terminal.ts';

export const usageError = (message: string): OrtholearnError =>
  new OrtholearnError('INVALID_OPTION', message);

export async function prepare({ backend, module = [] }: CommonFlags): Promise<void> {
  await importModules(module.map((path) => pathToFileURL(resolve(path)).href));
  if (backend) tell(`Backend: ${await setBackend(backend)}.`);
}

export type Running = Partial<RunOptions>;

export function runningOf({ workers, checkpoint, redis, queue }: SearchFlags, signal: AbortSignal): Running {
  return {
    workers,
    checkpoint,
    signal,
    executor: redis ? new RedisExecutor({ url: redis, queue }) : undefined,
  };
}

/** Finds out before hours of work, not after, that a result has nowhere to go, or would take an input's place. */
export async function checkOutputs(
  outputs: readonly (string | undefined)[],
  inputs: readonly (string | undefined)[],
): Promise<void> {
  const identify = (path: string): Promise<string> =>
    stat(path).then(
      ({ dev, ino }) => `${dev}:${ino}`,
      () => resolve(path),
    );
  const taken = new Set(await Promise.all(inputs.filter((path) => path !== undefined).map(identify)));
  for (const path of outputs.filter((each) => each !== undefined)) {
    const identity = await identify(path);
    if (taken.has(identity))
      throw usageError(`${show(path)} is already an input or an output of this command. Name another file.`);
    taken.add(identity);
    try {
      await access(dirname(resolve(path)), constants.W_OK);
      if ((await stat(path).catch(() => undefined))?.isFile() === false)
        throw new Error('it is not a regular file');
    } catch (cause) {
      throw fileError('write', path, cause);
    }
  }
}
