// From logits to probabilities.
import { DenseMatrix } from '@ortholearn/linalg';

export const sigmoid = (logit: number): number => 1 / (1 + Math.exp(-logit));

/** ln(1 + eˣ), without overflow. */
export const softplus = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));

/** Turns the logits from `start` up to `end` into shares that sum to 1, and gives ln Σ exp(logit). */
export function softmaxInPlace(values: Float64Array, start: number, end: number): number {
  let top = -Infinity;
  for (let at = start; at < end; at++) if (values[at] > top) top = values[at];
  let total = 0;
  for (let at = start; at < end; at++) total += values[at] = Math.exp(values[at] - top);
  for (let at = start; at < end; at++) values[at] /= total;
  return top + Math.log(total);
}

/** Each label's own probability or, if a row's columns exclude each other, shares that sum to 1. */
export function probabilitiesOf({ rows, columns, data }: DenseMatrix, isExclusive: boolean): DenseMatrix {
  const result = new DenseMatrix(rows, columns, data.slice());
  if (isExclusive)
    for (let at = 0; at < data.length; at += columns) softmaxInPlace(result.data, at, at + columns);
  else for (let at = 0; at < data.length; at++) result.data[at] = sigmoid(data[at]);
  return result;
}
