// Steps as a user would write them, with no base class.

/** Takes each column's training mean off, times `factor`. */
export class Shifter {
  static fits = 0;
  #means;

  constructor({ factor = 1 } = {}) {
    this.factor = factor;
  }

  fit(X) {
    Shifter.fits++;
    this.#means = X.mean('column');
    return this;
  }

  transform(X) {
    return X.to2DArray().map((row) => row.map((value, j) => (value - this.#means[j]) * this.factor));
  }

  getParams() {
    return { factor: this.factor };
  }

  setParams(params) {
    return Object.assign(this, params);
  }

  clone() {
    return new this.constructor(this.getParams());
  }

  getState() {
    return this.#means;
  }

  setState(means) {
    this.#means = means;
  }
}
