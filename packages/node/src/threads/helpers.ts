// The threads that help within one computation. It is synchronous, so they are woken and waited for through
// shared memory, and never through the event loop.
import {
  MessageChannel,
  type MessagePort,
  Worker,
  receiveMessageOnPort,
  workerData,
} from 'node:worker_threads';
import { type HelperSource, type HelperTask, type Helpers, sharedIntegers } from '@ortholearn/linalg';
import { coreCount } from '../platform/cores.ts';
import { threadFile } from './thread-file.ts';
import { threadLimits, threadsWithRoom } from './thread-room.ts';

interface Job {
  task: string;
  data: unknown;
  parts: number;
  /** By `TAKEN` and `FINISHED`, and then a 1 for each part that a helper failed at. */
  counts: Int32Array;
}

interface HelperData {
  helper: number;
  port: MessagePort;
  /** Counts the jobs that have been posted. */
  posted: Int32Array;
}

const [TAKEN, FINISHED, FIRST_FAILURE] = [0, 1, 2];
/** Idle helpers hold the memory that they shared, so they are stopped after this long. */
const IDLE_MS = 1000;

function takeParts({ parts, counts }: Job, doPart: (part: number) => void): void {
  for (let part; (part = Atomics.add(counts, TAKEN, 1)) < parts;) {
    try {
      doPart(part);
    } catch {
      Atomics.store(counts, FIRST_FAILURE + part, 1);
    }
    if (Atomics.add(counts, FINISHED, 1) === parts - 1) Atomics.notify(counts, FINISHED);
  }
}

/** The caller takes parts too, so a helper that is slow to start, or never does, only fails to help. */
class ThreadHelpers implements Helpers {
  isStopped = false;
  kept: unknown;
  readonly #file: string;
  readonly #count: number;
  readonly #posted = sharedIntegers(1);
  readonly #timer = setTimeout(() => this.stop(), IDLE_MS).unref();
  #threads: { worker: Worker; port: MessagePort }[] | undefined;

  constructor(file: string, count: number) {
    this.#file = file;
    this.#count = count;
  }

  run(task: string, data: unknown, parts: number, doPart: (part: number) => void): void {
    this.#threads ??= Array.from({ length: threadsWithRoom(this.#count) }, (_, i) =>
      this.#start(i + 1),
    ).flat();
    const job: Job = { task, data, parts, counts: sharedIntegers(FIRST_FAILURE + parts) };
    for (const { port } of this.#threads.slice(0, parts - 1)) port.postMessage(job);
    Atomics.add(this.#posted, 0, 1);
    Atomics.notify(this.#posted, 0);

    takeParts(job, doPart);
    for (let finished; (finished = Atomics.load(job.counts, FINISHED)) < parts;)
      Atomics.wait(job.counts, FINISHED, finished);
    this.#timer.refresh();
    // Done again here, a failed part throws its own error at the caller.
    for (let part = 0; part < parts; part++) if (job.counts[FIRST_FAILURE + part]) doPart(part);
  }

  stop(): void {
    clearTimeout(this.#timer);
    for (const { worker, port } of this.#threads ?? []) {
      port.close();
      void worker.terminate();
    }
    [this.isStopped, this.kept, this.#threads] = [true, undefined, []];
  }

  #start(helper: number): { worker: Worker; port: MessagePort }[] {
    const { port1: port, port2 } = new MessageChannel();
    const data: HelperData = { helper, port: port2, posted: this.#posted };
    try {
      const worker = new Worker(this.#file, {
        workerData: data,
        transferList: [port2],
        execArgv: [],
        resourceLimits: threadLimits(),
      });
      worker.on('error', () => undefined).unref();
      return [{ worker, port }];
    } catch {
      return [];
    }
  }
}

export function helperSource(): HelperSource | undefined {
  const file = threadFile('helper');
  return file === undefined
    ? undefined
    : { cores: coreCount(), create: (count) => new ThreadHelpers(file, count) };
}

/** What a helper thread does until it is stopped. */
export function help(tasks: Record<string, HelperTask<never>>): never {
  const { helper, port, posted } = workerData as HelperData;
  for (;;) {
    const seen = Atomics.load(posted, 0);
    const job = receiveMessageOnPort(port)?.message as Job | undefined;
    if (!job) Atomics.wait(posted, 0, seen);
    else if (Atomics.load(job.counts, TAKEN) < job.parts)
      takeParts(job, tasks[job.task](job.data as never, helper));
  }
}
