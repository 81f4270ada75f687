// A fitted forest, and the scores that it gives.
import { isVector } from '@ortholearn/core';
import { DenseMatrix, type Matrix, SparseMatrix, scale } from '@ortholearn/linalg';
import type { Targets } from './forest-growth.ts';
import { type Integers, isIntegers } from './narrow-integers.ts';

/** All the trees in the arrays of one, which keeps a model file's index short. */
export interface Forest extends Targets {
  /** Each tree's first node: a split's number, or ~ a leaf's. */
  roots: Integers;
  /** For each split, its column, its threshold, and its two children. */
  columns: Integers;
  thresholds: Float64Array;
  children: Integers;
  /** Whether `children` count splits from their tree's root, and so fit a narrower type. Older files count from 0. */
  countsFromRoot?: boolean;
  /** Leaf i holds `rows` of the targets from `leafStarts[i]` up to `leafStarts[i + 1]`, which take less room than their means. */
  leafStarts: Integers;
  rows: Integers;
}

/** Rows go through all the trees in blocks of about this many values, which stay in the cache. */
const [BLOCK_VALUES, LEAST_BLOCK_ROWS] = [2 ** 16, 1024];

/**
 * Sends the first `count` of `rows` down a tree, and leaves the leaf of each in `leaves`, by its place after `first`.
 * All take one step at a time, so that the processor need not wait for one row's next node.
 */
function descend(
  forest: Forest,
  root: number,
  X: Matrix,
  first: number,
  places: Int32Array,
  count: number,
  nodes: Int32Array,
): void {
  const { columns, thresholds, children } = forest;
  const [data, width] = [X instanceof DenseMatrix ? X.data : undefined, X.columns];
  const base = forest.countsFromRoot && root >= 0 ? root : 0;
  for (let i = 0; i < count; i++) nodes[places[i]] = root - base;
  for (let left = root < 0 ? 0 : count; left > 0;) {
    let kept = 0;
    for (let i = 0; i < left; i++) {
      const place = places[i];
      const split = base + nodes[place];
      const value = data
        ? data[(first + place) * width + columns[split]]
        : X.get(first + place, columns[split]);
      const child = (nodes[place] = children[2 * split + Number(value > thresholds[split])]);
      places[kept] = place;
      kept += ~child >>> 31;
    }
    left = kept;
  }
}

/** Adds the labels' shares in a leaf to the scores from `at` on. */
function addLeaf(
  { leafStarts, rows, labels, weights }: Forest,
  leaf: number,
  scores: Float64Array,
  at: number,
): void {
  const start = leafStarts[leaf];
  const end = leafStarts[leaf + 1];
  const { rowStarts, columnIndices } = labels;
  let total = weights ? 0 : end - start;
  if (weights) for (let i = start; i < end; i++) total += weights[rows[i]];
  for (let i = start; i < end; i++) {
    const share = (weights ? weights[rows[i]] : 1) / total;
    for (let entry = rowStarts[rows[i]]; entry < rowStarts[rows[i] + 1]; entry++)
      scores[at + columnIndices[entry]] += share;
  }
}

/** The rows that trees left out. Trees come in rounds, and each has a list of the part, or tree, that left out each row. */
export interface LeftOut {
  parts: number;
  rounds: Int8Array[];
}

/** The mean over all the trees, or else for the first rows of X over the trees that left each out. */
export function forestScores(forest: Forest, X: Matrix, leftOut?: LeftOut): DenseMatrix {
  const { roots, labels } = forest;
  const { parts = 1, rounds = [] } = leftOut ?? {};
  const scores = new DenseMatrix(leftOut ? rounds[0].length : X.rows, labels.columns);
  const block = Math.min(scores.rows, Math.max(LEAST_BLOCK_ROWS, Math.floor(BLOCK_VALUES / X.columns)));
  const [chosen, places, nodes] = [0, 1, 2].map(() => new Int32Array(block));
  for (let first = 0; first < scores.rows; first += block) {
    const size = Math.min(block, scores.rows - first);
    for (let tree = 0; tree < roots.length; tree++) {
      const partOf = leftOut && rounds[Math.floor(tree / parts)];
      let count = 0;
      for (let place = 0, part = tree % parts; place < size; place++) {
        chosen[count] = places[count] = place;
        count += partOf ? Number(partOf[first + place] === part) : 1;
      }
      descend(forest, roots[tree], X, first, places, count, nodes);
      for (let i = 0; i < count; i++)
        addLeaf(forest, ~nodes[chosen[i]], scores.data, (first + chosen[i]) * labels.columns);
    }
  }
  return scale(scores, parts / roots.length);
}

/** A split's children come after it and within its tree, so every path ends. */
export function isValidForest(forest: Forest, width: number, outputs: number): boolean {
  const { roots, columns, thresholds, children, countsFromRoot, leafStarts, rows, labels, weights } = forest;
  const isAfter = (node: number, parent: number, end: number): boolean =>
    node < 0 ? ~node < leafStarts.length - 1 : node > parent && node < end;
  const firsts = [...roots.filter((root) => root >= 0), columns.length];
  const isTree = (first: number, tree: number): boolean => {
    const [end, base] = [firsts[tree + 1], countsFromRoot ? first : 0];
    const own = children.subarray(2 * first, 2 * end);
    return first < end && own.every((child, slot) => isAfter(child, first - base + (slot >> 1), end - base));
  };
  return (
    [roots, columns, children, leafStarts, rows].every(isIntegers) &&
    labels instanceof SparseMatrix &&
    labels.columns === outputs &&
    (!weights || isVector(weights, labels.rows)) &&
    roots.length > 0 &&
    thresholds.length === columns.length &&
    children.length === 2 * columns.length &&
    roots.every((root) => isAfter(root, -1, columns.length)) &&
    firsts.slice(0, -1).every(isTree) &&
    columns.every((column) => column >= 0 && column < width) &&
    leafStarts.every((start, leaf) => start > (leafStarts[leaf - 1] ?? -1) && start <= rows.length) &&
    rows.every((row) => row >= 0 && row < labels.rows)
  );
}
