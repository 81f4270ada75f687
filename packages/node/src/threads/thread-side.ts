// What a worker thread does, for the thread executor and for a cluster's workers.
import { builtInClasses } from '@ortholearn/auto';
import { type ShareListener, type Warning, deserialise, messageOf, serialise, show } from '@ortholearn/core';
import { OrtholearnError, claimThreadMemory, setBackendThreads } from '@ortholearn/linalg';
import {
  type Failure,
  type Plan,
  type Task,
  type TaskResult,
  TaskRunner,
  type WorkerData,
  failureOf,
  jobOnWorker,
} from '@ortholearn/model-selection';

/** A job as a thread gets it with each task. The bytes lie in shared memory, so only their addresses travel. */
export interface SerialisedJob {
  key: string;
  data: Uint8Array;
  plan: Uint8Array;
  modules: readonly string[];
  /** How many threads the task may use, its own included. By default one. */
  threads?: number;
  /** One number in shared memory, where the thread keeps the share of its task that is done. */
  shareDone?: Float64Array | undefined;
}

const listenerOf = ({ shareDone }: SerialisedJob): ShareListener | undefined =>
  shareDone && ((share) => void (shareDone[0] = share));

/** Errors lose their class and code between threads, so they travel as values. */
export type Reply<T> = { value: T } | { failure: Failure };

export function valueOf<T>(reply: Reply<T>): T {
  if ('value' in reply) return reply.value;
  throw new OrtholearnError(reply.failure.code ?? 'EXECUTOR_FAILED', reply.failure.message);
}

export async function importModules(modules: readonly string[]): Promise<void> {
  for (const module of modules) {
    await import(module).catch((cause: unknown) => {
      throw new OrtholearnError(
        'NOT_TRANSFERABLE',
        `A worker could not import ${show(module)}: ${messageOf(cause)}`,
        { cause },
      );
    });
  }
}

let current: { key: string; runner: TaskRunner } | undefined;

async function withRunner<T>(
  { key, data, plan, modules, threads }: SerialisedJob,
  work: (runner: TaskRunner) => Promise<T>,
): Promise<Reply<T>> {
  try {
    claimThreadMemory();
    await setBackendThreads({ threads });
    if (current?.key !== key) {
      current = undefined;
      await importModules(modules);
      current = {
        key,
        runner: await TaskRunner.open(
          jobOnWorker(deserialise(data) as WorkerData, deserialise(plan, builtInClasses()) as Plan),
        ),
      };
    }
    return { value: await work(current.runner) };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}

export function runTask([serialised, task]: [SerialisedJob, Task]): Promise<Reply<TaskResult>> {
  return withRunner(serialised, (runner) => runner.run(task, undefined, listenerOf(serialised)));
}

export interface Refitted {
  /** Absent if a user's step has no way to hand over its state. */
  bytes: Uint8Array | undefined;
  warnings: Warning[];
}

export function refit([serialised, candidate]: [SerialisedJob, number]): Promise<Reply<Refitted>> {
  return withRunner(serialised, async (runner) => {
    const warnings: Warning[] = [];
    const model = await runner.refit(candidate, undefined, warnings, listenerOf(serialised));
    try {
      return { bytes: serialise(model, 'model').bytes, warnings };
    } catch (error) {
      if (error instanceof OrtholearnError) return { bytes: undefined, warnings };
      throw error;
    }
  });
}
