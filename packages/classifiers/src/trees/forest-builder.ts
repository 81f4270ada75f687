// Gathers trees into a forest. Most leaves hold rows with the same labels, so equal leaves are kept once, and only the
// rows that they need.
import { takeRows } from '@ortholearn/linalg';
import type { Targets, Tree } from './forest-growth.ts';
import type { Forest } from './forest.ts';
import { narrowed } from './narrow-integers.ts';

function joined<A extends Int32Array | Float64Array>(
  type: new (length: number) => A,
  parts: readonly A[],
): A {
  const all = new type(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

/** Rows that no cut can part, as in a table of a few categories, make leaves too long to list and to read. */
const MOST_LISTED_ROWS = 32;

export class ForestBuilder {
  readonly #targets: Targets;
  readonly #trees: Pick<Tree, 'columns' | 'thresholds' | 'children'>[] = [];
  readonly #roots: number[] = [];
  #splits = 0;
  /** For each row that was met, the first that was met with the same labels, and otherwise −1. */
  readonly #equals: Int32Array;
  readonly #rowOfLabels = new Map<number | string, number>();
  readonly #leafOfRows = new Map<number | string, number>();
  readonly #leafStarts = [0];
  /** A row's number, or ~ the number of one of the tallies. */
  readonly #rows: number[] = [];
  /** Each stands for the rows of a long leaf that have the labels of `row`, with all their weight. */
  readonly #tallies: { row: number; weight: number }[] = [];
  readonly #tallyOf = new Map<string, number>();

  constructor(targets: Targets) {
    this.#targets = targets;
    this.#equals = new Int32Array(targets.labels.rows).fill(-1);
  }

  get size(): number {
    return this.#roots.length;
  }

  add({ columns, thresholds, children, leafStarts, rows }: Tree): void {
    const leafOf = (leaf: number): number => this.#leafOf(rows, leafStarts[leaf], leafStarts[leaf + 1]);
    this.#roots.push(columns.length > 0 ? this.#splits : ~leafOf(0));
    const own = children.slice();
    for (let slot = 0; slot < own.length; slot++) if (own[slot] < 0) own[slot] = ~leafOf(~own[slot]);
    this.#trees.push({ columns: columns.slice(), thresholds: thresholds.slice(), children: own });
    this.#splits += columns.length;
  }

  build(): Forest {
    const { labels, weights } = this.#targets;
    const used = [...new Set(this.#rows)];
    const stored = used.map((row) => (row < 0 ? this.#tallies[~row] : { row, weight: weights?.[row] ?? 1 }));
    const hasWeights = weights !== undefined || this.#tallies.length > 0;
    const places = new Map(used.map((row, place) => [row, place]));
    const all = <K extends 'columns' | 'thresholds' | 'children'>(name: K): Tree[K][] =>
      this.#trees.map((tree) => tree[name] as Tree[K]);
    return {
      roots: narrowed(this.#roots),
      columns: narrowed(joined(Int32Array, all('columns'))),
      thresholds: joined(Float64Array, all('thresholds')),
      children: narrowed(joined(Int32Array, all('children'))),
      countsFromRoot: true,
      leafStarts: narrowed(this.#leafStarts),
      rows: narrowed(this.#rows.map((row) => places.get(row) as number)),
      labels: takeRows(
        labels,
        stored.map(({ row }) => row),
      ),
      weights: hasWeights ? Float64Array.from(stored, ({ weight }) => weight) : undefined,
    };
  }

  #equalOf(row: number): number {
    if (this.#equals[row] >= 0) return this.#equals[row];
    const { rowStarts, columnIndices } = this.#targets.labels;
    const [start, end] = [rowStarts[row], rowStarts[row + 1]];
    const key = end - start === 1 ? columnIndices[start] : columnIndices.subarray(start, end).join();
    if (!this.#rowOfLabels.has(key)) this.#rowOfLabels.set(key, row);
    return (this.#equals[row] = this.#rowOfLabels.get(key) as number);
  }

  /** One row stands for a leaf whose rows all have its labels. In other leaves, rows with weights stand for themselves. */
  #leafOf(rows: Int32Array, start: number, end: number): number {
    const first = this.#equalOf(rows[start]);
    let same = start + 1;
    while (same < end && this.#equalOf(rows[same]) === first) same++;
    if (same < end && end - start > MOST_LISTED_ROWS) return this.#talliedLeaf(rows.subarray(start, end));
    const mixed: number[] = [];
    for (let i = start; same < end && i < end; i++)
      mixed.push(this.#targets.weights ? rows[i] : this.#equalOf(rows[i]));
    const key = same < end ? mixed.sort((a, b) => a - b).join() : first;
    let leaf = this.#leafOfRows.get(key);
    if (leaf === undefined) {
      for (const row of same < end ? mixed : [first]) this.#rows.push(row);
      this.#leafOfRows.set(key, (leaf = this.#leafStarts.push(this.#rows.length) - 2));
    }
    return leaf;
  }

  #talliedLeaf(rows: Int32Array): number {
    const totals = new Map<number, number>();
    for (const row of rows) {
      const equal = this.#equalOf(row);
      totals.set(equal, (totals.get(equal) ?? 0) + (this.#targets.weights?.[row] ?? 1));
    }
    for (const [row, weight] of totals) {
      const key = `${row} ${weight}`;
      if (!this.#tallyOf.has(key)) this.#tallyOf.set(key, this.#tallies.push({ row, weight }) - 1);
      this.#rows.push(~(this.#tallyOf.get(key) as number));
    }
    return this.#leafStarts.push(this.#rows.length) - 2;
  }
}
