// The weighted mean of some members' scores.
import { type Outputs, heldOutCells, rowEvidence, valuesAt } from '@ortholearn/classifiers';
import { type DenseMatrix, blendInto, scale, sum } from '@ortholearn/linalg';
import { fitStack } from '@ortholearn/solvers';

/** A member with a smaller part is not worth its time at prediction. */
const LEAST_WEIGHT = 0.03;

/** Σ weight × part. A part of weight 0 is not computed, unless all are. */
export function weightedSum(weights: readonly number[], partOf: (i: number) => DenseMatrix): DenseMatrix {
  const first = Math.max(
    0,
    weights.findIndex((weight) => weight > 0),
  );
  return weights.reduce(
    (total, weight, i) => (i > first && weight > 0 ? blendInto(total, 1, weight, partOf(i)) : total),
    scale(partOf(first), weights[first]),
  );
}

/** Parts that sum to 1, by the log loss of the held-out scores. */
export function blendWeights(outputs: Outputs, heldOuts: readonly DenseMatrix[]): number[] {
  if (heldOuts.length === 1) return [1];
  const mean = weightedSum(
    heldOuts.map(() => 1 / heldOuts.length),
    (member) => heldOuts[member],
  );
  const cells = heldOutCells(outputs, mean);
  const evidence = heldOuts.map((heldOut) => ({ values: valuesAt(cells, heldOut), share: 1 }));
  const weights = Array.from(
    fitStack(cells, [...evidence, ...rowEvidence(cells, mean)]).weights.subarray(0, heldOuts.length),
  );
  const least = Math.min(LEAST_WEIGHT * sum(weights), Math.max(...weights));
  const kept = weights.map((weight) => (sum(weights) === 0 ? 1 : weight >= least ? weight : 0));
  return kept.map((weight) => weight / sum(kept));
}
