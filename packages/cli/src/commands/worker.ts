import { once } from 'node:events';
import type { Workers } from '@ortholearn/core';
import { startWorker } from '@ortholearn/model-selection';
import type { Command } from 'commander';
import { moduleFlag, queueFlag, redisFlag, workersFlag } from '../flags.ts';
import { tell } from '../terminal.ts';

interface Flags {
  redis: string;
  queue?: string;
  workers: Workers;
  module?: string[];
}

export function addWorker(program: Command, signal: AbortSignal): void {
  program
    .command('worker')
    .description('run tasks for searches that use --redis, until stopped')
    .addOption(
      redisFlag('redis://[user:password@]host[:port][/database], or rediss:// for TLS').makeOptionMandatory(),
    )
    .addOption(queueFlag())
    .addOption(workersFlag())
    .addOption(moduleFlag())
    .action(async ({ redis, queue, workers, module }: Flags) => {
      const stop = await startWorker({ url: redis, queue, workers, modules: module, log: tell });
      if (!signal.aborted) await once(signal, 'abort');
      await stop();
      tell('Stopped. Any task cut short goes to another worker.');
      // BullMQ goes on reconnecting if Redis is away.
      process.exit(0);
    });
}
