import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Workers } from '@ortholearn/core';
import { startWorker } from '@ortholearn/node';
import type { Command } from 'commander';
import { moduleFlag, queueFlag, redisFlag, workersFlag } from '../flags.ts';
import { EXAMPLES } from '../help.ts';
import { tell } from '../terminal.ts';

/** How long a stopped worker waits for Redis to take its tasks back. If it does not, their locks run out. */
const HANDOVER_MS = 300;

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
    .addHelpText('after', EXAMPLES.worker)
    .addOption(queueFlag())
    .addOption(workersFlag())
    .addOption(moduleFlag())
    .action(async ({ redis, queue, workers, module }: Flags) => {
      const stopped = signal.aborted ? Promise.resolve() : once(signal, 'abort');
      const serve = async (): Promise<void> => {
        const stop = await startWorker({ url: redis, queue, workers, modules: module, log: tell });
        await stopped;
        await stop();
      };
      await Promise.race([serve(), stopped.then(() => sleep(HANDOVER_MS))]);
      tell('Stopped. Any task cut short goes to another worker.');
      // BullMQ goes on reconnecting if Redis is away.
      process.exit(0);
    });
}
