// Stands in for model-selection's platform.ts. That package loads before this one, so the rest is imported on use.
import type { Executor, FinishedWork, Job } from '@ortholearn/model-selection';

export async function openCheckpoint(path: string | URL, job: Job): Promise<FinishedWork | undefined> {
  return (await import('../checkpoint/checkpoint.ts')).Checkpoint.open(path, job);
}

export async function executorOnThreads(threads: number): Promise<Executor | undefined> {
  const { canStartThreads } = await import('../threads/thread-pool.ts');
  return canStartThreads()
    ? (await import('../threads/thread-executor.ts')).threadExecutor(threads)
    : undefined;
}
