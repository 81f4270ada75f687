// One booster: rounds of trees on a fold's training rows, until the loss of its held-out rows stops falling.
import type { HelperTask } from '@ortholearn/linalg';
import type { Bins } from './bins.ts';
import { TreeGrower, type TreeSettings } from './grow-tree.ts';
import { quickRandom } from './quick-random.ts';
import { paddedRows, withWorkspace } from './workspace.ts';

export interface BoosterSettings extends TreeSettings {
  mostRounds: number;
  /** It stops after this many rounds without a gain, and drops the last trees. With Infinity it keeps every round. */
  patience: number;
}

/** A booster's rows, and the room for what it learns, which a helper thread shares with the caller. */
export interface Booster {
  train: Int32Array;
  test: Int32Array;
  seed: number;
  /** Each output's score before any tree. */
  baseScores: Float64Array;
  /** For each tree, round by round and output by output. It is 0 after the last that is kept. */
  leafCounts: Int32Array;
  /** The trees' `splits` and `values`, end to end. */
  splits: Int32Array;
  values: Float32Array;
  /** The test rows' scores, as rows × outputs. */
  testScores: Float32Array;
}

export interface BoostingJob {
  bins: Bins;
  /** The scores of a row: one for two classes, and otherwise one for each class or label. */
  outputs: number;
  isExclusive: boolean;
  /** Where the truth is 1, as output × padded rows + row. With exclusive outputs, there is one for each row in turn. */
  positives: Int32Array;
  weights: Float32Array;
  settings: BoosterSettings;
  boosters: Booster[];
}

/** The held-out loss must fall by this share of itself, and of its start, to count as a gain. */
const [LEAST_GAIN, LEAST_GAIN_OF_START] = [1e-3, 1e-4];

/** A mean of boosters overfits later than one does, so each keeps this many times its best number of rounds. */
const PAST_BEST = 1.25;

/** The log loss, from the residuals: probability − truth. */
function lossOf(
  { outputs, isExclusive, positives, weights }: BoostingJob,
  residuals: Float32Array,
  rows: Int32Array,
): number {
  const height = residuals.length / outputs;
  let loss = 0;
  for (let output = 0; output < (isExclusive ? 1 : outputs); output++) {
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const residual = residuals[isExclusive ? positives[row] : output * height + row];
      loss -= weights[row] * Math.log(1 + 1e-7 - Math.abs(residual));
    }
  }
  return loss;
}

function boost(job: BoostingJob, booster: Booster): void {
  const { bins, outputs, isExclusive, positives, weights, settings } = job;
  const { train, test, baseScores, leafCounts, splits, values, testScores } = booster;
  const height = paddedRows(bins.rows);
  withWorkspace(bins, outputs, settings.maxLeaves, (space) => {
    const { kernels, buffer, at, vectorBytes } = space;
    const [scores, residuals] = [at.scores, at.residuals].map(
      (start) => new Float32Array(buffer, start, outputs * height),
    );
    const ownWeights = new Float32Array(buffer, at.weights, height);
    for (const row of train) ownWeights[row] = weights[row];
    baseScores.forEach((score, output) => scores.fill(score, output * height, (output + 1) * height));
    const grower = new TreeGrower(space, bins, settings, train.length, quickRandom(booster.seed));

    const stops = settings.patience < Infinity;
    let [trees, leaves, keptTrees, bestRound, lastGain] = [0, 0, 0, 0, 0];
    let [firstLoss, leastLoss, lossToBeat] = [0, Infinity, Infinity];
    for (let round = 0; ; round++) {
      if (isExclusive) kernels.softmax(vectorBytes, outputs, at.scores, at.residuals);
      else kernels.softmax(outputs * vectorBytes, 1, at.scores, at.residuals);
      subtractTruth(residuals, positives);

      const loss = stops ? lossOf(job, residuals, test) : 0;
      firstLoss ||= loss;
      if (loss < leastLoss) [leastLoss, bestRound] = [loss, round];
      if (stops ? round <= PAST_BEST * bestRound : round === settings.mostRounds) {
        keptTrees = trees;
        copyRows(scores, test, outputs, testScores);
      }
      if (loss < lossToBeat)
        [lossToBeat, lastGain] = [loss * (1 - LEAST_GAIN) - firstLoss * LEAST_GAIN_OF_START, round];
      if (round === settings.mostRounds || round - lastGain >= settings.patience) break;

      for (let output = 0; output < outputs; output++) {
        const tree = grower.grow(output);
        splits.set(tree.splits, 3 * (leaves - trees));
        values.set(tree.values, leaves);
        leaves += leafCounts[trees++] = tree.values.length;
      }
    }
    leafCounts.fill(0, keptTrees, trees);
  });
}

function subtractTruth(probabilities: Float32Array, positives: Int32Array): void {
  for (let i = 0; i < positives.length; i++) probabilities[positives[i]] -= 1;
}

function copyRows(scores: Float32Array, rows: Int32Array, outputs: number, to: Float32Array): void {
  const height = scores.length / outputs;
  for (let output = 0; output < outputs; output++)
    for (let i = 0; i < rows.length; i++) to[i * outputs + output] = scores[output * height + rows[i]];
}

/** Each booster is a part of the job. */
export const runBoosters: HelperTask<BoostingJob> = (job) => (part) => boost(job, job.boosters[part]);
