// Grows trees that predict all labels at once, by the split that most lowers the labels' squared error.
import type { Matrix, SparseMatrix } from '@ortholearn/linalg';
import { type SplitDrawer, type SplitJudge, splitDrawer } from './forest-splits.ts';

/** A leaf lists its training rows, which takes less room than their labels' means. */
export interface Tree {
  /** For each split, its column, its threshold, and its two children: a split's number, or ~ a leaf's. */
  columns: Int32Array;
  thresholds: Float64Array;
  children: Int32Array;
  /** Leaf i holds `rows` from `leafStarts[i]` up to `leafStarts[i + 1]`. */
  leafStarts: Int32Array;
  rows: Int32Array;
}

export interface TreeSettings {
  /** How many random splits each node chooses among. */
  splitCount: number;
  minRowsToSplit: number;
  minRowsPerLeaf: number;
}

export interface Targets {
  labels: SparseMatrix;
  /** Of the rows. Those that a tree is grown on must be above 0. */
  weights?: Float64Array | undefined;
}

export class TreeGrower implements SplitJudge {
  readonly #labels: SparseMatrix;
  readonly #weights: Float64Array;
  readonly #drawer: SplitDrawer;
  #labelsRead = 0;
  #minRowsPerLeaf = 1;
  /** The weight of the rows that were counted last. */
  #counted = 0;
  /** By label: the weight of the rows that have it in the node, and on one side of a split. */
  readonly #inNode: Float64Array;
  readonly #onSide: Float64Array;
  /** The labels whose counts are not 0. */
  readonly #nodeLabels: Int32Array;
  readonly #sideLabels: Int32Array;
  readonly #node = { size: 0, weight: 0, squares: 0 };
  readonly #best: { score: number; column: number; threshold: number; side: Int32Array; sideSize: number };
  readonly #isOnSide: Uint8Array;

  constructor(X: Matrix, { labels, weights }: Targets, uniform: () => number, measured: readonly number[]) {
    this.#labels = labels;
    this.#weights = weights ?? new Float64Array(X.rows).fill(1);
    this.#drawer = splitDrawer(X, uniform, measured);
    this.#inNode = new Float64Array(labels.columns);
    this.#onSide = new Float64Array(labels.columns);
    this.#nodeLabels = new Int32Array(labels.columns + 1);
    this.#sideLabels = new Int32Array(labels.columns + 1);
    this.#best = { score: -Infinity, column: 0, threshold: NaN, side: new Int32Array(X.rows), sideSize: 0 };
    this.#isOnSide = new Uint8Array(X.rows);
  }

  /** The values and labels read so far: a measure of time that is the same on every machine. */
  get work(): number {
    return this.#drawer.work + this.#labelsRead;
  }

  /** Reorders `rows`, and keeps them in the tree. */
  grow(rows: Int32Array, { splitCount, minRowsToSplit, minRowsPerLeaf }: TreeSettings): Tree {
    this.#minRowsPerLeaf = minRowsPerLeaf;
    const leastToSplit = Math.max(minRowsToSplit, 2 * minRowsPerLeaf);
    const [columns, thresholds, children, leafStarts]: number[][] = [[], [], [], []];
    const pending = [{ start: 0, end: rows.length, slot: -1 }];
    for (let node = pending.pop(); node; node = pending.pop()) {
      const { start, end, slot } = node;
      const isSplit = end - start >= leastToSplit && this.#findSplit(rows, start, end, splitCount);
      if (slot >= 0) children[slot] = isSplit ? columns.length : ~leafStarts.length;
      if (!isSplit) {
        leafStarts.push(start);
        continue;
      }
      const middle = this.#partition(rows, start, end);
      // The lower side is grown first, so leaves come in the order of their rows.
      pending.push(
        { start: middle, end, slot: children.length + 1 },
        { start, end: middle, slot: children.length },
      );
      columns.push(this.#best.column);
      thresholds.push(this.#best.threshold);
      children.push(0, 0);
    }
    leafStarts.push(rows.length);
    return {
      columns: new Int32Array(columns),
      thresholds: new Float64Array(thresholds),
      children: new Int32Array(children),
      leafStarts: new Int32Array(leafStarts),
      rows,
    };
  }

  judge(column: number, threshold: number, side: Int32Array, sideSize: number): void {
    const { size, weight, squares } = this.#node;
    if (Math.min(sideSize, size - sideSize) < this.#minRowsPerLeaf) return;
    const onSide = this.#onSide;
    let sideSquares = 0;
    let products = 0;
    for (let i = this.#count(side, 0, sideSize, onSide, this.#sideLabels) - 1; i >= 0; i--) {
      const label = this.#sideLabels[i];
      sideSquares += onSide[label] * onSide[label];
      products += onSide[label] * this.#inNode[label];
      onSide[label] = 0;
    }
    // The squared error of a side is a constant less Σ count² / weight.
    const score =
      sideSquares / this.#counted + (squares - 2 * products + sideSquares) / (weight - this.#counted);
    const best = this.#best;
    if (!(score > best.score)) return;
    best.score = score;
    best.column = column;
    best.threshold = threshold;
    best.sideSize = sideSize;
    for (let i = 0; i < sideSize; i++) best.side[i] = side[i];
  }

  /** Adds the labels of some rows to `counts`, lists those that it met in `present`, and gives their number. */
  #count(rows: Int32Array, start: number, end: number, counts: Float64Array, present: Int32Array): number {
    const { rowStarts, columnIndices } = this.#labels;
    let found = 0;
    let read = 0;
    let counted = 0;
    for (let i = start; i < end; i++) {
      const weight = this.#weights[rows[i]];
      counted += weight;
      for (let at = rowStarts[rows[i]], last = rowStarts[rows[i] + 1]; at < last; at++, read++) {
        const label = columnIndices[at];
        present[found] = label;
        found += Number(counts[label] === 0);
        counts[label] += weight;
      }
    }
    this.#counted = counted;
    this.#labelsRead += 2 * read;
    return found;
  }

  #findSplit(rows: Int32Array, start: number, end: number, splitCount: number): boolean {
    const inNode = this.#inNode;
    const labels = this.#nodeLabels;
    const labelCount = this.#count(rows, start, end, inNode, labels);
    const node = this.#node;
    node.size = end - start;
    node.weight = this.#counted;
    node.squares = 0;
    let isPure = true;
    for (let i = 0; i < labelCount; i++) {
      node.squares += inNode[labels[i]] * inNode[labels[i]];
      isPure &&= inNode[labels[i]] === node.weight;
    }

    this.#best.score = -Infinity;
    if (!isPure) this.#drawer.draw(rows, start, end, splitCount, this);
    for (let i = 0; i < labelCount; i++) inNode[labels[i]] = 0;
    return this.#best.score > -Infinity;
  }

  /** Moves the rows at or below the best split's threshold to the front, and gives the place of the first above. */
  #partition(rows: Int32Array, start: number, end: number): number {
    const { threshold, side, sideSize } = this.#best;
    const isOnSide = this.#isOnSide;
    const markOfLower = Number(threshold < 0);
    for (let i = 0; i < sideSize; i++) isOnSide[side[i]] = 1;
    let middle = start;
    for (let i = start; i < end; i++) {
      const row = rows[i];
      if (isOnSide[row] !== markOfLower) continue;
      rows[i] = rows[middle];
      rows[middle++] = row;
    }
    for (let i = 0; i < sideSize; i++) isOnSide[side[i]] = 0;
    return middle;
  }
}
