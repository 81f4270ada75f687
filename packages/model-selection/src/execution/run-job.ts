import {
  type Constraint,
  type OptionSpec,
  type Step,
  type Workers,
  abortSignal,
  bytesOf,
  callable,
  countOf,
  either,
  text,
  threadCount,
  warnOfNoThreads,
  withMethods,
  workers,
} from '@ortholearn/core';
import { OrtholearnError, requireMemory } from '@ortholearn/linalg';
import { executorOnThreads, openCheckpoint } from '../platform.ts';
import { inlineExecutor } from './inline-executor.ts';
import type { Executor, FinishedWork, Job, OpenJob, Outcome } from './job.ts';
import { type SearchContext, TaskRunner } from './task-runner.ts';
import { tasksOf } from './tasks.ts';
import { WorkMeter } from './work-meter.ts';

/** How far a search is, counted in fits: one for each candidate on each fold. */
export interface Progress {
  /** The fits that are done. */
  completed: number;
  /** All the fits. */
  total: number;
  /** Those of the completed fits that came from the checkpoint. */
  resumed: number;
}

/** How a search runs. None of these changes its results. */
export interface RunOptions {
  /**
   * How many worker threads to use, or 'all' for one on each core. With 1, the search runs in the calling
   * thread.
   * @default 1
   */
  workers: Workers;
  /** Runs the fits elsewhere, in place of `workers`, as a `RedisExecutor` does. */
  executor: Executor | undefined;
  /** A file that keeps finished tasks, so that a rerun does only the rest. */
  checkpoint: string | URL | undefined;
  /** Called with the counts of fits after each task, and at the start if some were resumed. */
  onProgress: ((progress: Progress) => void) | undefined;
  /**
   * Called with an estimate of the share of this run's work that is done, from 0 to 1, for a progress bar. It
   * also counts the refit, and moves within a nested search or an `AutoClassifier`, where `onProgress` stands still.
   */
  onShareDone: ((share: number) => void) | undefined;
  /** Stops the search, which then rejects with the code `ABORTED`. */
  signal: AbortSignal | undefined;
}

/** It is not saved, and a change keeps the fit. */
const OF_ONE_RUN = { transient: true, afterFit: true } as const;
const fileUrl: Constraint = { expected: 'a file URL', accepts: (value) => value instanceof URL };

export const RUN_OPTIONS: OptionSpec<RunOptions> = {
  workers: { ...workers, ...OF_ONE_RUN, default: 1 },
  executor: { ...withMethods('an executor, such as a RedisExecutor', 'open'), ...OF_ONE_RUN },
  checkpoint: { ...either(text, fileUrl), ...OF_ONE_RUN },
  onProgress: { ...callable, ...OF_ONE_RUN },
  onShareDone: { ...callable, ...OF_ONE_RUN },
  signal: { ...abortSignal, ...OF_ONE_RUN },
};

/** Named as Node's own APIs name an abort. */
class AbortError extends OrtholearnError {
  override readonly name = 'AbortError';
}

export interface Finished {
  /** The outcomes of each candidate on each fold. */
  outcomes: Outcome[][];
  refit: (candidate: number) => Promise<Step>;
}

async function checkpointOf(path: RunOptions['checkpoint'], job: Job): Promise<FinishedWork | undefined> {
  if (path === undefined) return undefined;
  const checkpoint = await openCheckpoint(path, job);
  if (checkpoint) return checkpoint;
  throw new OrtholearnError(
    'NOT_SUPPORTED',
    'A checkpoint is a file, which needs Node. Leave the option out.',
  );
}

async function localExecutor(threads: number): Promise<Executor> {
  if (threads === 1) return inlineExecutor;
  const executor = await executorOnThreads(threads);
  if (!executor) warnOfNoThreads();
  return executor ?? inlineExecutor;
}

/** Runs what the checkpoint does not hold, then `conclude` while the executor is still open. */
export async function runJob<T>(
  job: Job,
  options: RunOptions & { refit?: boolean | string },
  { signal: outerSignal, warnings, onShare, keeper }: SearchContext,
  conclude: (finished: Finished) => T | Promise<T>,
): Promise<T> {
  const signal = AbortSignal.any([options.signal, outerSignal].filter((each) => each !== undefined));
  const threads = threadCount(options.workers);
  let opened: OpenJob | undefined;
  try {
    signal.throwIfAborted();
    const checkpoint = await checkpointOf(options.checkpoint, job);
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
    // Only threads can send bytes back.
    if (keeper?.wants(job.plan) && !options.executor) for (const task of tasks) task.keepsAnswers = true;
    const listeners = [options.onShareDone, onShare].filter((each) => each !== undefined);
    const busy = Math.max(1, Math.min(threads, tasks.length));
    const meter =
      listeners.length > 0 ? new WorkMeter(tasks, options.refit ? busy : 0, listeners) : undefined;
    if (tasks.length > 0) {
      const warningsByTask = tasks.map((): SearchContext['warnings'] => []);
      // Each thread holds a fold's rows, and at least one transformed copy of them.
      if (!options.executor)
        requireMemory(bytesOf(job.data) * (1 + 2 * busy), `A search on ${countOf(threads, 'thread')}`);
      opened = await (options.executor ?? (await localExecutor(threads))).open(job, signal);
      await opened.run(
        tasks,
        (task, result) => {
          checkpoint?.record(task, result);
          task.candidates.forEach((candidate, i) => (outcomes[candidate][task.fold] = result.outcomes[i]));
          result.answers?.forEach((bytes, i) => bytes && keeper?.take(task.candidates[i], task.fold, bytes));
          warningsByTask[task.id] = result.warnings;
          completed += task.candidates.length;
          meter?.advance(task, 1);
          report();
        },
        meter?.advance.bind(meter),
      );
      warnings.push(...warningsByTask.flat());
    }
    signal.throwIfAborted();

    const refit = async (candidate: number): Promise<Step> => {
      const onRefitShare = meter?.advance.bind(meter, 'refit');
      const remote = await opened?.refit?.(candidate, onRefitShare);
      warnings.push(...(remote?.warnings ?? []));
      const model =
        remote?.model ??
        (await (await TaskRunner.open(job)).refit(candidate, signal, warnings, onRefitShare));
      onRefitShare?.(1);
      return model;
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
