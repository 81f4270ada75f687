// What this package needs of the runtime, as a browser can give it. The build for Node
// puts packages/node/src/platform/model-selection.ts in this file's place.
import type { Executor, FinishedWork, Job } from './execution/job.ts';

/** Gives nothing where there are no files. */
export const openCheckpoint = (_path: string | URL, _job: Job): Promise<FinishedWork | undefined> =>
  Promise.resolve(undefined);

/** Gives nothing where threads cannot be started. */
export const executorOnThreads = (_threads: number): Promise<Executor | undefined> =>
  Promise.resolve(undefined);
