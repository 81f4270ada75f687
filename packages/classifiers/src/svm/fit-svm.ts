// A linear SVM for each label, with C chosen and held-out decisions taken on the way to the fit on all rows.
import {
  DenseMatrix,
  type Matrix,
  indexRange,
  innerProduct,
  joinRows,
  rowRanges,
  storedRow,
  storedValues,
  sum,
  takeColumns,
} from '@ortholearn/linalg';
import { calibratedLoss } from '../linear/calibration.ts';
import { descend, remembered } from '../linear/descend.ts';
import type { HeldOutFold } from '../member.ts';
import { type Outputs, takeOutputRows } from '../outputs.ts';
import { type DescentOptions, DualDescent, type LabelBlock } from './dual-descent.ts';
import { MOST_BLOCK_LABELS, type PackedWeights, packWeights } from './packed-weights.ts';

interface Options extends DescentOptions {
  C: number | 'auto';
  maxWeights: number | undefined;
  /** Whether predictions go by the sign of each decision, and not by their order or by a stack's calibration. */
  usesSigns: boolean;
}

export interface SvmFit {
  blocks: PackedWeights[];
  C: number;
  converged: boolean;
  /** The decisions of each fold's test rows. */
  heldOut: DenseMatrix[];
}

/** What 'auto' tries, as C times the rows' mean squared length. */
const STRENGTHS = [0.006, 0.02, 0.06, 0.2, 0.6, 2, 6, 20];
const FIRST_STRENGTH = 0.6;
/** C is chosen on as many folds as hold out this many rows. */
const TUNING_ROWS = 1000;
/** Held-out decisions only choose C and calibrate, so their fits may stop at this many times the tolerance. */
const FOLD_LOOSENESS = 2;
/** The most weights and multipliers that are held at once, in float32. */
const MOST_BLOCK_CELLS = 2 ** 26;

/** A decision of −1 says that a row lacks a label, and 1 that it has it. Scores say so by 0 and 1. */
export function scoresOfDecisions({ rows, columns, data }: DenseMatrix): DenseMatrix {
  const scores = new DenseMatrix(rows, columns);
  for (let at = 0; at < data.length; at++) scores.data[at] = (data[at] + 1) / 2;
  return scores;
}

function labelBlocks({ rows, columns }: Matrix, labels: number): LabelBlock[] {
  const affordable = 16 * Math.floor(MOST_BLOCK_CELLS / (16 * (rows + columns)));
  const blocks = Math.ceil(labels / Math.max(16, Math.min(MOST_BLOCK_LABELS, affordable)));
  return rowRanges(labels, 16 * Math.ceil(labels / blocks / 16));
}

/** Writes the decisions of each fold's test rows into its matrix, from the column `firstLabel` on. */
function decideFolds(
  descent: DualDescent,
  folds: readonly HeldOutFold[],
  C: number,
  results: readonly DenseMatrix[],
  firstLabel: number,
): void {
  folds.forEach(({ train, test }, fold) => {
    descent.fit(train, C, FOLD_LOOSENESS);
    test.forEach((row, i) => storedRow(results[fold], i).set(descent.decisionsOf(row), firstLabel));
  });
}

function hingeLoss({ labels, weights }: Outputs, { data, columns }: DenseMatrix): number {
  const has = labels.toDense().data;
  return sum(
    data.map(
      (decision, at) =>
        (weights?.[Math.floor(at / columns)] ?? 1) * Math.max(0, 1 - (2 * has[at] - 1) * decision) ** 2,
    ),
  );
}

/**
 * The hinge loss alone favours a C that is too large, for its bolder decisions. But a calibrated loss does not notice
 * that a small C has shifted them all, so where their signs count, the two are added.
 */
function tuneC(
  descent: DualDescent,
  X: Matrix,
  outputs: Outputs,
  width: number,
  allFolds: readonly HeldOutFold[],
  usesSigns: boolean,
): number {
  const unit = X.rows / innerProduct(storedValues(X), storedValues(X));
  if (!Number.isFinite(unit)) return 1;
  const folds = allFolds.slice(0, Math.ceil(TUNING_ROWS / allFolds[0].test.length));
  const tested = takeOutputRows(
    outputs,
    folds.flatMap(({ test }) => test),
  );
  const labels = takeColumns(tested.labels, indexRange(0, width));
  const lossAt = remembered((strength: number) => {
    const parts = folds.map(({ test }) => new DenseMatrix(test.length, width));
    decideFolds(descent, folds, strength * unit, parts, 0);
    const decisions = joinRows(parts) as DenseMatrix;
    const judged = { ...tested, labels, isClasses: false };
    const loss = calibratedLoss(judged, scoresOfDecisions(decisions));
    return usesSigns ? loss + hingeLoss(judged, decisions) : loss;
  });
  return unit * descend(STRENGTHS, FIRST_STRENGTH, lossAt);
}

/** The labels are fitted in blocks, and the first block chooses C for all. */
export function fitSvm(X: Matrix, outputs: Outputs, folds: readonly HeldOutFold[], options: Options): SvmFit {
  const count = outputs.labels.columns;
  const all = indexRange(0, X.rows);
  const heldOut = folds.map(({ test }) => new DenseMatrix(test.length, count));
  let { C } = options;
  let converged = true;
  const blocks = labelBlocks(X, count).map(([start, end]) =>
    DualDescent.use(X, outputs, [start, end], options, (descent) => {
      if (C === 'auto') C = tuneC(descent, X, outputs, end, folds, options.usesSigns);
      decideFolds(descent, folds, C, heldOut, start);
      converged = descent.fit(all, C) && converged;
      const most = options.maxWeights && (options.maxWeights * (end - start)) / count;
      return packWeights(descent.weights, most);
    }),
  );
  return { blocks, C: C as number, converged, heldOut };
}
