import { type OptionSpec, checkOptions, isPlainObject, positive } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import type { Executor, Job, OpenJob } from '@ortholearn/model-selection';
import { CONNECTION_OPTIONS, type ConnectionOptions, RedisAddress } from './connection.ts';
import { RedisJob, type RedisSettings } from './redis-job.ts';

export interface RedisExecutorOptions {
  /** redis://[user:password@]host[:port][/database], or rediss:// for TLS. */
  url: string;
  /** Options for Node's `tls.connect`, such as `ca`. */
  tls?: object | undefined;
  /** Searches and workers meet only under the same name. */
  queue?: string;
  /** Seconds for which a running search waits for Redis, or for a worker, to come back. */
  timeout?: number;
}

const OPTIONS: OptionSpec<ConnectionOptions & { timeout: number }> = {
  ...CONNECTION_OPTIONS,
  timeout: { ...positive, default: 30 },
};

/** Runs a search's tasks on the machines that run `ortholearn worker`. */
export class RedisExecutor implements Executor {
  readonly #settings: RedisSettings;

  constructor(options: RedisExecutorOptions) {
    // The usual message would show a bare address, password and all.
    if (!isPlainObject(options as unknown))
      throw new OrtholearnError('INVALID_OPTION', 'RedisExecutor takes an object of options, as in { url }.');
    const checked = checkOptions('RedisExecutor', OPTIONS, options);
    this.#settings = { address: new RedisAddress(checked), queue: checked.queue, timeout: checked.timeout };
  }

  open(job: Job, signal: AbortSignal): Promise<OpenJob> {
    return RedisJob.open(this.#settings, job, signal);
  }
}
