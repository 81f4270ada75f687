/** The time of one shared computation, less that of the shared computations within it. */
export interface Cost {
  readonly milliseconds: number;
  /** The turn in which it was computed. */
  readonly turn: number;
}

/** Finds how much time each user of a cache was spared. Users take turns, and each cost counts once in a turn. */
export class CostLedger {
  #turn = 0;
  #spent = 0;
  #used = new Set<Cost>();

  /** The time that earlier turns spent on the results that this turn has used. */
  get sparedSeconds(): number {
    const earlier = [...this.#used].filter(({ turn }) => turn < this.#turn);
    return earlier.reduce((total, { milliseconds }) => total + milliseconds, 0) / 1000;
  }

  startTurn(): void {
    this.#turn++;
    this.#used = new Set();
  }

  use(costs: Iterable<Cost>): void {
    for (const cost of costs) this.#used.add(cost);
  }

  /** Starts on a computation. The function that it gives ends it, and gives all the costs that went into it. */
  open(): (milliseconds: number) => Set<Cost> {
    const [outer, spentBefore] = [this.#used, this.#spent];
    const costs = (this.#used = new Set<Cost>());
    return (milliseconds) => {
      costs.add({ milliseconds: milliseconds - (this.#spent - spentBefore), turn: this.#turn });
      this.#spent = spentBefore + milliseconds;
      this.#used = outer;
      this.use(costs);
      return costs;
    };
  }
}
