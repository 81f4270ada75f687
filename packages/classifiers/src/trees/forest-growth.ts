// Hands the rows to the kernel that grows trees, assembly/forest.ts, and takes the trees back.
import { columnInfoOf } from '@ortholearn/core';
import { DenseMatrix, type Matrix, SparseMatrix, takeRows, transposeSparse } from '@ortholearn/linalg';
import { copyInto, withRoom } from './kernel-room.ts';

/** It holds until the next tree is grown. */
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
  minRowsToSplit: number;
  minRowsPerLeaf: number;
  /** The most rows of a tree. */
  maxRows: number;
  seed: number;
}

export interface Targets {
  labels: SparseMatrix;
  /** Of the rows. Those that a tree is grown on must be above 0. */
  weights?: Float64Array | undefined;
}

export interface Grower {
  /** Each node chooses among `cutCount` random cuts. */
  grow(rows: Int32Array, cutCount: number): Tree;
  /** The values and labels read so far: a measure of time that is the same on every machine. */
  work(): number;
}

interface Kernels {
  // prettier-ignore
  startForest(
    table: number, rows: number, columns: number, values: number, measured: number, hasWeights: boolean,
    minRowsPerLeaf: number, seed: number,
  ): void;
  growRandomTree(size: number, cutCount: number, leastToSplit: number): number;
}

/** With more rows than this many times a tree's, the kernel is given each tree's rows alone. */
const MOST_SPARE_ROWS = 4;

/** The most values that any `count` rows can store. */
function mostStored({ rows, rowStarts }: SparseMatrix, count: number): number {
  let longest = 0;
  for (let row = 0; row < rows; row++) longest = Math.max(longest, rowStarts[row + 1] - rowStarts[row]);
  return Math.min(rowStarts[rows], longest * count);
}

/** For `height` rows at once, and trees of `size` rows. The kernel knows the parts by their order. */
function sizesOf(X: Matrix, labels: SparseMatrix, height: number, size: number) {
  const stored = X instanceof SparseMatrix ? mostStored(X, height) : 0;
  const [perColumn, perRow, perLabel] = [X.columns, size, labels.columns].map((count) => 4 * (count + 1));
  return {
    /** X by rows, and if it is sparse also by columns. */
    values: 8 * (X instanceof SparseMatrix ? stored : height * X.columns),
    rowStarts: 4 * (height + 1),
    columnIndices: 4 * stored,
    columnStarts: perColumn,
    columnRows: 4 * stored,
    columnValues: 8 * stored,
    labelStarts: 4 * (height + 1),
    labelIndices: 4 * mostStored(labels, height),
    weights: 8 * height,
    /** In all of X, for counting work. */
    columnLengths: perColumn,
    /** The columns of measurements among terms. */
    measured: perColumn,
    /** The columns, as they were last drawn. */
    order: perColumn,
    /** Dense: where the node ends in which a column was constant. Sparse: the last node that it, or a row, was in. */
    columnMarks: perColumn,
    rowMarks: 4 * height,
    /** The node's rows that store a value in the column at hand, and those values. */
    holders: perRow,
    gathered: 2 * perRow,
    /** The rows on one side of the cut at hand, and of the best. */
    side: perRow,
    bestSide: perRow,
    isOnSide: height,
    /** By label: the weight of the rows that have it in the node, and on a side. Then the labels that have any. */
    inNode: 2 * perLabel,
    onSide: 2 * perLabel,
    nodeLabels: perLabel,
    sideLabels: perLabel,
    pending: 2 * perRow,
    /** The tree. */
    rows: perRow,
    columns: perRow,
    thresholds: 2 * perRow,
    children: 2 * perRow,
    leafStarts: perRow,
    work: 8,
    /** The addresses of all these. */
    table: 256,
  };
}

export function withGrower(
  X: Matrix,
  { labels, weights }: Targets,
  { minRowsToSplit, minRowsPerLeaf, maxRows, seed }: TreeSettings,
  job: (grower: Grower) => void,
): void {
  const size = Math.min(maxRows, X.rows);
  const loadsEachTree = X.rows > MOST_SPARE_ROWS * size;
  const sizes = sizesOf(X, labels, loadsEachTree ? size : X.rows, size);
  withRoom<Kernels, typeof sizes>(sizes, ({ kernels, buffer, at }) => {
    const integers = (start: number, length: number): Int32Array => new Int32Array(buffer, start, length);
    const load = (rows?: readonly number[]): void => {
      const [own, ownLabels] = rows ? [takeRows(X, rows), takeRows(labels, rows)] : [X, labels];
      copyInto(buffer, at.labelStarts, ownLabels.rowStarts);
      copyInto(buffer, at.labelIndices, ownLabels.columnIndices);
      const ownWeights = new Float64Array(buffer, at.weights, own.rows).fill(1);
      for (let i = 0; weights && i < own.rows; i++) ownWeights[i] = weights[rows ? rows[i] : i];
      if (own instanceof DenseMatrix) return copyInto(buffer, at.values, own.data);
      const byColumn = transposeSparse(own);
      copyInto(buffer, at.values, own.nonZeros);
      copyInto(buffer, at.rowStarts, own.rowStarts);
      copyInto(buffer, at.columnIndices, own.columnIndices);
      copyInto(buffer, at.columnValues, byColumn.nonZeros);
      copyInto(buffer, at.columnStarts, byColumn.rowStarts);
      copyInto(buffer, at.columnRows, byColumn.columnIndices);
    };

    const { kinds = [] } = columnInfoOf(X) ?? {};
    const measured = kinds.includes('term')
      ? [...kinds.keys()].filter((j) => kinds[j] === 'measurement')
      : [];
    integers(at.measured, measured.length).set(measured);
    integers(at.order, X.columns).forEach((_, column, order) => (order[column] = column));
    copyInto(buffer, at.table, Uint32Array.from(Object.values(at)));
    const lengths = integers(at.columnLengths, X.columns);
    if (X instanceof SparseMatrix) for (const column of X.columnIndices) lengths[column]++;
    const values = X instanceof SparseMatrix ? X.nonZeros.length : -1;
    // The kernel's integers have 32 bits.
    const [leastInLeaf, leastToSplit] = [minRowsPerLeaf, Math.max(minRowsToSplit, 2 * minRowsPerLeaf)].map(
      (count) => Math.min(count, size + 1),
    );
    kernels.startForest(at.table, X.rows, X.columns, values, measured.length, !!weights, leastInLeaf, seed);
    if (!loadsEachTree) load();

    job({
      work: () => new Float64Array(buffer, at.work, 1)[0],
      grow: (given, cutCount) => {
        const rows = integers(at.rows, given.length);
        rows.set(loadsEachTree ? given.map((_, i) => i) : given);
        if (loadsEachTree) load([...given]);
        const splits = kernels.growRandomTree(rows.length, Math.min(cutCount, 2 ** 31 - 1), leastToSplit);
        return {
          columns: integers(at.columns, splits),
          thresholds: new Float64Array(buffer, at.thresholds, splits),
          children: integers(at.children, 2 * splits),
          leafStarts: integers(at.leafStarts, splits + 2),
          rows: loadsEachTree ? rows.map((i) => given[i]) : rows,
        };
      },
    });
  });
}
