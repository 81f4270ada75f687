// Which members AutoClassifier tries, and their sizes, settled from the data's shape before any is fitted. Every
// limit counts rows, numbers or operations and never seconds, so the same data gives the same model on any machine.
import {
  type ExtraTreesClassifierOptions,
  MAX_FACTOR_ORDER,
  MAX_SCORE_CELLS,
  type Outputs,
  landmarksFor,
  scoreCount,
} from '@ortholearn/classifiers';
import { type Data, matricesOf, warnIfSlow } from '@ortholearn/core';
import { SPARSE_AS_TERMS, requireMemory, sum } from '@ortholearn/linalg';
import { heldOutRowsOf } from '../stacking/training.ts';
import { MOST_TABLE_COLUMNS, blocksOf, nonZeroCountsOf, tableColumnsOf, widthOf } from './column-blocks.ts';

export interface Shape {
  rows: number;
  columns: number;
  /** How many of the columns are sparse terms or indicators. */
  termColumns: number;
  /** The numbers of X that are not zero, and those of them that are not the terms of a text. */
  values: number;
  tableValues: number;
  /** Labels or classes. */
  outputs: number;
  isClasses: boolean;
}

export interface Plan {
  /** Whether an SVM takes the place of the ridge members, because landmarks would miss most of the terms. */
  isWide: boolean;
  folds: number;
  /** 'surely' where boosted trees are cheap beside the other members, and 'on trial' where they must first show their use. */
  boosting: 'surely' | 'on trial' | 'no';
  /** How many of the first rows the members are tuned and tried on. */
  sampleRows: number;
  landmarks: number;
  /** How many of the first rows the ridge members are tuned on. */
  tuningRows: number;
  /** Whether the linear member is one more kernel, because weights over the columns would be too large or too slow. */
  isDual: boolean;
  /** How many members may have a kernel: those that do best on the tuning rows. */
  kernels: number;
  /** The sizes of neighbourhood, the largest first. With none, there is no vote. */
  voteSizes: number[];
  forest: Pick<ExtraTreesClassifierOptions, 'nTrees' | 'maxRows' | 'minRowsToSplit'> | undefined;
  /** The most weights that a model of terms keeps. */
  maxWeights: number;
  /** About the most memory that is in use at once. */
  bytes: number;
  /** About the work of the kernel members, which is most of a large fit's. */
  operations: number;
}

/** Up to here a kernel between all rows takes seconds, and is the best model that there is of most data. */
const FEW_ROWS = 2500;
/** Least squares lets classes mask each other, so on texts of classes an SVM catches up sooner. */
const FEW_TEXTS_OF_CLASSES = 1000;
/** Widths and penalties hardly depend on the number of rows, so a sample settles them at a small part of the cost. */
const [LEAST_TUNING_ROWS, MOST_TUNING_ROWS] = [400, 1300];
/** The most multiplications in one step of the iterative solver. */
const MAX_STEP_WORK = 3e8;
/** A kernel to m landmarks costs rows × m². Past this, the landmarks become fewer, but not fewer than the least. */
const [MAX_LANDMARK_WORK, LEAST_LANDMARKS] = [1e11, 2000];
/** With more labels, a ridge member's weights alone take longer than all the other members. */
const MANY_OUTPUTS = 2000;
/** Trees on sparse data split off a few rows at a time, so their time grows with the square of their rows. */
const MAX_ROWS_PER_TREE = { dense: 16_000, sparse: 5000 };
/** Where the kernels are not exact, the forest is what heeds the nearest rows, and more trees pay. `rows` is for all trees together. */
const TREES = { least: 100, most: 300, rows: 1_200_000 };
const VOTE_SIZES = [160, 40, 10];

/** Boosting grows a tree for each score, so a row costs its values times the scores. These limit that product. */
const BOOSTING_WORK = { surely: 250, onTrial: 1000, besideTerms: 100 };
/** On fewer rows, the forest and the exact kernels leave boosting nothing to add. */
const LEAST_BOOSTED_ROWS = 1000;
/** Beside boosting, the kernels get about its time: the landmarks' square is this many times that product. */
const [LANDMARK_WORK_RATIO, LEAST_LANDMARKS_BESIDE_BOOSTING] = [10_000, 500];
/** A sample is a fifth of the rows. A member's use for rare labels does not show without some rows for each. */
const SAMPLE = { parts: 5, least: 1000, most: 10_000, leastForOutput: 10 };
/** Past this many rows, five folds teach no more than three, and votes and a second kernel cost more than they add. */
const MANY_ROWS = 100_000;
/** About three bytes each. */
const MOST_WEIGHTS = { usual: 1_200_000, compact: 300_000 };

function takesSvm({ rows, termColumns, isClasses }: Shape, isCompact: boolean): boolean {
  if (isCompact) return termColumns > Math.min(rows, MOST_TABLE_COLUMNS);
  return termColumns > MOST_TABLE_COLUMNS && rows > (isClasses ? FEW_TEXTS_OF_CLASSES : FEW_ROWS);
}

function boostingFor({ rows }: Shape, work: number, isWide: boolean, isCompact: boolean): Plan['boosting'] {
  if (work === 0 || work > (isWide ? BOOSTING_WORK.besideTerms : BOOSTING_WORK.onTrial)) return 'no';
  // A compact model has no other nonlinear member.
  if (isCompact) return rows > 1 ? 'surely' : 'no';
  if (work <= BOOSTING_WORK.surely) return rows >= LEAST_BOOSTED_ROWS ? 'surely' : 'no';
  return rows > FEW_ROWS ? 'on trial' : 'no';
}

function landmarksOf({ rows, outputs }: Shape, boostingWork: number | undefined): number {
  const affordable = Math.max(LEAST_LANDMARKS, Math.floor(Math.sqrt(MAX_LANDMARK_WORK / rows)));
  const alone = Math.min(landmarksFor(rows, outputs), affordable);
  if (rows <= FEW_ROWS || boostingWork === undefined) return alone;
  const share = Math.floor(Math.sqrt(LANDMARK_WORK_RATIO * boostingWork));
  return Math.min(alone, Math.max(LEAST_LANDMARKS_BESIDE_BOOSTING, share));
}

function forestFor({ rows, columns, values, outputs }: Shape, boosting: Plan['boosting']): Plan['forest'] {
  const isSparse = boosting === 'no' && values < SPARSE_AS_TERMS * rows * columns;
  const maxRows = Math.min(rows, MAX_ROWS_PER_TREE[isSparse || outputs > MANY_OUTPUTS ? 'sparse' : 'dense']);
  const affordable = Math.min(TREES.most, Math.max(TREES.least, Math.floor(TREES.rows / maxRows)));
  return {
    nTrees: boosting === 'surely' && rows > FEW_ROWS ? affordable : 'auto',
    maxRows,
    minRowsToSplit: Math.max(outputs < 200 ? 2 : 6, Math.ceil(maxRows / 4000)),
  };
}

function sampleRowsFor({ rows, outputs }: Shape, heldOutRows: number): number {
  const size = Math.min(heldOutRows, SAMPLE.most, Math.floor(rows / SAMPLE.parts));
  return size < Math.max(SAMPLE.least, SAMPLE.leastForOutput * outputs) ? rows : size;
}

/** The sizes that leave a neighbourhood much smaller than the data. On wide data, class means stand for the largest. */
function voteSizesFor(rows: number, isWide: boolean): number[] {
  const sizes = VOTE_SIZES.slice(isWide ? 1 : 0).filter((k) => k < rows / 3);
  return sizes.length > 0 ? sizes : [Math.max(1, Math.floor(rows / 6))];
}

export function planFor(shape: Shape, isCompact = false): Plan {
  const { rows, columns, values, outputs } = shape;
  const heldOutRows = heldOutRowsOf(rows, outputs);
  const isWide = takesSvm(shape, isCompact);
  const boostingWork = (scoreCount(outputs, shape.isClasses) * shape.tableValues) / rows;
  const boosting = boostingFor(shape, boostingWork, isWide, isCompact);
  const landmarks = landmarksOf(shape, boosting === 'no' ? undefined : boostingWork);

  const isNarrow = columns <= Math.min(rows, MAX_FACTOR_ORDER);
  const canIterate = (rows + columns) * outputs <= MAX_SCORE_CELLS && values * outputs <= MAX_STEP_WORK;
  const isIterative = !isNarrow && landmarks < rows && canIterate;
  const hasSmallWeights = landmarks === rows && columns * outputs <= values + rows * outputs;
  const kernelsAmongAll =
    landmarks === rows ? 4 : isIterative || outputs > MANY_OUTPUTS || rows > MANY_ROWS ? 1 : 2;
  const kernels = isWide || isCompact ? 0 : kernelsAmongAll;
  const order = Math.max(kernels > 0 ? landmarks : 0, isNarrow ? columns : 0);

  // One row leaves no other to vote or to grow a tree on.
  const keepsRows = !isCompact && rows > 1;
  return {
    isWide,
    folds: rows > MANY_ROWS ? 3 : isWide ? 4 : boosting === 'no' ? 3 : 5,
    boosting,
    sampleRows: sampleRowsFor(shape, heldOutRows),
    landmarks,
    tuningRows: Math.min(
      rows,
      landmarks,
      MOST_TUNING_ROWS,
      Math.max(LEAST_TUNING_ROWS, Math.floor(rows / 3)),
    ),
    isDual: !isCompact && !isNarrow && !isIterative && !hasSmallWeights,
    kernels,
    voteSizes: keepsRows && rows <= MANY_ROWS ? voteSizesFor(heldOutRows, isWide) : [],
    forest: keepsRows ? forestFor(shape, boosting) : undefined,
    maxWeights: isCompact ? MOST_WEIGHTS.compact : Math.max(MOST_WEIGHTS.usual, Math.floor(values / 20)),
    // Copies of X in each form, the factorisation's matrices, each member's held-out scores, and its weights.
    bytes:
      8 * ((isWide ? 3 : 8) * values + 5 * order ** 2 + 12 * heldOutRows * outputs + 6 * order * outputs),
    operations:
      kernels * landmarks * (rows * landmarks + 2 * values + 2 * outputs * (landmarks + heldOutRows)),
  };
}

export function shapeOf(X: Data, { labels, isClasses }: Outputs): Shape {
  const views = matricesOf(X);
  const blocks = blocksOf(views);
  const counts = views.map(nonZeroCountsOf);
  const ofTables = views.map((view, i) =>
    sum(Array.from(tableColumnsOf(view) ?? counts[i].keys(), (j) => counts[i][j])),
  );
  return {
    rows: labels.rows,
    columns: widthOf(blocks, views),
    termColumns: widthOf(
      blocks.filter(({ holds }) => holds !== 'measurements'),
      views,
    ),
    values: sum(counts.map(sum)),
    tableValues: sum(ofTables),
    outputs: labels.columns,
    isClasses,
  };
}

/** Refuses a fit that memory cannot hold, and warns of a slow one. */
export function planOf(owner: string, shape: Shape, isCompact: boolean): Plan {
  const plan = planFor(shape, isCompact);
  const { rows, columns, outputs, isClasses } = shape;
  const job = `${owner} on ${rows} × ${columns} with ${outputs} ${isClasses ? 'classes' : 'labels'}`;
  requireMemory(plan.bytes, job);
  warnIfSlow(plan.operations, job, 'A sample of the rows, or compact: true, is quicker.');
  return plan;
}
