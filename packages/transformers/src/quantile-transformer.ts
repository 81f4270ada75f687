import { type Data, type OptionSpec, integer, isDense, matricesOf } from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  cachedFor,
  countBelow,
  forEachSortedColumn,
  mapStored,
  storedRow,
  toDense,
} from '@ortholearn/linalg';
import { ViewWise } from './view-wise.ts';

/** The options of `QuantileTransformer`. */
export interface QuantileTransformerOptions {
  /**
   * How many quantiles of each column are kept, at most one for each row. Ranks between them are interpolated.
   * @default 256
   */
  nQuantiles: number;
}

const OPTIONS: OptionSpec<QuantileTransformerOptions> = { nQuantiles: { ...integer(2), default: 256 } };

/** Columns × quantiles, evenly spaced from each column's least value to its greatest. */
function quantilesOf(X: Matrix, most: number): DenseMatrix {
  const quantiles = new DenseMatrix(X.columns, Math.min(most, X.rows));
  forEachSortedColumn(X, (values, column) => {
    const own = storedRow(quantiles, column);
    for (let i = 0; i < own.length; i++) {
      const place = (i * (X.rows - 1)) / (own.length - 1 || 1);
      const [below, above] = [values[Math.floor(place)], values[Math.ceil(place)]];
      // Halved, so that the gap between two values cannot overflow.
      own[i] = Math.min(above, below + (place % 1) * (above / 2 - below / 2) * 2);
    }
  });
  return quantiles;
}

/** From 0 to 1. A value that equals several quantiles gets their middle, unless it is the least or the greatest. */
export function rankAmong(quantiles: Float64Array, value: number): number {
  const last = quantiles.length - 1;
  if (value <= quantiles[0]) return 0;
  if (value >= quantiles[last]) return 1;
  const next = countBelow(quantiles, value);
  if (quantiles[next] === value) return (next + countBelow(quantiles, value, true) - 1) / 2 / last;
  const below = quantiles[next - 1] / 2;
  return (next - 1 + (value / 2 - below) / (quantiles[next] / 2 - below)) / last;
}

const columnsOf = cachedFor((quantiles: DenseMatrix) => {
  const byColumn = Array.from({ length: quantiles.rows }, (_, column) => storedRow(quantiles, column));
  return { byColumn, keepsZeros: byColumn.every(([least]) => least >= 0) };
});

/**
 * Maps each value to its rank, from 0 to 1, among its column's training values. Skewed columns and outliers then
 * count like any other. A sparse matrix stays sparse if no training value was negative. The shape is kept, and
 * views give views.
 *
 * @example
 * new QuantileTransformer().fitTransform([[1], [10], [1000]]).getColumn(0); // [0, 0.5, 1]
 */
export class QuantileTransformer extends ViewWise<QuantileTransformerOptions, DenseMatrix> {
  static readonly builtInName: string = 'QuantileTransformer';

  constructor(options?: Partial<QuantileTransformerOptions>) {
    super(OPTIONS, options);
  }

  protected override learn(X: Data): DenseMatrix[] {
    return matricesOf(X).map((matrix) => quantilesOf(matrix, this.options.nQuantiles));
  }

  protected override isValidViewState(quantiles: DenseMatrix, width: number): boolean {
    return isDense(quantiles, width, quantiles.columns) && quantiles.columns > 0;
  }

  protected override mapView(matrix: Matrix, quantiles: DenseMatrix): Matrix {
    const { byColumn, keepsZeros } = columnsOf(quantiles);
    return mapStored(keepsZeros ? matrix : toDense(matrix), (value, _, column) =>
      rankAmong(byColumn[column], value),
    );
  }
}
