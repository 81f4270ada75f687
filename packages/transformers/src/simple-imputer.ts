import { type Data, type OptionSpec, anyNumber, isVector, matricesOf, oneOf } from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  mapStored,
  storedRow,
  sum,
  transpose,
  transposeSparse,
} from '@ortholearn/linalg';
import { type ByColumn, ViewWise } from './view-wise.ts';

export interface SimpleImputerOptions {
  strategy: 'mean' | 'median' | 'most-frequent' | 'constant';
  /** For 'constant', and for a column that has no value in the training rows. */
  fillValue: number;
}

const OPTIONS: OptionSpec<SimpleImputerOptions> = {
  strategy: { ...oneOf('mean', 'median', 'most-frequent', 'constant'), default: 'mean' },
  fillValue: { ...anyNumber, default: 0 },
};

/** Each takes a column's known values, at least one, and may reorder them. */
const STATISTICS = {
  mean: (values: Float64Array): number =>
    values[0] + sum(values.map((value) => value - values[0])) / values.length,
  median: (values: Float64Array): number =>
    values.sort()[(values.length - 1) >> 1] / 2 + values[values.length >> 1] / 2,
  /** The smallest, among equally frequent values. */
  'most-frequent'(values: Float64Array): number {
    let [best, longest] = [0, 0];
    for (let end = 0, start = 0, sorted = values.sort(); end < sorted.length; end++) {
      if (sorted[end] !== sorted[start]) start = end;
      if (end - start + 1 > longest) [best, longest] = [sorted[end], end - start + 1];
    }
    return best;
  },
};

/** Fills missing values, given as NaN, with a statistic of each column's training rows. */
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
        const known = stored.filter((value) => !Number.isNaN(value));
        const withZeros = new Float64Array(known.length + matrix.rows - stored.length);
        withZeros.set(known);
        return withZeros.length === 0 ? fillValue : STATISTICS[strategy](withZeros);
      });
    });
  }

  protected override isValidViewState(fills: Float64Array, width: number): boolean {
    return isVector(fills, width);
  }

  protected override mapView(matrix: Matrix, fills: Float64Array): Matrix {
    return mapStored(matrix, (value, _, column) => (Number.isNaN(value) ? fills[column] : value));
  }
}
