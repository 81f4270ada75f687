// Embeddings of equal width, each judged by the same vote among its neighbours.
import {
  KNeighborsClassifier,
  KernelOCCA,
  MLkNN,
  OCCA,
  PCA,
  Pipeline,
  QuantileTransformer,
  StandardScaler,
  accuracy,
  averagePrecision,
} from 'ortholearn';
import { multilabelFiles } from '../../test/support/public-data.js';
import { table } from '../support/pages.js';
import { runPython, stemOf } from './peers.js';
import { evaluate, hasClasses, mainMetric, meanOf, scoresOf, spread } from './scoring.js';
import { INTENT_SETS, SMALL_SETS, benchmarkSet, rowsOf } from './sets.js';

const MOST_WIDTH = 50;
const TOLERANCE = 1e-3;

const voteFor = (set) =>
  hasClasses(set)
    ? new KNeighborsClassifier({ k: 10, metric: 'cosine', weights: 'distance' })
    : new MLkNN({ k: 40, metric: 'cosine', weights: 'distance', rule: 'vote' });

function ldaScore(set, width) {
  const embeddings = runPython('lda_embedding.py', stemOf(set), set.folds.length, width);
  const scores = set.folds.map((fold, i) => {
    const [train, test] = [fold.train, fold.test].map((rows) => ({
      ...rowsOf(set, rows),
      X: Array.from(rows, (row) => embeddings[i][row]),
    }));
    const vote = voteFor(set).fit(train.X, train.Y);
    return hasClasses(set)
      ? accuracy(test.Y, vote.predict(test.X))
      : averagePrecision(test.Y, vote.predictProba(test.X));
  });
  return meanOf(scores);
}

export async function embeddings() {
  const rows = [];
  for (const name of [...SMALL_SETS, INTENT_SETS[0], INTENT_SETS[2]]) {
    const whole = await benchmarkSet(name);
    const set = { ...whole, folds: whole.folds.slice(0, 4) };
    // LDA gives one fewer than there are labels or classes.
    const nComponents = Math.min(MOST_WIDTH, (set.Y.columns ?? new Set(set.Y).size) - 1);
    const supervised = { nComponents, ridge: 1, tolerance: TOLERANCE };
    const scores = [];
    for (const [scale, embed] of [
      [new StandardScaler(), new OCCA(supervised)],
      [new StandardScaler(), new KernelOCCA(supervised)],
      [new QuantileTransformer(), new KernelOCCA({ ...supervised, kernel: 'laplacian' })],
      [new StandardScaler(), new PCA({ nComponents })],
    ]) {
      const pipeline = new Pipeline([
        ['scale', scale],
        ['embed', embed],
        ['vote', voteFor(set)],
      ]);
      scores.push(
        (await scoresOf(pipeline, set.X, set.Y, set.folds, [mainMetric(set)]))[mainMetric(set)].mean,
      );
    }
    scores.push(ldaScore(set, nComponents));
    rows.push([`${name} (${set.folds.length})`, nComponents, ...scores.map((score) => score.toFixed(3))]);
  }
  return table(
    ['set (splits)', 'width', 'OCCA', 'kernel OCCA, RBF', 'kernel OCCA, Laplacian on ranks', 'PCA', 'LDA'],
    rows,
  );
}

export function kernel() {
  const rows = ['birds', 'scene'].map((name) => {
    const [{ metrics }] = evaluate(multilabelFiles(name), 'nested', ['kernel-occa']);
    return [name, spread(metrics.averagePrecision)];
  });
  return table(['set', 'kernel-occa'], rows);
}
