import { once } from 'node:events';
import { createRequire } from 'node:module';
import { isIP } from 'node:net';
import { type OptionSpec, messageOf, record, text } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import type * as BullMQ from 'bullmq';
import type * as IORedis from 'ioredis';

export interface ConnectionOptions {
  /** redis://[user:password@]host[:port][/database], or rediss:// for TLS. */
  url: string;
  /** Options for Node's `tls.connect`, such as `ca`. */
  tls: object | undefined;
  /** Searches and workers meet only under the same name. */
  queue: string;
}

export const CONNECTION_OPTIONS: OptionSpec<ConnectionOptions> = {
  // Checked apart, since a message from here would show the password.
  url: { ...text, accepts: () => true, required: true },
  tls: record,
  queue: {
    expected: 'a name of letters, digits, - and _',
    accepts: (value) => typeof value === 'string' && /^[\w-]+$/.test(value),
    default: 'default',
  },
};

const CONNECT_MS = 3000;

export function loadPeers(): { bullmq: typeof BullMQ; ioredis: typeof IORedis } {
  const load = createRequire(import.meta.url);
  try {
    return { bullmq: load('bullmq') as typeof BullMQ, ioredis: load('ioredis') as typeof IORedis };
  } catch (cause) {
    throw new OrtholearnError(
      'EXECUTOR_FAILED',
      'Running on Redis needs two more packages: npm install bullmq ioredis',
      { cause },
    );
  }
}

/** A Redis address. Its password stays in private fields, and out of every message. */
export class RedisAddress {
  /** The address without its user and password. */
  readonly display: string;
  readonly #settings: BullMQ.RedisOptions;

  constructor({ url, tls }: ConnectionOptions) {
    try {
      const { protocol, hostname, host, port, username, password, pathname, search, hash } = new URL(url);
      if (!/^rediss?:$/.test(protocol) || !hostname || !/^(\/\d*)?$/.test(pathname) || search || hash)
        throw new Error();
      this.display = `${protocol}//${host}${pathname}`;
      const name = hostname.replace(/^\[|\]$/g, '');
      this.#settings = {
        host: name,
        port: Number(port || 6379),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || undefined,
        ...((protocol === 'rediss:' || tls) && {
          tls: { ...(isIP(name) === 0 && { servername: name }), ...tls },
        }),
        connectTimeout: CONNECT_MS,
        retryStrategy: () => 250,
      };
    } catch {
      throw new OrtholearnError(
        'INVALID_OPTION',
        'The Redis address must be redis://[user:password@]host[:port][/database], or rediss:// for TLS, with any special characters of the password percent-encoded.',
      );
    }
  }

  /** For BullMQ, which opens connections of its own. */
  settings(): BullMQ.RedisOptions {
    return { ...this.#settings };
  }

  explain(error: unknown): string {
    const message = messageOf(error) || String((error as { code?: unknown }).code);
    return this.#settings.password ? message.replaceAll(this.#settings.password, '***') : message;
  }

  /** Fails within seconds. Once connected it reconnects by itself, and commands fail at once in between. */
  async connect(): Promise<IORedis.Redis> {
    const client = new (loadPeers().ioredis.Redis)({
      ...this.#settings,
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
    });
    client.on('error', () => undefined);
    try {
      await once(client, 'ready', { signal: AbortSignal.timeout(CONNECT_MS) });
      return client;
    } catch (error) {
      client.disconnect();
      // Not passed on as the cause: ioredis attaches the failed command, password and all.
      const reason =
        error instanceof Error && error.name === 'AbortError'
          ? `no answer in ${CONNECT_MS / 1000} seconds`
          : this.explain(error);
      throw new OrtholearnError(
        'EXECUTOR_FAILED',
        `Cannot use Redis at ${this.display}: ${reason.replace(/\.$/, '')}.`,
      );
    }
  }
}
