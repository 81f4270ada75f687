import { type Data, type OptionSpec, anyNumber, isVector, matricesOf, oneOf } from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  copyMatrix,
  countBelow,
  largestMagnitude,
  mapStored,
  storedRow,
  storedValues,
  transpose,
  transposeSparse,
} from '@ortholearn/linalg';
import { type ByColumn, ViewWise } from './view-wise.ts';

/** The options of `SimpleImputer`. */
export interface SimpleImputerOptions {
  /**
   * What fills a gap. Among equally frequent values, the smallest is taken.
   * @default 'mean'
   */
  strategy: 'mean' | 'median' | 'most-frequent' | 'constant';
  /**
   * The value for 'constant', and for a column that has no value in the training rows.
   * @default 0
   */
  fillValue: number;
}

const OPTIONS: OptionSpec<SimpleImputerOptions> = {
  strategy: { ...oneOf('mean', 'median', 'most-frequent', 'constant'), default: 'mean' },
  fillValue: { ...anyNumber, default: 0 },
};

/** Each takes a column's stored values, which it may reorder, and its number of further zeros. There is at least one. */
const STATISTICS = {
  mean(values: Float64Array, zeros: number): number {
    // Offsets from one value make the mean of a constant column exact.
    const first = zeros > 0 ? 0 : values[0];
    let total = 0;
    for (let i = 0; i < values.length; i++) total += values[i] - first;
    return first + total / (values.length + zeros);
  },
  median(values: Float64Array, zeros: number): number {
    const [negatives, count] = [countBelow(values.sort(), 0), values.length + zeros];
    const atRank = (rank: number): number =>
      rank < negatives ? values[rank] : rank < negatives + zeros ? 0 : values[rank - zeros];
    return atRank((count - 1) >> 1) / 2 + atRank(count >> 1) / 2;
  },
  /** The smallest, among equally frequent values. */
  'most-frequent'(values: Float64Array, zeros: number): number {
    let [best, longest] = [0, zeros];
    for (let end = 0, start = 0, sorted = values.sort(); end < sorted.length; end++) {
      if (sorted[end] !== sorted[start]) start = end;
      const count = end - start + 1 + (sorted[end] === 0 ? zeros : 0);
      if (count > longest || (count === longest && sorted[end] < best))
        [best, longest] = [sorted[end], count];
    }
    return best;
  },
};

const hasGaps = (values: Float64Array): boolean => Number.isNaN(largestMagnitude(values));

/**
 * Fills missing values, given as NaN or null, from each column's training rows: by default with their mean. The
 * shape is kept, sparse data stays sparse, and views give views.
 *
 * @example
 * new SimpleImputer().fitTransform([[1], [null], [3]]).getColumn(0); // [1, 2, 3]
 */
export class SimpleImputer extends ViewWise<SimpleImputerOptions, Float64Array> {
  static readonly builtInName: string = 'SimpleImputer';

  constructor(options?: Partial<SimpleImputerOptions>) {
    super(OPTIONS, options);
  }

  override get acceptsMissing(): boolean {
    return true;
  }

  /** What each column's gaps are filled with. */
  get statistics(): ByColumn {
    return this.byColumn((fills) => fills);
  }

  protected override learn(X: Data): Float64Array[] {
    const { strategy, fillValue } = this.options;
    return matricesOf(X).map((matrix) => {
      const fills = new Float64Array(matrix.columns).fill(fillValue);
      if (strategy === 'constant') return fills;
      const columns = matrix instanceof DenseMatrix ? transpose(matrix) : transposeSparse(matrix);
      return fills.map((_, j) => {
        const stored = storedRow(columns, j);
        const known = hasGaps(stored) ? stored.filter((value) => !Number.isNaN(value)) : stored;
        const zeros = matrix.rows - stored.length;
        return known.length + zeros === 0 ? fillValue : STATISTICS[strategy](known, zeros);
      });
    });
  }

  protected override isValidViewState(fills: Float64Array, width: number): boolean {
    return isVector(fills, width);
  }

  protected override mapView(matrix: Matrix, fills: Float64Array): Matrix {
    if (!hasGaps(storedValues(matrix))) return copyMatrix(matrix);
    return mapStored(matrix, (value, _, column) => (Number.isNaN(value) ? fills[column] : value));
  }
}
