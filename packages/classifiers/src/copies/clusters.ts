// Single linkage: rows are joined by their shortest links first, and a cluster is tight if the next link is far longer.
import { indexRange } from '@ortholearn/linalg';

/** More rows than this that are alike are a kind of row, which new rows will be of too. */
export const MOST_NEAR_COPIES = 20;

/** Sets of numbers from 0, each known by its least. */
export class DisjointSets {
  readonly #parents: Int32Array;
  readonly #sizes: Int32Array;

  constructor(count: number) {
    this.#parents = new Int32Array(count).map((_, i) => i);
    this.#sizes = new Int32Array(count).fill(1);
  }

  find(item: number): number {
    const parents = this.#parents;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  sizeOf(item: number): number {
    return this.#sizes[this.find(item)];
  }

  join(a: number, b: number): void {
    const [first, second] = [this.find(a), this.find(b)];
    if (first === second) return;
    this.#sizes[Math.min(first, second)] = this.#sizes[first] + this.#sizes[second];
    this.#parents[Math.max(first, second)] = Math.min(first, second);
  }
}

/** Some pairs of rows, with their distances. */
export class Links {
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly lengths: number[] = [];

  add(from: number, to: number, length: number): void {
    this.from.push(from);
    this.to.push(to);
    this.lengths.push(length);
  }

  /** A sort of plain numbers is several times as quick as one by a function, so each holds a length and a link. */
  shortestFirst(): Uint32Array {
    const keys = new BigUint64Array(this.lengths.length);
    const [words, floats] = [new Uint32Array(keys.buffer), new Float32Array(keys.buffer)];
    this.lengths.forEach((length, link) => {
      words[2 * link] = link;
      floats[2 * link + 1] = length;
    });
    keys.sort();
    return new Uint32Array(keys.length).map((_, i) => words[2 * i]);
  }
}

export interface Cluster {
  rows: number[];
  /** The longest link that holds it together. */
  link: number;
  /** That link's length, over the distance to the nearest other row. */
  looseness: number;
}

interface Limits {
  mostRows: number;
  mostLoose: number;
  /** How far apart rows with no link are taken to be. */
  farthest: number;
}

/** One cluster may lie within another. */
export function tightClusters(
  rows: number,
  links: Links,
  { mostRows, mostLoose, farthest }: Limits,
): Cluster[] {
  const sets = new DisjointSets(rows);
  const longest = new Int32Array(rows);
  // Each set's rows form a ring.
  const next = new Int32Array(rows).map((_, row) => row);
  const clusters: Cluster[] = [];
  const close = (set: number, distance: number): void => {
    if (sets.sizeOf(set) < 2 || sets.sizeOf(set) > mostRows) return;
    const looseness = links.lengths[longest[set]] / distance;
    if (!(looseness <= mostLoose)) return;
    const members = [set];
    for (let row = next[set]; row !== set; row = next[row]) members.push(row);
    clusters.push({ rows: members, link: longest[set], looseness });
  };
  for (const link of links.shortestFirst()) {
    const [a, b] = [sets.find(links.from[link]), sets.find(links.to[link])];
    if (a === b) continue;
    close(a, links.lengths[link]);
    close(b, links.lengths[link]);
    sets.join(a, b);
    [next[a], next[b]] = [next[b], next[a]];
    longest[Math.min(a, b)] = link;
  }
  for (const row of indexRange(0, rows)) if (sets.find(row) === row) close(row, farthest);
  return clusters;
}
