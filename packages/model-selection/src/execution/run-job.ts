import {
  type OptionSpec,
  type Step,
  type Workers,
  abortSignal,
  bytesOf,
  callable,
  countOf,
  either,
  pathOf,
  text,
  threadCount,
  withMethods,
  workers,
} from '@ortholearn/core';
import { OrtholearnError, requireMemory } from '@ortholearn/linalg';
import { Checkpoint } from './checkpoint.ts';
import { inlineExecutor } from './inline-executor.ts';
import type { Executor, Job, Outcome, OpenJob } from './job.ts';
import { type Surroundings, TaskRunner } from './task-runner.ts';
import { tasksOf } from './tasks.ts';
import { threadExecutor } from './thread-executor.ts';

/** Counts of fits: candidates × folds. */
export interface Progress {
  completed: number;
  total: number;
  /** Those of the completed that came from the checkpoint. */
  resumed: number;
}

/** How a search runs. None of these changes its results. */
export interface RunOptions {
  /** Worker threads, or 'all' for one on each core. With 1, the search runs in the calling thread. */
  workers: Workers;
  /** Takes the place of `workers`. */
  executor: Executor | undefined;
  /** A file that keeps finished tasks, so that a rerun does only the rest. */
  checkpoint: string | URL | undefined;
  /** Called after each task, and at the start if some were resumed. */
  onProgress: ((progress: Progress) => void) | undefined;
  signal: AbortSignal | undefined;
}

export const RUN_OPTIONS: OptionSpec<RunOptions> = {
  workers: { ...workers, default: 1, transient: true, afterFit: true },
  executor: {
    ...withMethods('an executor, such as a RedisExecutor', 'open'),
    transient: true,
    afterFit: true,
  },
  checkpoint: {
    ...either(text, { expected: 'a file URL', accepts: (value) => value instanceof URL }),
    transient: true,
    afterFit: true,
  },
  onProgress: { ...callable, transient: true, afterFit: true },
  signal: { ...abortSignal, transient: true, afterFit: true },
};

/** Named as Node's own APIs name an abort. */
class AbortError extends OrtholearnError {
  override readonly name = 'AbortError';
}

export interface Finished {
  /** By candidate, then by fold. */
  outcomes: Outcome[][];
  refit: (candidate: number) => Promise<Step>;
}

/** Runs what the checkpoint does not hold, then `conclude` while the executor is still open. */
export async function runJob<T>(
  job: Job,
  options: RunOptions,
  { signal: outerSignal, warnings }: Surroundings,
  conclude: (finished: Finished) => T | Promise<T>,
): Promise<T> {
  const signal = AbortSignal.any([options.signal, outerSignal].filter((each) => each !== undefined));
  const threads = threadCount(options.workers);
  const executor = options.executor ?? (threads > 1 ? threadExecutor(threads) : inlineExecutor);
  let opened: OpenJob | undefined;
  try {
    signal.throwIfAborted();
    const checkpoint =
      options.checkpoint === undefined ? undefined : await Checkpoint.open(pathOf(options.checkpoint), job);
    const { candidates, folds } = job.plan;
    const outcomes = candidates.map((_, candidate) =>
      folds.map((__, fold) => checkpoint?.outcomeOf(fold, candidate)),
    );
    warnings.push(...(checkpoint?.warnings ?? []));

    const resumed = outcomes.flat().filter(Boolean).length;
    let completed = resumed;
    const report = (): void =>
      options.onProgress?.({ completed, total: candidates.length * folds.length, resumed });
    if (resumed > 0) report();

    const tasks = tasksOf(job.plan, (fold, candidate) => outcomes[candidate][fold] !== undefined);
    if (tasks.length > 0) {
      const warningsByTask = tasks.map((): Surroundings['warnings'] => []);
      // Each thread holds a fold's rows, and at least one transformed copy of them.
      if (!options.executor)
        requireMemory(
          bytesOf(job.data) * (1 + 2 * Math.min(threads, tasks.length)),
          `A search on ${countOf(threads, 'thread')}`,
        );
      opened = await executor.open(job, signal);
      await opened.run(tasks, (task, result) => {
        checkpoint?.record(task, result);
        task.candidates.forEach((candidate, i) => (outcomes[candidate][task.fold] = result.outcomes[i]));
        warningsByTask[task.id] = result.warnings;
        completed += task.candidates.length;
        report();
      });
      warnings.push(...warningsByTask.flat());
    }
    signal.throwIfAborted();

    const refit = async (candidate: number): Promise<Step> => {
      const remote = await opened?.refit?.(candidate);
      warnings.push(...(remote?.warnings ?? []));
      return remote?.model ?? (await TaskRunner.open(job)).refit(candidate, signal, warnings);
    };
    return await conclude({ outcomes: outcomes as Outcome[][], refit });
  } catch (error) {
    if (!signal.aborted) throw error;
    const advice =
      options.checkpoint === undefined ? '' : ' Run it again with the same checkpoint to resume.';
    throw new AbortError('ABORTED', `The search was aborted.${advice}`, { cause: signal.reason });
  } finally {
    await opened?.close();
  }
}
