// What L-BFGS remembers: its last few steps s, and the fall y in the gradient over each.
import { type KeptVectors, sum, withKeptVectors } from '@ortholearn/linalg';
import type { Point } from '../objective.ts';
import type { Blocks } from '../stiefel.ts';

const MEMORY = 8;
/** Vector 0 is for the direction. Each slot has the next two, and one slot is always free. */
const [DIRECTION, SLOTS] = [0, MEMORY + 1];
const stepIn = (slot: number): number => 1 + 2 * slot;
const fallIn = (slot: number): number => 2 + 2 * slot;

export class CurvatureMemory {
  readonly #vectors: KeptVectors;
  /** Oldest first, with the inner product of s and y. */
  #pairs: { slot: number; product: number }[] = [];

  private constructor(vectors: KeptVectors) {
    this.#vectors = vectors;
  }

  static use<T>(weights: Blocks, job: (memory: CurvatureMemory) => T): T {
    const length = sum(weights.map(({ data }) => data.length));
    return withKeptVectors(1 + 2 * SLOTS, length, (vectors) => job(new CurvatureMemory(vectors)));
  }

  get isEmpty(): boolean {
    return this.#pairs.length === 0;
  }

  clear(): void {
    this.#pairs = [];
  }

  /** A step over which f did not curve downwards is passed over. */
  record(from: Point, to: Point): void {
    const vectors = this.#vectors;
    const slot = ((this.#pairs.at(-1)?.slot ?? -1) + 1) % SLOTS;
    for (const [vector, first, second] of [
      [stepIn(slot), to.weights, from.weights],
      [fallIn(slot), from.gradient, to.gradient],
    ] as const) {
      vectors.set(vector, first);
      vectors.set(DIRECTION, second);
      vectors.add(vector, -1, DIRECTION);
    }
    const product = vectors.dot(stepIn(slot), fallIn(slot));
    if (product > 0) this.#pairs = [...this.#pairs.slice(1 - MEMORY), { slot, product }];
  }

  /** The two-loop recursion, around a first guess at the inverse curvature. */
  direction(gradient: Blocks, precondition: (residual: Blocks) => Blocks): Blocks {
    const vectors = this.#vectors;
    vectors.set(DIRECTION, gradient);
    const factors = this.#pairs
      .toReversed()
      .map(({ slot, product }) => {
        const factor = vectors.dot(stepIn(slot), DIRECTION) / product;
        vectors.add(DIRECTION, -factor, fallIn(slot));
        return factor;
      })
      .reverse();
    vectors.set(DIRECTION, precondition(vectors.get(DIRECTION, gradient)));
    this.#pairs.forEach(({ slot, product }, i) =>
      vectors.add(DIRECTION, factors[i] - vectors.dot(fallIn(slot), DIRECTION) / product, stepIn(slot)),
    );
    return vectors.get(DIRECTION, gradient);
  }
}
