import { type OptionSpec, checkOptions, isPlainObject, positive } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import type { Executor, Job, OpenJob } from '@ortholearn/model-selection';
import { CONNECTION_OPTIONS, type ConnectionOptions, RedisAddress } from './connection.ts';
import { RedisJob, type RedisSettings } from './redis-job.ts';

/** The options of `RedisExecutor`. */
export interface RedisExecutorOptions {
  /** The server, as `redis://[user:password@]host[:port][/database]`, or with `rediss://` for TLS. */
  url: string;
  /** Options for Node's `tls.connect`, such as `ca`. */
  tls?: object | undefined;
  /**
   * Searches and workers meet only under the same name.
   * @default 'default'
   */
  queue?: string;
  /**
   * Seconds for which a running search waits for Redis, or for a worker, to come back. It warns after 3, and at
   * its start waits only 3.
   * @default 30
   */
  timeout?: number;
}

const OPTIONS: OptionSpec<ConnectionOptions & { timeout: number }> = {
  ...CONNECTION_OPTIONS,
  timeout: { ...positive, default: 30 },
};

/**
 * Runs a search's tasks on the machines that run `ortholearn worker`, through a Redis server. It needs the
 * packages bullmq and ioredis.
 *
 * @example
 * import { RedisExecutor } from 'ortholearn/cluster';
 *
 * const search = new AutoSearch({ executor: new RedisExecutor({ url: 'redis://localhost:6379' }) });
 */
export class RedisExecutor implements Executor {
  readonly #settings: RedisSettings;

  constructor(options: RedisExecutorOptions) {
    // The usual message would show a bare address, password and all.
    if (!isPlainObject(options as unknown))
      throw new OrtholearnError('INVALID_OPTION', 'RedisExecutor takes an object of options, as in { url }.');
    const checked = checkOptions('RedisExecutor', OPTIONS, options);
    this.#settings = { address: new RedisAddress(checked), queue: checked.queue, timeout: checked.timeout };
  }

  /** Connects, and sends a job. A search calls this itself. */
  open(job: Job, signal: AbortSignal): Promise<OpenJob> {
    return RedisJob.open(this.#settings, job, signal);
  }
}
