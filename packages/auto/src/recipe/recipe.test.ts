// The paths that large data takes, on small data under a plan with small limits.
import { LogisticRegression } from '@ortholearn/classifiers';
import { runNow } from '@ortholearn/core';
import { DenseMatrix, Random, rowRange, toSparse } from '@ortholearn/linalg';
import { averagePrecision } from '@ortholearn/metrics';
import { expect, it } from 'vitest';
import { expectClose, matrixFrom } from '../../../../test/support/matrices.ts';
import { Preparations } from '../stacking/preparations.ts';
import { isValidStack, stackLogits } from '../stacking/stack.ts';
import { fitRecipe } from './fit-recipe.ts';
import { planFor, shapeOf } from './plan.ts';

const [ROWS, TRAINING_ROWS] = [900, 600];

/** Each row is about two topics, each with its own terms and its own labels. */
function topics(count, terms) {
  const random = new Random(0);
  const [X, Y] = [new DenseMatrix(ROWS, terms), new DenseMatrix(ROWS, count)];
  for (let row = 0; row < ROWS; row++) {
    for (const topic of [random.integer(count), random.integer(count)]) {
      Y.set(row, topic, 1);
      for (let word = 0; word < 3; word++)
        X.set(row, 4 * topic + random.integer(4), 1).set(row, random.integer(terms), 1);
    }
  }
  return { X: toSparse(X), Y: toSparse(Y) };
}

function curved() {
  const X = new Random(0).normalMatrix(ROWS, 4);
  return { X, Y: toSparse(matrixFrom(ROWS, 4, (i, j) => Number(Math.abs(X.get(i, j)) > 1))) };
}

function fitUnder({ X, Y }, { heldOutRows = TRAINING_ROWS, ...limits }) {
  const [train, labels] = [X, Y].map((matrix) => rowRange(matrix, 0, TRAINING_ROWS));
  const rows = Array.from({ length: TRAINING_ROWS }, (_, row) => row);
  const third = TRAINING_ROWS / 3;
  const folds = Array.from({ length: heldOutRows / third }, (_, fold) => ({
    train: rows.filter((row) => Math.floor(row / third) !== fold),
    test: rows.filter((row) => Math.floor(row / third) === fold),
  }));
  const training = { labels, isClasses: false, classes: undefined, heldOutRows, folds };
  const plan = { ...planFor(shapeOf(train, training)), tuningRows: 250, ...limits };
  const rowsToFit = { preparations: new Preparations(train), training };
  const {
    model: { stack },
    heldOut,
  } = runNow(fitRecipe(rowsToFit, plan, { seed: 0, exclude: [], include: [] }), 'fitAsync');
  const logits = runNow(
    stackLogits(stack, rowRange(X, TRAINING_ROWS, ROWS), { classes: undefined, outputs: Y.columns }),
    'fitAsync',
  );
  return {
    stack,
    heldOutScore: averagePrecision(rowRange(labels, 0, heldOut.rows), heldOut),
    score: averagePrecision(rowRange(Y, TRAINING_ROWS, ROWS), logits),
  };
}

const SMALL = { landmarks: 150, heldOutRows: 200, forest: { maxRows: 300, minRowsToSplit: 2 } };

it.each([
  ['landmarks, with a part of the rows held out', curved, SMALL],
  ['weights over more columns than OCCA takes', () => topics(12, 5000), { ...SMALL, isDual: false }],
  ['an SVM, with a part of the rows held out', () => topics(12, 5000), { ...SMALL, isWide: true }],
  ['a trial on a sample', curved, { boosting: 'surely', sampleRows: 200 }],
  ['more labels than the votes have dimensions', () => topics(140, 700), {}],
])(
  'is level with logistic regression or above it on %s, and its held-out score foretells that on new rows',
  (_, make, limits) => {
    const data = make();
    const { stack, heldOutScore, score } = fitUnder(data, limits);
    const [train, test] = [
      [0, TRAINING_ROWS],
      [TRAINING_ROWS, ROWS],
    ].map(([start, end]) => [data.X, data.Y].map((matrix) => rowRange(matrix, start, end)));
    const peer = new LogisticRegression().fit(train[0], train[1]);
    expect(score).toBeGreaterThan(averagePrecision(test[1], peer.predictProba(test[0])) - 0.01);
    expectClose([heldOutScore], [score], 0.02);
    expect(isValidStack(stack, data.Y.columns)).toBe(true);
  },
);
