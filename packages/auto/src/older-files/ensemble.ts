// The members of an AutoClassifier of version 0.2, applied to new rows exactly as that version applied them.
import {
  CALIBRATION_TERMS,
  type Calibration,
  type Forest,
  forestScores,
  isValidForest,
  isValidLinearFit,
} from '@ortholearn/classifiers';
import { type Data, isNumberList, isVector, matricesOf } from '@ortholearn/core';
import { type DenseMatrix, type Matrix, decay, isMatrix, sum } from '@ortholearn/linalg';
import { type LinearFit, linearScores } from '@ortholearn/solvers';
import { type Embedding, isValidEmbedding, project } from '../recipe/occa-embedding.ts';
import {
  type VoteModel,
  type Voters,
  areValidVoters,
  isValidVoteModel,
  pointsOf,
  votesOf,
} from '../recipe/vote.ts';
import { weightedSum } from '../stacking/blend.ts';
import { type MemberResult, logitsFrom } from '../stacking/stack.ts';
import { BlockRows, COMPARISONS, type Comparison } from './block-rows.ts';
import { type Block, isValidBlock, widthOf } from './blocks.ts';

interface RidgeMember extends LinearFit {
  comparison: Comparison;
  /** What each block's products or distances are multiplied by before they are added. */
  blockWeights: number[];
  gamma: number;
  /** Whether the weights are over the scaled columns, and not over the landmarks. */
  isOverColumns: boolean;
  /** Its part in the blend. */
  weight: number;
}

/** A member's scores in the logits. A vote has one for each size k of neighbourhood. */
interface Term {
  member: 'score-vote' | 'occa' | 'forest';
  k: number;
  isLog: boolean;
  weight: number;
}

export interface Ensemble {
  blocks: readonly Block[];
  /** The landmarks' columns are given block by block. */
  blend: { landmarks: Matrix[]; members: RidgeMember[] };
  embedding: Embedding & { blockWeights: number[] };
  calibration: Calibration;
  offsets: Float64Array;
  terms: Term[];
  /** Each of these is absent unless a term needs it. */
  scoreVoters: VoteModel | undefined;
  occaVoters: Voters | undefined;
  forest: Forest | undefined;
  members: MemberResult[];
}

/** The landmarks in the members' forms are derived, so they are kept beside the model and not in it. */
const preparedLandmarks = new WeakMap<object, BlockRows>();

function blendScores({ blend }: Ensemble, rows: BlockRows): DenseMatrix {
  const landmarks = preparedLandmarks.get(blend) ?? new BlockRows(rows.blocks, blend.landmarks);
  preparedLandmarks.set(blend, landmarks);
  const featuresOf = ({ isOverColumns, blockWeights, comparison, gamma }: RidgeMember): Matrix => {
    if (isOverColumns) return rows.joined(blockWeights);
    const compared = weightedSum(blockWeights, (block) => rows.compare(comparison, block, landmarks));
    return comparison === 'products' ? compared : decay(compared, gamma);
  };
  return weightedSum(
    blend.members.map(({ weight }) => weight),
    (i) => linearScores(featuresOf(blend.members[i]), blend.members[i]),
  );
}

const embedRows = ({ embedding }: Ensemble, rows: BlockRows): DenseMatrix =>
  project(embedding, rows.joined(embedding.blockWeights));

export const embed = (ensemble: Ensemble, X: Data): DenseMatrix =>
  embedRows(ensemble, BlockRows.of(ensemble.blocks, matricesOf(X)));

export function ensembleLogits(ensemble: Ensemble, X: Data): DenseMatrix {
  const { scoreVoters, occaVoters, forest } = ensemble;
  const rows = BlockRows.of(ensemble.blocks, matricesOf(X));
  const blended = blendScores(ensemble, rows);
  const scoresOf = (member: Term['member']): ((k: number) => DenseMatrix) => {
    if (member === 'occa') return votesOf(occaVoters as Voters, embedRows(ensemble, rows));
    if (member === 'score-vote')
      return votesOf(scoreVoters as VoteModel, pointsOf(scoreVoters as VoteModel, blended));
    const scores = forestScores(forest as Forest, rows.forTrees());
    return () => scores;
  };
  const members = Array.from(new Set(ensemble.terms.map(({ member }) => member)), (name) => {
    const [terms, scoresAt] = [ensemble.terms.filter(({ member }) => member === name), scoresOf(name)];
    return {
      terms: terms.map((term, output) => ({ ...term, output })),
      scores: terms.map(
        ({ k }) =>
          () =>
            scoresAt(k),
      ),
    };
  });
  return logitsFrom(ensemble, blended, members);
}

export function isValidEnsemble(ensemble: Ensemble, widths: readonly number[], outputs: number): boolean {
  const { blocks, blend, embedding, calibration, offsets, terms, scoreVoters, occaVoters, forest } = ensemble;
  const { landmarks, members } = blend;
  const width = sum(blocks.map(widthOf));
  const areBlockWeights = (weights: number[]): boolean =>
    isNumberList(weights) && weights.length === blocks.length;
  const isValidMember = (member: RidgeMember): boolean =>
    COMPARISONS.includes(member.comparison) &&
    isNumberList([member.gamma, member.weight]) &&
    areBlockWeights(member.blockWeights) &&
    isValidLinearFit(member, member.isOverColumns ? width : landmarks[0].rows, outputs);
  const isValidTerm = ({ member, k, weight }: Term): boolean => {
    const voters = member === 'occa' ? occaVoters : scoreVoters;
    return (
      Number.isFinite(weight) &&
      (member === 'forest' ? !!forest : !!voters && Number.isInteger(k) && k > 0 && k <= voters.points.rows)
    );
  };
  return (
    blocks.every(
      (block, i) =>
        isValidBlock(block, widths) &&
        isMatrix(landmarks[i]) &&
        landmarks[i].columns === widthOf(block) &&
        landmarks[i].rows === landmarks[0].rows,
    ) &&
    members.length > 0 &&
    members.every(isValidMember) &&
    areBlockWeights(embedding.blockWeights) &&
    isValidEmbedding(embedding, width) &&
    isVector(calibration, CALIBRATION_TERMS) &&
    isVector(offsets, outputs) &&
    terms.every(isValidTerm) &&
    (!scoreVoters || isValidVoteModel(scoreVoters, outputs, outputs)) &&
    (!occaVoters || areValidVoters(occaVoters, embedding.weights.columns, outputs)) &&
    (!forest || isValidForest(forest, width, outputs))
  );
}
