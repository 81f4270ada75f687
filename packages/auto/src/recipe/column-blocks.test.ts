import { DenseMatrix } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { blocksOf } from './column-blocks.ts';

it('gives each view its own block when one matrix serves as two', () => {
  const matrix = new DenseMatrix(2, 2, Float64Array.of(1, 2, 3, 4));
  expect(blocksOf([matrix, matrix]).map(({ view }) => view)).toEqual([0, 1]);
});
