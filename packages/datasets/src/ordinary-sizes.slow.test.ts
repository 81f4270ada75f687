// Large files that usual tools write, which the limits must let through.
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { loadDataset } from './index.ts';
import { save } from './testing/files.ts';

it("reads scikit-learn's 2²⁰ hashed columns with another beside them", async () => {
  const { X } = await loadDataset(save('a.svm', `0 0:1 ${2 ** 20 - 1}:2\n1 ${2 ** 20}:3\n`));
  expect([X.columns, X.getRow(0)[2 ** 20 - 1], X.getRow(1)[2 ** 20]]).toEqual([2 ** 20 + 1, 2, 3]);
});

it('reads a one-hot Y of 5,000 × 1,000 that is over 600 times its compressed size', async () => {
  const values = new Float64Array(5000 * 1000);
  for (let row = 0; row < 5000; row++) values[row * 1000 + Math.floor(row / 5)] = 1;
  const header = `\x93NUMPY\x01\0\x76\0${"{'descr': '<f8', 'fortran_order': False, 'shape': (5000, 1000), }".padEnd(117)}\n`;
  const stored = gzipSync(Buffer.concat([Buffer.from(header, 'latin1'), Buffer.from(values.buffer)]));
  expect(values.byteLength / stored.length).toBeGreaterThan(600);
  const { Y } = await loadDataset(save('x.csv', `a\n${'1\n'.repeat(5000)}`), {
    labelsFile: save('y.npy.gz', stored),
  });
  expect([Y.rows, Y.columns, Y.getRow(4999).indexOf(1)]).toEqual([5000, 1000, 999]);
});
