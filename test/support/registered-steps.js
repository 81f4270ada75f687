// A user's module, as workers import it.
import { appendFileSync, existsSync } from 'node:fs';
import { threadId } from 'node:worker_threads';
import { register } from 'ortholearn';
import { Shifter } from './steps.js';

/** Notes each fit in the file `log`, then keeps its thread busy for as long as the file `gate` exists. */
export class Gated extends Shifter {
  constructor({ log = '', gate = '', ...options } = {}) {
    super(options);
    Object.assign(this, { log, gate });
  }

  fit(X) {
    if (this.log)
      appendFileSync(this.log, `${JSON.stringify({ pid: process.pid, threadId, rows: X.rows })}\n`);
    while (this.gate && existsSync(this.gate))
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    if (this.factor < 0) throw new RangeError('The factor is negative.');
    return super.fit(X);
  }

  getParams() {
    return { ...super.getParams(), log: this.log, gate: this.gate };
  }
}

export const meanScore = {
  name: 'meanScore',
  greaterIsBetter: true,
  score: (model, X) => model.predictProba(X).mean(),
};

register(Gated, { module: import.meta.url });
register(meanScore, { module: import.meta.url });
