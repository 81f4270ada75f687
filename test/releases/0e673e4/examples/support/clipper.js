// A step of one's own. It has a module to itself so that worker threads can import it.
import { register } from 'ortholearn';

/** Clips each column to within `deviations` standard deviations of its training mean. */
export class Clipper {
  #params;
  #state;

  constructor({ deviations = 3 } = {}) {
    this.#params = { deviations };
  }

  fit(X) {
    this.#state = { means: X.mean('column'), spreads: X.standardDeviation('column') };
    return this;
  }

  transform(X) {
    const { means, spreads } = this.#state;
    const reaches = spreads.map((spread) => this.#params.deviations * spread);
    return X.to2DArray().map((row) =>
      row.map((value, j) => Math.min(means[j] + reaches[j], Math.max(means[j] - reaches[j], value))),
    );
  }

  getParams() {
    return { ...this.#params };
  }

  setParams(params) {
    Object.assign(this.#params, params);
    return this;
  }

  clone() {
    return new Clipper(this.#params);
  }

  // These two are needed only to save a fitted step.
  getState() {
    return this.#state;
  }

  setState(state) {
    this.#state = state;
  }
}

register(Clipper, { module: import.meta.url });
