// AutoClassifier's recipe: the members that suit the data's shape and kinds.
import { ExtraTreesClassifier, type Training } from '@ortholearn/classifiers';
import { type Data, Pipeline, type Step, matricesOf } from '@ortholearn/core';
import type { Member } from '../stacking/stack.ts';
import type { Preparations } from '../stacking/preparations.ts';
import { BlockScaler, type BlockScalerOptions } from './block-scaler.ts';
import { suitsRanks } from './column-blocks.ts';
import { OccaEmbedding } from './occa-embedding.ts';
import type { Plan } from './plan.ts';
import { type RidgeCandidate, RidgeTuner } from './ridge-tuning.ts';
import { Vote, voteSizesFor } from './vote.ts';

/** The members that `exclude` may name. */
export const OPTIONAL_MEMBERS = ['score-vote', 'occa', 'forest'] as const;
export const MEMBER_NAMES = ['linear', 'rbf-unscaled', 'rbf', 'laplacian', ...OPTIONAL_MEMBERS];

/** Fewer scores than this have no pattern that the calibration does not see. */
const LEAST_VOTE_OUTPUTS = 4;

const inTurn = (...steps: Step[]): Pipeline =>
  new Pipeline(steps.map((step, i) => [`step${i}`, step] as const));

export interface Recipe {
  members: Member[];
  /** The steps that give the OCCA embedding. */
  embedding: Step[];
}

export function recipeFor(training: Training, plan: Plan, preparations: Preparations, seed: number): Recipe {
  const tuner = new RidgeTuner(training, plan, preparations);
  const scaler = (options?: Partial<BlockScalerOptions>): BlockScaler =>
    new BlockScaler({ importances: tuner.importances, ...options });
  const ridges: RidgeCandidate[] = [
    { name: 'linear', scaler: scaler(), kernel: 'linear' },
    { name: 'rbf-unscaled', scaler: scaler({ measurements: 'centred', terms: 'given' }), kernel: 'rbf' },
    { name: 'rbf', scaler: scaler(), kernel: 'rbf' },
  ];
  if (suitsRanks(matricesOf(preparations.X as Data)))
    ridges.push({ name: 'laplacian', scaler: scaler({ measurements: 'ranks' }), kernel: 'laplacian' });
  const embedding = [scaler(), new OccaEmbedding({ seed })];
  const vote = new Vote({ sizes: voteSizesFor(training.heldOutRows), seed });
  const trees = new ExtraTreesClassifier({ nTrees: 'auto', ...plan.forest, seed });

  const members: Member[] = [
    ...tuner
      .tune(ridges, seed)
      .map(({ name, scaler: first, ridge }) => ({ name, classifier: inTurn(first, ridge) })),
    // Least squares lets labels mask each other, and knows nothing of which go together. The pattern of a row's scores shows both.
    ...(training.labels.columns >= LEAST_VOTE_OUTPUTS
      ? [{ name: 'score-vote', classifier: vote, share: 0.15, readsBlend: true }]
      : []),
    { name: 'occa', classifier: inTurn(...embedding, vote), share: 0.1 },
    { name: 'forest', classifier: inTurn(scaler({ terms: 'given' }), trees), share: 0.35 },
  ];
  return { members, embedding };
}
