import { builtInClasses } from '@ortholearn/auto';
import {
  type ShareListener,
  type Step,
  type ThreadPool,
  bytesOf,
  deserialise,
  messageOf,
  serialise,
} from '@ortholearn/core';
import { OrtholearnError, backendThreads, sharedFloats } from '@ortholearn/linalg';
import {
  type Executor,
  type Task,
  type TaskResult,
  dataForWorkers,
  inlineExecutor,
} from '@ortholearn/model-selection';
import { addressSpace } from '../platform/address-space.ts';
import { startThreads, workersBesideCaller } from './thread-pool.ts';
import { type Refitted, type Reply, type SerialisedJob, valueOf } from './thread-side.ts';

const POLL_MS = 250;
/** A worker holds the rows of a fold, and some transformed copies of them. */
const COPIES_ON_A_WORKER = 4;

/** Under a limit on the address space, what fails for its size on a worker may yet fit where it runs alone. */
const isCrowdedOut = (error: unknown): boolean =>
  (error as { code?: unknown } | undefined)?.code === 'LIMIT_EXCEEDED' && addressSpace() !== undefined;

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

export function threadExecutor(wanted: number): Executor {
  return {
    async open(job, signal) {
      const plan = serialise(job.plan, 'thread');
      const threads = workersBesideCaller(wanted, COPIES_ON_A_WORKER * bytesOf(job.data));
      if (threads === 0) return inlineExecutor.open(job, signal);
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

      async function close(): Promise<void> {
        await Promise.allSettled(pools.splice(0).map((pool) => pool.close()));
      }
      let isCrowded = false;
      /** Gives nothing for work that was crowded out. The calling thread then takes over. */
      const unlessCrowdedOut = (error: unknown): undefined => {
        if (!isCrowdedOut(error)) throw error;
        isCrowded = true;
      };

      return {
        async run(tasks, onResult, onShare) {
          const queues = new FoldQueues(tasks);
          const left = new Set(tasks);
          const busy = Math.min(threads, tasks.length);
          const lanes = Array.from({ length: threads }, async (_, thread) => {
            for (let task = queues.next(thread); task && !isCrowded; task = queues.next(thread)) {
              const listener = onShare?.bind(undefined, task);
              const result = await call<TaskResult>(thread, busy, 'runTask', task, listener).catch(
                unlessCrowdedOut,
              );
              if (!result || result.outcomes.some(({ error }) => isCrowdedOut(error))) isCrowded = true;
              else if (left.delete(task)) onResult(task, result);
            }
          });
          await Promise.all(lanes);
          if (!isCrowded) return;
          await close();
          await (await inlineExecutor.open(job, signal)).run([...left], onResult, onShare);
        },
        async refit(candidate, onShare) {
          if (isCrowded) return undefined;
          const refitted = await call<Refitted>(0, 1, 'refit', candidate, onShare).catch(unlessCrowdedOut);
          if (!refitted) await close();
          return (
            refitted?.bytes && {
              model: deserialise(refitted.bytes, builtInClasses()) as Step,
              warnings: refitted.warnings,
            }
          );
        },
        close,
      };
    },
  };
}
