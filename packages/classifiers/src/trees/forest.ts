// Extremely randomised trees. They find the few columns that matter among many, where distances cannot.
// For held-out scores, each tree leaves out a part of the rows, which are scored by the trees that left them out.
import { columnInfoOf, isVector } from '@ortholearn/core';
import { DenseMatrix, type Matrix, Random, SparseMatrix, copyMatrix, scale } from '@ortholearn/linalg';
import type { Outputs } from '../outputs.ts';
import { type Targets, type Tree, TreeGrower, type TreeSettings } from './forest-growth.ts';

interface Options extends Omit<TreeSettings, 'splitCount'> {
  nTrees: number | 'auto';
  maxFeatures: number | 'sqrt' | 'auto';
  maxRows: number | undefined;
  seed: number;
}

/** All the trees in the arrays of one, which keeps a model file's index short. */
export interface Forest extends Tree, Targets {
  /** Each tree's first node, in the numbering of `children`. */
  roots: Int32Array;
}

/** Adds the labels' shares in the leaf that a row of X falls into. */
function addLeaf(
  tree: Tree,
  root: number,
  { labels, weights }: Targets,
  X: Matrix,
  row: number,
  { data, columns: outputs }: DenseMatrix,
): void {
  const { columns, thresholds, children, leafStarts, rows } = tree;
  let node = root;
  while (node >= 0) node = children[2 * node + Number(X.get(row, columns[node]) > thresholds[node])];
  const [start, end] = [leafStarts[~node], leafStarts[~node + 1]];
  let total = weights ? 0 : end - start;
  for (let i = start; weights && i < end; i++) total += weights[rows[i]];
  for (let i = start; i < end; i++) {
    const share = (weights ? weights[rows[i]] : 1) / total;
    for (let at = labels.rowStarts[rows[i]]; at < labels.rowStarts[rows[i] + 1]; at++)
      data[row * outputs + labels.columnIndices[at]] += share;
  }
}

const rootOf = ({ columns }: Tree): number => (columns.length > 0 ? 0 : ~0);

function joinTrees(trees: readonly Tree[]): Omit<Forest, keyof Targets> {
  const total = (part: keyof Tree): number => trees.reduce((length, tree) => length + tree[part].length, 0);
  const forest = {
    roots: new Int32Array(trees.length),
    columns: new Int32Array(total('columns')),
    thresholds: new Float64Array(total('thresholds')),
    children: new Int32Array(total('children')),
    leafStarts: new Int32Array(total('leafStarts') - trees.length + 1),
    rows: new Int32Array(total('rows')),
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

/** With 'auto', trees are grown up to the most, as long as the work allows, and never fewer than the least. */
const AUTO_TREES = { least: 40, most: 100, mostForFewRows: 300 };
const FEW_ROWS = 200;
/** In `TreeGrower.work`'s unit. Dense data needs about this much for all its trees, and wide sparse data gets fewer. */
const WORK_PER_ROW = 40_000;

function splitCountFor(maxFeatures: Options['maxFeatures'], columns: number, round: number): number {
  if (typeof maxFeatures === 'number')
    return Math.ceil(maxFeatures < 1 ? maxFeatures * columns : maxFeatures);
  return Math.ceil((maxFeatures === 'auto' && round % 2 === 1 ? 3 : 1) * Math.sqrt(columns));
}

/** Trees come in rounds. In each, every held-out row is left out of one tree, together with its group. */
export function fitForest(
  X: Matrix,
  { labels: given, weights, groups, heldOutRows }: Outputs & { heldOutRows: number },
  { nTrees, maxFeatures, maxRows = X.rows, seed, ...limits }: Options,
): { forest: Forest; heldOut: DenseMatrix } {
  const [random, labels] = [new Random(seed), copyMatrix(given)];
  const { kinds = [] } = columnInfoOf(X) ?? {};
  const measured = kinds.includes('term') ? [...kinds.keys()].filter((j) => kinds[j] === 'measurement') : [];
  const grower = new TreeGrower(X, { labels, weights }, quickUniform(random.integer(2 ** 31)), measured);
  const unitOf = (row: number): number => groups?.[row] ?? row;
  const heldOutUnits = new Set(Array.from({ length: heldOutRows }, (_, row) => unitOf(row)));
  // A few rows cannot spare a fifth, and their trees cost little.
  const isFew = X.rows < FEW_ROWS;
  const parts = Math.max(
    1,
    Math.min(heldOutUnits.size, Math.ceil(((isFew ? 10 : 5) * heldOutRows) / X.rows)),
  );
  const wantsMore = (count: number): boolean =>
    nTrees === 'auto'
      ? count < AUTO_TREES.least ||
        (count < (isFew ? AUTO_TREES.mostForFewRows : AUTO_TREES.most) &&
          grower.work < WORK_PER_ROW * Math.max(maxRows, 1000))
      : count < nTrees;

  const heldOut = new DenseMatrix(heldOutRows, labels.columns);
  const trees: Tree[] = [];
  while (wantsMore(trees.length)) {
    const settings = { ...limits, splitCount: splitCountFor(maxFeatures, X.columns, trees.length / parts) };
    const order = random.shuffled(Array(X.rows).keys());
    const dealt = [...new Set(order.map(unitOf))].filter((unit) => heldOutUnits.has(unit));
    const partOf = new Map(dealt.map((unit, i) => [unit, i % parts]));
    for (let part = 0; part < parts; part++) {
      const kept = order.filter((row) => partOf.get(unitOf(row)) !== part);
      const start = Math.floor((part / parts) * Math.max(0, kept.length - maxRows));
      const tree = grower.grow(new Int32Array(kept.slice(start, start + maxRows)).sort(), settings);
      for (let row = 0; row < heldOutRows; row++)
        if (partOf.get(unitOf(row)) === part)
          addLeaf(tree, rootOf(tree), { labels, weights }, X, row, heldOut);
      trees.push(tree);
    }
  }
  return { forest: { ...joinTrees(trees), labels, weights }, heldOut: scale(heldOut, parts / trees.length) };
}

export function forestScores(forest: Forest, X: Matrix): DenseMatrix {
  const scores = new DenseMatrix(X.rows, forest.labels.columns);
  for (const root of forest.roots)
    for (let row = 0; row < X.rows; row++) addLeaf(forest, root, forest, X, row, scores);
  return scale(scores, 1 / forest.roots.length);
}

/** A split's children come after it, so every path ends. */
export function isValidForest(forest: Forest, width: number, outputs: number): boolean {
  const { roots, columns, thresholds, children, leafStarts, rows, labels, weights } = forest;
  const isAfter = (node: number, parent: number): boolean =>
    node < 0 ? ~node < leafStarts.length - 1 : node > parent && node < columns.length;
  return (
    [roots, columns, children, leafStarts, rows].every((array) => array instanceof Int32Array) &&
    labels instanceof SparseMatrix &&
    labels.columns === outputs &&
    (!weights || isVector(weights, labels.rows)) &&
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
