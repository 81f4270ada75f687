import { outputsOf } from '@ortholearn/classifiers';
import { DenseMatrix, indexRange } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { firstRows } from '../recipe/trial.ts';
import { Preparations } from './preparations.ts';
import { inFolds } from './training.ts';

const ROWS = 12_000;

it('leaves most rows to fit on in each fold, where few are held out and every group reaches into those', () => {
  const [classes, groups] = [3000, 7].map((count) => indexRange(0, ROWS).map((row) => `name ${row % count}`));
  const { folds, heldOutRows } = inFolds(outputsOf('A test', classes, { groups }), 3, 0);
  expect(heldOutRows).toBeLessThan(ROWS / 3);
  expect(folds.flatMap(({ test }) => test).sort((a, b) => a - b)).toEqual(indexRange(0, heldOutRows));
  for (const { train, test } of folds) {
    const tested = new Set(test.map((row) => groups[row]));
    expect(train.length).toBeGreaterThan(ROWS / 2);
    expect(train.some((row) => tested.has(groups[row]))).toBe(false);
  }
});

it('takes all the rows in place of a sample that has one group', () => {
  const rows = indexRange(0, 100);
  const outputs = outputsOf(
    'A test',
    rows.map((row) => row % 2),
    { groups: rows.map((row) => Number(row > 90)) },
  );
  const all = { preparations: new Preparations(new DenseMatrix(100, 1)), training: inFolds(outputs, 3, 0) };
  expect([50, 95].map((size) => firstRows(all, size, 0).training.labels.rows)).toEqual([100, 95]);
});
