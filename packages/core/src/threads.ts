import { availableParallelism } from 'node:os';
import { OrtholearnError } from '@ortholearn/linalg';
import { type Constraint, either, integer, oneOf } from './options.ts';

/** A number of threads, or 'all' for one on each core. */
export type Workers = number | 'all';
export const workers: Constraint = either(integer(1, 1024), oneOf('all'));

export function threadCount(given: Workers): number {
  return given === 'all' ? availableParallelism() : given;
}

/** Runs the functions that the bundle's worker entry exports. */
export interface ThreadPool {
  run<Result>(name: string, argument: unknown, signal?: AbortSignal): Promise<Result>;
  /** Stops the threads, in mid-task too. */
  close(): Promise<void>;
}

const POOL_MARK = 'ortholearn';

export async function openThreadPool(threads: number): Promise<ThreadPool> {
  const { Piscina } = await import('piscina');
  if (Piscina.workerData === POOL_MARK) {
    // Each new thread would import the same module and start threads again, without end.
    throw new OrtholearnError(
      'NOT_TRANSFERABLE',
      'A module that a worker imports has started workers itself. Keep registered steps in a module apart from the search.',
    );
  }
  const pool = new Piscina({
    filename: new URL('worker.cjs', import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    workerData: POOL_MARK,
  });
  // A thread that dies rejects its task; with no task, there is nothing to report.
  pool.on('error', () => undefined);
  return {
    run: <Result>(name: string, argument: unknown, signal?: AbortSignal) =>
      pool.run(argument, { name, signal }) as Promise<Result>,
    close: () => pool.destroy(),
  };
}
