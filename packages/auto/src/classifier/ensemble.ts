// AutoClassifier's recipe from end to end: fits the members, weighs them, and applies them to new rows.
import {
  CALIBRATION_TERMS,
  type Calibration,
  type Outputs,
  calibratedLogits,
  heldOutCells,
  logScore,
  valuesAt,
} from '@ortholearn/classifiers';
import { inStage, isVector, reportShare } from '@ortholearn/core';
import { type DenseMatrix, rowRange, subtractFromRows, sum } from '@ortholearn/linalg';
import { accuracy, averagePrecision, rocAuc } from '@ortholearn/metrics';
import type { BlockRows } from './block-rows.ts';
import { type Block, isValidBlock, widthOf } from './blocks.ts';
import { likeliestColumns } from './decision-rule.ts';
import { type Forest, fitForest, forestScores, isValidForest } from './forest.ts';
import { type Embedding, embed, fitEmbedding, isValidEmbedding } from './occa-embedding.ts';
import { type RidgeBlend, type RidgeName, blendScores, fitRidgeBlend, isValidBlend } from './ridge-blend.ts';
import { RidgeTuner } from './ridge-tuning.ts';
import {
  LEAST_VOTE_OUTPUTS,
  type ScoreVoters,
  areValidScoreVoters,
  scorePoints,
  scoreVotersOf,
} from './score-vote.ts';
import { type Stack, Stacker } from './stack.ts';
import type { Training } from './training.ts';
import { type Voters, areValidVoters, neighbourCountsFor, votesOf } from './vote.ts';

/** The members beside the ridge blend, with their parts in the stack unless the data says otherwise. */
export const OPTIONAL_MEMBERS = { 'score-vote': 0.15, occa: 0.1, forest: 0.35 };
export type OptionalMember = keyof typeof OPTIONAL_MEMBERS;

export interface Member {
  name: RidgeName | OptionalMember;
  /** Its part in the prediction. The weights sum to 1, and a member of weight 0 is not kept. */
  weight: number;
  /** On training rows that it was not fitted on: accuracy for classes, average precision for labels, or ROC AUC if no row has labels to rank. */
  score: number;
}

/** A member's scores in the stack. A vote has one for each size k of neighbourhood. */
interface Term {
  member: OptionalMember;
  k: number;
  /** Whether the scores count by their logarithm. */
  isLog: boolean;
  weight: number;
}

export interface Ensemble {
  blocks: readonly Block[];
  blend: RidgeBlend;
  embedding: Embedding;
  calibration: Calibration;
  offsets: Float64Array;
  terms: Term[];
  /** Each of these is absent unless a term needs it. */
  scoreVoters: ScoreVoters | undefined;
  occaVoters: Voters | undefined;
  forest: Forest | undefined;
  members: Member[];
}

const FOREST_TERMS = [
  { k: 0, isLog: false },
  { k: 0, isLog: true },
];

type ScoresAt = (k: number) => DenseMatrix;

/** How well the scores of the first rows order them. Labels that never vary give nothing to measure, and 0.5. */
function heldOutScore({ labels: all, isClasses }: Outputs, scores: DenseMatrix): number {
  const labels = rowRange(all, 0, scores.rows);
  if (isClasses) return accuracy(labels.columnIndices, likeliestColumns(scores));
  const { rows, columns, rowStarts, nonZeros } = labels;
  if (rowStarts.some((start) => start % columns !== 0)) return averagePrecision(labels, scores);
  return nonZeros.length % (rows * columns) === 0 ? 0.5 : rocAuc(labels, scores, { average: 'micro' });
}

function logitsFrom(
  { calibration, offsets, terms }: Pick<Ensemble, 'calibration' | 'offsets' | 'terms'>,
  blended: DenseMatrix,
  scoresOf: (member: OptionalMember) => ScoresAt,
): DenseMatrix {
  const logits = subtractFromRows(
    calibratedLogits(calibration, blended),
    offsets.map((offset) => -offset),
  );
  for (const member of new Set(terms.map((term) => term.member))) {
    const scoresAt = scoresOf(member);
    for (const { k, isLog, weight } of terms.filter((term) => term.member === member)) {
      const { data } = scoresAt(k);
      for (let at = 0; at < data.length; at++)
        logits.data[at] += weight * (isLog ? logScore(data[at]) : data[at]);
    }
  }
  return logits;
}

/** Also gives the logits of the held-out rows. */
export function fitEnsemble(
  training: Training,
  excluded: readonly OptionalMember[],
): { ensemble: Ensemble; heldOut: DenseMatrix } {
  const { rows, labels, plan } = training;
  const scoreOf = (scores: DenseMatrix): number => heldOutScore(training, scores);
  const tuner = new RidgeTuner(training);
  const { blend, heldOut: blended, tried } = inStage(0, 0.6, () => fitRidgeBlend(training, tuner, scoreOf));
  const { embedding, heldOutVotes } = fitEmbedding(training, tuner.productWeights());
  reportShare(0.65);
  const hasVote = !excluded.includes('score-vote') && labels.columns >= LEAST_VOTE_OUTPUTS;
  const scoreVoters = hasVote ? scoreVotersOf(training, blended) : undefined;
  const trees = excluded.includes('forest') ? undefined : fitForest(training);
  reportShare(0.8);

  const ks = neighbourCountsFor(plan.heldOutRows);
  const sources = new Map<OptionalMember, ScoresAt>();
  if (scoreVoters) sources.set('score-vote', votesOf(scoreVoters, undefined, Math.max(...ks)));
  if (!excluded.includes('occa')) sources.set('occa', heldOutVotes(Math.max(...ks)));
  if (trees) sources.set('forest', () => trees.heldOut);
  reportShare(0.9);

  const cells = heldOutCells(training, blended);
  const candidates = [...sources].flatMap(([member, scoresAt]) =>
    (member === 'forest' ? FOREST_TERMS : ks.map((k) => ({ k, isLog: true }))).map((term, _, all) => {
      const scores = scoresAt(term.k);
      const values = valuesAt(cells, scores);
      const share = OPTIONAL_MEMBERS[member] / all.length;
      return {
        ...term,
        member,
        share,
        score: scoreOf(scores),
        values: term.isLog ? values.map(logScore) : values,
      };
    }),
  );
  const stacker = new Stacker(training, cells, blended, candidates);
  const stacked = (usesPrior: boolean): Stack & { terms: Term[]; heldOut: DenseMatrix } => {
    const stack = stacker.fit(usesPrior);
    const terms = candidates
      .map(({ member, k, isLog }, i) => ({ member, k, isLog, weight: stack.weights[i] }))
      .filter(({ weight }) => weight > 0);
    return {
      ...stack,
      terms,
      heldOut: logitsFrom({ ...stack, terms }, blended, (member) => sources.get(member) as ScoresAt),
    };
  };
  // The prior reorders a row's labels, so it counts only if the order is no worse for it.
  const [plain, withPrior] = [stacked(false), stacked(true)];
  const { calibration, offsets, terms, parts, heldOut } =
    scoreOf(withPrior.heldOut) >= scoreOf(plain.heldOut) ? withPrior : plain;

  const members = [
    ...tried.map((member) => ({ ...member, weight: member.weight * parts[0] })),
    ...[...sources.keys()].map((name) => ({
      name,
      weight: sum(candidates.map(({ member }, i) => (member === name ? parts[i + 1] : 0))),
      score: Math.max(...candidates.filter(({ member }) => member === name).map(({ score }) => score)),
    })),
  ];
  const isUsed = (name: OptionalMember): boolean => terms.some(({ member }) => member === name);
  const kept = {
    scoreVoters: isUsed('score-vote') ? scoreVoters : undefined,
    occaVoters: isUsed('occa') ? { points: embed(embedding, rows), labels } : undefined,
    forest: isUsed('forest') ? trees?.forest : undefined,
  };
  return {
    ensemble: { blocks: rows.blocks, blend, embedding, calibration, offsets, terms, ...kept, members },
    heldOut,
  };
}

export function ensembleLogits(ensemble: Ensemble, rows: BlockRows): DenseMatrix {
  const { blend, embedding, terms, scoreVoters, occaVoters, forest } = ensemble;
  const blended = blendScores(blend, rows);
  return logitsFrom(ensemble, blended, (member) => {
    const mostNeighbours = Math.max(...terms.map((term) => (term.member === member ? term.k : 0)));
    if (member === 'occa') return votesOf(occaVoters as Voters, embed(embedding, rows), mostNeighbours);
    if (member === 'forest') {
      const scores = forestScores(forest as Forest, rows.forTrees());
      return () => scores;
    }
    return votesOf(scoreVoters as Voters, scorePoints(scoreVoters as ScoreVoters, blended), mostNeighbours);
  });
}

export function isValidEnsemble(ensemble: Ensemble, widths: readonly number[], outputs: number): boolean {
  const { blocks, blend, embedding, calibration, offsets, terms, scoreVoters, occaVoters, forest } = ensemble;
  const width = sum(blocks.map(widthOf));
  const isValidTerm = ({ member, k, weight }: Term): boolean => {
    const voters = member === 'occa' ? occaVoters : scoreVoters;
    return (
      Number.isFinite(weight) &&
      (member === 'forest' ? !!forest : !!voters && Number.isInteger(k) && k > 0 && k <= voters.points.rows)
    );
  };
  return (
    blocks.every((block) => isValidBlock(block, widths)) &&
    isValidBlend(blend, blocks, outputs) &&
    isValidEmbedding(embedding, blocks.length, width) &&
    isVector(calibration, CALIBRATION_TERMS) &&
    isVector(offsets, outputs) &&
    terms.every(isValidTerm) &&
    (!scoreVoters || areValidScoreVoters(scoreVoters, outputs)) &&
    (!occaVoters || areValidVoters(occaVoters, embedding.weights.columns, outputs)) &&
    (!forest || isValidForest(forest, width, outputs))
  );
}
