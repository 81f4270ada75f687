// What AutoClassifier will do, settled from the data's shape before any of it is done. Every limit counts rows,
// numbers or operations and never seconds, so the same data gives the same model on any machine.
import { MAX_FACTOR_ORDER, MAX_SCORE_CELLS, heldOutRowsFor, landmarksFor } from '@ortholearn/classifiers';
import { MOST_TERM_DENSITY } from './blocks.ts';

export interface Shape {
  rows: number;
  columns: number;
  /** The numbers that X stores. */
  values: number;
  /** Labels or classes. */
  outputs: number;
}

export interface Plan {
  /** Each of these counts the first rows, which are in random order. */
  landmarks: number;
  heldOutRows: number;
  tuningRows: number;
  /** The linear member factorises the columns' scatter, or only multiplies by the data, or is one more kernel. */
  linear: 'columns' | 'iterative' | 'kernel';
  /** How many members may have a kernel: those that do best on the tuning rows. */
  kernels: number;
  /** For members without leave-one-out scores: in how many parts the held-out rows are left out. */
  folds: number;
  forest: { folds: number; mostTrees: number; rowsPerTree: number; leastToSplit: number; work: number };
  /** About the most memory that is in use at once. */
  bytes: number;
  /** About the work of the kernel members, which is most of a large fit's. */
  operations: number;
}

/** Widths and penalties hardly depend on the number of rows, so a sample settles them at a small part of the cost. */
const [LEAST_TUNING_ROWS, MOST_TUNING_ROWS] = [400, 1300];
/** The most multiplications in one step of the iterative solver. */
const MAX_STEP_WORK = 3e8;
/** A kernel to m landmarks costs rows × m². Past this, the landmarks become fewer, but not fewer than the least. */
const [MAX_LANDMARK_WORK, LEAST_LANDMARKS] = [1e11, 2000];
/** Landmarks miss most of the terms of wide data, so there the linear member has the lead, and they get less. */
const WIDE_LANDMARKS = 1200;
/** With more labels, a ridge member's weights alone take longer than all the other members. */
const MANY_OUTPUTS = 2000;
/** Trees on sparse data split off a few rows at a time, so their time grows with the square of their rows. */
const MAX_ROWS_PER_TREE = { dense: 16_000, sparse: 5000, wide: 2500 };
/** In `TreeGrower.work`'s unit. Dense data needs about this much for all its trees, and wide sparse data gets fewer. */
const FOREST_WORK_PER_ROW = 40_000;

/** Enough folds that each fit keeps two thirds of all the rows, or four fifths for trees. */
const foldsFor = (most: number, heldOutRows: number, rows: number): number =>
  Math.min(heldOutRows, Math.ceil((most * heldOutRows) / rows));

export function planFor({ rows, columns, values, outputs }: Shape): Plan {
  const affordable = Math.max(LEAST_LANDMARKS, Math.floor(Math.sqrt(MAX_LANDMARK_WORK / rows)));
  const fullLandmarks = Math.min(landmarksFor(rows, outputs), affordable);
  const heldOutRows = heldOutRowsFor(rows, outputs);
  const canIterate = (rows + columns) * outputs <= MAX_SCORE_CELLS && values * outputs <= MAX_STEP_WORK;
  const isNarrow = columns <= Math.min(rows, MAX_FACTOR_ORDER);
  const linear = isNarrow ? 'columns' : fullLandmarks < rows && canIterate ? 'iterative' : 'kernel';
  const isWide = linear === 'iterative' && rows > 2 * MAX_FACTOR_ORDER;
  const landmarks = isWide ? Math.min(fullLandmarks, WIDE_LANDMARKS) : fullLandmarks;
  const isSparse = values < MOST_TERM_DENSITY * rows * columns;
  const rowsPerTree = Math.min(
    rows,
    MAX_ROWS_PER_TREE[isWide ? 'wide' : isSparse || outputs > MANY_OUTPUTS ? 'sparse' : 'dense'],
  );
  const order = Math.max(landmarks, isNarrow ? columns : 0);
  const kernels = landmarks === rows ? 4 : linear === 'iterative' || outputs > MANY_OUTPUTS ? 1 : 2;
  return {
    landmarks,
    heldOutRows,
    tuningRows: Math.min(rows, MOST_TUNING_ROWS, Math.max(LEAST_TUNING_ROWS, Math.floor(rows / 3))),
    linear,
    kernels,
    folds: foldsFor(3, heldOutRows, rows),
    forest: {
      // A few rows cannot spare a fifth, and their trees cost little.
      folds: foldsFor(rows < 200 ? 10 : 5, heldOutRows, rows),
      mostTrees: rows < 200 ? 300 : 100,
      rowsPerTree,
      leastToSplit: Math.max(outputs < 200 ? 2 : 6, Math.ceil(rowsPerTree / 4000)),
      work: FOREST_WORK_PER_ROW * Math.max(rowsPerTree, 1000),
    },
    // Copies of X in each form, the factorisation's matrices, each member's held-out scores, and its weights.
    bytes: 8 * (8 * values + 5 * order ** 2 + 12 * heldOutRows * outputs + 6 * order * outputs),
    operations:
      kernels * landmarks * (rows * landmarks + 2 * values + 2 * outputs * (landmarks + heldOutRows)),
  };
}

/** The held-out rows in parts, each with the rows that a fit without it is given. */
export function foldsOf(
  { heldOutRows, folds }: Plan,
  rows: number,
): { train: number[]; start: number; end: number }[] {
  return Array.from({ length: folds }, (_, fold) => {
    const [start, end] = [fold, fold + 1].map((bound) => Math.floor((bound * heldOutRows) / folds));
    return {
      train: Array.from({ length: rows - (end - start) }, (__, i) => (i < start ? i : i + end - start)),
      start,
      end,
    };
  });
}
