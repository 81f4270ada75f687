import { deserialise, serialise } from '@ortholearn/core';
import { Random, SparseMatrix, toSparse } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { expectClose } from '../../../../test/support/matrices.ts';
import { RidgeClassifier } from '../index.ts';

it('empty columns of hashed features change no decision and take no room', () => {
  const [narrow, queries] = [1, 2].map((seed) => toSparse(new Random(seed).normalMatrix(40, 8)));
  const hashed = ({ rows, rowStarts, columnIndices, nonZeros }: SparseMatrix) =>
    new SparseMatrix(rows, 2 ** 20, {
      rowStarts,
      columnIndices: columnIndices.map((column) => 1000 * column + 7),
      nonZeros,
    });
  const Y = Array.from({ length: 40 }, (_, row) => `class ${row % 10}`);
  const fit = (X) => new RidgeClassifier({ ridge: 3 }).fit(X, Y);

  const { bytes } = serialise(fit(hashed(narrow)), 'model');
  const loaded = deserialise(bytes, [RidgeClassifier]) as RidgeClassifier;
  expect(bytes.length).toBeLessThan(3000);
  expectClose(loaded.decisionFunction(hashed(queries)), fit(narrow).decisionFunction(queries), 1e-10);
});
