import { makeMultilabel } from '@ortholearn/tables';
import { expect, it } from 'vitest';
import { AutoClassifier } from '../auto-classifier.ts';
import { heldOutAnswers } from './stacked-classifier.ts';

const data = makeMultilabel({ rows: 60, features: 5, labels: 3 });
const [X, Y] = [data.X.to2DArray(), data.Y.to2DArray()];

it('answers once for each row that counts, by the threshold that is set', () => {
  // Row 0 has no weight, and row 60 is a copy of row 7.
  const sampleWeight = [0, ...Array(60).fill(1)];
  const model = new AutoClassifier().fit([...X, X[7]], [...Y, Y[7]], { sampleWeight });
  model.threshold = 0.2;
  const { rows, probabilities, predicted } = heldOutAnswers(model);
  expect(rows.toSorted((a, b) => a - b)).toEqual([...X.keys()].slice(1));
  const expected = rows.map((row) => model.heldOut.getRow(row));
  expect(probabilities.to2DArray()).toEqual(expected);
  expect(predicted.to2DArray()).toEqual(expected.map((row) => row.map((value) => Number(value >= 0.2))));
});

it('gives classes by their names', () => {
  const model = new AutoClassifier().fit(
    X,
    Y.map(([first]) => (first ? 'yes' : 'no')),
  );
  const { rows, predicted } = heldOutAnswers(model);
  expect(predicted).toEqual(rows.map((row) => (model.heldOut.get(row, 1) > 0.5 ? 'yes' : 'no')));
});
