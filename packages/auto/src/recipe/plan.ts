// The sizes of AutoClassifier's members, settled from the data's shape before any is fitted. Every limit counts
// rows, numbers or operations and never seconds, so the same data gives the same model on any machine.
import {
  type ExtraTreesClassifierOptions,
  MAX_FACTOR_ORDER,
  MAX_SCORE_CELLS,
  type Training,
  landmarksFor,
} from '@ortholearn/classifiers';
import { type Data, matricesOf, warnIfSlow } from '@ortholearn/core';
import { SPARSE_AS_TERMS, requireMemory, storedValues, sum } from '@ortholearn/linalg';
import { blocksOf, widthOf } from './column-blocks.ts';

export interface Shape {
  rows: number;
  heldOutRows: number;
  columns: number;
  /** The numbers that X stores. */
  values: number;
  /** Labels or classes. */
  outputs: number;
}

export interface Plan {
  landmarks: number;
  /** How many of the first rows the ridge members are tuned on. */
  tuningRows: number;
  /** Whether the linear member is one more kernel, because weights over the columns would be too large or too slow. */
  isDual: boolean;
  /** How many members may have a kernel: those that do best on the tuning rows. */
  kernels: number;
  forest: Pick<ExtraTreesClassifierOptions, 'maxRows' | 'minRowsToSplit'>;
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

export function planFor({ rows, heldOutRows, columns, values, outputs }: Shape): Plan {
  const affordable = Math.max(LEAST_LANDMARKS, Math.floor(Math.sqrt(MAX_LANDMARK_WORK / rows)));
  const fullLandmarks = Math.min(landmarksFor(rows, outputs), affordable);
  const isNarrow = columns <= Math.min(rows, MAX_FACTOR_ORDER);
  const canIterate = (rows + columns) * outputs <= MAX_SCORE_CELLS && values * outputs <= MAX_STEP_WORK;
  const isIterative = !isNarrow && fullLandmarks < rows && canIterate;
  const hasSmallWeights = fullLandmarks === rows && columns * outputs <= values + rows * outputs;
  const isWide = isIterative && rows > 2 * MAX_FACTOR_ORDER;
  const landmarks = isWide ? Math.min(fullLandmarks, WIDE_LANDMARKS) : fullLandmarks;
  const isSparse = values < SPARSE_AS_TERMS * rows * columns;
  const maxRows = Math.min(
    rows,
    MAX_ROWS_PER_TREE[isWide ? 'wide' : isSparse || outputs > MANY_OUTPUTS ? 'sparse' : 'dense'],
  );
  const order = Math.max(landmarks, isNarrow ? columns : 0);
  const kernels = landmarks === rows ? 4 : isIterative || outputs > MANY_OUTPUTS ? 1 : 2;
  return {
    landmarks,
    tuningRows: Math.min(rows, MOST_TUNING_ROWS, Math.max(LEAST_TUNING_ROWS, Math.floor(rows / 3))),
    isDual: !isNarrow && !isIterative && !hasSmallWeights,
    kernels,
    forest: { maxRows, minRowsToSplit: Math.max(outputs < 200 ? 2 : 6, Math.ceil(maxRows / 4000)) },
    // Copies of X in each form, the factorisation's matrices, each member's held-out scores, and its weights.
    bytes: 8 * (8 * values + 5 * order ** 2 + 12 * heldOutRows * outputs + 6 * order * outputs),
    operations:
      kernels * landmarks * (rows * landmarks + 2 * values + 2 * outputs * (landmarks + heldOutRows)),
  };
}

/** Refuses a fit that memory cannot hold, and warns of a slow one. */
export function planOf(owner: string, X: Data, { labels, heldOutRows, isClasses }: Training): Plan {
  const views = matricesOf(X);
  const [rows, columns] = [labels.rows, widthOf(blocksOf(views), views)];
  const values = sum(
    views.map((view) => storedValues(view).reduce((count, value) => count + Number(value !== 0), 0)),
  );
  const plan = planFor({ rows, heldOutRows, columns, values, outputs: labels.columns });
  const job = `${owner} on ${rows} × ${columns} with ${labels.columns} ${isClasses ? 'classes' : 'labels'}`;
  requireMemory(plan.bytes, job);
  warnIfSlow(
    plan.operations,
    job,
    'A sample of the rows, or a linear model such as LogisticRegression, is quicker.',
  );
  return plan;
}
