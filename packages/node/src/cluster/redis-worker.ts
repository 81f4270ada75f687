// A machine's side of the cluster. Fits run on threads, which leaves this one free to renew job locks.
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import {
  type OptionSpec,
  type ThreadPool,
  type Workers,
  callable,
  checkOptions,
  countOf,
  messageOf,
  show,
  text,
  threadCount,
  workers,
} from '@ortholearn/core';
import { OrtholearnError, formatBytes } from '@ortholearn/linalg';
import { type TaskResult, failureOf } from '@ortholearn/model-selection';
import { startThreads } from '../threads/thread-pool.ts';
import { workersWithRoom } from '../threads/thread-room.ts';
import { type Reply, type SerialisedJob, importModules } from '../threads/thread-side.ts';
import { BlobCache } from './blob-cache.ts';
import {
  CONNECTION_OPTIONS,
  type ConnectionOptions,
  RedisAddress,
  firstError,
  inTime,
} from './connection.ts';
import { HEARTBEAT_MS, KEY_SECONDS, PRESENCE_MS, type TaskMessage, VERSION, keys } from './protocol.ts';
import { createQueueWorker } from './queue-worker.ts';
import { WorkerPresence } from './worker-presence.ts';

/** Keeps a task's first result, under a key that is never without an expiry. */
const SAVE_RESULT = `redis.call('hsetnx', KEYS[1], ARGV[1], ARGV[2]) redis.call('expire', KEYS[1], ${KEY_SECONDS})`;

export interface WorkerOptions extends ConnectionOptions {
  workers: Workers;
  /** Files that register users' steps and scorers. Nothing else is ever imported. */
  modules: readonly string[];
  log: (line: string) => void;
}

const OPTIONS: OptionSpec<WorkerOptions> = {
  ...CONNECTION_OPTIONS,
  workers: { ...workers, default: 'all' },
  modules: {
    expected: 'a list of paths',
    accepts: (value) => Array.isArray(value) && value.every(text.accepts),
    default: [],
  },
  log: { ...callable, default: () => undefined },
};

/** Serves tasks until the function that it gives is called. Tasks cut short go to other workers. */
export async function startWorker(options: Partial<WorkerOptions>): Promise<() => Promise<void>> {
  const checked = checkOptions('The worker', OPTIONS, options);
  const { queue, log } = checked;
  const address = new RedisAddress(checked);
  const modules = checked.modules.map((path) => pathToFileURL(resolve(path)).href);
  await importModules(modules);
  const { client, hasInfo } = await address.connect();
  const presence = new WorkerPresence(client, address, queue, log);
  const blobs = new BlobCache(client, ({ hash, bytes }) =>
    log(`Fetched ${hash.slice(0, 12)} (${formatBytes(bytes)}).`),
  );
  const count = Math.max(1, workersWithRoom(threadCount(checked.workers)));
  const threads = Array.from({ length: count }, () => startThreads(1));
  const idle = [...threads];
  const running = new Map<TaskMessage, { abandon: AbortController; beatsUnwanted: number }>();
  let isStopping = false;

  async function compute(message: TaskMessage, signal: AbortSignal): Promise<Reply<TaskResult>> {
    const [data, plan] = [
      await blobs.get(message.search, message.data),
      await blobs.get(message.search, message.plan),
    ];
    const serialised: SerialisedJob = {
      key: `${message.data.hash} ${message.plan.hash}`,
      data,
      plan,
      modules,
    };
    const thread = idle.pop() as ThreadPool;
    log(`Started task ${show(message.task.id)} of search ${show(message.search.slice(0, 8))}.`);
    try {
      const reply = await thread.run<Reply<TaskResult>>('runTask', [serialised, message.task], signal);
      if ('failure' in reply && reply.failure.code === 'UNKNOWN_STEP')
        reply.failure.message += ' On a worker, name it with --module.';
      return reply;
    } catch (error) {
      signal.throwIfAborted();
      throw new OrtholearnError('EXECUTOR_FAILED', `A worker's thread stopped: ${messageOf(error)}`);
    } finally {
      idle.push(thread);
    }
  }

  /** Ending with no result is safe: the search finds the task gone, and queues it again. */
  async function serve(message: TaskMessage): Promise<void> {
    if (message.version !== VERSION)
      throw new Error(
        `This worker has version ${VERSION}, and refuses a task of version ${show(message.version)}.`,
      );
    const abandon = new AbortController();
    running.set(message, { abandon, beatsUnwanted: 0 });
    try {
      if (!(await client.exists(keys.search(message.search)))) return;
      const reply = await compute(message, abandon.signal).catch((error: unknown) => {
        if (error instanceof OrtholearnError) return { failure: failureOf(error) };
        throw error;
      });
      // A finished fit is worth waiting out a short outage for.
      for (let waited = 0; client.status !== 'ready' && waited < 30 && !isStopping; waited++)
        await sleep(HEARTBEAT_MS);
      if (!(await client.exists(keys.search(message.search)))) return;
      await client.eval(SAVE_RESULT, 1, keys.results(message.search), message.task.id, JSON.stringify(reply));
    } catch (error) {
      presence.doubt();
      log(
        `Gave up task ${show(message.task.id)}: ${abandon.signal.aborted ? 'it is no longer wanted' : address.explain(error)}.`,
      );
    } finally {
      running.delete(message);
    }
  }

  async function beat(): Promise<void> {
    blobs.dropIdle([...running.keys()].flatMap(({ data, plan }) => [data.hash, plan.hash]));
    await presence.renew();
    for (const [{ search }, run] of running) {
      // After a restart of Redis the search puts its key back within a beat or two; after its end, never.
      run.beatsUnwanted = (await client.exists(keys.search(search))) ? 0 : run.beatsUnwanted + 1;
      if (run.beatsUnwanted > 5) run.abandon.abort();
    }
  }

  const worker = createQueueWorker(
    { connection: address.settings(), queue, concurrency: threads.length, hasInfo },
    serve,
  );
  worker.on('error', () => presence.doubt());
  let isConnected = true;
  const noteConnection = (isUp: boolean): void => {
    if (isUp !== isConnected && !isStopping)
      log(isUp ? 'Reconnected.' : `Lost Redis at ${address.display}; reconnecting.`);
    isConnected = isUp;
  };
  client.on('close', () => noteConnection(false)).on('ready', () => noteConnection(true));

  async function stop(): Promise<void> {
    isStopping = true;
    const closed = worker.close();
    for (const { abandon } of running.values()) abandon.abort();
    await Promise.race([closed, sleep(PRESENCE_MS, undefined, { ref: false })]);
    client.disconnect();
    await Promise.all(threads.map((thread) => thread.close()));
  }

  try {
    // Run on a connection that failed to start, BullMQ loops without ever yielding, even to a signal.
    await inTime(Promise.race([worker.waitUntilReady(), firstError(worker)]));
    await inTime(presence.announce());
  } catch (error) {
    const trouble = address.troubleOf(error);
    await stop();
    throw new OrtholearnError('EXECUTOR_FAILED', trouble);
  }
  worker.run().catch(() => presence.doubt());
  const heartbeat = setInterval(() => void beat().catch(() => undefined), HEARTBEAT_MS);
  log(`Ready on ${address.display} with ${countOf(threads.length, 'thread')}, version ${VERSION}.`);
  return () => {
    clearInterval(heartbeat);
    return stop();
  };
}
