import { oneHot, labelSetsOf } from '@ortholearn/core';
import { Random, addScaled, dot, indexRange, scaleColumns, scaleRows } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { cross, expectClose, matrixFrom, product, randomMatrix } from '../../../../test/support/matrices.ts';
import { TEMPERATURE, contrastiveDescent, contrastiveGradient } from './contrastive.ts';
import { discriminants } from './discriminants.ts';
import { inLabelRuns } from './label-runs.ts';

/** The loss as its formula has it. */
function lossOf(rows, lists, weights) {
  const z = product(rows, weights)
    .to2DArray()
    .map((row) => row.map((value) => value / Math.hypot(...row)));
  let loss = 0;
  for (const i of z.keys()) {
    const others = [...z.keys()].filter((j) => j !== i);
    const matches = others.filter((j) => lists[j].some((label) => lists[i].includes(label)));
    const cosine = (j) => z[i].reduce((total, value, column) => total + value * z[j][column], 0);
    const mass = (some) => some.reduce((total, j) => total + Math.exp(cosine(j) / TEMPERATURE), 0);
    if (matches.length > 0) loss -= Math.log(mass(matches) / mass(others));
  }
  return loss;
}

it.each([0, 1, 2])('the contrastive gradient is the slope of the loss, with seed %i', (seed) => {
  const lists = [[0], [0, 1], [1], [], [2], [0], [1, 3], [3]];
  const [rows, weights, direction] = [randomMatrix(8, 5, seed), randomMatrix(5, 3, 9), randomMatrix(5, 3, 8)];
  const [above, below] = [1e-6, -1e-6].map((step) =>
    lossOf(rows, lists, addScaled(weights, step, direction)),
  );
  const gradient = contrastiveGradient(rows, labelSetsOf(lists, 4), weights);
  expect(dot(gradient, direction) / TEMPERATURE).toBeCloseTo((above - below) / 2e-6, 4);
});

it('the descent lowers the loss, and gives the same weights in stages as at once', () => {
  const classes = indexRange(0, 60).map((row) => row % 3);
  const noise = randomMatrix(60, 6);
  const rows = matrixFrom(
    60,
    6,
    (i, j) => noise.get(i, j) + (j === classes[i] ? 4 : 0) - (j < 3 ? 4 / 3 : 0),
  );
  const problem = {
    rows,
    variances: new Float64Array(6).fill(1),
    labels: oneHot(classes, [0, 1, 2]),
    ridge: 0.01,
    seed: 0,
  };
  const start = randomMatrix(6, 2, 1);
  const atOnce = contrastiveDescent(problem, start)(60);
  const inStages = contrastiveDescent(problem, start);
  inStages(25);
  expect(inStages(35)).toEqual(atOnce);
  const lists = classes.map((each) => [each]);
  expect(lossOf(rows, lists, atOnce)).toBeLessThan(lossOf(rows, lists, start) / 2);
});

it('discriminants solve their eigenproblem, also beyond the rank of the labels', () => {
  const [variances, between] = [Float64Array.of(9, 7, 5, 4, 3, 0), randomMatrix(6, 2)];
  const { weights, shares } = discriminants(variances, between, 0.5, 4);
  const ofTotal = scaleRows(
    weights,
    variances.map((variance) => variance + 0.5),
  );
  expect(shares).toHaveLength(2);
  expect(shares[0]).toBeGreaterThan(shares[1]);
  expectClose(
    cross(weights, ofTotal),
    matrixFrom(4, 4, (i, j) => Number(i === j)),
  );
  expectClose(product(between, cross(between, weights)), scaleColumns(ofTotal, [...shares, 0, 0]));
});

it('runs of labels hold each row once, and keep pairs together', () => {
  const ids = indexRange(0, 200).map((row) => row % 100);
  const order = inLabelRuns(oneHot(ids, indexRange(0, 100)), 2, new Random(0));
  expect(order.toSorted((a, b) => a - b)).toEqual(indexRange(0, 200));
  expect(order.filter((row, at) => ids[row] !== ids[order[at ^ 1]])).toEqual([]);
});
