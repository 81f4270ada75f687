// The fitted model: the trees of all the boosters in a few narrow arrays, and the scores that they give.
import { isVector } from '@ortholearn/core';
import { DenseMatrix, type Matrix } from '@ortholearn/linalg';
import { type Integers, isIntegers, narrowed } from '../trees/narrow-integers.ts';
import type { BinnedColumn } from './bins.ts';
import type { Booster } from './booster.ts';

export interface BoostedTrees {
  /** Each output's score before any tree. Tree i adds to output i modulo their number. */
  baseScores: Float64Array;
  /** The distinct cuts, in the order of their columns. */
  columns: Integers;
  thresholds: Float64Array;
  gapsGoAbove: Integers;
  /** For each tree. It has one split fewer. */
  leafCounts: Integers;
  /** For each split, its cut and its two children: a split's number within the tree, or ~ a leaf's. */
  cuts: Integers;
  children: Integers;
  /** For each leaf. */
  values: Float32Array;
}

/** The model's scores are the mean of the boosters'. */
export function joinBoosters(
  boosters: readonly Booster[],
  binned: readonly BinnedColumn[],
  firstBins: Int32Array,
): BoostedTrees {
  const [leafCounts, codes, children, values]: number[][] = [[], [], [], []];
  const baseScores = new Float64Array(boosters[0].baseScores.length);
  for (const booster of boosters) {
    booster.baseScores.forEach((score, output) => (baseScores[output] += score / boosters.length));
    let [tree, leaves] = [0, 0];
    for (; booster.leafCounts[tree] > 0; leaves += booster.leafCounts[tree++])
      leafCounts.push(booster.leafCounts[tree]);
    for (let leaf = 0; leaf < leaves; leaf++) values.push(booster.values[leaf] / boosters.length);
    for (let at = 0; at < 3 * (leaves - tree); at++)
      (at % 3 === 0 ? codes : children).push(booster.splits[at]);
  }

  const distinct = Int32Array.from(new Set(codes)).sort();
  const numbers = new Map(Array.from(distinct, (code, cut) => [code, cut]));
  const [columns, thresholds]: number[][] = [[], []];
  let j = 0;
  for (const code of distinct) {
    while (firstBins[j + 1] <= code >> 1) j++;
    columns.push(binned[j].column);
    thresholds.push(binned[j].edges[(code >> 1) - firstBins[j]]);
  }
  return {
    baseScores,
    columns: narrowed(columns),
    thresholds: Float64Array.from(thresholds),
    gapsGoAbove: narrowed(distinct.map((code) => code & 1)),
    leafCounts: narrowed(leafCounts),
    cuts: narrowed(codes.map((code) => numbers.get(code) as number)),
    children: narrowed(children),
    values: Float32Array.from(values),
  };
}

/** Rows go through each tree together, as the bits of one integer. */
const BLOCK = 32;
const FEW_ROWS = 4;

/** For each cut, sets the bits of the block's rows that are above it. */
function markAbove(
  { columns, thresholds, gapsGoAbove }: BoostedTrees,
  X: Matrix,
  first: number,
  count: number,
  above: Int32Array,
): void {
  const values = new Float64Array(count);
  for (let cut = 0, gaps = 0; cut < columns.length; cut++) {
    if (cut === 0 || columns[cut] !== columns[cut - 1]) {
      gaps = 0;
      for (let i = 0; i < count; i++)
        gaps |= Number(Number.isNaN((values[i] = X.get(first + i, columns[cut])))) << i;
    }
    const threshold = thresholds[cut];
    let bits = gapsGoAbove[cut] ? gaps : 0;
    for (let i = 0; i < count; i++) bits |= Number(values[i] > threshold) << i;
    above[cut] = bits;
  }
}

/** A split's children come after it, so one pass over the splits hands the rows down to the leaves. */
function addBlock(
  { leafCounts, cuts, children, values }: BoostedTrees,
  above: Int32Array,
  count: number,
  reached: Int32Array,
  sums: Float64Array,
): void {
  const root = reached.length >> 1;
  for (let tree = 0, split = 0, leaf = 0; tree < leafCounts.length; tree++) {
    const leaves = leafCounts[tree];
    reached[leaves > 1 ? root : root - 1] = -1 >>> (BLOCK - count);
    for (let node = root; node < root + leaves - 1; node++, split++) {
      const rows = reached[node];
      const upper = rows & above[cuts[split]];
      reached[root + children[2 * split]] = rows ^ upper;
      reached[root + children[2 * split + 1]] = upper;
    }
    const last = ((tree * BLOCK) % sums.length) + BLOCK - 1;
    for (let node = root - 1; node >= root - leaves; node--, leaf++)
      for (let rows = reached[node]; rows !== 0; rows &= rows - 1)
        sums[last - Math.clz32(rows & -rows)] += values[leaf];
  }
}

/** For a few rows it is quicker to follow each one's path. The sums have the same bits. */
function addRow(
  { leafCounts, cuts, children, values }: BoostedTrees,
  above: Int32Array,
  row: number,
  sums: Float64Array,
): void {
  for (let tree = 0, split = 0; tree < leafCounts.length; split += leafCounts[tree++] - 1) {
    let node = leafCounts[tree] > 1 ? 0 : ~0;
    while (node >= 0) node = children[2 * (split + node) + ((above[cuts[split + node]] >> row) & 1)];
    sums[((tree * BLOCK) % sums.length) + row] += values[split + tree + ~node];
  }
}

/** The log odds, as rows × outputs. */
export function boostedScores(model: BoostedTrees, X: Matrix): DenseMatrix {
  const { baseScores, columns, leafCounts } = model;
  const outputs = baseScores.length;
  const scores = new DenseMatrix(X.rows, outputs);
  let mostLeaves = 1;
  for (let tree = 0; tree < leafCounts.length; tree++) mostLeaves = Math.max(mostLeaves, leafCounts[tree]);
  const [above, reached] = [new Int32Array(columns.length), new Int32Array(2 * mostLeaves)];
  const sums = new Float64Array(outputs * BLOCK);
  for (let first = 0; first < X.rows; first += BLOCK) {
    const count = Math.min(BLOCK, X.rows - first);
    markAbove(model, X, first, count, above);
    sums.fill(0);
    if (count > FEW_ROWS) addBlock(model, above, count, reached, sums);
    else for (let i = 0; i < count; i++) addRow(model, above, i, sums);
    for (let i = 0; i < count; i++)
      for (let output = 0; output < outputs; output++)
        scores.data[(first + i) * outputs + output] = baseScores[output] + sums[output * BLOCK + i];
  }
  return scores;
}

export function isValidBoosting(model: BoostedTrees, width: number, outputs: number): boolean {
  const { baseScores, columns, thresholds, gapsGoAbove, leafCounts, cuts, children, values } = model;
  let splits = 0;
  const isTree = (leaves: number): boolean => {
    const own = children.subarray(2 * splits, 2 * (splits += leaves - 1));
    return (
      leaves > 0 &&
      own.every((child, slot) => (child < 0 ? ~child < leaves : child > slot >> 1 && child < leaves - 1))
    );
  };
  return (
    [columns, gapsGoAbove, leafCounts, cuts, children].every(isIntegers) &&
    isVector(baseScores, outputs) &&
    isVector(thresholds, columns.length) &&
    gapsGoAbove.length === columns.length &&
    columns.every((column) => column >= 0 && column < width) &&
    cuts.every((cut) => cut >= 0 && cut < columns.length) &&
    leafCounts.every(isTree) &&
    cuts.length === splits &&
    children.length === 2 * splits &&
    values instanceof Float32Array &&
    values.length === splits + leafCounts.length
  );
}
