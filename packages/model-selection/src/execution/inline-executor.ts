import type { Executor } from './job.ts';
import { TaskRunner } from './task-runner.ts';

export const inlineExecutor: Executor = {
  async open(job, signal) {
    return {
      async run(tasks, onResult, onShare) {
        const runner = await TaskRunner.open(job);
        for (const task of tasks)
          onResult(task, await runner.run(task, signal, onShare?.bind(undefined, task)));
      },
      close: () => Promise.resolve(),
    };
  },
};
