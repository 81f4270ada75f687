import { DenseMatrix, columnMeans, totalVariance } from '@ortholearn/linalg';
import { extent } from '../../numbers.ts';

/** The root of the total variance, from values scaled so that their squares stay in range. */
function spreadOf({ rows, columns, data }: DenseMatrix): number {
  const size = Math.max(...extent(data).map(Math.abs)) || 1;
  const scaled = data.map((value) => value / size);
  return size * Math.sqrt(totalVariance(new DenseMatrix(rows, columns, scaled)));
}

/** `targets` with the mean and the total variance of `inputs`. Correlation depends on neither. */
export function alignTargets(targets: DenseMatrix, inputs: DenseMatrix): DenseMatrix {
  const { rows, columns, data } = targets;
  const [from, to] = [columnMeans(targets), columnMeans(inputs)];
  const [fromSpread, toSpread] = [spreadOf(targets) || 1, spreadOf(inputs)];
  const moved = data.map(
    (value, at) => to[at % columns] + toSpread * ((value - from[at % columns]) / fromSpread),
  );
  return new DenseMatrix(rows, columns, moved);
}
