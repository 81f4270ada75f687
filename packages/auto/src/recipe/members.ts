// AutoClassifier's recipe: the members that suit the data's shape and kinds.
import { ExtraTreesClassifier, GradientBoostingClassifier, LinearSVC } from '@ortholearn/classifiers';
import { type Data, Pipeline, type Step, isAllTerms, matricesOf } from '@ortholearn/core';
import { BlockScaler, type BlockScalerOptions } from './block-scaler.ts';
import { ClassMeans } from './class-means.ts';
import { suitsRanks, tableColumnsOf } from './column-blocks.ts';
import { NaiveBayes } from './naive-bayes.ts';
import { OccaEmbedding } from './occa-embedding.ts';
import type { Plan } from './plan.ts';
import { type RidgeCandidate, RidgeTuner } from './ridge-tuning.ts';
import { TableColumns } from './table-columns.ts';
import type { Candidate, Rows } from './trial.ts';
import { Vote } from './vote.ts';

/** The members that `exclude` may name. */
export const OPTIONAL_MEMBERS = ['score-vote', 'occa', 'forest'] as const;

/** Fewer scores than this have no pattern that the calibration does not see. */
const LEAST_PATTERN = 4;
/** Class means cost the square of the outputs for each row, and naive Bayes the terms times the classes for each fold. */
const MOST_OUTPUTS = { means: 300, bayes: 16 };
/** The stack judges a member by its held-out scores as they are, so the last digits gain it nothing. */
const SVM_TOLERANCE = 0.04;

export interface Recipe {
  /** `false` stands for a member that does not suit the data. */
  members: (Candidate | false)[];
  /** The steps that give the OCCA embedding, from X or from the blend's scores. */
  embedding: { steps: Step[]; readsBlend: boolean };
}

const inTurn = (...steps: Step[]): Pipeline =>
  new Pipeline(steps.map((step, i) => [`step${i}`, step] as const));

/** The members that both recipes have, each after the steps that it is given. */
function commonMembers({ training: { labels } }: Rows, plan: Plan, seed: number) {
  const hasPattern = labels.columns >= LEAST_PATTERN && labels.rows > 1;
  const vote = (name: string, share: number, ...steps: Step[]): Candidate | false =>
    plan.voteSizes.length > 0 && {
      name,
      share,
      classifier: inTurn(...steps, new Vote({ sizes: plan.voteSizes, seed })),
    };
  const scoreVote = hasPattern && vote('score-vote', 0.15);
  return {
    vote,
    // Scores let labels mask each other, and know nothing of which go together. The pattern of a row's scores shows both.
    scoreVote: scoreVote && { ...scoreVote, readsBlend: true },
    meansOfScores: (name: string, ...steps: Step[]): Candidate | false =>
      hasPattern &&
      labels.columns <= MOST_OUTPUTS.means && {
        name,
        classifier: inTurn(...steps, new ClassMeans()),
        readsBlend: true,
      },
    boosting: plan.boosting !== 'no' && {
      name: 'boosting',
      classifier: inTurn(new TableColumns(), new GradientBoostingClassifier({ seed })),
      share: 0.5,
      skipsTrial: plan.boosting === 'surely',
    },
    forest: (step: Step): Candidate | false =>
      plan.forest !== undefined && {
        name: 'forest',
        classifier: inTurn(step, new ExtraTreesClassifier({ ...plan.forest, seed })),
        share: 0.35,
      },
  };
}

/** For thousands of texts, or other wide and sparse rows, with any columns of a table beside them. */
function wideRecipe(sample: Rows, plan: Plan, seed: number): Recipe {
  const { scoreVote, meansOfScores, boosting, forest } = commonMembers(sample, plan, seed);
  const [views, { labels, isClasses }, { maxWeights }] = [
    matricesOf(sample.preparations.X as Data),
    sample.training,
    plan,
  ];
  // Texts alone come at one scale, and are too large to copy for nothing.
  const isText = views.length === 1 && isAllTerms(views[0]);
  const scaling = isText ? [] : [new BlockScaler({ importances: new RidgeTuner(sample, plan).importances })];
  const svm = new LinearSVC({ C: 'auto', tolerance: SVM_TOLERANCE, maxWeights, seed });
  const hasTable = views.some((view) => tableColumnsOf(view)?.length !== 0);
  const [table, embedding] = [new TableColumns(), new OccaEmbedding({ seed })];
  const members = [
    { name: 'svm', classifier: inTurn(...scaling, svm) },
    isText &&
      isClasses &&
      labels.columns <= MOST_OUTPUTS.bayes && { name: 'bayes', classifier: new NaiveBayes({ maxWeights }) },
    boosting || (hasTable && forest(table)),
    scoreVote,
    meansOfScores('occa', embedding),
  ];
  return { members, embedding: { steps: [embedding], readsBlend: true } };
}

/** For tables, embeddings and views, and for any data of few rows. */
function narrowRecipe(sample: Rows, plan: Plan, seed: number): Recipe {
  const { vote, scoreVote, meansOfScores, boosting, forest } = commonMembers(sample, plan, seed);
  const tuner = new RidgeTuner(sample, plan);
  const scaler = (options?: Partial<BlockScalerOptions>): BlockScaler =>
    new BlockScaler({ importances: tuner.importances, ...options });
  const ridges: RidgeCandidate[] = [
    { name: 'linear', scaler: scaler(), kernel: 'linear' },
    { name: 'rbf-unscaled', scaler: scaler({ measurements: 'centred', terms: 'given' }), kernel: 'rbf' },
    { name: 'rbf', scaler: scaler(), kernel: 'rbf' },
  ];
  if (suitsRanks(matricesOf(sample.preparations.X as Data)))
    ridges.push({ name: 'laplacian', scaler: scaler({ measurements: 'ranks' }), kernel: 'laplacian' });
  const embedding = [scaler(), new OccaEmbedding({ seed })];
  const members = [
    ...tuner
      .tune(ridges, seed)
      .map(({ name, scaler: first, ridge }) => ({ name, classifier: inTurn(first, ridge) })),
    boosting,
    scoreVote || meansOfScores('class-means'),
    vote('occa', 0.1, ...embedding),
    forest(plan.boosting === 'no' ? scaler({ terms: 'given' }) : new TableColumns()),
  ];
  return { members, embedding: { steps: embedding, readsBlend: false } };
}

export const recipeFor = (sample: Rows, plan: Plan, seed: number): Recipe =>
  (plan.isWide ? wideRecipe : narrowRecipe)(sample, plan, seed);
