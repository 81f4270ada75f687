// Tunes on a sample of the rows, and then fits what was chosen.
import { takeOutputRows } from '@ortholearn/classifiers';
import { reportShare } from '@ortholearn/core';
import { DenseMatrix, concatColumns, multiply, scale, takeRows } from '@ortholearn/linalg';
import { contrastiveDescent, uncentred } from '@ortholearn/solvers';
import { directionsIn, varianceOf } from './directions.ts';
import { type Examples, type Goal, areIds, distinctRows, sampleOf, takeExamples } from './examples.ts';
import { type EmbeddingMap, featuresOf, fitFeatures, followedBy } from './features.ts';
import { foldsOf, meanOf, retrievalBy } from './held-out.ts';
import { coordinatesOf, spaceOf } from './space.ts';
import { type Choice, Tuner, UNTUNED } from './tune.ts';

export interface Tuned {
  goal: Goal;
  choice: Choice;
  /** The held-out precision of the choice, and of the rows as they came. Absent if no rows could be held out. */
  scores?: { score: number; rawScore: number };
}

const MOST_TUNING_ROWS = 6000;
/** A kernel's features, and the rows of the refinement, are held for at most this many. */
const MOST_HELD_ROWS = 20_000;

export function tuneEmbedding(examples: Examples, width: number, mayUseKernel: boolean, seed: number): Tuned {
  const rows = distinctRows(examples);
  const distinct = takeOutputRows(examples, rows);
  const goal = { width, seed, isIds: areIds(distinct) };
  const sample = sampleOf(distinct, MOST_TUNING_ROWS, seed).map((i) => rows[i]);
  const folds = foldsOf(takeExamples(examples, sample), goal);
  if (folds.length === 0) return { goal, choice: UNTUNED };
  const { features, directions, ridge, steps, precisions } = new Tuner(folds, goal).choose(mayUseKernel);
  const raw = retrievalBy(folds, goal, (fold, side) => folds[fold][side].X);
  reportShare(0.65);
  return {
    goal,
    choice: { features, directions, ridge, steps },
    scores: { score: meanOf(precisions), rawScore: meanOf(raw.precisions) },
  };
}

export function fitEmbedding(all: Examples, { goal, choice }: Tuned): EmbeddingMap {
  const { width, seed } = goal;
  const { directions, ridge, steps } = choice;
  const isSampled = choice.features.kernel && all.X.rows > MOST_HELD_ROWS;
  const examples = isSampled ? takeExamples(all, sampleOf(all, MOST_HELD_ROWS, seed)) : all;
  const map = fitFeatures(examples, choice.features, goal);
  const features = featuresOf(map, examples.X);
  const space = spaceOf(features, examples.labels, width);
  let weights = directionsIn(space, directions, ridge, width);
  if (steps > 0) {
    const sample = sampleOf(examples, MOST_HELD_ROWS, seed);
    const [rows, labels] = [
      coordinatesOf(space, takeRows(features, sample)),
      takeRows(examples.labels, sample),
    ];
    weights = contrastiveDescent({ rows, labels, variances: space.variances, ridge, seed }, weights)(steps);
  }
  const ofFeatures = multiply(space.axes, scale(weights, varianceOf(space, weights) ** -0.5));
  // A smooth kernel on few columns can have fewer features than the width.
  const padded = concatColumns([ofFeatures, new DenseMatrix(ofFeatures.rows, width - ofFeatures.columns)]);
  return followedBy(map, uncentred({ weights: padded, intercepts: new Float64Array(width) }, space.means));
}
