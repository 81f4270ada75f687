// BullMQ's worker, set up for tasks.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, RedisOptions, Worker } from 'bullmq';
import { loadPeers } from './connection.ts';
import { HEARTBEAT_MS, QUEUE_PREFIX, type TaskMessage, queueOf } from './protocol.ts';

/** A killed worker's task is on the queue again within about the sum of these. */
const LOCK_MS = 6000;
const STALL_CHECK_MS = 2000;
/** A task that has outlived this many workers is taken to be what kills them. */
const MAX_STALLS = 5;

interface Settings {
  connection: RedisOptions;
  queue: string;
  concurrency: number;
  hasInfo: boolean;
}

/** It connects at once, but takes tasks only after `run`. */
export function createQueueWorker(
  { connection, queue, concurrency, hasInfo }: Settings,
  serve: (message: TaskMessage) => Promise<void>,
): Worker<TaskMessage> {
  class PacedWorker extends loadPeers().bullmq.Worker<TaskMessage> {
    /** When Redis refuses to hand over a task, BullMQ asks again at once, without end. */
    protected override async moveToActive(token: string, name?: string): Promise<Job<TaskMessage>> {
      try {
        return await super.moveToActive(token, name);
      } catch (error) {
        await sleep(HEARTBEAT_MS);
        throw error;
      }
    }
  }
  return new PacedWorker(queueOf(queue), (job) => serve(job.data), {
    connection: { ...connection, maxRetriesPerRequest: null },
    prefix: QUEUE_PREFIX,
    concurrency,
    autorun: false,
    skipVersionCheck: !hasInfo,
    lockDuration: LOCK_MS,
    stalledInterval: STALL_CHECK_MS,
    maxStalledCount: MAX_STALLS,
    runRetryDelay: HEARTBEAT_MS,
    drainDelay: 1,
  });
}
