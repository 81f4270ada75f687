// Settles the blocks' importances, and each ridge member's width and penalty, by held-out scores on a sample.
import {
  type Outputs,
  RidgeClassifier,
  type Training,
  descend,
  heldOutCells,
  remembered,
  rowEvidence,
  takeOutputRows,
  trustIn,
  valuesAt,
} from '@ortholearn/classifiers';
import { type Data, reportShare, takeDataRows } from '@ortholearn/core';
import {
  type DenseMatrix,
  type Matrix,
  decay,
  indexRange,
  innerProduct,
  storedCounts,
  sum,
  takeColumns,
  takeRows,
} from '@ortholearn/linalg';
import { type RidgeProblem, fitStack, kernelRidge } from '@ortholearn/solvers';
import { type KernelName, comparedLandmarks, fitKernel } from '@ortholearn/transformers';
import { weightedSum } from '../stacking/blend.ts';
import type { Preparations } from '../stacking/preparations.ts';
import { BlockScaler } from './block-scaler.ts';
import type { Plan } from './plan.ts';
import type { Rows } from './trial.ts';

export interface RidgeCandidate {
  name: string;
  scaler: BlockScaler;
  kernel: KernelName;
}

/** About the part of a fit's time that this takes. */
export const SHARE_OF_TUNING = 0.2;
/** As multiples of the ridge problem's scale. */
const PENALTIES = [0.001, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30];
const GAMMAS: Record<KernelName, number[]> = {
  linear: [1],
  rbf: [0.5, 2, 8, 32],
  laplacian: [0.5, 1.5, 4.5, 13.5],
};
const FIRST = { gamma: 0.5, penalty: 0.3 };
const BLOCK_IMPORTANCES = [1 / 64, 1 / 16, 1 / 4, 1, 4];
/** With more blocks than this, none can do much harm, and all count alike. */
const MOST_TUNED_BLOCKS = 12;
/** A block's importance changes only for a gain in log likelihood that chance would rarely give. */
const LEAST_BLOCK_GAIN = 2;
/** Distances that correlate more than this give members that make the same mistakes. */
const MOST_CORRELATION = 0.98;
const PROFILE_ROWS = 50;
const MOST_TUNING_OUTPUTS = 100;
const ROWS_PER_CLASS = 15;
const TUNING_CELLS = 4000;

/** The commonest outputs, and for classes only their rows: a sample of many classes would hold one row of each. */
function tuningSample(training: Training, tuningRows: number): { rows: number[]; outputs: Outputs } {
  const { labels, isClasses } = training;
  const counts = storedCounts(labels);
  const byCount = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  let [size, covered] = [0, 0];
  const isEnough = (): boolean =>
    isClasses ? covered >= tuningRows && size >= tuningRows / ROWS_PER_CLASS : size >= MOST_TUNING_OUTPUTS;
  while (size < byCount.length && !isEnough()) covered += counts[byCount[size++]];
  const kept = takeColumns(labels, byCount.slice(0, size));
  const rows = indexRange(0, labels.rows)
    .filter((row) => !isClasses || kept.rowStarts[row + 1] > kept.rowStarts[row])
    .slice(0, tuningRows);
  return { rows, outputs: takeOutputRows({ ...training, labels: kept }, rows) };
}

/** The rows' inner products or distances, and the rate at which gamma 1 makes a distance decay. */
function compare(X: Matrix, name: KernelName): { compared: DenseMatrix; rate: number } {
  const kernel = fitKernel(X, {
    kernel: name,
    gamma: 1,
    landmarks: X.rows,
    seed: 0,
    isCentred: name === 'linear',
  });
  return { compared: comparedLandmarks(kernel), rate: kernel.rate };
}

/** The distances of some pairs of different rows, centred and at length 1, so that inner products are correlations. */
function profileOf({ rows, data }: DenseMatrix): Float64Array {
  const first = Math.min(rows, PROFILE_ROWS);
  const pairs = data.subarray(0, first * rows).filter((_, at) => at % (rows + 1) !== 0);
  const mean = sum(pairs) / pairs.length;
  const centred = pairs.map((value) => value - mean);
  const length = Math.sqrt(innerProduct(centred, centred)) || 1;
  return centred.map((value) => value / length);
}

export class RidgeTuner {
  /** Undefined where all the blocks count alike. */
  readonly importances: number[] | undefined;
  readonly #sample: { rows: number[]; outputs: Outputs };
  readonly #plan: Plan;
  readonly #preparations: Preparations;
  #lastCalibration: Float64Array | undefined;

  constructor({ training, preparations }: Rows, plan: Plan) {
    this.#sample = tuningSample(training, plan.tuningRows);
    this.#plan = plan;
    this.#preparations = preparations;
    const [scaler] = preparations.now([new BlockScaler()]).steps as BlockScaler[];
    const blocks = scaler.scaleBlocks(takeDataRows(preparations.X, this.#sample.rows) as Data);
    const importances = blocks.length > 1 && blocks.length <= MOST_TUNED_BLOCKS ? this.#weigh(blocks) : [];
    this.importances = importances.every((each) => each === 1) ? undefined : importances;
  }

  /** The candidates that are worth a fit on all rows, each with its tuned classifier. */
  tune(candidates: readonly RidgeCandidate[], seed: number): (RidgeCandidate & { ridge: RidgeClassifier })[] {
    const { landmarks, isDual, kernels } = this.#plan;
    const seen: Float64Array[] = [];
    const affordable = candidates.filter(({ kernel }) => kernels > 0 || kernel === 'linear');
    const tuned = affordable.flatMap((candidate, i) => {
      reportShare((SHARE_OF_TUNING * (i + 1)) / (affordable.length + 1));
      const { scaler, kernel } = candidate;
      const X = takeRows(this.#preparations.now([scaler]).output as Matrix, this.#sample.rows);
      const { compared, rate } = compare(X, kernel);
      const profile = profileOf(compared);
      if (seen.some((earlier) => innerProduct(earlier, profile) > MOST_CORRELATION)) return [];
      seen.push(profile);
      const { loss, ...settings } = this.#search(GAMMAS[kernel], (gamma) =>
        kernel === 'linear' ? compared : decay(compared, gamma * rate),
      );
      const ridge = new RidgeClassifier({ kernel, ...settings, landmarks, dual: isDual, seed });
      return { ...candidate, ridge, loss, hasKernel: kernel !== 'linear' || isDual };
    });
    const unaffordable = tuned
      .filter(({ hasKernel }) => hasKernel)
      .sort((a, b) => a.loss - b.loss)
      .slice(kernels);
    return tuned.filter((each) => !unaffordable.includes(each));
  }

  #search(
    gammas: number[],
    kernelAt: (gamma: number) => DenseMatrix,
  ): { gamma: number; ridge: number; loss: number } {
    const problemAt = remembered((gamma: number) => this.#pose(kernelAt(gamma)));
    const lossAt = remembered((gamma: number, penalty: number) => this.#lossOf(problemAt(gamma), penalty));
    // A few rows may show no use in the scores by chance, which must not shrink them to nothing.
    const isFew = trustIn(this.#sample.rows.length) < 1;
    const penalties = PENALTIES.filter((penalty) => !isFew || penalty <= FIRST.penalty);
    const firstPenalty = descend(penalties, FIRST.penalty, (penalty) => lossAt(gammas[0], penalty));
    const gamma = descend(gammas, gammas[0], (each) => lossAt(each, firstPenalty));
    const penalty = descend(penalties, firstPenalty, (each) => lossAt(gamma, each));
    return { gamma, ridge: penalty * problemAt(gamma).scale, loss: lossAt(gamma, penalty) };
  }

  #weigh(blocks: readonly Matrix[]): number[] {
    const parts = blocks.map((block) => compare(block, 'rbf'));
    const lossAt = remembered((...importances: number[]) => {
      const weights = importances.map((importance, i) => (importance / sum(importances)) * parts[i].rate);
      const distances = weightedSum(weights, (i) => parts[i].compared);
      return this.#lossOf(this.#pose(decay(distances, FIRST.gamma)), FIRST.penalty);
    });
    const importances = blocks.map(() => 1);
    for (const block of blocks.keys()) {
      const lossWith = (importance: number): number => lossAt(...importances.with(block, importance));
      const best = descend(BLOCK_IMPORTANCES, 1, lossWith);
      if (lossWith(best) < lossWith(1) - LEAST_BLOCK_GAIN) importances[block] = best;
    }
    return importances;
  }

  #pose(kernel: DenseMatrix): RidgeProblem {
    return kernelRidge(kernel, { ...this.#sample.outputs, heldOutRows: kernel.rows });
  }

  /** The log loss once calibrated. Squared error would punish scores that are shrunken but in the right order. */
  #lossOf(problem: RidgeProblem, penalty: number): number {
    const heldOut = problem.solve(penalty * problem.scale)?.heldOut;
    if (!heldOut?.data.every(Number.isFinite)) return Infinity;
    const cells = heldOutCells(this.#sample.outputs, heldOut, TUNING_CELLS);
    const evidence = [{ values: valuesAt(cells, heldOut), share: 1 }, ...rowEvidence(cells, heldOut)];
    const { weights, loss } = fitStack(cells, evidence, { start: this.#lastCalibration });
    this.#lastCalibration = weights;
    return loss;
  }
}
