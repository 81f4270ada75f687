import { builtInClasses } from '@ortholearn/auto';
import {
  type ShareListener,
  type Step,
  type ThreadPool,
  deserialise,
  messageOf,
  serialise,
} from '@ortholearn/core';
import { OrtholearnError, backendThreads, sharedFloats } from '@ortholearn/linalg';
import { type Executor, type Task, type TaskResult, dataForWorkers } from '@ortholearn/model-selection';
import { startThreads } from './thread-pool.ts';
import { type Refitted, type Reply, type SerialisedJob, valueOf } from './thread-side.ts';

const POLL_MS = 250;

/**
 * Hands tasks to threads so that each stays with one fold, whose shared work it holds. A thread joins
 * another's fold only when it would otherwise be idle, and then takes from the far end.
 */
export class FoldQueues {
  readonly #queues: Task[][];
  readonly #foldOf = new Map<number, Task[]>();
  readonly #owners = new Map<Task[], number>();

  constructor(tasks: readonly Task[]) {
    this.#queues = [...new Set(tasks.map(({ fold }) => fold))].map((fold) =>
      tasks.filter((task) => task.fold === fold),
    );
  }

  next(thread: number): Task | undefined {
    let queue = this.#foldOf.get(thread);
    if (!queue?.length) {
      queue =
        this.#queues.find((each) => !this.#owners.has(each)) ??
        this.#queues.reduce((longest, each) => (each.length > longest.length ? each : longest), []);
      this.#foldOf.set(thread, queue);
      if (!this.#owners.has(queue)) this.#owners.set(queue, thread);
    }
    return this.#owners.get(queue) === thread ? queue.shift() : queue.pop();
  }
}

export function threadExecutor(threads: number): Executor {
  return {
    async open(job, signal) {
      const plan = serialise(job.plan, 'thread');
      const serialised: SerialisedJob = {
        key: 'job',
        data: serialise(await dataForWorkers(job, signal), 'thread').bytes,
        plan: plan.bytes,
        modules: plan.modules,
      };
      // A pool for each thread, since one pool would not say which thread takes a task.
      const pools: ThreadPool[] = [];
      // The backend's threads are shared out among the workers that are busy, so that they do not crowd the cores.
      async function call<T>(
        thread: number,
        busy: number,
        name: string,
        argument: unknown,
        onShare?: ShareListener,
      ): Promise<T> {
        const ownThreads = Math.max(1, Math.floor(backendThreads() / busy));
        const pool = (pools[thread] ??= startThreads(1));
        // A busy thread sends no messages, so its progress is read from shared memory.
        const shareDone = onShare && sharedFloats(1);
        const timer = shareDone && setInterval(() => onShare(shareDone[0]), POLL_MS);
        const reply = await pool
          .run<Reply<T>>(
            name,
            [{ ...serialised, threads: ownThreads, shareDone }, argument],
            AbortSignal.any([signal]),
          )
          .catch((cause: unknown) => {
            throw new OrtholearnError('EXECUTOR_FAILED', `A worker thread stopped: ${messageOf(cause)}`, {
              cause,
            });
          })
          .finally(() => clearInterval(timer));
        return valueOf(reply);
      }

      return {
        async run(tasks, onResult, onShare) {
          const queues = new FoldQueues(tasks);
          const lanes = Array.from({ length: threads }, async (_, thread) => {
            for (let task = queues.next(thread); task; task = queues.next(thread))
              onResult(
                task,
                await call<TaskResult>(
                  thread,
                  Math.min(threads, tasks.length),
                  'runTask',
                  task,
                  onShare?.bind(undefined, task),
                ),
              );
          });
          await Promise.all(lanes);
        },
        async refit(candidate, onShare) {
          const { bytes, warnings } = await call<Refitted>(0, 1, 'refit', candidate, onShare);
          return bytes && { model: deserialise(bytes, builtInClasses()) as Step, warnings };
        },
        async close() {
          await Promise.allSettled(pools.map((pool) => pool.close()));
        },
      };
    },
  };
}
