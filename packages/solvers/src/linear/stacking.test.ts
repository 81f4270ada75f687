import { Random } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { expectClose } from '../../../../test/support/matrices.ts';
import { fitStack } from './stacking.ts';

const CELLS = 30_000;
const random = new Random(0);
const [first, second] = [0, 1].map(() => Float64Array.from({ length: CELLS }, () => random.normal()));
const ones = new Float64Array(CELLS).fill(1);

it.each(['log', 'squared'] as const)('the %s loss finds the weights that labels were drawn with', (loss) => {
  const truth = first.map((x, at) =>
    Number(random.uniform() < 1 / (1 + Math.exp(-(2 * x - second[at] - 0.5)))),
  );
  const cells = { truth, counts: ones, classCount: undefined };
  const { weights } = fitStack(cells, [{ values: first, share: 1 }, { values: second }, { values: ones }], {
    loss,
  });
  expectClose(weights, [2, -1, -0.5], 0.08);
});

it("classes get the weights that they were drawn with, but a classifier's is never negative", () => {
  // The greatest of logits with Gumbel noise is a draw from their softmax.
  const noisy = first.map((x, at) => 1.5 * x - 0.2 * second[at] - Math.log(-Math.log(random.uniform())));
  const truth = noisy.map((value, at) =>
    Number(value === Math.max(...noisy.subarray(at - (at % 3), at - (at % 3) + 3))),
  );
  const cells = { truth, counts: ones, classCount: 3 };
  expectClose(fitStack(cells, [{ values: first }, { values: second }]).weights, [1.5, -0.2], 0.08);
  expect(fitStack(cells, [{ values: first }, { values: second, share: 1 }]).weights[1]).toBe(0);
});
