import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { mersenne } from 'pure-rand/generator/mersenne';
import { DenseMatrix } from './dense-matrix.ts';

/** Seeded random numbers. The Mersenne Twister gives unrelated streams for neighbouring seeds. */
export class Random {
  readonly #generator: ReturnType<typeof mersenne>;

  constructor(seed: number) {
    this.#generator = mersenne(seed);
  }

  /** A number from 0 up to, but not including, 1. */
  uniform(): number {
    return uniformFloat64(this.#generator);
  }

  /** A whole number from 0 to `count` − 1. */
  integer(count: number): number {
    return uniformInt(this.#generator, 0, count - 1);
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  normalMatrix(rows: number, columns: number): DenseMatrix {
    const matrix = new DenseMatrix(rows, columns);
    for (let i = 0; i < matrix.data.length; i++) matrix.data[i] = this.normal();
    return matrix;
  }

  shuffled<T>(items: Iterable<T>): T[] {
    return this.shuffle([...items]);
  }

  /** In place. */
  shuffle<List extends unknown[] | Int32Array>(items: List): List {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.integer(i + 1);
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return items;
  }
}
