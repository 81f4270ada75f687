// What the commands do before their work.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { OrtholearnError, backendChoice, setBackend } from '@ortholearn/linalg';
import type { RunOptions } from '@ortholearn/model-selection';
import { RedisExecutor, importModules } from '@ortholearn/node';
import type { CommonFlags, SearchFlags } from './flags.ts';
import { tell } from './terminal.ts';

export const usageError = (message: string): OrtholearnError =>
  new OrtholearnError('INVALID_OPTION', message);

export async function prepare({ backend, module = [], workers }: CommonFlags): Promise<void> {
  await importModules(module.map((path) => pathToFileURL(resolve(path)).href));
  // A user's module may have chosen a backend.
  const chosen = await setBackend(backend ?? backendChoice(false), { threads: workers });
  if (backend) tell(`Backend: ${chosen}.`);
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
