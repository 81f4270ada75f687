import type { Candidates } from './metric.ts';

/**
 * Sorts short lists by key, and equal keys by row number. Dealing the entries into as many even buckets leaves
 * little for the insertion sort that follows, and has no branches to mispredict.
 */
export class CandidateSorter {
  readonly #spare: Candidates;
  readonly #buckets: Int32Array;
  readonly #bucketStarts: Int32Array;

  constructor(longest: number) {
    this.#spare = { points: new Int32Array(longest), keys: new Float64Array(longest) };
    this.#buckets = new Int32Array(longest);
    this.#bucketStarts = new Int32Array(longest + 1);
  }

  sort(candidates: Candidates, start: number, end: number): void {
    this.#deal(candidates, start, end - start);
    const { points, keys } = candidates;
    for (let at = start; at < end; at++) {
      const point = this.#spare.points[at - start];
      const key = this.#spare.keys[at - start];
      let to = at;
      for (; to > start && (key < keys[to - 1] || (key === keys[to - 1] && point < points[to - 1])); to--) {
        points[to] = points[to - 1];
        keys[to] = keys[to - 1];
      }
      points[to] = point;
      keys[to] = key;
    }
  }

  /** Copies the entries to the spare list, bucket by bucket. */
  #deal({ points, keys }: Candidates, start: number, count: number): void {
    const buckets = this.#buckets;
    const starts = this.#bucketStarts;
    let least = Infinity;
    let most = 0;
    for (let i = 0; i < count; i++) {
      const key = keys[start + i];
      if (key < least) least = key;
      if (key > most) most = key;
      starts[i + 1] = 0;
    }
    // Keys that are all equal, or nearly, give NaN or infinity here, which `| 0` turns into the first bucket.
    const perKey = (count - 1) / (most - least);
    for (let i = 0; i < count; i++) starts[(buckets[i] = ((keys[start + i] - least) * perKey) | 0) + 1]++;
    starts[0] = 0;
    for (let i = 1; i < count; i++) starts[i] += starts[i - 1];
    for (let i = 0; i < count; i++) {
      const to = starts[buckets[i]]++;
      this.#spare.points[to] = points[start + i];
      this.#spare.keys[to] = keys[start + i];
    }
  }
}
