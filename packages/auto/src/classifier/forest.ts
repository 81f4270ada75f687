// Extremely randomised trees. They find the few columns that matter among many, where distances cannot.
// Each tree leaves out a part of the rows, and those rows' held-out scores come from the trees that left them out.
import { DenseMatrix, type Matrix, SparseMatrix, scale } from '@ortholearn/linalg';
import { type Tree, TreeGrower } from './forest-growth.ts';
import type { Training } from './training.ts';

/** All the trees in the arrays of one, which keeps a model file's index short. */
export interface Forest extends Tree {
  /** Each tree's first node, in the numbering of `children`. */
  roots: Int32Array;
  labels: SparseMatrix;
}

const LEAST_TREES = 40;
/** Rounds of trees take turns at these multiples of √columns: more splits suit data in which few columns matter. */
const SPLIT_FACTORS = [1, 3];

/** Adds the labels' shares in the leaf that a row of X falls into. */
function addLeaf(
  tree: Tree,
  root: number,
  labels: SparseMatrix,
  X: Matrix,
  row: number,
  { data, columns: outputs }: DenseMatrix,
): void {
  const { columns, thresholds, children, leafStarts, rows } = tree;
  let node = root;
  while (node >= 0) node = children[2 * node + Number(X.get(row, columns[node]) > thresholds[node])];
  const share = 1 / (leafStarts[~node + 1] - leafStarts[~node]);
  for (let i = leafStarts[~node]; i < leafStarts[~node + 1]; i++) {
    for (let at = labels.rowStarts[rows[i]]; at < labels.rowStarts[rows[i] + 1]; at++)
      data[row * outputs + labels.columnIndices[at]] += share;
  }
}

const rootOf = ({ columns }: Tree): number => (columns.length > 0 ? 0 : ~0);

function joinTrees(trees: readonly Tree[], labels: SparseMatrix): Forest {
  const total = (part: keyof Tree): number => trees.reduce((length, tree) => length + tree[part].length, 0);
  const forest = {
    roots: new Int32Array(trees.length),
    columns: new Int32Array(total('columns')),
    thresholds: new Float64Array(total('thresholds')),
    children: new Int32Array(total('children')),
    leafStarts: new Int32Array(total('leafStarts') - trees.length + 1),
    rows: new Int32Array(total('rows')),
    labels,
  };
  let [splits, leaves, rows] = [0, 0, 0];
  trees.forEach((tree, i) => {
    const renumbered = (node: number): number => (node >= 0 ? node + splits : ~(~node + leaves));
    forest.roots[i] = renumbered(rootOf(tree));
    forest.columns.set(tree.columns, splits);
    forest.thresholds.set(tree.thresholds, splits);
    forest.children.set(tree.children.map(renumbered), 2 * splits);
    forest.leafStarts.set(
      tree.leafStarts.map((start) => start + rows),
      leaves,
    );
    forest.rows.set(tree.rows, rows);
    splits += tree.columns.length;
    leaves += tree.leafStarts.length - 1;
    rows += tree.rows.length;
  });
  return forest;
}

/** A xorshift generator. Trees draw millions of numbers, and ask little of them. */
function quickUniform(seed: number): () => number {
  const state = Int32Array.of(seed | 1);
  return () => {
    let bits = state[0];
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    state[0] = bits ^= bits << 5;
    return (bits >>> 2) / 2 ** 30;
  };
}

export function fitForest({ rows, labels, plan, random }: Training): {
  forest: Forest;
  heldOut: DenseMatrix;
} {
  const { folds, mostTrees, rowsPerTree, leastToSplit, work } = plan.forest;
  const X = rows.forTrees();
  const grower = new TreeGrower(X, labels, quickUniform(random.integer(2 ** 31)), rows.measuredColumns);
  const heldOut = new DenseMatrix(plan.heldOutRows, labels.columns);
  const trees: Tree[] = [];
  while (trees.length < LEAST_TREES || (trees.length < mostTrees && grower.work < work)) {
    const factor = SPLIT_FACTORS[(trees.length / folds) % SPLIT_FACTORS.length];
    const settings = { splitCount: Math.ceil(factor * Math.sqrt(X.columns)), leastToSplit };
    const order = random.shuffled(Array(X.rows).keys());
    const scored = order.filter((row) => row < plan.heldOutRows);
    for (let fold = 0; fold < folds; fold++) {
      const leftOut = new Set(scored.filter((_, i) => i % folds === fold));
      const kept = order.filter((row) => !leftOut.has(row));
      const start = Math.floor((fold / folds) * Math.max(0, kept.length - rowsPerTree));
      const tree = grower.grow(new Int32Array(kept.slice(start, start + rowsPerTree)).sort(), settings);
      for (const row of leftOut) addLeaf(tree, rootOf(tree), labels, X, row, heldOut);
      trees.push(tree);
    }
  }
  return { forest: joinTrees(trees, labels), heldOut: scale(heldOut, folds / trees.length) };
}

export function forestScores(forest: Forest, X: Matrix): DenseMatrix {
  const scores = new DenseMatrix(X.rows, forest.labels.columns);
  for (const root of forest.roots)
    for (let row = 0; row < X.rows; row++) addLeaf(forest, root, forest.labels, X, row, scores);
  return scale(scores, 1 / forest.roots.length);
}

/** A split's children come after it, so every path ends. */
export function isValidForest(forest: Forest, width: number, outputs: number): boolean {
  const { roots, columns, thresholds, children, leafStarts, rows, labels } = forest;
  const isAfter = (node: number, parent: number): boolean =>
    node < 0 ? ~node < leafStarts.length - 1 : node > parent && node < columns.length;
  return (
    [roots, columns, children, leafStarts, rows].every((array) => array instanceof Int32Array) &&
    labels instanceof SparseMatrix &&
    labels.columns === outputs &&
    roots.length > 0 &&
    thresholds.length === columns.length &&
    children.length === 2 * columns.length &&
    roots.every((root) => isAfter(root, -1)) &&
    children.every((child, slot) => isAfter(child, slot >> 1)) &&
    columns.every((column) => column >= 0 && column < width) &&
    leafStarts.every((start, leaf) => start > (leafStarts[leaf - 1] ?? -1) && start <= rows.length) &&
    rows.every((row) => row >= 0 && row < labels.rows)
  );
}
