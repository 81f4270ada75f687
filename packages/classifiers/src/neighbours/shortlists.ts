import type { Candidates, Measure } from './metric.ts';
import { CandidateSorter } from './sort-candidates.ts';

/** Covers the rounding of an exact sum of up to millions of terms, and of the bounds' own arithmetic. */
const MARGIN = 1 + 1e-9;

/** Row i holds query i's nearest points, nearest first; equal distances go to the lower row number. */
export interface Neighbours {
  /** The length of a row, which can be more than was asked for. */
  width: number;
  indices: Int32Array;
  distances: Float64Array;
}

/** Offers each of a block of queries every point that it cannot rule out. */
export type Screen = (lists: Shortlists) => void;

/**
 * The points that may be among the k nearest, for a block of queries. A screen offers points with bounds
 * on their squared distance. The k smallest upper bounds set a limit, and only the points whose lower
 * bound is within the last limit get their exact distance computed.
 */
export class Shortlists {
  /** The block's first query, and its size. A query's slot is its place in the block. */
  start = 0;
  count = 0;
  /** For each slot, the squared distance beyond which a point is of no interest. */
  readonly limits: Float64Array;
  readonly k: number;

  readonly #capacity: number;
  readonly #measure: Measure;
  /** For each slot, a max-heap of the k smallest upper bounds. */
  readonly #uppers: Float64Array;
  readonly #sizes: Int32Array;
  /** For each slot, how many of its first entries hold exact keys, in order. The rest hold lower bounds. */
  readonly #settled: Int32Array;
  readonly #points: Int32Array;
  readonly #keys: Float64Array;
  readonly #candidates: Candidates;
  readonly #sorter: CandidateSorter;

  constructor(slots: number, k: number, measure: Measure) {
    this.k = k;
    this.#capacity = 4 * k + 32;
    this.#measure = measure;
    this.limits = new Float64Array(slots);
    this.#uppers = new Float64Array(slots * k);
    this.#sizes = new Int32Array(slots);
    this.#settled = new Int32Array(slots);
    this.#points = new Int32Array(slots * this.#capacity);
    this.#keys = new Float64Array(slots * this.#capacity);
    this.#candidates = { points: this.#points, keys: this.#keys };
    this.#sorter = new CandidateSorter(this.#capacity);
  }

  open(start: number, count: number): void {
    [this.start, this.count] = [start, count];
    this.limits.fill(Infinity);
    this.#uppers.fill(Infinity);
    this.#sizes.fill(0);
    this.#settled.fill(0);
  }

  offer(slot: number, point: number, lower: number, upper: number): void {
    if (lower > this.limits[slot]) return;
    const at = slot * this.#capacity + this.#sizes[slot]++;
    this.#points[at] = point;
    this.#keys[at] = lower;

    const bound = this.#keyBound(slot, upper) + this.#measure.pointExcess(point);
    if (bound < this.#uppers[slot * this.k]) this.#tighten(slot, this.#replaceLargest(slot * this.k, bound));
    if (this.#sizes[slot] < this.#capacity) return;
    this.#dropRuledOut(slot);
    // Ties, or bounds too loose to part the points, would fill the list again at once.
    if (this.#sizes[slot] > this.#capacity / 2) this.#settle(slot);
  }

  /** Takes a screen's word that k points, none with an excess, lie within this squared distance. */
  limitTo(slot: number, upper: number): void {
    this.#tighten(slot, this.#keyBound(slot, upper));
  }

  /** Writes the block's rows of the result. */
  close({ indices, distances }: Neighbours): void {
    for (let slot = 0; slot < this.count; slot++) {
      this.#settle(slot);
      for (let i = 0, from = slot * this.#capacity, to = (this.start + slot) * this.k; i < this.k; i++) {
        indices[to + i] = this.#points[from + i];
        distances[to + i] = this.#measure.distanceOf(this.#keys[from + i]);
      }
    }
  }

  #keyBound(slot: number, upper: number): number {
    return upper * MARGIN + this.#measure.slack + this.#measure.queryExcess(this.start + slot);
  }

  #tighten(slot: number, key: number): void {
    const limit = key * MARGIN + this.#measure.slack;
    if (limit < this.limits[slot]) this.limits[slot] = limit;
  }

  /** Gives the heap's new largest value. */
  #replaceLargest(heap: number, value: number): number {
    const uppers = this.#uppers;
    const k = this.k;
    let parent = 0;
    for (let child = 1; child < k; child = 2 * parent + 1) {
      if (child + 1 < k) child += Number(uppers[heap + child + 1] > uppers[heap + child]);
      if (uppers[heap + child] <= value) break;
      uppers[heap + parent] = uppers[heap + child];
      parent = child;
    }
    uppers[heap + parent] = value;
    return uppers[heap];
  }

  #dropRuledOut(slot: number): void {
    const { points, keys } = this.#candidates;
    const limit = this.limits[slot];
    const base = slot * this.#capacity;
    let to = base + this.#settled[slot];
    for (let at = to, end = base + this.#sizes[slot]; at < end; at++) {
      points[to] = points[at];
      keys[to] = keys[at];
      to += Number(keys[at] <= limit);
    }
    this.#sizes[slot] = to - base;
  }

  /** Replaces bounds by exact keys, and keeps the best k in order. */
  #settle(slot: number): void {
    this.#dropRuledOut(slot);
    const base = slot * this.#capacity;
    const end = base + this.#sizes[slot];
    this.#measure.setKeys(this.start + slot, this.#candidates, base + this.#settled[slot], end);
    this.#sorter.sort(this.#candidates, base, end);
    if (end >= base + this.k) this.#tighten(slot, this.#keys[base + this.k - 1]);
    this.#sizes[slot] = this.#settled[slot] = Math.min(this.k, end - base);
  }
}
