import type { ShareListener } from '@ortholearn/core';
import type { Task } from './job.ts';

/** A fit on all rows takes about as long as this many on a fold. */
const REFIT_COST = 1.5;

/** Adds up how far a run's tasks and its refit are, as one share that never falls. */
export class WorkMeter {
  readonly #listener: ShareListener;
  readonly #shares = new Map<Task | 'refit', number>();
  /** These count fits. */
  readonly #ofRefit: number;
  readonly #total: number;
  #done = 0;

  /** While the refit runs, `idleWorkers` could have done a fit each. */
  constructor(tasks: readonly Task[], refit: { idleWorkers: number } | undefined, listener: ShareListener) {
    this.#listener = listener;
    this.#ofRefit = refit ? REFIT_COST * (1 + refit.idleWorkers) : 0;
    this.#total = tasks.reduce((total, { candidates }) => total + candidates.length, this.#ofRefit);
  }

  advance(part: Task | 'refit', share: number): void {
    const gain = share - (this.#shares.get(part) ?? 0);
    if (gain <= 0) return;
    this.#shares.set(part, share);
    this.#done += gain * (part === 'refit' ? this.#ofRefit : part.candidates.length);
    // Rounding must not keep the sum from reaching 1, nor carry it past.
    this.#listener(Math.round((1e9 * this.#done) / this.#total) / 1e9);
  }
}
