import { createRequire } from 'node:module';
import type { ThreadPool } from '@ortholearn/core';
import { OrtholearnError, claimThreadMemory } from '@ortholearn/linalg';
import type { Piscina } from 'piscina';
import { threadFile } from './thread-file.ts';
import { threadLimits, workersWithRoom } from './thread-room.ts';

const POOL_MARK = 'ortholearn';

/** False in a bundle that runs without the installed package. */
export const canStartThreads = (): boolean => threadFile('worker') !== undefined;

/** How many of the wanted workers there is room for, once the calling thread is sure of its own memory. */
export function workersBesideCaller(wanted: number, bytes?: number): number {
  claimThreadMemory();
  return workersWithRoom(wanted, bytes);
}

export function startThreads(threads: number): ThreadPool {
  const filename = threadFile('worker') as string;
  // Required from the installed package, so that a bundler leaves it out.
  const { Piscina: Pool } = createRequire(filename)('piscina') as { Piscina: typeof Piscina };
  if (Pool.workerData === POOL_MARK) {
    // Each new thread would import the same module and start threads again, without end.
    throw new OrtholearnError(
      'NOT_TRANSFERABLE',
      'A module that a worker imports has started workers itself. Keep registered steps in a module apart from the search.',
    );
  }
  const pool = new Pool({
    filename,
    minThreads: threads,
    maxThreads: threads,
    workerData: POOL_MARK,
    resourceLimits: threadLimits(),
  });
  // A thread that dies rejects its task; with no task, there is nothing to report.
  pool.on('error', () => undefined);
  return {
    run: <Result>(name: string, argument: unknown, signal?: AbortSignal) =>
      pool.run(argument, { name, signal }) as Promise<Result>,
    close: () => pool.destroy(),
  };
}
