import {
  type Matrix,
  OrtholearnError,
  columnMeans,
  columnRanges,
  squaredDeviations,
  sum,
} from '@ortholearn/linalg';

/** A penalty that is tuned to the columns' variances needs room below them. */
const LEAST_RANGE = 1e-140;

/** A penalty on the weights is in the columns' own units, so they cannot be rescaled to keep their squares in range. */
export function checkSquares(owner: string, X: Matrix, isPenaltyTuned: boolean): void {
  const means = columnMeans(X);
  const squares = squaredDeviations(X, means);
  const refuse = (column: number, fault: string): never => {
    throw new OrtholearnError(
      'NUMERICAL_FAILURE',
      `${owner}: the variance of column ${column} is too ${fault} for float64. Rescale it, or put a QuantileTransformer first.`,
    );
  };
  if (!Number.isFinite(sum(squares)))
    refuse(
      squares.findIndex((each) => !(each < Number.MAX_VALUE / X.columns)),
      'large',
    );
  const tiny = isPenaltyTuned
    ? columnRanges(X, means).findIndex((range) => range > 0 && range < LEAST_RANGE)
    : -1;
  if (tiny >= 0) refuse(tiny, 'small');
}
