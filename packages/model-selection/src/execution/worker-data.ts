// A job's data as plain values for a worker, and back.
import {
  RowResults,
  type RowTable,
  type Work,
  precomputeWith,
  runLater,
  settingsKey,
  tagsOf,
  withTags,
} from '@ortholearn/core';
import type { Candidate, Job, JobData, Plan } from './job.ts';
import { withCandidate } from './task-runner.ts';

export interface WorkerData extends JobData {
  tags: readonly string[] | undefined;
  rowTables: RowTable[];
}

/** Runs the row-wise functions that no fit comes before, here and once, so that no worker has to. */
export async function dataForWorkers(
  { data, plan, rowResults }: Job,
  signal: AbortSignal,
): Promise<WorkerData> {
  // Only a whole step or a function can change what those are, and 'passthrough' can uncover one.
  const isStructural = ([, value]: [string, unknown]): boolean => typeof value !== 'number';
  const forms = new Map(
    plan.candidates.map((candidate) => [
      settingsKey(Object.entries(candidate).filter(isStructural)),
      candidate,
    ]),
  );
  function* precompute(candidate: Candidate): Work<unknown> {
    return yield* precomputeWith(withCandidate(plan.estimator, candidate), data.X);
  }
  for (const candidate of forms.values()) {
    // An error here will come again in the folds, which report it with its candidate.
    await runLater(precompute(candidate), { signal, rowResults }).catch(() => undefined);
    signal.throwIfAborted();
  }
  return { ...data, tags: tagsOf(data.Y), rowTables: rowResults.tables };
}

export function jobOnWorker({ tags, rowTables, ...data }: WorkerData, plan: Plan): Job {
  return {
    data: { ...data, Y: data.Y && withTags(data.Y, tags) },
    plan,
    rowResults: new RowResults(rowTables),
  };
}
