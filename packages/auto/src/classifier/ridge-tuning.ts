// Settles the blocks' weights, and each ridge member's width and penalty, by leave-one-out scores on a sample.
import { type Outputs, descend, heldOutCells, rowEvidence, trustIn, valuesAt } from '@ortholearn/classifiers';
import {
  type DenseMatrix,
  blendInto,
  decay,
  innerProduct,
  scale,
  storedCounts,
  sum,
  takeColumns,
  takeRows,
  toSparse,
  trace,
} from '@ortholearn/linalg';
import { fitStack, kernelRidge } from '@ortholearn/solvers';
import type { BlockRows, Comparison } from './block-rows.ts';
import type { Training } from './training.ts';

export interface KernelSettings {
  comparison: Comparison;
  /** What each block's products or distances are multiplied by before they are added. */
  blockWeights: number[];
  gamma: number;
  /** As a multiple of the ridge problem's scale. */
  penalty: number;
}

const PENALTIES = [0.001, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30];
const GAMMAS: Record<Comparison, number[]> = {
  products: [1],
  scaled: [0.5, 2, 8, 32],
  given: [0.5, 2, 8, 32],
  ranks: [0.5, 1.5, 4.5, 13.5],
};
const FIRST = { gamma: 0.5, penalty: 0.3 };
const BLOCK_IMPORTANCES = [1 / 64, 1 / 16, 1 / 4, 1, 4];
/** With more blocks than this, none can do much harm, and all count alike. */
const MOST_TUNED_BLOCKS = 12;
/** A block's weight changes only for a gain in log likelihood that chance would rarely give. */
const LEAST_BLOCK_GAIN = 2;
/** Distances that correlate more than this give members that make the same mistakes. */
const MOST_CORRELATION = 0.98;
const PROFILE_ROWS = 50;
const MOST_TUNING_OUTPUTS = 100;
const ROWS_PER_CLASS = 15;
const TUNING_CELLS = 4000;

/** The commonest outputs, and for classes only their rows: a sample of many classes would hold one row of each. */
function tuningSample({ rows, labels, isClasses, plan }: Training): Outputs & { rows: BlockRows } {
  const counts = storedCounts(labels);
  const byCount = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  let [size, covered] = [0, 0];
  const isEnough = (): boolean =>
    isClasses
      ? covered >= plan.tuningRows && size >= plan.tuningRows / ROWS_PER_CLASS
      : size >= MOST_TUNING_OUTPUTS;
  while (size < byCount.length && !isEnough()) covered += counts[byCount[size++]];
  const kept = toSparse(takeColumns(labels, byCount.slice(0, size)));
  const chosen = Array.from({ length: labels.rows }, (_, row) => row)
    .filter((row) => !isClasses || kept.rowStarts[row + 1] > kept.rowStarts[row])
    .slice(0, plan.tuningRows);
  return { rows: rows.take(chosen), labels: takeRows(kept, chosen), isClasses };
}

/** Σ weight × part. A block of weight 0 is not computed, unless all are. */
export function weightedSum(weights: readonly number[], partOf: (block: number) => DenseMatrix): DenseMatrix {
  const first = Math.max(
    0,
    weights.findIndex((weight) => weight > 0),
  );
  return weights.reduce(
    (total, weight, block) =>
      block > first && weight > 0 ? blendInto(total, 1, weight, partOf(block)) : total,
    scale(partOf(first), weights[first]),
  );
}

export const kernelFrom = (
  compared: DenseMatrix,
  { comparison, gamma }: Pick<KernelSettings, 'comparison' | 'gamma'>,
): DenseMatrix => (comparison === 'products' ? compared : decay(compared, gamma));

/** The mean distance between rows. For products, the mean squared distance that they imply. */
function meanDistance(comparison: Comparison, compared: DenseMatrix): number {
  const mean = sum(compared.data) / compared.data.length;
  if (comparison !== 'products') return mean;
  const ofLengths = trace(compared) / compared.rows;
  return ofLengths - mean > 1e-9 * ofLengths ? 2 * (ofLengths - mean) : 0;
}

/** Weights under which each block counts by its importance, and the mean distance is 1. */
function blockWeightsOf(importances: readonly number[], distances: readonly number[]): number[] {
  const total = sum(importances.filter((_, block) => distances[block] > 1e-12));
  return importances.map((importance, block) =>
    distances[block] > 1e-12 ? importance / total / distances[block] : 0,
  );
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

function remembered<A extends number[], R>(compute: (...values: A) => R): (...values: A) => R {
  const known = new Map<string, R>();
  return (...values) => {
    if (!known.has(values.join())) known.set(values.join(), compute(...values));
    return known.get(values.join()) as R;
  };
}

export class RidgeTuner {
  readonly #sample: Outputs & { rows: BlockRows };
  readonly #importances: number[];
  /** The distances of the members tuned so far, to tell one that would only repeat another. */
  readonly #seen: Float64Array[] = [];
  #lastCalibration: Float64Array | undefined;

  constructor(training: Training) {
    this.#sample = tuningSample(training);
    this.#importances = training.rows.blocks.map(() => 1);
    if (this.#importances.length > 1 && this.#importances.length <= MOST_TUNED_BLOCKS) this.#weighBlocks();
  }

  /** Undefined if an earlier member compares rows in nearly the same way. */
  tune(comparison: Comparison): { settings: KernelSettings; loss: number } | undefined {
    const { compared, blockWeights } = this.#compare(comparison);
    const profile = profileOf(compared);
    if (this.#seen.some((earlier) => innerProduct(earlier, profile) > MOST_CORRELATION)) return undefined;
    this.#seen.push(profile);

    const kernelAt = remembered((gamma: number) => kernelFrom(compared, { comparison, gamma }));
    const lossAt = remembered((gamma: number, penalty: number) => this.#lossOf(kernelAt(gamma), penalty));
    // A few rows may show no use in the scores by chance, which must not shrink them to nothing.
    const isFew = trustIn(this.#sample.labels.rows) < 1;
    const penalties = PENALTIES.filter((penalty) => !isFew || penalty <= FIRST.penalty);
    const [firstGamma] = GAMMAS[comparison];
    const firstPenalty = descend(penalties, FIRST.penalty, (penalty) => lossAt(firstGamma, penalty));
    const gamma = descend(GAMMAS[comparison], firstGamma, (each) => lossAt(each, firstPenalty));
    const penalty = descend(penalties, firstPenalty, (each) => lossAt(gamma, each));
    return { settings: { comparison, blockWeights, gamma, penalty }, loss: lossAt(gamma, penalty) };
  }

  /** The blocks' weights for inner products of the scaled rows. */
  productWeights(): number[] {
    return this.#importances.length > 1 ? this.#compare('products').blockWeights : [1];
  }

  #compare(comparison: Comparison): { compared: DenseMatrix; blockWeights: number[] } {
    const { rows } = this.#sample;
    const compute = (block: number): DenseMatrix => rows.compare(comparison, block, rows);
    const partOf = rows.blocks.length <= MOST_TUNED_BLOCKS ? remembered(compute) : compute;
    const distances = rows.blocks.map((_, block) => meanDistance(comparison, partOf(block)));
    const blockWeights = blockWeightsOf(this.#importances, distances);
    return { compared: weightedSum(blockWeights, partOf), blockWeights };
  }

  #weighBlocks(): void {
    const { rows } = this.#sample;
    const parts = rows.blocks.map((_, block) => rows.compare('scaled', block, rows));
    const distances = parts.map((part) => meanDistance('scaled', part));
    const lossAt = remembered((...importances: number[]) => {
      const compared = weightedSum(blockWeightsOf(importances, distances), (block) => parts[block]);
      return this.#lossOf(decay(compared, FIRST.gamma), FIRST.penalty);
    });
    for (const block of parts.keys()) {
      const lossWith = (importance: number): number =>
        lossAt(...this.#importances.map((each, i) => (i === block ? importance : each)));
      const best = descend(BLOCK_IMPORTANCES, 1, lossWith);
      if (lossWith(best) < lossWith(1) - LEAST_BLOCK_GAIN) this.#importances[block] = best;
    }
  }

  /** The log loss once calibrated. Squared error would punish scores that are shrunken but in the right order. */
  #lossOf(kernel: DenseMatrix, penalty: number): number {
    const { labels } = this.#sample;
    const problem = kernelRidge(kernel, { labels, heldOutRows: labels.rows });
    const heldOut = problem.solve(penalty * problem.scale)?.heldOut;
    if (!heldOut) return Infinity;
    const cells = heldOutCells(this.#sample, heldOut, TUNING_CELLS);
    const evidence = [{ values: valuesAt(cells, heldOut), share: 1 }, ...rowEvidence(cells, heldOut)];
    const { weights, loss } = fitStack(cells, evidence, { start: this.#lastCalibration });
    this.#lastCalibration = weights;
    return loss;
  }
}
