// How near predicted numbers are to the true ones.
import { type MatrixInput, readTargetAsSpelt, requireQuantities } from '@ortholearn/core';
import {
  type DenseMatrix,
  OrtholearnError,
  columnMeans,
  columnRanges,
  addScaled,
  dot,
  sum,
  toDense,
} from '@ortholearn/linalg';
import { checkAlike } from './agreement.ts';

/** A number for each row, or a matrix of rows × outputs. */
type NumbersInput = ArrayLike<number> | MatrixInput;

/** A list counts as a matrix of one column. */
function residualsOf(
  metric: string,
  Y: NumbersInput,
  predicted: NumbersInput,
): { truth: DenseMatrix; residuals: DenseMatrix } {
  const read = (input: NumbersInput, name: string): DenseMatrix =>
    toDense(requireQuantities(metric, readTargetAsSpelt(input, name), name));
  const [truth, estimates] = [read(Y, 'Y'), read(predicted, 'predicted')];
  checkAlike(metric, truth, estimates, 'predicted');
  return { truth, residuals: addScaled(truth, -1, estimates) };
}

/**
 * The mean of the squared differences between true and predicted numbers, over all rows and outputs. Each is a list
 * or a matrix. Lower is better.
 *
 * @example
 * meanSquaredError([1, 2], [1, 4]); // 2
 */
export function meanSquaredError(Y: NumbersInput, predicted: NumbersInput): number {
  const { residuals } = residualsOf('meanSquaredError', Y, predicted);
  return dot(residuals, residuals) / residuals.data.length;
}

/**
 * The share of Y's variance that the predictions account for: 1 is perfect, 0 is as good as Y's mean, and less is
 * worse. For a matrix it is the mean over the columns. A constant column scores 1 if it is predicted exactly, and
 * else 0. It needs two rows or more.
 *
 * @example
 * r2Score([1, 2, 3], [1, 2, 4]); // 0.5
 */
export function r2Score(Y: NumbersInput, predicted: NumbersInput): number {
  const { truth, residuals } = residualsOf('r2Score', Y, predicted);
  if (truth.rows < 2)
    throw new OrtholearnError('TOO_FEW_SAMPLES', 'r2Score needs at least 2 rows, but got 1.');
  const means = columnMeans(truth);
  // In units of its range, a column's squares neither overflow nor vanish.
  const scores = columnRanges(truth, means).map((range, j) => {
    const squares = (values: number[], centre: number): number =>
      sum(values.map((value) => ((value - centre) / range) ** 2));
    const errors = residuals.getColumn(j);
    if (range === 0) return Number(errors.every((error) => error === 0));
    return 1 - squares(errors, 0) / squares(truth.getColumn(j), means[j]);
  });
  return sum(scores) / scores.length;
}
