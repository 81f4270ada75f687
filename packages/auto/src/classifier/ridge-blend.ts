// Ridge regression on the labels in a few spaces, and the blend of those fits.
import { heldOutCells, isValidLinearFit, rowEvidence, valuesAt } from '@ortholearn/classifiers';
import { isNumberList, reportShare } from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  copyMatrix,
  isMatrix,
  joinRows,
  rowRange,
  sum,
  takeRows,
  toSparse,
  totalVariance,
} from '@ortholearn/linalg';
import {
  type LinearFit,
  type RidgeFit,
  type RidgeProblem,
  featureRidge,
  fitStack,
  iterativeRidge,
  kernelRidge,
  landmarkRidge,
  linearScores,
} from '@ortholearn/solvers';
import { BlockRows, type Comparison } from './block-rows.ts';
import { type Block, widthOf } from './blocks.ts';
import { foldsOf } from './plan.ts';
import { type KernelSettings, type RidgeTuner, kernelFrom, weightedSum } from './ridge-tuning.ts';
import type { Training } from './training.ts';

export const RIDGE_MEMBERS = {
  linear: 'products',
  'rbf-unscaled': 'given',
  rbf: 'scaled',
  laplacian: 'ranks',
} as const;
export type RidgeName = keyof typeof RIDGE_MEMBERS;

interface RidgeMember extends LinearFit, KernelSettings {
  /** Whether the weights are over the scaled columns, and not over the landmarks. */
  isOverColumns: boolean;
  /** Its part in the blend. */
  weight: number;
}

export interface RidgeBlend {
  /** The landmarks' columns, block by block. */
  landmarks: Matrix[];
  members: RidgeMember[];
}

export interface FittedBlend {
  blend: RidgeBlend;
  heldOut: DenseMatrix;
  /** Every member that was tried, those left out of the blend too. */
  tried: { name: RidgeName; weight: number; score: number }[];
}

/** A member with a smaller part is not worth its time at prediction. */
const LEAST_WEIGHT = 0.03;
const ITERATIONS = { tolerance: 1e-3, maxIter: 50 };

function kernelValues(settings: KernelSettings, rows: BlockRows, landmarks: BlockRows): DenseMatrix {
  const compared = weightedSum(settings.blockWeights, (block) =>
    rows.compare(settings.comparison, block, landmarks),
  );
  return kernelFrom(compared, settings);
}

function crossValidatedProblem(X: Matrix, { labels, plan }: Training): RidgeProblem {
  return {
    scale: totalVariance(X) || 1,
    solve(penalty) {
      const parts = foldsOf(plan, X.rows).map(({ train, start, end }) =>
        linearScores(
          rowRange(X, start, end),
          iterativeRidge(takeRows(X, train), takeRows(labels, train), penalty, ITERATIONS),
        ),
      );
      return { ...iterativeRidge(X, labels, penalty, ITERATIONS), heldOut: joinRows(parts) as DenseMatrix };
    },
  };
}

function fitMember(
  training: Training,
  landmarks: BlockRows,
  settings: KernelSettings,
  isOverColumns: boolean,
): RidgeFit | undefined {
  const { rows, labels, plan } = training;
  const targets = { labels, heldOutRows: plan.heldOutRows };
  let problem: RidgeProblem;
  if (isOverColumns) {
    const X = rows.joined(settings.blockWeights);
    problem = plan.linear === 'columns' ? featureRidge(X, targets) : crossValidatedProblem(X, training);
  } else {
    const among = kernelValues(settings, landmarks, landmarks);
    const toLandmarks = (start: number, end: number): DenseMatrix =>
      kernelValues(settings, rows.range(start, end), landmarks);
    problem = landmarks === rows ? kernelRidge(among, targets) : landmarkRidge(toLandmarks, among, targets);
  }
  // Rounding, above all float32's on tensors, can swamp a small penalty.
  return (
    problem.solve(settings.penalty * problem.scale) ??
    problem.solve(Math.max(1, 10 * settings.penalty) * problem.scale)
  );
}

/** Parts that sum to 1, by the log loss of the held-out scores. */
function blendWeights(training: Training, heldOuts: readonly DenseMatrix[]): number[] {
  const mean = weightedSum(
    heldOuts.map(() => 1 / heldOuts.length),
    (member) => heldOuts[member],
  );
  const cells = heldOutCells(training, mean);
  const evidence = heldOuts.map((heldOut) => ({ values: valuesAt(cells, heldOut), share: 1 }));
  const weights = Array.from(
    fitStack(cells, [...evidence, ...rowEvidence(cells, mean)]).weights.subarray(0, heldOuts.length),
  );
  const kept = weights.map((weight) =>
    sum(weights) === 0 ? 1 : weight >= LEAST_WEIGHT * sum(weights) ? weight : 0,
  );
  return kept.map((weight) => weight / sum(kept));
}

export function fitRidgeBlend(
  training: Training,
  tuner: RidgeTuner,
  scoreOf: (heldOut: DenseMatrix) => number,
): FittedBlend {
  const { rows, plan } = training;
  const landmarks = rows.range(0, plan.landmarks);
  const shareOfTuning = Math.max(0.15, plan.tuningRows / (plan.tuningRows + rows.count));
  const tuned = (Object.entries(RIDGE_MEMBERS) as [RidgeName, Comparison][]).flatMap(
    ([name, comparison], i, all) => {
      const result = tuner.tune(comparison);
      reportShare((shareOfTuning * (i + 1)) / all.length);
      return result
        ? { ...result, name, isOverColumns: comparison === 'products' && plan.linear !== 'kernel' }
        : [];
    },
  );
  const kernels = tuned.filter(({ isOverColumns }) => !isOverColumns).sort((a, b) => a.loss - b.loss);
  const unaffordable = kernels.slice(plan.kernels);
  const affordable = tuned.filter((candidate) => !unaffordable.includes(candidate));
  const fits = affordable.flatMap(({ name, settings, isOverColumns }, i) => {
    const fit = fitMember(training, landmarks, settings, isOverColumns);
    reportShare(shareOfTuning + ((1 - shareOfTuning) * (i + 1)) / affordable.length);
    if (!fit) return [];
    return {
      name,
      heldOut: fit.heldOut,
      member: { ...settings, isOverColumns, weights: fit.weights, intercepts: fit.intercepts },
    };
  });
  const weights = blendWeights(
    training,
    fits.map(({ heldOut }) => heldOut),
  );
  const members = fits
    .map(({ member }, i) => ({ ...member, weight: weights[i] }))
    .filter(({ weight }) => weight > 0);
  const needsLandmarks = members.some(({ isOverColumns }) => !isOverColumns);
  return {
    blend: {
      members,
      // Where no member needs training rows, a row of zeros holds their place.
      landmarks: landmarks.matrices.map((rows) =>
        needsLandmarks ? copyMatrix(rows) : toSparse(new DenseMatrix(1, rows.columns)),
      ),
    },
    heldOut: weightedSum(weights, (member) => fits[member].heldOut),
    tried: fits.map(({ name, heldOut }, i) => ({ name, weight: weights[i], score: scoreOf(heldOut) })),
  };
}

/** The landmarks in the members' forms are derived, so they are kept beside the model and not in it. */
const preparedLandmarks = new WeakMap<RidgeBlend, BlockRows>();

export function blendScores(blend: RidgeBlend, rows: BlockRows): DenseMatrix {
  const landmarks = preparedLandmarks.get(blend) ?? new BlockRows(rows.blocks, blend.landmarks);
  preparedLandmarks.set(blend, landmarks);
  return weightedSum(
    blend.members.map(({ weight }) => weight),
    (i) => {
      const member = blend.members[i];
      return linearScores(
        member.isOverColumns ? rows.joined(member.blockWeights) : kernelValues(member, rows, landmarks),
        member,
      );
    },
  );
}

export function isValidBlend(
  { landmarks, members }: RidgeBlend,
  blocks: readonly Block[],
  outputs: number,
): boolean {
  const isValidMember = (member: RidgeMember): boolean =>
    Object.values(RIDGE_MEMBERS).includes(member.comparison) &&
    isNumberList([member.gamma, member.weight, ...member.blockWeights]) &&
    member.blockWeights.length === blocks.length &&
    isValidLinearFit(member, member.isOverColumns ? sum(blocks.map(widthOf)) : landmarks[0].rows, outputs);
  return (
    blocks.every(
      (block, i) =>
        isMatrix(landmarks[i]) &&
        landmarks[i].columns === widthOf(block) &&
        landmarks[i].rows === landmarks[0].rows,
    ) &&
    members.length > 0 &&
    members.every(isValidMember)
  );
}
