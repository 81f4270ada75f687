import type { ShareListener } from '@ortholearn/core';
import type { Task } from './job.ts';

/** A fit on all rows takes about as long as this many on a fold. */
const REFIT_COST = 1.5;

/** Adds up how far a run's tasks and its refit are, as one share that never falls. */
export class WorkMeter {
  readonly #listeners: readonly ShareListener[];
  readonly #shares = new Map<Task | 'refit', number>();
  /** These count fits. */
  readonly #ofRefit: number;
  readonly #total: number;
  #done = 0;

  /** `heldWorkers` wait for the refit, and could have done a fit each. With no refit, it is 0. */
  constructor(tasks: readonly Task[], heldWorkers: number, listeners: readonly ShareListener[]) {
    this.#listeners = listeners;
    this.#ofRefit = REFIT_COST * heldWorkers;
    this.#total = tasks.reduce((total, { candidates }) => total + candidates.length, this.#ofRefit);
  }

  advance(part: Task | 'refit', share: number): void {
    const gain = share - (this.#shares.get(part) ?? 0);
    if (gain <= 0) return;
    this.#shares.set(part, share);
    this.#done += gain * (part === 'refit' ? this.#ofRefit : part.candidates.length);
    // Rounding must not keep the sum from reaching 1, nor carry it past.
    for (const listener of this.#listeners) listener(Math.round((1e9 * this.#done) / this.#total) / 1e9);
  }
}
