import { type EventEmitter, once } from 'node:events';
import { isIP } from 'node:net';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { type OptionSpec, messageOf, record, text } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import type * as BullMQ from 'bullmq';
import type * as IORedis from 'ioredis';
import { installedPackages } from '../platform/installed.ts';
import { MissingCommands } from './required-commands.ts';
import { readInfo, refusalOf } from './server-state.ts';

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

export interface Connection {
  client: IORedis.Redis;
  /** Whether this user may run INFO. All works without it. */
  hasInfo: boolean;
}

/** Bounds a step of starting up, which a server that stops answering would otherwise hang. */
export async function inTime<T>(work: Promise<T>): Promise<T> {
  const done = new AbortController();
  const late = sleep(CONNECT_MS, undefined, { signal: done.signal }).then(() => {
    throw new Error(`no answer in ${CONNECT_MS / 1000} seconds`);
  });
  return Promise.race([work, late]).finally(() => done.abort());
}

export async function firstError(emitter: EventEmitter): Promise<never> {
  const [error] = (await once(emitter, 'error')) as [Error];
  throw error;
}

export function loadPeers(): { bullmq: typeof BullMQ; Redis: typeof IORedis.Redis } {
  const load = installedPackages();
  try {
    // Before 5.2.5, ioredis has its class only as the default export.
    const ioredis = load('ioredis') as { default: typeof IORedis.Redis };
    return { bullmq: load('bullmq') as typeof BullMQ, Redis: ioredis.default };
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
  /** Why reconnecting fails, if it does. Commands then say only that there is no connection. */
  #connectionFault: string | undefined;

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
        // That check needs INFO, so `connect` makes its own.
        enableReadyCheck: false,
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

  /** Whole sentences on what went wrong, with the cure where it is known. */
  troubleOf(error: unknown): string {
    const refusal = error instanceof MissingCommands ? error.message : refusalOf(error);
    const reason = (this.#connectionFault ?? this.explain(error)).replace(/\.$/, '');
    return `Redis at ${this.display} ${refusal ?? `is failing: ${reason}.`}`;
  }

  /** Fails within seconds. Once connected it reconnects by itself, and commands fail at once in between. */
  async connect(): Promise<Connection> {
    const client = new (loadPeers().Redis)({
      ...this.#settings,
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
    });
    client.on('error', (error) => (this.#connectionFault = this.explain(error)));
    client.on('ready', () => (this.#connectionFault = undefined));
    try {
      return await inTime(Promise.race([untilLoaded(client), firstError(client)]));
    } catch (error) {
      client.disconnect();
      // Not passed on as the cause: ioredis attaches the failed command, password and all.
      throw new OrtholearnError(
        'EXECUTOR_FAILED',
        `Cannot use Redis at ${this.display}: ${this.explain(error).replace(/\.$/, '')}.`,
      );
    }
  }
}

/** Waits until the server has accepted the login and has read its data from disk. */
async function untilLoaded(client: IORedis.Redis): Promise<Connection> {
  await once(client, 'ready');
  for (;;) {
    // ioredis 5 is ready before the login is answered. The pause lets an error from that come first.
    const answer = readInfo(client, 'persistence');
    await Promise.allSettled([answer]);
    await nextTurn();
    const info = await answer;
    if (!info?.includes('\nloading:1')) return { client, hasInfo: info !== undefined };
    await sleep(100);
  }
}
