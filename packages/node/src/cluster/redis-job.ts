// A search's side of the cluster. It holds the truth of what is still to do, and keeps bringing Redis
// into line with it, so a lost connection, a restart, or a server that comes back empty loses nothing.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { serialise, sha256, warn } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import {
  type Job,
  type OpenJob,
  type Task,
  type TaskResult,
  dataForWorkers,
} from '@ortholearn/model-selection';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { type Reply, valueOf } from '../threads/thread-side.ts';
import { type Connection, type RedisAddress, loadPeers } from './connection.ts';
import {
  type BlobAddress,
  CHUNK_BYTES,
  HEARTBEAT_MS,
  KEY_SECONDS,
  QUEUE_PREFIX,
  type TaskMessage,
  VERSION,
  keys,
  queueOf,
} from './protocol.ts';
import { requireCommands, searchCalls } from './required-commands.ts';
import { EVICTS, countEvictions } from './server-state.ts';

const POLL_MS = 20;
/** The pause after a failure, which each time brings on a check of every command. */
const RETRY_MS = 200;
/** Tasks on the queue at once: enough to keep a large cluster busy, few enough to check on every second. */
const WINDOW = 512;
/** How long workers may be absent at the start, and how long trouble goes unmentioned later. */
const NOTICE_MS = 3000;

export interface RedisSettings {
  address: RedisAddress;
  queue: string;
  timeout: number;
}

/** Trouble that may pass. */
class Outage extends Error {}

export class RedisJob implements OpenJob {
  readonly #id = randomUUID();
  readonly #settings: RedisSettings;
  readonly #signal: AbortSignal;
  readonly #client: Redis;
  readonly #queue: Queue<TaskMessage>;
  readonly #blobs: Record<'data' | 'plan', { address: BlobAddress; bytes: Uint8Array }>;
  readonly #pending = new Map<number, Task>();
  readonly #queued = new Set<number>();
  readonly #hasInfo: boolean;
  #hasStarted = false;
  /** Redis's count of evicted keys when the search began. */
  #evictionsBefore: number | undefined;
  /** Whether the last upload was gone as soon as it was made. */
  #hasLostUpload = false;

  private constructor(
    settings: RedisSettings,
    signal: AbortSignal,
    { client, hasInfo }: Connection,
    [data, plan]: Uint8Array[],
  ) {
    const blobOf = (bytes: Uint8Array) => ({ address: { hash: sha256(bytes), bytes: bytes.length }, bytes });
    this.#settings = settings;
    this.#signal = signal;
    this.#client = client;
    this.#hasInfo = hasInfo;
    this.#blobs = { data: blobOf(data), plan: blobOf(plan) };
    // BullMQ's log of events is of no use here, and would outlast the search.
    this.#queue = new (loadPeers().bullmq.Queue)(queueOf(settings.queue), {
      connection: client,
      prefix: QUEUE_PREFIX,
      skipVersionCheck: !hasInfo,
      streams: { events: { maxLen: 1 } },
    });
    this.#queue.on('error', () => undefined);
  }

  static async open(settings: RedisSettings, job: Job, signal: AbortSignal): Promise<RedisJob> {
    const plan = serialise(job.plan, 'cluster').bytes;
    const parts = [serialise(await dataForWorkers(job, signal), 'cluster').bytes, plan];
    return new RedisJob(settings, signal, await settings.address.connect(), parts);
  }

  async run(tasks: readonly Task[], onResult: (task: Task, result: TaskResult) => void): Promise<void> {
    const { address, queue, timeout } = this.#settings;
    for (const task of tasks) this.#pending.set(task.id, task);
    let [checkedAt, healthyAt, hasWarned] = [-Infinity, performance.now(), false];
    while (this.#pending.size > 0) {
      const finished: [id: string, reply: string][] = [];
      try {
        await this.#unlessStuck(async () => {
          if (checkedAt === -Infinity) await requireCommands(this.#client, queue, searchCalls(this.#hasInfo));
          if (performance.now() - checkedAt > HEARTBEAT_MS) {
            await this.#reconcile();
            checkedAt = performance.now();
          }
          await this.#submit();
          finished.push(...Object.entries(await this.#client.hgetall(keys.results(this.#id))));
          if (finished.length > 0)
            await this.#client.hdel(keys.results(this.#id), ...finished.map(([id]) => id));
        });
        [healthyAt, hasWarned] = [performance.now(), false];
      } catch (error) {
        if (error instanceof OrtholearnError || this.#signal.aborted) throw error;
        checkedAt = -Infinity;
        const trouble = error instanceof Outage ? error.message : address.troubleOf(error);
        const lasted = performance.now() - healthyAt;
        if (lasted > (this.#hasStarted ? timeout * 1000 : NOTICE_MS))
          throw new OrtholearnError('EXECUTOR_FAILED', trouble);
        if (lasted > NOTICE_MS && !hasWarned)
          warn('ORTHOLEARN_CLUSTER_WAITING', `${trouble} Waiting up to ${timeout} seconds.`);
        hasWarned ||= lasted > NOTICE_MS;
      }

      for (const [id, reply] of finished) {
        // A task can run twice, after a restart or a lost lock. Only its first result counts.
        const task = this.#pending.get(Number(id));
        if (task === undefined) continue;
        this.#pending.delete(task.id);
        this.#queued.delete(task.id);
        onResult(task, valueOf(JSON.parse(reply) as Reply<TaskResult>));
      }
      const pause = checkedAt === -Infinity ? RETRY_MS : POLL_MS;
      if (this.#pending.size > 0) await sleep(pause, undefined, { signal: this.#signal });
    }
  }

  /** What cannot be removed now expires, and workers drop tasks whose search is gone. */
  async close(): Promise<void> {
    const removals = Promise.allSettled([
      this.#client.del(...this.#ownKeys()),
      ...[...this.#queued].map((id) => this.#queue.remove(this.#jobId(id))),
    ]);
    await Promise.race([removals, sleep(NOTICE_MS, undefined, { ref: false })]);
    this.#client.disconnect();
    await this.#queue.close().catch(() => undefined);
  }

  /** A server that stops answering without closing the connection would otherwise hang the search. */
  async #unlessStuck(work: () => Promise<void>): Promise<void> {
    const done = new AbortController();
    const watch = async (): Promise<void> => {
      for (let last = -1; ;) {
        await sleep(NOTICE_MS, undefined, { signal: AbortSignal.any([done.signal, this.#signal]) });
        const { bytesRead, bytesWritten, writableLength } = this.#client.stream;
        if (bytesRead + bytesWritten - writableLength === last) throw new Error('it does not answer');
        last = bytesRead + bytesWritten - writableLength;
      }
    };
    await Promise.race([work(), watch()]).finally(() => done.abort());
  }

  #jobId(task: number): string {
    return `${this.#id}-${task}`;
  }

  #ownKeys(): string[] {
    return [
      keys.search(this.#id),
      keys.results(this.#id),
      ...Object.values(this.#blobs).flatMap(({ address }) => keys.chunks(this.#id, address)),
    ];
  }

  /** Keeps the search's keys from expiring, and says whether all its data is there. */
  async #renew(): Promise<boolean> {
    const renewed = await Promise.all(this.#ownKeys().map((key) => this.#client.expire(key, KEY_SECONDS)));
    // The key of the results comes and goes.
    return !renewed.toSpliced(1, 1).includes(0);
  }

  /** No sign of a worker may also mean that it is refused, or that Redis has evicted the sign. */
  async #explainAbsence(anyVersion: string | null, trouble: string | null): Promise<string> {
    const { display } = this.#settings.address;
    if (trouble !== null) return `A worker is connected, but cannot take tasks. ${trouble}`;
    const isOtherVersion = anyVersion !== null && anyVersion !== VERSION;
    const isEvicting =
      this.#hasLostUpload || (await this.#countEvictions()) > (this.#evictionsBefore ?? Infinity);
    if (isEvicting && !isOtherVersion)
      return `Redis at ${display} ${EVICTS} No worker can be seen on it, so also check that one is running.`;
    const others = isOtherVersion ? ` of version ${VERSION} (one of version ${anyVersion} is)` : '';
    return `No worker${others} is connected to ${display}. Start one with: ortholearn worker --redis URL.`;
  }

  async #countEvictions(): Promise<number> {
    return this.#hasInfo ? countEvictions(this.#client) : 0;
  }

  async #reconcile(): Promise<void> {
    const { address, queue } = this.#settings;
    this.#evictionsBefore ??= await this.#countEvictions();
    const [ours, any, trouble] = await this.#client.mget(
      keys.presence(queue),
      keys.anyPresence(queue),
      keys.trouble(queue),
    );
    const hasData = await this.#renew();
    if (ours === null) throw new Outage(await this.#explainAbsence(any, trouble));
    if (!hasData) await this.#upload();
    this.#hasLostUpload = !hasData && !(await this.#renew());
    if (this.#hasLostUpload) throw new Outage(`Redis at ${address.display} ${EVICTS}`);
    this.#hasStarted = true;

    await Promise.all(
      [...this.#queued].map(async (id) => {
        const state = await this.#queue.getJobState(this.#jobId(id));
        if (state === 'failed') {
          const reason = (await this.#queue.getJob(this.#jobId(id)))?.failedReason;
          throw new OrtholearnError(
            'EXECUTOR_FAILED',
            `A task of fold ${this.#pending.get(id)?.fold} failed on the workers: ${reason}`,
          );
        }
        if (state === 'unknown' && !(await this.#client.hexists(keys.results(this.#id), String(id))))
          this.#queued.delete(id);
      }),
    );
  }

  async #upload(): Promise<void> {
    for (const { address, bytes } of Object.values(this.#blobs)) {
      for (const [i, key] of keys.chunks(this.#id, address).entries()) {
        const chunk = bytes.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES);
        // What arrived earlier and has not expired need not travel again.
        if (await this.#client.expire(key, KEY_SECONDS)) continue;
        const value = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
        await this.#client.set(key, value, 'EX', KEY_SECONDS);
      }
    }
    await this.#client.set(keys.search(this.#id), VERSION, 'EX', KEY_SECONDS);
  }

  async #submit(): Promise<void> {
    const tasks = [...this.#pending.values()]
      .filter(({ id }) => !this.#queued.has(id))
      .slice(0, WINDOW - this.#queued.size);
    if (tasks.length === 0) return;
    const { data, plan } = this.#blobs;
    await this.#queue.addBulk(
      tasks.map((task) => ({
        name: 'task',
        data: { version: VERSION, search: this.#id, data: data.address, plan: plan.address, task },
        opts: { jobId: this.#jobId(task.id), removeOnComplete: true, removeOnFail: { age: KEY_SECONDS } },
      })),
    );
    for (const { id } of tasks) this.#queued.add(id);
  }
}
